using CsCheck;

namespace LapackPseudo.Tests.Sweeps;

/// <summary>Sweeps of z²I + 2zB + I, where B is a rounded reflection: two clusters of eigenvalues that are all but defective.</summary>
public class ClusterTests
{
    [Theory]
    [InlineData("pattern", 0)]
    [InlineData("real+symmetric", 0)]
    [InlineData("real", 3)]
    public void Curves_take_no_eigensolve_for_each_angle_and_have_the_exact_roots(string structure, int units)
    {
        const int samples = 12, sample = 5;
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Clusters(1, 7), 1, units)), structure);
        int mode = Enumerable.Range(0, 14).Where(k => sensitivity.ConditionNumbers[k] is not null)
            .MaxBy(k => sensitivity.ConditionNumbers[k]);
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Around = [mode], Samples = samples, Epsilon = 1e-14 });
        Assert.Equal(("eigenbasis", 0), (sweep.Engine, sweep.FallbackCount));
        Complex[][,] delta = Truth.Perturbation(sensitivity, mode, 2 * Math.PI * sample / samples);
        Complex[] exact = new Exact(Problems.Arrays(sensitivity.Eigensystem.Polynomial), 1e-14, delta).Roots();
        Truth.AssertSameSpectrum(exact, sweep.Curves[0].Spectra[sample].ToArray(), 1e-14);
    }

    [Fact]
    public void Random_samples_are_those_of_qz_at_any_epsilon_and_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("full", "pattern", "real+symmetric"), Gen.OneOf(1e-17, 1e-14, 1e-11, 1e-7, 1e-3), Gen.OneOf(0, 0, 12))
        .ForAll(15, c =>
    {
        (int seed, string structure, double epsilon, int units) = c;
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Clusters(seed, 12), seed, units)), structure);
        RandomOptions options = new() { Epsilon = epsilon, Samples = 4 };
        Pseudospectrum fast = sensitivity.RandomPseudospectrum(options);
        Pseudospectrum byQz = sensitivity.RandomPseudospectrum(options with { Engine = SweepEngine.Qz });
        for (int k = 0; k < options.Samples; k++)
        {
            double tolerance = fast.Engine == "eigenbasis" ? 1e-10 : 1e-6;
            Truth.AssertSameSpectrum(byQz.Curves[0].Spectra[k].ToArray(), fast.Curves[0].Spectra[k].ToArray(), tolerance);
        }
    });

    /// <summary>One eigenvalue of B is a little short of 1, which gives a simple pair beside a cluster.</summary>
    private static Complex[][,] Clusters(int seed, int n)
    {
        Complex[,] q = Problems.Unitary(new(seed), n, real: false);
        Complex[,] signs = Problems.Matrix(n, (i, j) => (i == 0 ? 1 - 1e-13 : i % 2 == 0 ? 1 : -1) * 2 * Complex.Conjugate(q[j, i]));
        return [Problems.Identity(n), Problems.Times(q, signs), Problems.Identity(n)];
    }
}
