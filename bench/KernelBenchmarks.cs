using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using LapackPseudo.Solver;

namespace LapackPseudo.Benchmarks;

/// <summary>
/// One evaluation of 512 points. Each time is for one floating-point operation, with a multiply-add as two,
/// so the inverse of a ratio to the baseline is that kernel's share of the peak.
/// </summary>
[MemoryDiagnoser]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The workspace lives as long as the process.")]
public class KernelBenchmarks
{
    private const int Points = 512;

    private readonly Complex[] roots = new Complex[Points], nodes = new Complex[Points];
    private readonly StoredPolynomial spring = Examples.Spring(Points / 2).Normalized;
    private readonly Workspace workspace = new(LapackLibrary.Default.Routines);
    private SplitArray points, results;

    internal static IConfig Config =>
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithIterationCount(10).WithToolchain(InProcessEmitToolchain.Instance));

    /// <summary>Scatters the points.</summary>
    [GlobalSetup]
    public void SetUp()
    {
        var random = new SplitMix(1, 1);
        for (int k = 0; k < Points; k++)
        {
            (roots[k], nodes[k]) = (random.NextGaussian(), random.NextGaussian());
        }

        (points, results) = (SplitArray.Of(roots, workspace.Open()), SplitArray.Of(roots, workspace.Open()));
    }

    /// <summary>Independent multiply-adds and nothing else.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Points * Points * 24)]
    public void Peak() => Lanes.Run(new MultiplyAdds(results));

    /// <summary>For each term: 3 for the distance, 6 for its reciprocal, 6 for the term, 8 for the slope and 4 for two sums.</summary>
    [Benchmark(OperationsPerInvoke = Points * Points * 27)]
    public void Secular() => new SecularFunction(nodes, roots, Complex.One).Corrections(points, Points, results, workspace);

    /// <summary>For each row: 72 for three entries with their slopes, 20 for a product and 44 for the recurrences.</summary>
    [Benchmark(OperationsPerInvoke = Points * (Points / 2) * 136)]
    public void Tridiagonal() => new BandDeterminant(spring.View).Corrections(points, Points, results, workspace);

    private readonly struct MultiplyAdds(SplitArray results) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T x = T.All(0.5), y = T.All(1), a = T.All(1), b = T.All(2), c = T.All(3), d = T.All(4), e = T.All(5), f = T.All(6);
            T g = T.All(7), h = T.All(8), i = T.All(9), j = T.All(10), k = T.All(11), l = T.All(12);
            for (int step = 0; step < Points * Points / T.Count; step++)
            {
                (a, b, c) = (T.MultiplyAdd(x, y, a), T.MultiplyAdd(x, y, b), T.MultiplyAdd(x, y, c));
                (d, e, f) = (T.MultiplyAdd(x, y, d), T.MultiplyAdd(x, y, e), T.MultiplyAdd(x, y, f));
                (g, h, i) = (T.MultiplyAdd(x, y, g), T.MultiplyAdd(x, y, h), T.MultiplyAdd(x, y, i));
                (j, k, l) = (T.MultiplyAdd(x, y, j), T.MultiplyAdd(x, y, k), T.MultiplyAdd(x, y, l));
            }

            results.Store(0, new Wide<T>(a + b + c + d + e + f, g + h + i + j + k + l));
        }
    }
}
