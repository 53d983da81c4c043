using System.Text.Json;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>The whole process beside Octave's loops. Those would take hours, so a few of their angles are timed and scaled up.</summary>
internal static class SpeedTable
{
    private const int TimedAngles = 4, TimedSamples = 10_000, TimedPoints = 40, Runs = 5;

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
        Sweep(shop, "dense real, n = 250, `real`", Quadratics.Real(250), "real", 500, check);
        MatrixPolynomial mechanical = Quadratics.Mechanical(250);
        Sweep(shop, "mechanical, `real+symmetric`", mechanical, "real+symmetric", 500, check);
        Random(shop, "mechanical, `random`, 300 samples", mechanical, 300, TimedAngles, check);
        Random(shop, "`random`, n = 5, 10⁶ samples, summary only", Examples.Random(5), 1_000_000, TimedSamples, check);

        Console.WriteLine();
        Header("Mechanical", "Ours", "In units of one `svd`", "Gain over an `svd` loop");
        BesideSvd(shop, mechanical, check, "grid");
        BesideSvd(shop, mechanical, check, "stability");
        BesideSvd(shop, mechanical, check, "stability", "--structure", "real+symmetric");
        Console.WriteLine($"\nOurs: best of {Runs}. Octave: a few angles, samples or points, scaled up.");
        Console.WriteLine(check is null ? "" : "The check passed on every result.");
    }

    private static void Sweep(
        Workshop shop, string name, MatrixPolynomial p, string structure, int samples, string? check, params string[] example)
    {
        string[] files = shop.Save(p);
        string[] input = example.Length > 0 ? example : files;
        var ours = shop.Command(Runs, ["pseudospectrum", .. input, "--structure", structure, "--samples", $"{samples}", "--out", "r.json"]);
        Sensitivity sensitivity = Quadratics.Solve(p, structure);
        double[] loops = [.. shop.OctaveLoops(sensitivity, TimedAngles), Quadratics.QzAngle(sensitivity, 3)];
        using JsonDocument result = JsonDocument.Parse(File.ReadAllBytes(shop.PathOf("r.json")));
        Print($"{name}, 2 × {samples}", ours, $"{result.RootElement.GetProperty("engine")}",
            result.RootElement.GetProperty("fallbackCount").GetInt32(), loops, 2 * samples);
        Check(shop, check, files);
    }

    /// <summary>Millions of spectra are not saved; the first of them are, by a second run, for the check.</summary>
    private static void Random(Workshop shop, string name, MatrixPolynomial p, int samples, int timed, string? check)
    {
        string[] files = shop.Save(p), saved = ["--out", "r.json"];
        var ours = shop.Command(Runs, ["random", .. files, "--samples", $"{samples}", .. samples <= TimedSamples ? saved : []]);
        Sensitivity sensitivity = Quadratics.Solve(p, "full");
        double qz = Best(1, () => sensitivity.RandomPseudospectrum(new() { Samples = timed, Engine = SweepEngine.Qz, Threads = 1 }));
        double[] loops = [.. shop.Octave("random_loop", p, $"{sensitivity.MostSensitivePair!.Epsilon}, {timed}"), qz / timed];

        // The same samples again, for what the summary says in words.
        Pseudospectrum same = sensitivity.RandomPseudospectrum(new() { Samples = samples, OnSpectrum = (_, _, _) => { } });
        Print(name, ours, same.Engine, same.FallbackCount, loops, samples);
        shop.Command(1, ["random", .. files, "--samples", $"{Math.Min(samples, TimedSamples)}", .. saved]);
        Check(shop, check, files);
    }

    private static void BesideSvd(Workshop shop, MatrixPolynomial p, string? check, params string[] line)
    {
        string[] files = shop.Save(p);
        double ours = shop.Command(2, [.. line, .. files, "--out", "r.json"]).Seconds, svd = shop.Octave("svd_loop", p, $"{TimedPoints}")[0];
        using JsonDocument result = JsonDocument.Parse(File.ReadAllBytes(shop.PathOf("r.json")));
        Row($"`{string.Join(' ', line)}`", Time(ours), $"{ours / svd:#,0}",
            result.RootElement.TryGetProperty("x", out JsonElement x) ? Ratio(Math.Pow(x.GetArrayLength(), 2) * svd / ours) : "");
        Check(shop, check, files);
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
