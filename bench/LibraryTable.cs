using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>The eigensolver beside polyeig, two threads beside one, the fallback beside native LAPACK, and the largest sizes.</summary>
internal static class LibraryTable
{
    public static void Print()
    {
        using var shop = new Workshop();
        shop.PrintSetUp();
        Header("`Eigensystem`, n = 250, both sets of vectors", "Ours", "polyeig, right vectors", "Gain");
        foreach ((string name, MatrixPolynomial p) in new[] { ("dense complex", Quadratics.Dense(250)), ("dense real", Quadratics.Real(250)), ("`random:250`, whose A2 is singular", Examples.Random(250)), ("`spring:250`", Examples.Spring(250)) })
        {
            (double ours, double[] peer) = AccuracyTable.Compare(shop, p);
            Row(name, Time(ours), Time(peer[0]), Ratio(peer[0] / ours));
        }

        Console.WriteLine();
        Header("Sweep in process, n = 250, 2 × 500", "One thread", "Two threads", "Gain");
        foreach (string structure in new[] { "full", "tridiagonal", "symmetric" })
        {
            Sensitivity sensitivity =
                Quadratics.Solve(structure == "tridiagonal" ? Examples.Spring(250) : Quadratics.Dense(250, structure), structure);
            double[] times = [double.MaxValue, double.MaxValue];
            for (int run = 0; run < (structure == "symmetric" ? 8 : 40); run++)
            {
                times[run % 2] = Math.Min(
                    times[run % 2], Best(1, () => sensitivity.Pseudospectrum(new() { Samples = 500, Threads = 1 + (run % 2) })));
            }

            Row(structure, Time(times[0]), Time(times[1]), Ratio(times[0] / times[1]));
        }

        Console.WriteLine();
        Header("Whole process, n = 250, 2 × 500", "Native LAPACK", "`--lapack managed`", "Ratio");
        Fallback(shop, "dense complex", Quadratics.Dense(250));
        Fallback(shop, "dense real", Quadratics.Real(250));

        Console.WriteLine();
        Header("Whole process, 2 × 100", "Time", "Peak memory", "QZ fallbacks");
        Process(shop, "`spring:250`, tridiagonal", 5, "--example", "spring:250", "--structure", "tridiagonal");
        Process(shop, "`spring:2500`, tridiagonal", 1, "--example", "spring:2500", "--structure", "tridiagonal");
        Process(shop, "dense complex, n = 1000", 1, shop.Save(Quadratics.Dense(1000)));
    }

    private static void Fallback(Workshop shop, string name, MatrixPolynomial p)
    {
        string[] sweep = ["pseudospectrum", .. shop.Save(p), "--samples", "500"];
        (double native, double managed) = (shop.Command(5, sweep).Seconds, shop.Command(5, [.. sweep, "--lapack", "managed"]).Seconds);
        Row(name, Time(native), Time(managed), Ratio(managed / native));
    }

    private static void Process(Workshop shop, string name, int runs, params string[] input)
    {
        (double seconds, double megabytes, _) = shop.Command(runs, ["pseudospectrum", .. input, "--out", "r.json"]);
        using var result = System.Text.Json.JsonDocument.Parse(File.ReadAllBytes(shop.PathOf("r.json")));
        Row(name, Time(seconds), $"{megabytes:0} MB", result.RootElement.GetProperty("fallbackCount"));
    }
}
