using System.Text.Json;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>The whole process beside Octave's loops. Those would take hours, so a few of their angles are timed and scaled up.</summary>
internal static class SpeedTable
{
    private const int TimedAngles = 6, TimedSamples = 10_000, Runs = 9;

    public static void Print(string? check)
    {
        using var shop = new Workshop();
        shop.PrintSetUp();
        Header("Work", "Ours", "Engine", "QZ fallbacks", "Peak memory", "polyeig loop", "Gain", "eig(B\\A) loop", "Gain",
            "Our QZ engine", "Gain");
        Sweep(shop, "dense complex, n = 250", Quadratics.Dense(250), "full", 500, check);
        Sweep(shop, "`spring:250`, tridiagonal", Examples.Spring(250), "tridiagonal", 100, check, "--example", "spring:250");
        Sweep(shop, "dense symmetric, n = 250", Quadratics.Dense(250, "symmetric"), "symmetric", 500, check);
        Sweep(shop, "dense Toeplitz, n = 250", Quadratics.Dense(250, "toeplitz"), "toeplitz", 500, check);
        Random(shop, check);
        Console.WriteLine($"\nOurs: best of {Runs}. Octave: the fastest of {TimedAngles} angles, or {TimedSamples} samples, scaled up.");
        Console.WriteLine(check is null ? "" : "The check passed on every result.");
    }

    private static void Sweep(
        Workshop shop, string name, MatrixPolynomial p, string structure, int samples, string? check, params string[] example)
    {
        string[] files = shop.Save(p);
        var ours = shop.Command(Runs, ["pseudospectrum", .. example.Length > 0 ? example : files, "--structure", structure, "--samples", $"{samples}", "--out", "r.json"]);
        Sensitivity sensitivity = Quadratics.Solve(p, structure);
        double[] loops = [.. shop.OctaveLoops(sensitivity, TimedAngles), Quadratics.QzAngle(sensitivity, 3, runs: 2)];
        using JsonDocument result = JsonDocument.Parse(File.ReadAllBytes(shop.PathOf("r.json")));
        Print($"{name}, 2 × {samples}", ours, $"{result.RootElement.GetProperty("engine")}",
            result.RootElement.GetProperty("fallbackCount").GetInt32(), loops, 2 * samples);
        Check(shop, check, files);
    }

    private static void Random(Workshop shop, string? check)
    {
        const int samples = 1_000_000;
        MatrixPolynomial p = Examples.Random(5);
        var ours = shop.Command(Runs, "random", "--example", "random:5", "--samples", $"{samples}");
        Sensitivity sensitivity = Quadratics.Solve(p, "full");
        double qz = Best(2, () => sensitivity.RandomPseudospectrum(new() { Samples = TimedSamples, Engine = SweepEngine.Qz, Threads = 1 }));
        double[] loops = [.. shop.Octave("random_loop", p, $"{sensitivity.MostSensitivePair!.Epsilon}, {TimedSamples}"), qz / TimedSamples];

        // The same samples again, for what the summary says in words; and the first of them in a file, for the check.
        Pseudospectrum same = sensitivity.RandomPseudospectrum(new() { Samples = samples, OnSpectrum = (_, _, _) => { } });
        Print("`random`, n = 5, 10⁶ samples, summary only", ours, same.Engine, same.FallbackCount, loops, samples);
        shop.Command(1, "random", "--example", "random:5", "--samples", $"{TimedSamples}", "--out", "r.json");
        Check(shop, check, shop.Save(p));
    }

    private static void Print(
        string name, (double Seconds, double Megabytes, string) ours, string engine, int fallbacks, double[] loops, int count) => Row(
    [
        name, Time(ours.Seconds), engine, fallbacks, $"{ours.Megabytes:0} MB",
        .. loops.SelectMany(each => new[] { Time(each * count), Ratio(each * count / ours.Seconds) }),
    ]);

    private static void Check(Workshop shop, string? check, string[] files)
    {
        if (check is not null)
        {
            Console.Error.Write(shop.Run(Path.GetFullPath(check), ["r.json", .. files]));
        }
    }
}
