using LapackPseudo.Formats;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>
/// Every command with its defaults on a collection of problems, in units of that problem's <c>eig</c>. The sweeps of the larger
/// problems also get their gain over the QZ engine.
/// </summary>
internal sealed class CliffsTable(Workshop shop, string[] files, double limit, double unit, int size)
{
    private const int Large = 100, Angles = 200, Samples = 1000, TimedSamples = 50;

    public static void Print(string folder, double limit)
    {
        using var shop = new Workshop();
        Header("Problem", "mn", "`eig`", "Structure", "`pseudospectrum`", "`random`", "`grid`", "`stability`", "`defectivity`");
        foreach (string problem in Directory.GetDirectories(folder).Order(StringComparer.Ordinal))
        {
            string[] files = Coefficients(problem);
            double unit = Math.Min(shop.Within(limit, ["eig", .. files]), shop.Within(limit, ["eig", .. files]));
            if (double.IsFinite(unit) && PolynomialFile.Read(files).Polynomial is var p)
            {
                new CliffsTable(shop, files, limit, unit, p.Order * p.Degree).PrintRows(Path.GetFileName(problem));
            }
        }

        Console.WriteLine($"\nA dash is a refusal, or a search that finds nothing. Runs are stopped at {limit} s. In brackets: the gain over QZ.");
        Console.WriteLine($"From mn = {Large}, a long `random` is timed on {TimedSamples} samples, and QZ on one, and both are scaled up.");
    }

    private void PrintRows(string name)
    {
        foreach (string structure in (string[])["full", "pattern", "real+symmetric"])
        {
            string[] input = [.. files, "--structure", structure];
            double qz = size < Large ? double.NaN : Math.Max(0, Seconds(["random", .. input, "--engine", "qz", "--samples", "1"]) - unit);
            double random = size < Large
                ? Seconds(["random", .. input])
                : unit + (Math.Max(0, Seconds(["random", .. input, "--samples", $"{TimedSamples}"]) - unit) * Samples / TimedSamples);
            random = size >= Large && random < limit / 2 ? Seconds(["random", .. input]) : random;
            Row(name, size, Time(unit), structure,
                Cell(Seconds(["pseudospectrum", .. input]), Angles * qz), Cell(random, Samples * qz, (double)Samples / TimedSamples),
                structure == "full" ? Cell(Seconds(["grid", .. input])) : "",
                Cell(Seconds(["stability", .. input])), Cell(Seconds(["defectivity", .. input])));
        }
    }

    private double Seconds(string[] arguments) => shop.Within(limit, arguments);

    private string Cell(double seconds, double byQz = double.NaN, double scale = 1) =>
        double.IsNaN(seconds) ? "–"
        : double.IsInfinity(seconds) ? $"over {(((limit - unit) * scale) + unit) / unit:#,0}"
        : $"{seconds / unit:#,0.#}" + (double.IsFinite(byQz) ? $" ({Ratio((unit + byQz) / seconds)})" : "");
}
