using CsCheck;
using LapackPseudo.Solver;
using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Parameters;

public class BoxSearchTests
{
    [Theory]
    [InlineData(0.1, 0.05, 0)]
    [InlineData(1e-3, 1e-6, 0)]
    [InlineData(0.02, 1e4, 30)]
    public void The_critical_friction_has_its_closed_form(double damping, double tolerance, int units)
    {
        Sensitivity sensitivity = Boxes.InUnits(Boxes.Friction(damping, tolerance), 1, units).Solve();
        Stability stability = sensitivity.Stability();
        Assert.Equal(0.375 + (1.5 * damping * damping), stability.Witness!.ParameterValues[0], 1e-10);
        Assert.Equal(stability.Witness.ParameterValues[0] / tolerance, stability.UpperBound, 1e-12 / tolerance);
        Assert.Equal(stability.UpperBound, stability.LowerBound);
        Assert.Equal(Math.Sqrt(2), Math.Abs(stability.Witness.Point!.Value.Imaginary), 1e-8);
        Assert.Equal(0.375, sensitivity.Defectivity().Witness.ParameterValues[0], 1e-10);
    }

    [Fact]
    public void An_undamped_model_is_marginal_and_shows_where_it_flutters()
    {
        Stability stability = Boxes.Friction(0, 0.05).Solve().Stability();
        Assert.Equal((false, 0), (stability.IsStable, stability.UpperBound));
        Assert.Equal(0.375, stability.Witness!.ParameterValues[0], 1e-9);

        // K = [1 + t, b; −b, 2] has complex eigenvalues only while |t − 1| < 2b.
        var p = new MatrixPolynomial(new Complex[,] { { 1, 1e-5 }, { -1e-5, 2 } }, Diagonal(0, 0), Identity(2));
        Witness window = PerturbationModel.Parametric(p, Boxes.Of("k", 0.3, 0, Diagonal(1, 0))).Solve().Stability().Witness!;
        Assert.Equal(1 - 2e-5, window.ParameterValues[0], 1e-9);
    }

