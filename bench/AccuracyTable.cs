using LapackPseudo.Formats;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>Backward errors and times beside polyeig's. Octave measures the errors of both, by one formula.</summary>
internal static class AccuracyTable
{
    public static void Print(string folder)
    {
        using var shop = new Workshop();
        shop.PrintSetUp();
        Header("Problem", "n", "m", "Infinite", "Route", "Bound", "Right", "Left", "Time", "polyeig right", "polyeig time");
        (int total, int ours, int theirs) = (0, 0, 0);
        List<string> refused = [];
        foreach (string problem in Directory.GetDirectories(folder).Order(StringComparer.Ordinal))
        {
            try
            {
                MatrixPolynomial p = PolynomialFile.Read(Coefficients(problem)).Polynomial;
                Eigensystem eigen = p.Eigensystem();
                (double seconds, double[] peer) = Compare(shop, p);
                double bound = Solver.NormwiseError.Bound(p.Order);
                string Error(double error) => error <= bound ? $"{error:0e0}" : $"**{error:0e0}**";
                Row(Path.GetFileName(problem), p.Order, p.Degree, eigen.InfiniteCount, eigen.Engine, $"{bound:0e0}", Error(peer[2]),
                    Error(peer[3]), Time(seconds), Error(peer[1]), Time(peer[0]));
                (total, ours, theirs) =
                    (total + 1, ours + (Math.Max(peer[2], peer[3]) <= bound ? 1 : 0), theirs + (peer[1] <= bound ? 1 : 0));
            }
            catch (Exception refusal) when (refusal is ArgumentException or InvalidDataException or ArithmeticException)
            {
                refused.Add(Path.GetFileName(problem));
            }
        }

        Console.WriteLine($"\nWithin the bound: ours on {ours} of {total}, polyeig on {theirs}. Singular or not square: {string.Join(", ", refused)}.");
    }

    /// <summary>Our time; and polyeig's time, its error, and our right and left errors.</summary>
    public static (double Seconds, double[] Peer) Compare(Workshop shop, MatrixPolynomial p)
    {
        shop.Command(1, ["eig", .. shop.Save(p), "--vectors", "--out", "ours.mat"]);

        // Long enough for the JIT to finish with a small problem.
        double first = Best(1, () => p.Eigensystem());
        return (Best((int)Math.Clamp(1.5 / first, 5, 5000), () => p.Eigensystem()), shop.Octave("polyeig_pairs", p, "'ours.mat'"));
    }
}
