using LapackPseudo.Solver;

namespace LapackPseudo.Benchmarks;

/// <summary>The problems that are timed.</summary>
internal static class Quadratics
{
    /// <summary>Complex normal entries, which are tied if the structure is symmetric or toeplitz.</summary>
    public static MatrixPolynomial Dense(int n, string structure = "full")
    {
        Complex[] entries = new Complex[3 * n * n];
        for (int k = 0; k < entries.Length; k++)
        {
            (int i, int j) = (k % n, k / n % n);
            int label = structure switch { "symmetric" => (Math.Min(i, j) * n) + Math.Max(i, j), "toeplitz" => i - j, _ => (j * n) + i };
            entries[k] = new SplitMix(k / (n * n), label).NextGaussian();
        }

        return MatrixPolynomial.FromColumnMajor(n, entries);
    }

    public static MatrixPolynomial Real(int n) =>
        MatrixPolynomial.FromColumnMajor(n, Enumerable.Range(0, 3 * n * n).Select(k => new SplitMix(0, k).NextGaussian().Real).ToArray());

    /// <summary>Real, symmetric and lightly damped: K, C, M = s(GGᵀ/n + I), with s = 100, 0.1, 1 and a normal G for each.</summary>
    public static MatrixPolynomial Mechanical(int n) => new([.. ((double[])[100, 0.1, 1]).Select((s, power) =>
    {
        double[] g = [.. Enumerable.Range(0, n * n).Select(k => new SplitMix(power, k).NextGaussian().Real)];
        double[,] a = new double[n, n];
        double variance = g.Average(entry => entry * entry);
        for (int k = 0; k < n * n; k++)
        {
            (int i, int j) = Math.DivRem(k, n);
            a[i, j] = s * ((Enumerable.Range(0, n).Sum(l => g[(i * n) + l] * g[(j * n) + l]) / variance / n) + (i == j ? 1 : 0));
        }

        return a;
    })]);

    public static Sensitivity Solve(MatrixPolynomial p, string structure) =>
        p.Eigensystem().Sensitivity(PerturbationModel.Relative(p, Structure.Parse(structure)), new() { Threads = 1 });

    /// <summary>The seconds an angle of our own QZ engine.</summary>
    public static double QzAngle(Sensitivity sensitivity, int angles, int runs = 1) => Workshop.Best(runs, () => sensitivity.Pseudospectrum(
        new() { Around = [sensitivity.MostSensitivePair!.First], Samples = angles, Engine = SweepEngine.Qz, Threads = 1 })) / angles;
}
