using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>A way to get η(z) = σ_min(P(z)) / Σ |z|^j ‖A_j‖ at many points, one in each lane. Safe for concurrent use.</summary>
internal abstract class PointMethod
{
    public abstract string Name { get; }

    /// <summary>Gives NaN for a point that it cannot certify. The other points of the call may change the last digits of a result.</summary>
    public void Compute(ReadOnlySpan<Complex> points, Span<double> results, Workspace workspace) =>
        Lanes.Run(new Kernel(this, points, results, workspace));

    protected abstract void Compute<T>(Batches<T> batches, Workspace workspace)
        where T : unmanaged, ILanes<T>;

    internal readonly ref struct Kernel(
        PointMethod method, ReadOnlySpan<Complex> points, Span<double> results, Workspace workspace) : IKernel
    {
        private readonly ReadOnlySpan<Complex> points = points;
        private readonly Span<double> results = results;

        public void Run<T>()
            where T : unmanaged, ILanes<T> => method.Compute(new Batches<T>(points, results), workspace);
    }
}

/// <summary>Walks through points a vector at a time. Idle lanes repeat the last point.</summary>
internal unsafe ref struct Batches<T>(ReadOnlySpan<Complex> points, Span<double> results)
    where T : unmanaged, ILanes<T>
{
    private readonly ReadOnlySpan<Complex> points = points;
    private readonly Span<double> results = results;
    private int first;

    public readonly ReadOnlySpan<Complex> Points => points;

    public readonly Span<double> Results => results[..points.Length];

    public readonly bool Remain => first < points.Length;

    /// <summary>factors[j] = μ^j / Σ |μ|^i norms[i] at μ = z / unit, so that Σ factors[j] A_j has a norm of at most 1. Returns μ.</summary>
    public readonly Wide<T> Load(ReadOnlySpan<double> norms, double unit, Wide<T>* factors)
    {
        Span<Complex> powers = stackalloc Complex[norms.Length];
        Wide<T> all = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Complex mu = points[Math.Min(first + lane, points.Length - 1)] / unit;
            double norm = Powers.Sum(norms, mu.Abs());
            Powers.Fill(mu, powers);
            Lane.Set(&all, lane, mu);
            for (int j = 0; j < powers.Length; j++)
            {
                Lane.Set(factors + j, lane, powers[j] / norm);
            }
        }

        return all;
    }

    /// <summary>Keeps the results of these points, and moves on.</summary>
    public void Store(T values)
    {
        new ReadOnlySpan<double>(&values, Math.Min(T.Count, points.Length - first)).CopyTo(results[first..]);
        first += T.Count;
    }

    /// <summary>destination = Σ factors[j] A_j, for the part of one column that lies in the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(Polynomial p, int column, Wide<T>* factors, Wide<T>* destination)
    {
        int count = p.Band.EndRow(column) - p.Band.FirstRow(column), degree = p.Degree, nextPower = p.Band.Length;
        fixed (Complex* top = p.Band.Column(p.Entries, column))
        {
            for (int i = 0; i < count; i++)
            {
                Wide<T> sum = default;
                for (int j = 0; j <= degree; j++)
                {
                    sum = sum.Plus(factors[j], Wide<T>.All(top + i + ((nint)j * nextPower)));
                }

                destination[i] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Conjugate(Wide<T> z) => new(z.Re, default(T) - z.Im);
}
