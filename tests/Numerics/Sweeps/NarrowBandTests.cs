using CsCheck;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Sweeps;

/// <summary>Perturbations of low rank of a narrow band, where the determinant stands in for the eigensolves of a sweep.</summary>
public class NarrowBandTests
{
    [Fact]
    public void Curves_and_random_samples_are_those_of_qz_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("full", "real", "symmetric", "real+symmetric", "hermitian", "skew-symmetric"), Gen.Bool,
        Gen.OneOf(1e-12, 1e-8, 1e-4), Gen.OneOf(0, 0, 4)).ForAll(12, c =>
    {
        (int seed, string structure, bool massless, double epsilon, int units) = c;
        Complex[][,] chain = Models.Chain(new(seed), 20);
        chain = massless ? Models.Massless(chain) : chain;
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(chain, seed, units)), structure);
        PseudospectrumOptions curve = new() { Epsilon = epsilon, Samples = 7, Around = [seed % 20] };
        RandomOptions random = new() { Epsilon = epsilon, Samples = 2 };
        Pseudospectrum fast = sensitivity.Pseudospectrum(curve);
        SweepChecks.AssertSound(fast, first: 1);
        AssertSame(sensitivity.Pseudospectrum(curve with { Engine = SweepEngine.Qz }), fast, first: 1);
        AssertSame(sensitivity.RandomPseudospectrum(random with { Engine = SweepEngine.Qz }), sensitivity.RandomPseudospectrum(random));
    });

    /// <summary>Small whole numbers and powers of two make the entries of Δ exact, so its rank is exactly one.</summary>
    [Theory]
    [InlineData(1e-14, 1e-14, 0, 20)]
    [InlineData(1e-14, 0, 0, 19)]
    [InlineData(0, 0, 0, 18)]
    [InlineData(1e-3, 1e-30, 20, 20)]
    public void The_determinant_gives_the_exact_roots_however_far_they_come(double damping, double mass, int units, int count)
    {
        const int n = 18;
        var p = new MatrixPolynomial(Models.InOtherUnits(Models.Massless(Models.Chain(new(2), n)), 2, units));
        var random = new Random(3);
        Complex[] y = Whole(), x = Whole(), spectrum = new Complex[2 * n];
        Complex[] w = [.. new[] { 1e-9, damping, mass }.Select(size => (Complex)(size == 0 ? 0 : Math.ScaleB(1, Math.ILogB(size))))];
        Complex[][,] a = [.. Enumerable.Range(0, 3).Select(power => Problems.Matrix(n, (i, j) =>
            p.Normalized.Band.Contains(i, j) ? p.Normalized.View[power][p.Normalized.Band.Index(i, j)] : 0))];
        Complex[][,] delta = [.. w.Select(factor => Problems.Matrix(n, (i, j) => factor * y[i] * Complex.Conjugate(x[j])))];
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        Assert.Equal(count, DeterminantSolver.Solve(new RankOne(p, y, x, w), 0, spectrum, workspace));
        Truth.AssertSameSpectrum(new Exact(a, 1, delta).Roots(), spectrum[..count], 1e-14);

        Complex[] Whole() => [.. Enumerable.Range(0, n).Select(_ => new Complex(random.Next(1, 9), random.Next(-8, 9)))];
    }

    /// <summary>The mode is all but real, so at two angles Δ_m turns, and frees two eigenvalues that the engine does not track.</summary>
    [Fact]
    public void A_sample_that_the_engine_gives_up_has_every_root()
    {
        Complex[][,] a = Models.Massless(Models.Chain(new(1), 20));
        a[1] = Problems.Matrix(20, (i, j) => (i, j) == (12, 12) ? 1e-6 : 0);
        Sensitivity sensitivity = Problems.Relative(new(a), "real+symmetric");
        PseudospectrumOptions options = new() { Epsilon = 1e-8, Samples = 6, Around = [0] };
        Pseudospectrum fast = sensitivity.Pseudospectrum(options);
        Pseudospectrum byQz = sensitivity.Pseudospectrum(options with { Engine = SweepEngine.Qz });
        Assert.Equal(("partial-fractions", 2), (fast.Engine, fast.FallbackCount));
        Assert.Equal(24, fast.Curves[0].Spectra[0].Length);
        Truth.AssertSameSpectrum(byQz.Curves[0].Spectra[0].ToArray(), fast.Curves[0].Spectra[0].ToArray(), 1e-6);
    }

    [Fact]
    public void Massless_nodes_leave_no_stability_radius_under_a_real_symmetric_perturbation() => Assert.Equal(
        0, Problems.Relative(new(Models.Massless(Models.Chain(new(1), 20))), "real+symmetric").Stability().UpperBound);

    /// <summary>The rounding of a full Δ_m moves the farthest roots that QZ finds, so those are only counted.</summary>
    private static void AssertSame(Pseudospectrum byQz, Pseudospectrum fast, int first = 0)
    {
        for (int k = first; k < fast.Samples; k++)
        {
            (Complex[] expected, Complex[] actual) = (byQz.Curves[0].Spectra[k].ToArray(), fast.Curves[0].Spectra[k].ToArray());
            Assert.Equal(expected.Length, actual.Length);
            Truth.AssertContains(expected.Where(z => z.Magnitude < 1e9).Select(z => (z, 1e-6 * z.Magnitude)), actual);
        }
    }

    /// <summary>The perturbation (w_0 + w_1 z + w_2 z²) y xᴴ, which can only be solved by the determinant.</summary>
    private sealed class RankOne(MatrixPolynomial p, Complex[] y, Complex[] x, Complex[] w)
        : Family(p.Eigensystem().Decomposition, p.Normalized, epsilon: 1, samples: 1)
    {
        public override Band Band => Band.Full(y.Length);

        public override ReadOnlySpan<double> Weights => throw new NotSupportedException();

        public override LowRankForm LowRank() => new RankOneForm(y, x, w);

        public override void AddPerturbation(double position, Polynomial q, Workspace workspace) => throw new NotSupportedException();
    }
}
