using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// For dense problems whose smallest singular values cluster, as those of a lightly damped model do. With P(z)ᴴP(z) − sI = LLᴴ,
/// σ_min² = s + 1/‖L⁻¹‖². A shift s just below σ_min² spreads the cluster, so a few Lanczos steps suffice, and it needs fewer digits of
/// them. The <see cref="ShiftSchedule"/> guesses it from the neighbours of a point, or takes it from the estimate of an earlier round.
/// </summary>
internal sealed unsafe class CholeskyMethod : PointMethod
{
    /// <summary>After so many Lanczos steps a factor at a better shift is cheaper than going on.</summary>
    private const int MostSteps = 28;

    private readonly int order;
    private readonly double[] norms;

    /// <summary>For each entry of the lower triangle, by rows, that entry of every A_aᴴA_b.</summary>
    private readonly Complex[] products;

    public CholeskyMethod(Polynomial p, Workspace workspace)
    {
        (order, norms, int terms) = (p.Order, p.Norms.ToArray(), p.Degree + 1);
        Limits.RequireArray(order * (order + 1.0) / 2 * terms * terms, $"A grid of order {order}");
        products = new Complex[(long)order * (order + 1) / 2 * terms * terms];
        using Scratch.Frame frame = workspace.Open();
        MatrixView first = frame.Matrix(order, order), second = frame.Matrix(order, order), product = frame.Matrix(order, order);
        for (int pair = 0; pair < terms * terms; pair++)
        {
            workspace.ThrowIfCancelled();
            p.Expand(pair / terms, 1 / Math.Max(norms[pair / terms], SafeRange.LeastNorm), first);
            p.Expand(pair % terms, 1 / Math.Max(norms[pair % terms], SafeRange.LeastNorm), second);
            workspace.Lapack.Multiply(Op.Adjoint, first, Op.None, second, product);
            for (int i = 0, entry = 0; i < order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    products[(entry++ * terms * terms) + pair] = product[i, j];
                }
            }
        }
    }

    public override string Name => "cholesky";

    /// <summary>At how many of the points Lanczos's method on P(z)⁻¹, with no shift, needs more than so many steps.</summary>
    public int CountSlow(ReadOnlySpan<Complex> points, int steps, Workspace workspace)
    {
        double[] results = new double[points.Length];
        new Unshifted(this, steps).Compute(points, results, workspace);
        return results.Count(double.IsNaN);
    }

    protected override void Compute<T>(Batches<T> batches, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var lanczos = new Lanczos<T>(order, MostSteps, frame);
        var factor = new CholeskyFactor<T>(order, frame);
        var schedule = new ShiftSchedule(batches.Points, batches.Results, frame);
        Span<int> chosen = frame.Take<int>(T.Count);
        Span<Complex> points = frame.Take<Complex>(T.Count);
        for (int count; (count = schedule.Next(chosen)) > 0;)
        {
            T shifts = default;
            for (int lane = 0; lane < T.Count; lane++)
            {
                int k = chosen[Math.Min(lane, count - 1)];
                points[lane] = batches.Points[k];
                Lane.Set(&shifts, lane, schedule.Shift(k));
            }

            T failed = Factor(new(points, default), shifts, factor, workspace);
            T certain = lanczos.Norm(factor, shifts, failed, out T ritz, workspace);
            for (int lane = 0; lane < count; lane++)
            {
                bool isCertain = Lane.Get(&certain, lane) > 0;
                double norm = Lane.Get(isCertain ? &certain : &ritz, lane);
                if (Lane.IsSet(failed, lane))
                {
                    schedule.Reject(chosen[lane]);
                }
                else
                {
                    schedule.Accept(chosen[lane], 1 / (norm * norm), isCertain);
                }
            }
        }
    }

    /// <summary>Factors at the next points. Returns a mask of the lanes whose shift is too high.</summary>
    private T Factor<T>(Batches<T> batches, T shifts, CholeskyFactor<T> factor, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        using Scratch.Frame frame = workspace.Open();
        Wide<T>* powers = frame.Pointer<Wide<T>>(norms.Length);
        batches.Load(norms, 1, powers);
        WriteShiftedSquare(powers, shifts, factor);
        return T.Select(factor.Factor(workspace), default, T.Greater(T.All(1), default));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteShiftedSquare<T>(Wide<T>* powers, T shift, CholeskyFactor<T> destination)
        where T : unmanaged, ILanes<T>
    {
        int terms = norms.Length, pairs = terms * terms;
        Wide<T>* weights = stackalloc Wide<T>[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            (int a, int b) = Math.DivRem(pair, terms);
            weights[pair] = Batches<T>.Conjugate(powers[a] * T.All(norms[a])) * (powers[b] * T.All(norms[b]));
        }

        fixed (Complex* first = products)
        {
            Complex* entry = first;
            for (int i = 0; i < order; i++)
            {
                Wide<T>* row = destination.Row(i);
                for (int j = 0; j <= i; j++, entry += pairs)
                {
                    Wide<T> sum = default;
                    for (int pair = 0; pair < pairs; pair++)
                    {
                        sum += weights[pair] * Wide<T>.All(entry + pair);
                    }

                    row[j] = sum;
                }

                row[i] = new(row[i].Re - shift, default);
            }
        }
    }

    /// <summary>Gives ‖L⁻¹‖ at the shift 0, and NaN only where the steps do not suffice.</summary>
    private sealed class Unshifted(CholeskyMethod method, int steps) : PointMethod
    {
        public override string Name => method.Name;

        protected override void Compute<T>(Batches<T> batches, Workspace workspace)
        {
            using Scratch.Frame frame = workspace.Open();
            var lanczos = new Lanczos<T>(method.order, steps, frame);
            var factor = new CholeskyFactor<T>(method.order, frame);
            while (batches.Remain)
            {
                batches.Store(lanczos.Norm(factor, default, method.Factor(batches, default, factor, workspace), out _, workspace));
            }
        }
    }
}
