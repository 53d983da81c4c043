namespace LapackPseudo.Tests;

internal static class SweepChecks
{
    /// <summary>
    /// At some angles of each curve: the backward error by SVD is at most 1e-13, and every eigenvalue
    /// of the perturbed polynomial that is well determined appears exactly once.
    /// </summary>
    public static void AssertSound(Pseudospectrum result, int angles = 3, int roots = 40, int first = 0)
    {
        foreach (Curve curve in result.Curves)
        {
            Assert.Equal(result.Samples, curve.Spectra.Count);
            foreach (int sample in Enumerable.Range(0, angles)
                .Select(a => Math.Max(first, a * (result.Samples - 1) / Math.Max(angles - 1, 1))).Distinct())
            {
                Complex[][,] q =
                    Truth.Perturbed(result.Sensitivity, curve.Eigenvalue!.Value, result.Epsilon, 2 * Math.PI * sample / result.Samples);
                Complex[] spectrum = [.. curve.Spectra[sample].ToArray().OrderBy(z => z.Magnitude)];
                int stride = 1 + (spectrum.Length / roots);
                double error = Truth.BackwardError(q, spectrum.Where((_, k) => k % stride == 0 || k == spectrum.Length - 1));
                Assert.True(error <= 1e-13, $"{result.Engine}, sample {sample}: backward error {error}");

                Sensitivity reference = Problems.Relative(new MatrixPolynomial(q));
                var sharp = reference.Eigensystem.Values
                    .Select((z, k) => (Value: z, Tolerance: 1e-12 * ((reference.ConditionNumbers[k] ?? double.NaN) + z.Magnitude)))
                    .Where(e => e.Tolerance < 1e-4 * e.Value.Magnitude);
                Truth.AssertContains(sharp, spectrum);
                Assert.True(result.Sensitivity.Eigensystem.InfiniteCount > 0 || spectrum.Length >= reference.Eigensystem.Values.Count);
            }
        }
    }
}
