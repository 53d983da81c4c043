using CsCheck;

namespace LapackPseudo.Tests.Sweeps;

/// <summary>Sweeps of models with massless nodes, where a perturbation of the mass brings eigenvalues in from infinity.</summary>
public class InfiniteEigenvalueTests
{
    [Fact]
    public void Curves_are_those_of_qz_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("full", "real", "symmetric", "real+symmetric", "pattern"), Gen.OneOf(1, 2, 5), Gen.OneOf(0, 0, 1, 5),
        Gen.OneOf(1e-8, 1e-5, 1e-2), Gen.OneOf(0, 0, 6)).ForAll(30, c =>
    {
        (int seed, string structure, int massless, int damped, double epsilon, int units) = c;
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Massless(seed, 10, massless, damped), seed, units)), structure);
        PseudospectrumOptions options = new() { Epsilon = epsilon, Samples = 9, Around = [seed % 10] };
        Pseudospectrum fast = sensitivity.Pseudospectrum(options);
        SweepChecks.AssertSound(fast, first: 1);
        AssertSame(sensitivity.Pseudospectrum(options with { Engine = SweepEngine.Qz }), fast);
    });

    /// <summary>The dampers leave P(z)⁻¹ no constant term, so the computed one is noise, and that grows with z.</summary>
    [Theory]
    [InlineData(613, "real")]
    [InlineData(5568, "real+symmetric")]
    public void Massless_nodes_with_dampers_are_sound_under_a_large_perturbation(int seed, string structure) => SweepChecks.AssertSound(
        Problems.Relative(new(Massless(seed, 10, 2, 2)), structure).Pseudospectrum(new() { Epsilon = 0.01, Samples = 9, Around = [seed % 10] }),
        angles: 9);

    /// <summary>The mode is all but real, so Δ_m has a second singular value at rounding level, except where its first one vanishes.</summary>
    [Fact]
    public void A_lightly_damped_model_keeps_the_engine_and_every_root_short_of_rounding()
    {
        Complex[][,] a = Massless(2, 20, 8, 0);
        a[1] = Problems.Matrix(20, (i, j) => (i, j) == (12, 12) ? 1e-6 : 0);
        Sensitivity sensitivity = Problems.Relative(new(a), "real+symmetric");
        PseudospectrumOptions options = new() { Epsilon = 1e-8, Samples = 15, Around = [0] };
        Pseudospectrum fast = sensitivity.Pseudospectrum(options), byQz = sensitivity.Pseudospectrum(options with { Engine = SweepEngine.Qz });
        Assert.Equal("partial-fractions", fast.Engine);
        for (int k = 1; k < 15; k++)
        {
            Truth.AssertSameSpectrum(Least(byQz, k), Least(fast, k), 1e-6);
        }

        static Complex[] Least(Pseudospectrum result, int k) => [.. result.Curves[0].Spectra[k].ToArray().OrderBy(z => z.Magnitude).Take(26)];
    }

    [Theory]
    [InlineData("full", 1, 0)]
    [InlineData("full", 20, 0)]
    [InlineData("full", 20, 2)]
    [InlineData("real+symmetric", 20, 0)]
    public void Perturbations_of_low_rank_need_one_eigensolve(string structure, int massless, int units)
    {
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Massless(1, 64, massless, 0), 1, units)), structure);
        PseudospectrumOptions curve = new() { Epsilon = 1e-5, Samples = 5, Around = [40] };
        RandomOptions random = new() { Epsilon = 1e-5, Samples = 3 };
        AssertSame(sensitivity.Pseudospectrum(curve with { Engine = SweepEngine.Qz }), sensitivity.Pseudospectrum(curve), "partial-fractions");
        AssertSame(
            sensitivity.RandomPseudospectrum(random with { Engine = SweepEngine.Qz }), sensitivity.RandomPseudospectrum(random), "partial-fractions");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void A_pattern_keeps_the_infinite_eigenvalues_and_the_band_engine(int units)
    {
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Models.Massless(Models.Chain(new(3), 40)), 3, units)), "pattern");
        RandomOptions options = new() { Epsilon = units == 0 ? 1e-4 : 1e-12, Samples = 4 };
        AssertSame(sensitivity.RandomPseudospectrum(options with { Engine = SweepEngine.Qz }), sensitivity.RandomPseudospectrum(options), "band");
    }

    /// <summary>A real perturbation of a real mode vanishes at a right angle, and frees nothing there.</summary>
    [Fact]
    public void A_vanishing_perturbation_does_not_set_the_number_of_roots()
    {
        Complex[][,] a = Massless(1, 4, 2, 0);
        a[1] = Problems.Times(1e3, a[1]);
        Sensitivity sensitivity = Problems.Relative(new(a), "real");
        PseudospectrumOptions options = new() { Epsilon = 1e-6, Samples = 4, Around = [0] };
        Assert.Equal(6, sensitivity.Pseudospectrum(options).Curves[0].Spectra[0].Length);
    }

    /// <summary>A dense model whose first nodes have no mass. The first of those keep their dampers.</summary>
    private static Complex[][,] Massless(int seed, int n, int massless, int damped)
    {
        Complex[][,] a = Models.Mechanical(seed, n, 1);
        return
        [
            a[0],
            Problems.Matrix(n, (i, j) => (i < massless && i >= damped) || (j < massless && j >= damped) ? 0 : a[1][i, j]),
            Problems.Matrix(n, (i, j) => Math.Min(i, j) < massless ? 0 : a[2][i, j]),
        ];
    }

    private static void AssertSame(Pseudospectrum byQz, Pseudospectrum fast, string? engine = null)
    {
        Assert.True(engine is null || (fast.Engine, fast.FallbackCount) == (engine, 0), $"{fast.Engine} with {fast.FallbackCount} fallbacks");
        for (int k = 0; k < fast.Samples; k++)
        {
            Truth.AssertSameSpectrum(byQz.Curves[0].Spectra[k].ToArray(), fast.Curves[0].Spectra[k].ToArray(), 1e-4);
        }
    }
}
