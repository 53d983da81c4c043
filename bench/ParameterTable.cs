using LapackPseudo.Solver;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>Uniform samples of a box of parameters: the whole process beside a loop, of which a few solves are timed and scaled up.</summary>
internal static class ParameterTable
{
    private const int Samples = 10_000, Order = 250, TimedSamples = 6, Modes = 10;

    /// <summary>The power, the rank and the size of each change: a spring, a beam, a damper, a mass, and a contact that is not symmetric.</summary>
    private static readonly (int Power, int Rank, double Size)[] Changes = [(0, 1, 5), (0, 2, 10), (1, 1, 0.06), (2, 1, 0.03), (0, 1, 5)];

    public static void Print()
    {
        using var shop = new Workshop();
        Header($"{Samples:#,0} samples", "Ours", "Engine", "Peak memory", "Peer", "Its loop", "Gain");
        Dense(shop);
        Sparse(shop);
    }

    private static void Dense(Workshop shop)
    {
        List<string> options = [];
        foreach ((int k, (int power, int rank, double size)) in Changes.Index())
        {
            double[,] change = LowRank(k, rank, size, symmetric: k < Changes.Length - 1);
            File.Move(shop.PathOf(shop.Save(new(change, change))[0]), shop.PathOf($"E{k}.mtx"));
            options.AddRange(["--parameter", $"p{k}", "1", string.Join(',', Enumerable.Range(0, 3).Select(j => j == power ? $"E{k}.mtx" : "0"))]);
        }

        MatrixPolynomial p = Quadratics.Mechanical(Order);
        Run(shop, $"mechanical, n = {Order}, five parameters of low rank", [.. shop.Save(p), .. options], "polyeig",
            () => shop.Octave("parameter_loop", p, $"{TimedSamples}")[0]);
    }

    private static void Sparse(Workshop shop)
    {
        shop.Run(ModesTable.Python, Peer("large_models.py"), "web", "320");
        var slepc = new Lazy<double>(
            () => ((string[])["petsc", "mumps-lu", "mumps-lu"]).Min(factorization => ModesTable.Slepc(shop, "complex", 20, Modes, factorization)));
        string[] model = ["model.mat:K,C,M", "--near", "20i", "--count", $"{Modes}", "--parameter", "modulus", "0.03", "model.mat:K,0,0"];
        string[] narrow = ["--parameter", "speed", "0.02", "parts.mat:0,G,0", "--parameter", "damper", "0.2", "parts.mat:0,D,0"];
        string[] wide = ["--parameter", "speed", "0.2", "model.mat:0,C,0", "--parameter", "density", "0.01", "model.mat:0,0,M"];
        Run(shop, $"web 320, {Modes} modes, three parameters of full rank", [.. model, .. narrow], "SLEPc", () => slepc.Value);
        Run(shop, "the same, with a wide box", [.. model, .. wide], "SLEPc", () => slepc.Value);
    }

    private static void Run(Workshop shop, string name, string[] arguments, string peer, Func<double> oneSolve)
    {
        (double seconds, double megabytes, string summary) = shop.Command(1, ["random", .. arguments, "--samples", $"{Samples}", "--out", "r.json"]);
        string engine = summary.Split('\n').Single(line => line.StartsWith("Engine", StringComparison.Ordinal))["Engine".Length..].Trim();
        double loop = Samples * oneSolve();
        Row(name, Time(seconds), engine, $"{megabytes:#,0} MB", peer, Time(loop), Ratio(loop / seconds));
    }

    /// <summary>size · UVᵀ/n with normal factors.</summary>
    private static double[,] LowRank(int seed, int rank, double size, bool symmetric)
    {
        double[,] change = new double[Order, Order];
        for (int entry = 0; entry < change.Length; entry++)
        {
            (int i, int j) = Math.DivRem(entry, Order);
            change[i, j] = size / Order * Enumerable.Range(0, rank).Sum(r => Factor(i, r) * Factor(j, symmetric ? r : r + rank));
        }

        return change;

        double Factor(int row, int column) => new SplitMix(10 + seed, (column * Order) + row).NextGaussian().Real;
    }
}
