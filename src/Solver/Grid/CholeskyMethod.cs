using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// For dense problems whose smallest singular values cluster, as those of a lightly damped model do. With P(z)ᴴP(z) − sI = LLᴴ,
/// σ_min² = s + 1/‖L⁻¹‖². A shift s just below σ_min² spreads the cluster, so a few Lanczos steps suffice, and it needs fewer digits of
/// them. Each round takes its shift from the estimate of the one before.
/// </summary>
internal sealed unsafe class CholeskyMethod : PointMethod
{
    private const int FirstSteps = 24, LaterSteps = 100, MostRounds = 10;

    /// <summary>The next shift stays this share of the way from the estimate back to the last shift.</summary>
    private const double Caution = 0.06;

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

    protected override void Compute<T>(Batches<T> batches, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var lanczos = new Lanczos<T>(order, LaterSteps, frame);
        var factor = new CholeskyFactor<T>(order, frame);
        Wide<T>* powers = frame.Pointer<Wide<T>>(norms.Length);
        while (batches.Remain)
        {
            batches.Load(norms, 1, powers);
            batches.Store(Smallest(powers, factor, lanczos, workspace));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Smallest<T>(Wide<T>* powers, CholeskyFactor<T> factor, Lanczos<T> lanczos, Workspace workspace)
        where T : unmanaged, ILanes<T>
    {
        T one = T.All(1), all = T.Greater(one, default), floor = T.All(Tolerance.BisectionFloor);
        T result = T.All(double.NaN), open = all, shift = default, below = default;
        for (int round = 0; round < MostRounds && T.Any(open); round++)
        {
            WriteShiftedSquare(powers, shift, factor);
            T active = T.Select(open, factor.Factor(workspace), default), idle = T.Select(active, default, all);
            T norm = lanczos.Norm(factor, round == 0 ? FirstSteps : LaterSteps, shift, idle, out T ritz, workspace);
            T ended = T.Select(active, T.Greater(norm, default), default), gap = one / T.Select(ended, norm * norm, ritz * ritz);

            // Squaring has left no digits to a value below the floor, and a shift of 0 fails only for such a one.
            T resolved = T.Greater(T.Select(active, shift + gap, shift), floor);
            result = T.Select(T.Select(ended, resolved, default), T.Sqrt(shift + gap), result);
            open = T.Select(ended, default, T.Select(resolved, open, default));

            // A shift that was too high goes halfway back to the last one that was not.
            below = T.Select(active, shift, below);
            shift = T.Select(active, shift + (gap * T.All(1 - Caution)), (shift + below) * T.All(0.5));
        }

        return result;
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
}