    /// <summary>
    /// K = [1 + t, b; −b, 2] flutters only while |t − 1| is below about 2b, and nowhere else for t > −1. At t = 1 − d the condition is
    /// b² − d²/4 = c²(2 − d/2).
    /// </summary>
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-6)]
    public void A_narrow_window_of_flutter_is_not_stepped_over(double b)
    {
        double c = b / 2, d = (c * c) + Math.Sqrt((c * c * c * c) + (4 * b * b) - (8 * c * c));
        Stability stability = PerturbationModel.Parametric(
            new(new Complex[,] { { 1, b }, { -b, 2 } }, Diagonal(c, c), Identity(2)), Boxes.Of("k", 0.3, 0, Diagonal(1, 0))).Solve().Stability();
        Assert.Equal(1 - d, stability.Witness!.ParameterValues[0], 1e-9);
    }

    /// <summary>The window of the test above, beside a critically damped mass that no parameter touches, or that the first mass drives.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_defective_eigenvalue_does_not_hide_the_window(double drive)
    {
        const double b = 1e-4, c = b / 2;
        var p = new MatrixPolynomial(new Complex[,] { { 1, b, 0 }, { -b, 2, 0 }, { drive, 0, 25 } }, Diagonal(c, c, 10), Identity(3));
        Stability stability = PerturbationModel.Parametric(p, Boxes.Of("k", 0.3, 0, Diagonal(1, 0, 0))).Solve().Stability();
        Assert.Equal(1 - (c * c) - Math.Sqrt((4 * b * b) - (8 * c * c)), 0.3 * stability.LowerBound, 1e-9);
    }

    /// <summary>A loss factor t on one mass damps the eigenvalue above the axis, and undamps the one below it at t = 0.2.</summary>
    [Fact]
    public void A_complex_parameter_is_not_cleared_on_one_half_of_the_axis()
    {
        var model = PerturbationModel.Parametric(new(Diagonal(4), Diagonal(0.1), Identity(1)), new Parameter(
            "a", 1, new(Diagonal(Complex.ImaginaryOne / 2), Diagonal(-0.25), Diagonal(0))));
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        Snapshot centre = new BoxProblem(model.Polynomial.Normalized, model.Box!, null).At([0], workspace)!;
        Assert.Equal(0.2, model.Solve().Stability().LowerBound, 1e-9);
        Assert.False(centre.Problem.IsReal);
        Assert.NotNull(new Clearance(centre, new VerticalLine(0), [0.21]).Obstacle(workspace));
    }

    /// <summary>An absorber far above the selection is tuned down into it, and is unstable by then.</summary>
    [Theory]
    [InlineData(SelectionSolver.Dense)]
    [InlineData(SelectionSolver.Sparse)]
    public void A_mode_that_enters_the_selection_counts(SelectionSolver solver)
    {
        const int n = 41;
        Complex[,] k = Matrix(n, (i, j) => i == j ? (i == 40 ? 9 : 2) : Math.Abs(i - j) == 1 && i + j < 79 ? -1 : i * j == 400 && i + j == 50 ? 1e-3 : 0);
        Complex[,] Only(int at) => Matrix(n, (i, j) => i == at && j == at ? 1 : 0);
        var model = PerturbationModel.Parametric(
            new(k, Times(0.01, Identity(n)), Identity(n)),
            new("tuning", 8.5, new(Only(40), Times(0.02 / 8.5, Only(40)), new Complex[n, n])),
            Boxes.Of("damper", 0.001, 1, Only(5)));
        Eigensystem modes = model.Polynomial.Modes(new(Complex.ImaginaryOne, 4) { Solver = solver });
        double edge = 1 + modes.Values.Max(z => Math.Abs(z.Imaginary - 1));
        Assert.Equal((9 - (edge * edge)) / 8.5, modes.Sensitivity(model).Stability().UpperBound, 2e-3);
    }

    /// <summary>The last mode is unstable from ε = 5 on, but is selected only just before its stiffness vanishes at ε = 10.</summary>
    [Fact]
    public void An_unstable_mode_that_passes_quickly_through_the_selection_is_found()
    {
        const int n = 40;
        Complex[,] k = Matrix(n, (i, j) => i == j ? (i + 1) * (i + 1) : Math.Abs(i - j) == 1 ? -0.2 : 0);
        Complex[,] Last(double entry) => Matrix(n, (i, j) => i == n - 1 && j == n - 1 ? entry : 0);
        var model = PerturbationModel.Parametric(
            new(k, Times(0.05, Identity(n)), Identity(n)), Boxes.Of("spring", 0.1, 0, Last(n * n)), Boxes.Of("damper", 0.1, 1, Last(0.1)));
        Eigensystem modes = model.Polynomial.Modes(new(new Complex(0, 2.2), 3));
        double edge = 4.4 - modes.Values.Min(z => z.Imaginary);
        Assert.Equal(10 * (1 - (edge * edge / (n * n))), modes.Sensitivity(model).Stability().UpperBound, 2e-3);
    }

    [Fact]
    public void The_least_mass_on_a_massless_node_gives_the_radius_zero()
    {
        Stability stability = PerturbationModel.Parametric(
            new(new Complex[,] { { 2, -1 }, { -1, 2 } }, Diagonal(0.1, 0), Diagonal(1, 0)), Boxes.Of("mass", 0.1, 2, Diagonal(0, 1))).Solve().Stability();
        Assert.Equal((true, 0), (stability.IsSetByInfinity, stability.LowerBound));
        Assert.InRange(stability.UpperBound, 0, 1e-12);
    }

    /// <summary>The eigenvalue −1 + 0.8 t₁ ± √(1/4 − (t₂ − 0.3)²) has its largest real part inside an edge.</summary>
    [Fact]
    public void The_worst_values_need_not_be_a_corner()
    {
        var model = PerturbationModel.Parametric(
            MatrixPolynomial.FromMatrix(new Complex[,] { { -1, 0.2 }, { 0.8, -1 } }),
            new("shift", 1, new(Diagonal(0.8, 0.8), Diagonal(0, 0))),
            new("twist", 1, new(new Complex[,] { { 0, 1 }, { -1, 0 } }, Diagonal(0, 0))));
        Stability stability = model.Solve().Stability();
        Assert.Equal(0.625, stability.UpperBound, 1e-8);
        Assert.Equal(0.625, stability.LowerBound, 1e-8);
        Assert.Equal(0.3, stability.Witness!.ParameterValues[1], 1e-4);
    }

    [Fact]
    public void No_point_of_a_lattice_within_the_lower_bound_is_unstable() => Gen.Select(
        Gen.Int[0, 9999], Gen.Int[3, 5], Gen.Int[1, 3], Gen.Bool, Gen.OneOf(0, 20)).ForAll(10, c =>
    {
        (int seed, int n, int parameters, bool massless, int units) = c;
        PerturbationModel model = Boxes.Chain(seed, n, parameters, massless, units);
        Stability stability = model.Solve().Stability();
        Assert.InRange(stability.LowerBound, 0.99 * stability.UpperBound, stability.UpperBound);
        Assert.All(model.Lattice((1 - 1e-6) * stability.UpperBound, parameters switch { 1 => 81, 2 => 9, _ => 5 }), t =>
            Assert.True(Abscissa(model, t) < 0));
        Assert.True(Abscissa(model, [.. stability.Witness!.ParameterValues.Select(t => (1 + 1e-6) * t)]) > 0);
    });

    /// <summary>Cells of every size around any point: one that is cleared must be stable throughout.</summary>
    [Fact]
    public void A_cleared_cell_holds_no_unstable_point() => Gen.Select(Gen.Int[0, 9999], Gen.Bool).ForAll(12, c =>
    {
        PerturbationModel model = Boxes.Chain(c.Item1, 3, 2, massless: c.Item2);
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        Snapshot centre = new BoxProblem(model.Polynomial.Normalized, model.Box!, null).At([0, 0], workspace)!;
        double size = Enumerable.Range(-60, 120).Select(k => Math.Pow(1.2, k))
            .Last(half => new Clearance(centre, new VerticalLine(0), [half, half]).Obstacle(workspace) is null);
        Assert.All(model.Lattice(size, 5), t => Assert.True(Abscissa(model, t) < 0));
    });

    [Fact]
    public void With_many_parameters_the_bounds_enclose_the_worst_corner()
    {
        PerturbationModel model = Boxes.Chain(5, 3, 6);
        Stability stability = model.Solve().Stability();
        Assert.InRange(stability.LowerBound, 0.1 * stability.UpperBound, stability.UpperBound);
        Assert.All(model.Lattice((1 - 1e-6) * stability.UpperBound, 2), t => Assert.True(Abscissa(model, t) < 0));
        Assert.True(Abscissa(model, [.. stability.Witness!.ParameterValues.Select(t => (1 + 1e-6) * t)]) > 0);
    }

    [Fact]
    public void A_mass_that_vanishes_sends_an_eigenvalue_through_infinity()
    {
        Stability stability = PerturbationModel.Parametric(
            new(Diagonal(1, 4), Diagonal(0.1, 0.1), Identity(2)), Boxes.Of("mass", 0.25, 2, Diagonal(1, 0))).Solve().Stability();
        Assert.True(stability.IsSetByInfinity);
        Assert.Equal(4, stability.UpperBound, 1e-8);
    }

    [Theory]
    [InlineData(StableRegion.UnitDisk, 0.6, 0, 0.8)]
    [InlineData(StableRegion.UpperHalfPlane, 3, 0.5, 0.5)]
    [InlineData(StableRegion.LowerHalfPlane, 3, -0.25, 0.25)]
    public void Each_region_has_its_own_boundary(StableRegion region, double real, double imaginary, double expected)
    {
        var model = PerturbationModel.Parametric(
            MatrixPolynomial.FromMatrix(Diagonal(new Complex(real, imaginary))),
                new Parameter("a", 1, new(Diagonal(Complex.ImaginaryOne), Diagonal(0))));
        Assert.Equal(expected, model.Solve().Stability(region).LowerBound, 1e-10);
    }

    [Fact]
    public void A_model_that_never_flutters_says_how_far_that_is_shown()
    {
        var model = PerturbationModel.Parametric(
            MatrixPolynomial.FromMatrix(Diagonal(-1)), new Parameter("a", 1, new(Diagonal(Complex.ImaginaryOne), Diagonal(0))));
        Assert.Contains("There are none within", Assert.Throws<NumericalException>(() => model.Solve().Stability()).Message);
    }

    /// <summary>The eigenvalues −1 + t₁ + it₂ and 1/2 + 2i meet at one point only.</summary>
    [Fact]
    public void Two_parameters_make_complex_modes_meet()
    {
        var model = PerturbationModel.Parametric(
            MatrixPolynomial.FromMatrix(new Complex[,] { { -1, 1 }, { 0, new(0.5, 2) } }),
            new("a", 0.5, new(Diagonal(1, 0), Diagonal(0, 0))),
            new("b", 1, new(Diagonal(Complex.ImaginaryOne, 0), Diagonal(0, 0))));
        Witness witness = model.Solve().Defectivity().Witness;
        Assert.Equal(3, witness.Epsilon, 1e-5);
        Assert.Equal(2, witness.ParameterValues[1], 1e-5);
    }

    /// <summary>With proportional damping, two modes have met wherever the real parts are no longer all alike.</summary>
    [Fact]
    public void No_modes_meet_in_a_smaller_box() => Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 3], Gen.OneOf(0, 20)).ForAll(6, c =>
    {
        PerturbationModel model = Boxes.Chain(c.Item1, 4, c.Item2, massless: true, c.Item3);
        Witness witness = model.Solve().Defectivity().Witness;
        Assert.InRange(model.ValuesAt(witness.ParameterValues).Select(z => (z - witness.Point!.Value).Magnitude).Order().ElementAt(1), 0, 1e-5);
        Assert.All(model.Lattice(0.9999 * Math.Min(witness.Epsilon, model.Solve().Stability().LowerBound), c.Item2 == 1 ? 41 : 5), t =>
            Assert.Equal(-0.01, Abscissa(model, t), 1e-9));
    });

    [Fact]
    public void A_selection_of_a_sparse_model_flutters_where_the_whole_does()
    {
        const int n = 60;
        Complex[,] stiffness = Matrix(n, (i, j) => i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0);
        var model = PerturbationModel.Parametric(
            new(stiffness, Times(0.002, Identity(n)), Identity(n)),
            Boxes.Of("friction", 0.01, 0, Matrix(n, (i, j) => (i, j) == (14, 44) ? 1 : 0)),
            Boxes.Of("modulus", 0.03, 0, stiffness));
        Stability dense = model.Polynomial.Dense(new(0, 0.1), 4).Sensitivity(model).Stability();
        Sensitivity sensitivity = model.Polynomial.Sparse(new(0, 0.1), 4).Sensitivity(model);
        Stability sparse = sensitivity.Stability();
        Assert.Equal(1, sparse.UpperBound / dense.UpperBound, 1e-7);
        Assert.InRange(model.ValuesAt(sparse.Witness!.ParameterValues).Min(z => (z - sparse.Witness.Point!.Value).Magnitude), 0, 1e-8);
        Witness meeting = sensitivity.Defectivity().Witness;
        Assert.InRange(meeting.Epsilon, 0.5 * sparse.UpperBound, sparse.UpperBound);
        Assert.InRange(model.ValuesAt(meeting.ParameterValues).Select(z => (z - meeting.Point!.Value).Magnitude).Order().ElementAt(1), 0, 1e-5);
    }

    /// <summary>
    /// ω² = 11 twice, but for rounding, and 14. The springs close that gap of 3. The copies of the double mode are together long before,
    /// and that does not count.
    /// </summary>
    [Theory]
    [InlineData(0, 0, 0.1, 30)]
    [InlineData(0.1, 0, 0.2, 10)]
    [InlineData(0.1, 0.1, 0.2, 10)]
    public void The_copies_of_a_selected_mode_do_not_meet_each_other(double first, double second, double third, double expected)
    {
        var p = new MatrixPolynomial(Diagonal(11, 11 + 1e-14, 14), Diagonal(0.1, 0.1, 0.1), Identity(3));
        var model = PerturbationModel.Parametric(
            p, Boxes.Of("a", 1, 0, Diagonal(first, second, 0)), Boxes.Of("b", 1, 0, Diagonal(0, 0, third)));
        Assert.Equal(expected, p.Dense(new(0, 20), 3).Sensitivity(model).Defectivity().UpperBound, 1e-3);
    }

    [Fact]
    public void Threads_change_no_bit_of_a_search()
    {
        Sensitivity sensitivity = Boxes.Chain(3, 4, 3).Solve();
        Stability one = sensitivity.Stability(options: new() { Threads = 1 }), three = sensitivity.Stability(options: new() { Threads = 3 });
        Assert.Equal(one.Witness!.ParameterValues, three.Witness!.ParameterValues);
        Assert.Equal(one.LowerBound, three.LowerBound);
    }

    private static double Abscissa(PerturbationModel model, double[] values) => model.ValuesAt(values).Max(z => z.Real);
}
