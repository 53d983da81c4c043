using System.Diagnostics;
using LapackPseudo.Solver;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>The mean step of Follow beside the mean fresh solve along the same sweep, both with right and left vectors.</summary>
internal static class FollowingTable
{
    /// <summary>A fresh solve is timed at every so many steps.</summary>
    private const int Sampling = 40;

    private static readonly int[] Orders = [32, 64, 125, 250];

    private static readonly (string Name, Func<int, Path> Make, Func<int, int> Steps)[] Sweeps =
    [
        ("rotor", Rotor, _ => 1000),
        ("drift", n => Drift(n, 1e-4), n => n < 200 ? 1000 : 200),
        ("fast-drift", n => Drift(n, 1e-3), n => n < 100 ? 1000 : n < 200 ? 200 : 40),
    ];

    /// <summary>Prints all rows, or those of one sweep, or its row for one order.</summary>
    public static void Print(string? only, int? order)
    {
        Console.WriteLine($"{LapackLibrary.Default}; {Lanes.Bits}-bit vectors; .NET {Environment.Version}\n");
        Header("Sweep", "n", "Steps", "Solved afresh", "`Follow`", "`Solve`", "Gain");
        foreach ((string name, Func<int, Path> make, Func<int, int> steps) in Sweeps.Where(sweep => sweep.Name == (only ?? sweep.Name)))
        {
            // The runtime optimizes a method fully only after it has run for a while. A large order hardly notices.
            for (long start = Stopwatch.GetTimestamp(); order is null or < 200 && Stopwatch.GetElapsedTime(start).TotalSeconds < 1.5;)
            {
                Run(make(32), 2 * Sampling);
            }

            foreach (int n in order is int one ? [one] : Orders)
            {
                (double step, double fresh, int afresh) = Run(make(n), steps(n));
                Row(name, n, $"{steps(n):#,0}", afresh, Time(step), Time(fresh), Ratio(fresh / step));
            }
        }
    }

    /// <summary>The mean step includes all that are solved afresh. A solve is repeated where a cold one would be slower.</summary>
    private static (double Step, double Fresh, int Afresh) Run(Path path, int steps)
    {
        int n = path.Order;
        using ReusableSolver follower = new(n, 2), solver = new(n, 2);
        Complex[] entries = new Complex[3 * n * n], values = new Complex[2 * n], right = new Complex[2 * n * n], left = [.. right];
        (double following, double solving) = (0, 0);
        for (int step = 0; step < steps; step++)
        {
            for (int k = 0; k < entries.Length; k++)
            {
                entries[k] = path.Start[k] + (step * path.Step[k]);
            }

            following += Best(1, () => follower.Follow(entries, values, right, left));
            if (step % Sampling == Sampling / 2)
            {
                solving += Best(n < 200 || step < Sampling ? 2 : 1, () => solver.Solve(entries, values, right, left));
            }
        }

        return (following / steps, solving / (steps / Sampling), follower.FreshSteps);
    }

    /// <summary>
    /// K + (C + ΩG)z + Mz² with the full matrices of <see cref="Quadratics.Mechanical"/>, whose frequencies lie about 10, and a skew G
    /// of norm 2. In 1,000 steps Ω goes from 0 to 1.
    /// </summary>
    private static Path Rotor(int n)
    {
        MatrixPolynomial p = Quadratics.Mechanical(n);
        return Path.Of(n, (power, i, j) => p[power, i, j], (power, i, j) => power == 1 ? 1e-3 * Skew(i, j) : 0);

        double Skew(int i, int j) =>
            Math.Sign(i - j) * new SplitMix(3, (Math.Min(i, j) * n) + Math.Max(i, j)).NextGaussian().Real / Math.Sqrt(n);
    }

    /// <summary>Complex normal entries, each of which moves by about this share of their size at a step.</summary>
    private static Path Drift(int n, double share) => Path.Of(
        n,
        (power, i, j) => new SplitMix(power, (j * n) + i).NextGaussian(),
        (power, i, j) => share * new SplitMix(3 + power, (j * n) + i).NextGaussian());

    /// <summary>The entries of a quadratic, by columns, and what a step adds to them.</summary>
    private sealed record Path(int Order, Complex[] Start, Complex[] Step)
    {
        public static Path Of(int n, Func<int, int, int, Complex> start, Func<int, int, int, Complex> step)
        {
            return new(n, Entries(start), Entries(step));

            Complex[] Entries(Func<int, int, int, Complex> entry) =>
                [.. Enumerable.Range(0, 3 * n * n).Select(k => entry(k / (n * n), k % n, k / n % n))];
        }
    }
}
