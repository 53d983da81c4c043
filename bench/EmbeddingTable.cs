using System.Diagnostics;
using LapackPseudo.Interop;
using LapackPseudo.Solver;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>The reusable solver beside Octave's polyeig, and beside a bare dgeev or zgeev on B⁻¹A of the same problem.</summary>
internal static class EmbeddingTable
{
    /// <summary>The least time that is spent on a figure, in seconds.</summary>
    private const double Patience = 0.3;

    private static readonly int[] Orders = [2, 4, 8, 16, 32, 64, 128, 250];

    /// <summary>Prints the rows for each kind of entries: true for real ones.</summary>
    public static void Print(bool[] kinds)
    {
        using var shop = new Workshop();
        shop.PrintSetUp();
        Header(
            "Entries", "n", "Values alone", "`e = polyeig`", "Gain", "Bare geev", "Ours over that",
            "Both sets of vectors", "`[X, e] = polyeig`", "Gain");
        foreach (bool real in kinds)
        {
            // The runtime optimizes a method fully only after it has run for a while.
            Ours(real ? Quadratics.Real(16) : Quadratics.Dense(16), patience: 1);
            foreach (int n in Orders)
            {
                MatrixPolynomial p = real ? Quadratics.Real(n) : Quadratics.Dense(n);
                ((double values, double vectors), double bare) = (Ours(p, Patience), BareGeev(p));
                double[] peer = shop.Octave("polyeig_times", p, $"{Patience}");
                Row(
                    real ? "real" : "complex", n, Time(values), Time(peer[0]), Ratio(peer[0] / values), Time(bare), Ratio(values / bare),
                    Time(vectors), Time(peer[1]), Ratio(peer[1] / vectors));
            }
        }
    }

    private static (double Values, double Vectors) Ours(MatrixPolynomial p, double patience)
    {
        int n = p.Order;
        using var solver = new ReusableSolver(n, 2);
        Complex[] entries = [.. Enumerable.Range(0, 3 * n * n).Select(k => p[k / (n * n), k % n, k / n % n])];
        Complex[] values = new Complex[2 * n], right = new Complex[2 * n * n], left = new Complex[2 * n * n];
        return (
            Least(patience, () => Seconds(() => solver.Solve(entries, values))),
            Least(patience, () => Seconds(() => solver.Solve(entries, values, right, left))));
    }

    /// <summary>Values alone. Forming B⁻¹A is not timed.</summary>
    private static double BareGeev(MatrixPolynomial p)
    {
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        using BlasThreads.Scope scope = workspace.Lapack.SingleThreaded();
        using Scratch.Frame frame = workspace.Open();
        (int n, Lapack lapack) = (p.Order, workspace.Lapack);
        Complex[] standard = new Complex[4 * n * n], values = new Complex[2 * n];
        MatrixView a = new(standard, 2 * n, 2 * n), b = frame.Matrix(n, n);
        Span<int> pivots = frame.Take<int>(n);
        var companion = new Companion(p.Normalized.View, 1, frame);
        companion.FillA(a);
        companion.FillB(b);
        lapack.FactorLu(b, pivots, workspace.Scratch);
        lapack.SolveLu(Op.None, b, pivots, a.Block(0, 0, n, 2 * n), workspace.Scratch);
        return Least(Patience, () =>
        {
            using Scratch.Frame run = workspace.Open();
            MatrixView copy = run.Copy(new(standard, 2 * n, 2 * n));
            long start = Stopwatch.GetTimestamp();
            lapack.Eigen(copy, values, default, default, workspace.Scratch);
            return SecondsSince(start);
        });
    }

    /// <summary>The least of at least three times.</summary>
    private static double Least(double patience, Func<double> time)
    {
        (double least, long start) = (double.PositiveInfinity, Stopwatch.GetTimestamp());
        for (int run = 0; run < 3 || SecondsSince(start) < patience; run++)
        {
            least = Math.Min(least, time());
        }

        return least;
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return SecondsSince(start);
    }

    /// <summary>A <see cref="TimeSpan"/> would round to a tenth of a microsecond.</summary>
    private static double SecondsSince(long start) => (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;

    private static string Time(double seconds) => seconds < 1e-3 ? $"{seconds * 1e6:g3} µs" : Workshop.Time(seconds);
}
