using CsCheck;
using LapackPseudo.Interop;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Sweeps;

public class LowRankTests
{
    private static readonly Gen<string> Structures = Gen.OneOf(
        "full", "real", "symmetric", "real+symmetric", "hermitian", "real+skew-symmetric", "symmetric,skew-hermitian,real");

    /// <summary>The lighter the damping, the nearer the modes are to real, and the faster a real perturbation turns at two angles.</summary>
    [Fact]
    public void Mechanical_models_are_sound_at_any_damping_and_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Structures, Gen.OneOf(0, 1e-9, 1e-4, 0.1, 30), Gen.OneOf(1e-6, 1, 1, 100), Gen.OneOf(0, 0, 8)).ForAll(30, c =>
    {
        (int seed, string structure, double damping, double size, int units) = c;
        Sensitivity sensitivity = Problems.Relative(new(Models.InOtherUnits(Models.Mechanical(seed, 9, damping), seed, units)), structure);
        double epsilon = size * Math.Min(sensitivity.MostSensitivePair?.Epsilon ?? 0.01, 0.003);

        // At a multiple of a right angle a projection all but vanishes, and the rounding of the modes decides what it is.
        SweepChecks.AssertSound(sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Samples = 15 }), angles: 6, first: 1);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    [InlineData(0.1)]
    public void Real_symmetric_perturbations_of_a_mechanical_model_need_no_eigensolve(double damping)
    {
        Pseudospectrum result = Problems.Relative(new(Models.Mechanical(1, 30, damping)), "real+symmetric").Pseudospectrum(new() { Samples = 50 });
        Assert.Equal(("partial-fractions", 0), (result.Engine, result.FallbackCount));
        SweepChecks.AssertSound(result, roots: 15);
    }

    /// <summary>A real perturbation of a real mode vanishes at a right angle, so the next angle starts exactly on the poles.</summary>
    [Theory]
    [InlineData(3, 2e-6)]
    [InlineData(1e4, 3e-6)]
    [InlineData(1e6, 3e-7)]
    [InlineData(1e8, 5e-9)]
    public void The_angle_after_a_vanishing_perturbation_is_sound(double far, double epsilon)
    {
        var p = MatrixPolynomial.FromMatrix(new Complex[,] { { 1, 1 }, { 0, far } });
        Pseudospectrum result = Problems.Relative(p, "real").Pseudospectrum(new() { Epsilon = epsilon, Around = [0], Samples = 20 });
        Assert.Equal("partial-fractions", result.Engine);
        SweepChecks.AssertSound(result, angles: 20);
    }

    /// <summary>f = (z − 1)(z − 5) + r(z − 5) + 2(z − 1), from points ever nearer to the node 1.</summary>
    [Fact]
    public void Newtons_correction_keeps_its_digits_beside_a_pole() => Gen.Select(Gen.Int[0, 17], Gen.Double[-3, 3]).ForAll(60, c =>
    {
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        using Scratch.Frame frame = workspace.Open();
        (Complex z, Complex r) = (1 + Complex.FromPolarCoordinates(Math.Pow(10, -c.Item1) / 3, c.Item2), new(0.3, 0.1));
        var corrections = new SplitArray(1, frame);
        new SecularFunction([1, 5], [r, 2], 1).Corrections(SplitArray.Of([z], frame), 1, corrections, workspace);
        Complex exact = (((z - 1) * (z - 3)) + (r * (z - 5))) / ((2 * z) - 4 + r);
        Assert.InRange((corrections[0] - exact).Magnitude, 0, 8 * Truth.Eps);
    });

    /// <summary>The error bound of partial fractions fails for the small eigenvalues, so their residuals are measured.</summary>
    [Theory]
    [InlineData("full", 1)]
    [InlineData("real+symmetric", 1e5)]
    public void A_quartic_whose_eigenvalues_span_decades_needs_no_eigensolve(string structure, double unit)
    {
        const int n = 24;
        Complex[][,] a = [.. Problems.Coefficients(4, n, 4).Select((c, power) => Problems.Matrix(n, (i, j) =>
            ((i == j ? 1 : 0) + (0.05 * c[i, j])) * Math.Pow(unit * Math.Pow(100, (i + j) / (2.0 * n)), power)))];
        Pseudospectrum result = Problems.Relative(Problems.Hidden(4, false, a), structure)
            .Pseudospectrum(new() { Epsilon = 1e-10, Samples = 7, Around = [(4 * n) - 1] });
        Assert.Equal(("partial-fractions", 0), (result.Engine, result.FallbackCount));
        SweepChecks.AssertSound(result, angles: 2, roots: 96, first: 1);
    }

    [Fact]
    public void Modal_residuals_clear_the_true_roots_and_no_others()
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Random(5, 12, 3));
        MatrixPolynomial p = sensitivity.Model.Polynomial, q = new(Truth.Perturbed(sensitivity, 3, 1e-7, 1));
        Assert.Equal(p.Normalization, q.Normalization);
        Complex[] roots = [.. q.Eigensystem().Values.Select((z, k) => p.Normalization.FromUser(z) * (k % 2 == 0 ? 1 : 1 + 1e-10))];
        bool[] doubtful = [.. roots.Select(_ => true)];
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        ModalResiduals.Clear(q.Normalized.View, new AllEigenvalues(p.Normalized).Solve(workspace), null, roots, doubtful, workspace);
        Assert.Equal(roots.Select((_, k) => k % 2 == 1), doubtful);
    }

    /// <summary>The condition numbers say how far two backward stable answers can differ.</summary>
    [Fact]
    public void Random_samples_are_those_of_qz() => Gen.Select(Gen.Int[0, 9999], Structures, Gen.OneOf(1e-9, 1e-4, 1e-3)).ForAll(6, c =>
    {
        (int seed, string structure, double epsilon) = c;
        Sensitivity sensitivity = Problems.Relative(seed % 2 == 0 ? new(Models.Mechanical(seed, 64, 0.1)) : Problems.Random(seed, 64, 2), structure);
        RandomOptions options = new() { Samples = 2, Seed = seed, Epsilon = epsilon };
        Pseudospectrum fast = sensitivity.RandomPseudospectrum(options), byQz = sensitivity.RandomPseudospectrum(options with { Engine = SweepEngine.Qz });
        Assert.Equal(("partial-fractions", 0), (fast.Engine, fast.FallbackCount));
        double tolerance = 1e-13 * sensitivity.ConditionNumbers.Select((k, i) => k!.Value / sensitivity.Eigensystem.Values[i].Magnitude).Max();
        Truth.AssertSameSpectrum(byQz.Curves[0].Spectra[1].ToArray(), fast.Curves[0].Spectra[1].ToArray(), tolerance);
    });
}
