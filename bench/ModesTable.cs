using System.Globalization;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>Twenty modes of large models: the whole process beside SLEPc's set-up and solve.</summary>
internal static class ModesTable
{
    public const string Python = "/usr/bin/python3";

    private const int Count = 20, Runs = 3, Angles = 100;

    public static void PrintBesideSlepc()
    {
        using var shop = new Workshop();
        Header("Model", "`eig`", "Peak memory", "SLEPc", "Gain", "Its real build", "Sweep, 2 × 100", "Gain over 200 solves");
        Compare(shop, ["duct", "320"], 20, "symmetric", ["petsc", "mumps-lu", "mumps-cholesky"]);
        Compare(shop, ["web", "320"], 20, "pattern", ["petsc", "mumps-lu"]);
        File.WriteAllText(shop.PathOf("bar.inp"), shop.Run(Python, Peer("../../docs/bar/deck.py"), "12", "100"));
        shop.Run("ccx", "bar");
        Compare(shop, ["bar"], 0, "real+symmetric", ["mumps-lu", "mumps-cholesky"]);
        Console.WriteLine($"\nEach side: best of {Runs}, in turns; the sweeps and a SLEPc that takes over half a minute run once.");
    }

    public static void PrintGrowth()
    {
        using var shop = new Workshop();
        Header("n", "`eig`", "Peak memory");
        foreach (int side in (int[])[100, 320, 1000])
        {
            shop.Run(Python, Peer("large_models.py"), "duct", $"{side}");
            (double seconds, double megabytes, _) = shop.Command(1, ["eig", .. Selection(20)]);
            Row($"{side * side:#,0}", Time(seconds), $"{megabytes:#,0} MB");
        }
    }

    private static void Compare(Workshop shop, string[] model, double frequency, string structure, string[] factorizations)
    {
        shop.Run(Python, [Peer("large_models.py"), .. model]);
        (double theirs, string fastest) = factorizations.Min(each => (Slepc(shop, "complex", frequency, Count, each), each));
        (double ours, double megabytes, _) = shop.Command(1, ["eig", .. Selection(frequency)]);
        for (int run = 1; run < Runs; run++)
        {
            theirs = theirs > 30 ? theirs : Math.Min(theirs, Slepc(shop, "complex", frequency, Count, fastest));
            ours = Math.Min(ours, shop.Command(1, ["eig", .. Selection(frequency)]).Seconds);
        }

        string real = frequency == 0 ? Time(factorizations.Min(each => Slepc(shop, "real", frequency, Count, each))) : "";
        double sweep = shop.Command(1, ["pseudospectrum", .. Selection(frequency), "--structure", structure, "--samples", $"{Angles}"]).Seconds;
        Row($"{string.Join(' ', model)}, near {frequency}i", Time(ours), $"{megabytes:0} MB", $"{Time(theirs)} ({fastest})", Ratio(theirs / ours),
            real, $"{Time(sweep)} ({structure})", Ratio(2 * Angles * theirs / sweep));
    }

    private static string[] Selection(double frequency) => ["model.mat", "--near", $"{frequency}i", "--count", $"{Count}", "--json"];

    /// <summary>The seconds of one solve with Debian's real or complex build. One that finds too few modes does not count.</summary>
    public static double Slepc(Workshop shop, string build, double frequency, int count, string factorization)
    {
        IEnumerable<string> modules = ((string[])["petsc", "slepc"]).Select(name =>
            Directory.GetDirectories($"/usr/lib/{name}dir", $"{name}3*")[0] + $"/x86_64-linux-gnu-{build}/lib/python3/dist-packages");
        string[] figures = shop.Run("env", $"PYTHONPATH={string.Join(':', modules)}",
            Python, Peer("slepc_modes.py"), "model.mat", "0", $"{frequency}", $"{count}", factorization).Split();
        return int.Parse(figures[1], CultureInfo.InvariantCulture) < count
            ? double.PositiveInfinity
            : double.Parse(figures[0], CultureInfo.InvariantCulture);
    }
}
