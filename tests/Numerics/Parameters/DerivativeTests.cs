using CsCheck;
using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Parameters;

public class DerivativeTests
{
    [Fact]
    public void Derivatives_are_the_central_differences_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Gen.Int[1, 5], Gen.Int[1, 3], Gen.Bool, Gen.OneOf(0, 30)).ForAll(20, c =>
    {
        (int seed, int n, int degree, bool real, int units) = c;
        PerturbationModel model = Boxes.InUnits(PerturbationModel.Parametric(
            Random(seed, n, degree, real), new("a", 0.1, Random(seed + 1, n, degree, real)), new("b", 3, Random(seed + 2, n, degree))), seed, units);
        Sensitivity sensitivity = model.Solve();
        const double step = 1e-7;
        foreach (int k in (int[])[0, 1])
        {
            IReadOnlyList<Complex> up = model.ValuesAt([step * (1 - k), step * k]), down = model.ValuesAt([-step * (1 - k), -step * k]);
            foreach ((int i, Complex z) in sensitivity.Eigensystem.Values.Index())
            {
                Complex difference = (up.MinBy(w => (w - z).Magnitude) - down.MinBy(w => (w - z).Magnitude)) / (2 * step);
                Assert.InRange((sensitivity.Derivatives(i)![k] - difference).Magnitude, 0, 1e-6 * (difference.Magnitude + z.Magnitude));
            }
        }
    });

    /// <summary>Without damping λ² is proportional to the modulus, however stiff the penalties make K.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-3)]
    public void A_modulus_has_its_closed_form_in_a_beam_with_stiff_ties(double unit)
    {
        Complex[][,] beam = Models.Tied(Models.Beam(new(1), 6, unit), 1e18);
        var p = new MatrixPolynomial(beam[0], Times(0, beam[1]), beam[2]);
        Sensitivity sensitivity = PerturbationModel.Parametric(p, Boxes.Of("modulus", 0.03, 0, beam[0])).Solve();
        foreach ((int i, Complex z) in sensitivity.Eigensystem.Values.Index())
        {
            Assert.InRange((sensitivity.Derivatives(i)![0] - (z / 2)).Magnitude, 0, 1e-9 * z.Magnitude);
        }
    }

    /// <summary>A disk with ω = 2: spin moves the two whirls by ±i/2, a spring on one axis moves one copy by i/4, and the modulus both by i.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(SelectionSolver.Dense)]
    [InlineData(SelectionSolver.Sparse)]
    public void A_double_mode_splits_into_its_branches(SelectionSolver? solver)
    {
        const int n = 12;
        var p = new MatrixPolynomial(Matrix(n, (i, j) => i != j ? 0 : i < 2 ? 4 : 9 + i), new Complex[n, n], Identity(n));
        var model = PerturbationModel.Parametric(
            p,
            Boxes.Of("spin", 1, 1, Matrix(n, (i, j) => i + j == 1 ? j - i : 0)),
            Boxes.Of("spring", 1, 0, Matrix(n, (i, j) => i + j == 0 ? 1 : 0)),
            Boxes.Of("modulus", 1, 0, Arrays(p)[0]));
        Eigensystem eigen = solver is { } chosen ? p.Modes(new(new(0, 2), 2) { Solver = chosen }) : p.Eigensystem();
        Sensitivity sensitivity = eigen.Sensitivity(model);
        int[] copies = [.. Enumerable.Range(0, eigen.Values.Count).Where(i => (eigen.Values[i] - new Complex(0, 2)).Magnitude < 1e-9)];
        foreach ((int k, double[] expected) in new double[][] { [-0.5, 0.5], [0, 0.25], [1, 1] }.Index())
        {
            Truth.AssertContains(expected.Select(slope => (new Complex(0, slope), 1e-12)), copies.Select(i => sensitivity.Derivatives(i)![k]));
        }

        // At the farthest corner the movement is the largest eigenvalue of [5/4, i/2; −i/2, 1].
        Assert.Equal(solver is null ? 0 : 1.125 + Math.Sqrt(17) / 8, sensitivity.StructuredConditionNumbers[copies[0]] ?? 0, 1e-12);
    }

    [Fact]
    public void A_defective_eigenvalue_has_no_derivative_and_no_outline()
    {
        Sensitivity sensitivity = PerturbationModel.Parametric(
            new(Diagonal(1, 4), Diagonal(2, 0.1), Identity(2)), Boxes.Of("k", 0.1, 0, Identity(2))).Solve();
        Assert.Equal([true, true, false, false], Enumerable.Range(0, 4).Select(i => sensitivity.Derivatives(i) is null));
        Assert.Throws<InvalidInputException>(() => sensitivity.Pseudospectrum(new() { Around = [0] }));
    }

    [Fact]
    public void The_condition_number_is_that_of_the_farthest_corner() => Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 5]).ForAll(10, c =>
    {
        PerturbationModel model = Boxes.Chain(c.Item1, 4, c.Item2);
        Sensitivity sensitivity = model.Solve();
        for (int i = 0; i < 8; i++)
        {
            double farthest = model.Lattice(1, 2).Max(t => t.Zip(sensitivity.Derivatives(i)!, (a, b) => a * b).Aggregate(Complex.Add).Magnitude);
            Assert.Equal(1, sensitivity.StructuredConditionNumbers[i]!.Value / farthest, 1e-10);
            Assert.InRange(farthest, 0, sensitivity.ConditionNumbers[i]!.Value);
        }
    });

    [Fact]
    public void Bad_parameters_are_named()
    {
        var p = new MatrixPolynomial(Identity(2), Identity(2), Identity(2));
        Parameter good = Boxes.Of("k", 1, 0, Identity(2));
        Assert.Contains("'k' are 3 × 3", Refusal(() => PerturbationModel.Parametric(p, Boxes.Of("k", 1, 0, Identity(3)))));
        Assert.Contains("has 2 matrices", Refusal(() => PerturbationModel.Parametric(p, new Parameter("k", 1, Random(1, 2, 1)))));
        Assert.Contains("more than one", Refusal(() => PerturbationModel.Parametric(p, good, good)));
        Assert.Contains("number of parameters", Refusal(() => PerturbationModel.Parametric(p)));
        Assert.Contains("all zero", Refusal(() => PerturbationModel.Parametric(p, Boxes.Of("k", 1, 0, new Complex[2, 2]))));
        Assert.Contains("too far", Refusal(() => PerturbationModel.Parametric(p, Boxes.Of("k", 1e200, 0, Identity(2)))));
        Assert.Contains("one line", Refusal(() => new Parameter("a\nb", 1, p)));
        Assert.All([0, -1, double.NaN, double.PositiveInfinity], bad => Assert.Contains("must be positive", Refusal(() => new Parameter("k", bad, p))));

        static string Refusal(Func<object> make) => Assert.Throws<InvalidInputException>(make).Message;
    }
}
