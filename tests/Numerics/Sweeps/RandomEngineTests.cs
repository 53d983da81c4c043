using CsCheck;
using LapackPseudo.Interop;
using LapackPseudo.Solver;
using LapackPseudo.Tests.Parameters;

namespace LapackPseudo.Tests.Sweeps;

/// <summary>Random samples of full rank, against QZ and against the exact roots of the sum.</summary>
public class RandomEngineTests
{
    [Fact]
    public void The_modal_engine_gives_the_spectra_of_qz() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("toeplitz", "diagonal", "hankel"), Gen.Int[1, 3], Gen.OneOf(1e-13, 1e-9, 1e-7), Gen.OneOf(1, 1e4)).ForAll(8, c =>
    {
        (int seed, string structure, int degree, double epsilon, double unit) = c;
        MatrixPolynomial p = Problems.Scaled(seed, 40, seed % 2 == 0, [.. Enumerable.Range(0, degree + 1).Select(j => Math.Pow(unit, j))]);
        AssertLikeQz(Problems.Relative(p, structure), seed, epsilon, "modal");
    });

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-5)]
    [InlineData(1e-3)]
    [InlineData(0.1)]
    public void A_wide_band_gives_the_spectra_of_qz(double epsilon) =>
        AssertLikeQz(Problems.Relative(Problems.Random(3, 60, 2, band: 2), "pattern"), 1, epsilon, "band");

    [Fact]
    public void Modes_that_mix_are_left_to_another_engine()
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Random(4, 40, 2), "toeplitz");
        Assert.NotEqual("modal", sensitivity.RandomPseudospectrum(new() { Samples = 3, Epsilon = 0.3 }).Engine);
    }

    /// <summary>The engine is asked for directly, since a band is cheaper at this size.</summary>
    [Theory]
    [InlineData("beam")]
    [InlineData("clamp")]
    [InlineData("ties")]
    [InlineData("coupled")]
    [InlineData("big mass")]
    public void The_modal_engine_keeps_the_movements_in_any_units(string kind)
    {
        int served = 0;
        Gen.Select(Gen.Int[0, 9999], Gen.OneOf(1e-9, 1e-4), Gen.OneOf(0, 12)).ForAll(4, c =>
        {
            (int seed, double share, int units) = c;
            var p = new MatrixPolynomial(Models.InOtherUnits(Models.Make(kind, seed), seed, units));
            Sensitivity sensitivity = Problems.Relative(p, "pattern");
            double epsilon = share * sensitivity.Eigensystem.Values
                .Select((z, k) => z.Magnitude / sensitivity.StructuredConditionNumbers[k]).Min()!.Value;
            using var workspace = new Workspace(LapackLibrary.Default.Routines);
            var family = new RandomPerturbation(sensitivity.Eigensystem.Decomposition, sensitivity.Model.Admissible, epsilon, 4, seed);
            if (ModalEngine.Plan(family, double.PositiveInfinity, workspace) is not { } engine)
            {
                return;
            }

            served++;
            var roots = new Complex[family.SpectrumLength];
            Assert.True(engine.Solve(3, roots, workspace));
            using Scratch.Frame frame = workspace.Open();
            Polynomial delta = family.Take(frame);
            delta.Entries.Clear();
            family.AddPerturbation(3, delta, workspace);
            foreach (Complex exact in new Exact(ArraysOf(family.Unperturbed), 1, ArraysOf(delta)).Roots())
            {
                double distance = family.Eigen.Items.Min(item => (item.Value - exact).Magnitude);
                Assert.InRange(roots.Min(z => (z - exact).Magnitude), 0, (1e-6 * distance) + (1e-10 * exact.Magnitude));
            }
        });
        Assert.NotEqual(0, served);
    }

    /// <summary>
    /// A skew coupling moves no mode to first order, and a one-way ring of three none to second order. The penalty hides the residuals.
    /// </summary>
    [Theory]
    [InlineData(true, 1e10, 1e-3)]
    [InlineData(false, 1e13, 0.1)]
    public void A_step_that_vanishes_does_not_end_the_modal_iteration(bool skew, double penalty, double tolerance)
    {
        const int n = 45;
        var p = new MatrixPolynomial(
            Problems.Matrix(n, (i, j) => i != j ? 0 : i == n - 1 ? penalty : 1 + i), Problems.Matrix(n, (_, _) => 0),
            Problems.Matrix(n, (i, j) => i == j ? 1 : 0));
        Complex[,] coupling = Problems.Matrix(n, (i, j) => skew ? Math.Sin((i - j) * (1 + (i * j))) / 4 : j == (i + (n / 3)) % n ? 1 : 0);
        var model = PerturbationModel.Parametric(p, Boxes.Of("coupling", tolerance, skew ? 1 : 0, coupling));
        Sensitivity sensitivity = p.Eigensystem().Sensitivity(model);
        RandomOptions options = new() { Samples = 12 };
        Pseudospectrum fast = sensitivity.RandomPseudospectrum(options);
        Pseudospectrum byQz = sensitivity.RandomPseudospectrum(options with { Engine = SweepEngine.Qz });
        Assert.Equal(("modal", 0), (fast.Engine, fast.FallbackCount));
        Assert.All(
            byQz.Curves[0].Spectra.Zip(fast.Curves[0].Spectra),
            pair => Truth.AssertSameSpectrum(pair.First.ToArray(), pair.Second.ToArray(), 1e-10));
    }

    private static Complex[][,] ArraysOf(Polynomial p)
    {
        var arrays = new Complex[p.Degree + 1][,];
        for (int j = 0; j <= p.Degree; j++)
        {
            (Complex[] entries, Band band) = (p[j].ToArray(), p.Band);
            arrays[j] = Problems.Matrix(p.Order, (row, column) => band.Contains(row, column) ? entries[band.Index(row, column)] : 0);
        }

        return arrays;
    }

    private static void AssertLikeQz(Sensitivity sensitivity, int seed, double epsilon, string engine)
    {
        RandomOptions options = new() { Samples = 3, Seed = seed, Epsilon = epsilon };
        Pseudospectrum fast = sensitivity.RandomPseudospectrum(options);
        Pseudospectrum byQz = sensitivity.RandomPseudospectrum(options with { Engine = SweepEngine.Qz });
        Assert.Equal((engine, 0), (fast.Engine, fast.FallbackCount));
        double tolerance = 1e-13 * sensitivity.ConditionNumbers.Select((k, i) => k!.Value / sensitivity.Eigensystem.Values[i].Magnitude).Max();
        Assert.All(
            byQz.Curves[0].Spectra.Zip(fast.Curves[0].Spectra),
            pair => Truth.AssertSameSpectrum(pair.First.ToArray(), pair.Second.ToArray(), tolerance));
    }
}
