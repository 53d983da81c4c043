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

    private static readonly (string Name, Func<int, SweepPath> Make)[] Sweeps =
    [
        ("rotor", SweepPath.Rotor),
        ("round", SweepPath.Round),
        ("massless", SweepPath.Massless),
        ("free", SweepPath.Free),
        ("drift", n => SweepPath.Drift(n, 1e-4)),
        ("fast-drift", n => SweepPath.Drift(n, 1e-3)),
        ("walk", n => SweepPath.Walk(n, 1e-4)),
    ];

    /// <summary>Prints all rows, or those of one sweep, or its row for one order.</summary>
    public static void Print(string? only, int? order)
    {
        Console.WriteLine($"{LapackLibrary.Default}; {Lanes.Bits}-bit vectors; .NET {Environment.Version}\n");
        Header("Sweep", "n", "Steps", "Solved afresh", "`Follow`", "`Solve`", "Gain");
        foreach ((string name, Func<int, SweepPath> make) in Sweeps.Where(sweep => sweep.Name == (only ?? sweep.Name)))
        {
            // The runtime optimizes a method fully only after it has run for a while. A large order hardly notices.
            for (long start = Stopwatch.GetTimestamp(); order is null or < 200 && Stopwatch.GetElapsedTime(start).TotalSeconds < 1.5;)
            {
                Run(make(32), 2 * Sampling);
            }

            foreach (int n in order is int one ? [one] : Orders)
            {
                (SweepPath path, int steps) = (make(n), n < 100 ? 1000 : n < 200 ? 400 : 200);
                (double step, double fresh, int afresh) = Run(path, steps);
                Row(name, path.Order, $"{steps:#,0}", afresh, Time(step), Time(fresh), Ratio(fresh / step));
            }
        }
    }

    /// <summary>The mean step includes all that are solved afresh. A solve is repeated where a cold one would be slower.</summary>
    private static (double Step, double Fresh, int Afresh) Run(SweepPath path, int steps)
    {
        int n = path.Order;
        using ReusableSolver follower = new(n, 2), solver = new(n, 2);
        Complex[] entries = new Complex[3 * n * n], values = new Complex[2 * n], right = new Complex[2 * n * n], left = [.. right];
        (double following, double solving) = (0, 0);
        for (int step = 0; step < steps; step++)
        {
            path.Fill(step, entries);
            following += Best(1, () => follower.Follow(entries, values, right, left));
            if (step % Sampling == Sampling / 2)
            {
                solving += Best(n < 200 || step < Sampling ? 2 : 1, () => solver.Solve(entries, values, right, left));
            }
        }

        return (following / steps, solving / (steps / Sampling), follower.FreshSteps);
    }
}
