using CsCheck;

namespace LapackPseudo.Tests.Sweeps;

/// <summary>How far the modes of a badly scaled model move, against the exact roots of P + εΔ with no rounding in the sum.</summary>
public class MovementTests
{
    public static TheoryData<string> Kinds => [.. Models.Kinds.Where(kind => !kind.StartsWith("round", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_distance_that_a_mode_moves_is_right_to_six_digits(string kind) => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("full", "pattern", "symmetric", "real+pattern"), Gen.OneOf(1e-8, 1e-4, 1e-2), Gen.OneOf(0, 12),
        Gen.OneOf(SweepEngine.Auto, SweepEngine.Auto, SweepEngine.Qz)).ForAll(3, c =>
    {
        (int seed, string structure, double share, int units, SweepEngine engine) = c;
        var p = new MatrixPolynomial(Models.InOtherUnits(Models.Make(kind, (seed * 12) + (kind == "companion" ? 0 : seed)), seed, units));
        AssertMovements(Problems.Relative(p, structure), share, engine);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void At_the_default_epsilon_every_point_has_a_small_backward_error(string kind) =>
        SweepChecks.AssertSound(Problems.Relative(new(Models.Make(kind, 3))).Pseudospectrum(new() { Samples = 12 }));

    /// <summary>To first order the mode moves by εκ, and the second order is a share of about 10⁻⁸ here.</summary>
    [Theory]
    [InlineData("full", "partial-fractions")]
    [InlineData("symmetric", "partial-fractions")]
    [InlineData("toeplitz", "anchors")]
    [InlineData("pattern", "band")]
    public void A_long_beam_in_millimetres_stays_on_the_fast_engines(string structure, string engine)
    {
        Sensitivity beam = Problems.Relative(new(Models.Beam(new(1), 40, 1e-3)), structure);
        int mode = Enumerable.Range(0, 160).First(k => beam.Eigensystem.Values[k].Imaginary > 5);
        Complex lambda = beam.Eigensystem.Values[mode];
        double distance = 1e-8 * lambda.Magnitude;
        Pseudospectrum sweep =
            beam.Pseudospectrum(new() { Around = [mode], Samples = 16, Epsilon = distance / beam.StructuredConditionNumbers[mode] });
        Assert.Equal((engine, 0), (sweep.Engine, sweep.FallbackCount));
        Assert.All(sweep.Curves[0].Spectra, spectrum => Assert.Equal(1, spectrum.ToArray().Min(z => (z - lambda).Magnitude) / distance, 1e-6));
    }

    private static void AssertMovements(Sensitivity sensitivity, double share, SweepEngine engine)
    {
        const int samples = 12, sample = 5;
        Eigensystem eigen = sensitivity.Eigensystem;
        double epsilon = share * eigen.Values[0].Magnitude / sensitivity.StructuredConditionNumbers[0]!.Value;
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Around = [0], Samples = samples, Epsilon = epsilon, Engine = engine });
        Complex[] spectrum = sweep.Curves[0].Spectra[sample].ToArray();
        Complex[][,] delta = Truth.Perturbation(sensitivity, 0, 2 * Math.PI * sample / samples);
        Complex[] exact = new Exact(Problems.Arrays(eigen.Polynomial), epsilon, delta).Roots();
        for (int k = 0; k < eigen.Values.Count; k++)
        {
            Complex moved = exact.MinBy(z => (z - eigen.Values[k]).Magnitude);
            double distance = (moved - eigen.Values[k]).Magnitude, error = spectrum.Min(z => (z - moved).Magnitude);
            double roundingOfDelta = 4 * Truth.Eps * epsilon * sensitivity.ConditionNumbers[k]!.Value;
            Assert.True(
                error <= (1e-6 * distance) + ((k == 0 ? 1e-13 : 1e-10) * moved.Magnitude) + roundingOfDelta,
                $"{sweep.Engine}: mode {k}, {eigen.Values[k]}, moves by {distance} and is off by {error}");
        }
    }
}
