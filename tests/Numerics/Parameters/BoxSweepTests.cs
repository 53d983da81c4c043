using CsCheck;
using LapackPseudo.Interop;
using LapackPseudo.Solver;
using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Parameters;

public class BoxSweepTests
{
    [Fact]
    public void Each_spectrum_is_that_of_its_parameter_values_in_any_units() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf(2, 6, 30), Gen.Int[1, 5], Gen.Bool, Gen.OneOf(0, 0, 20), Gen.OneOf(1e-6, 1, 4)).ForAll(16, c =>
    {
        (int seed, int n, int parameters, bool massless, int units, double epsilon) = c;
        Sensitivity sensitivity = Boxes.Chain(seed, n, parameters, massless, units).Solve();
        AssertMembers(sensitivity.RandomPseudospectrum(new() { Samples = 4, Epsilon = epsilon }));
        AssertMembers(sensitivity.Pseudospectrum(new() { Samples = 3, Epsilon = epsilon }));
    });

    [Fact]
    public void Parameters_of_low_rank_need_no_eigensolve()
    {
        var random = new Random(1);
        var model = PerturbationModel.Parametric(new(Models.Mechanical(1, 40, 0.1)), [.. new[] { (0, 5.0), (0, 3), (1, 0.01), (2, 0.02), (0, 1) }
            .Select((each, k) => Boxes.Of($"p{k}", each.Item2 / 10, each.Item1, Boxes.Outer(random, 40, symmetric: k != 1)))]);
        Pseudospectrum result = model.Solve().RandomPseudospectrum(new() { Samples = 12 });
        Assert.Equal(("partial-fractions", 0), (result.Engine, result.FallbackCount));
        AssertMembers(result);
    }

    [Fact]
    public void No_units_hide_a_term_of_a_matrix_of_low_rank()
    {
        var random = new Random(2);
        Complex[,] first = Boxes.Outer(random, 9, symmetric: false), second = Boxes.Outer(random, 9, symmetric: false);
        Complex[,] sum = Models.InOtherUnits([Matrix(9, (i, j) => first[i, j] + second[i, j] + (i + j == 16 ? 1e-6 : 0))], 3)[0];
        SparseMatrix a = new MatrixPolynomial(sum, sum).Sparse[0];
        List<(Complex[] Left, Complex[] Right)> terms = CrossApproximation.Of(a, 9)!;
        Assert.InRange(terms.Count, 3, 4);
        Assert.Null(CrossApproximation.Of(a, 2));
        Assert.All(Enumerable.Range(0, 81), k => Assert.InRange(
            terms.Aggregate(sum[k % 9, k / 9], (rest, term) => rest - (term.Left[k % 9] * Complex.Conjugate(term.Right[k / 9]))).Magnitude,
            0, 1e-11 * sum[k % 9, k / 9].Magnitude));
    }

    [Fact]
    public void The_outline_lies_on_edges_and_reaches_as_far_as_the_box() => Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 6]).ForAll(12, c =>
    {
        PerturbationModel model = Boxes.Chain(c.Item1, 3, c.Item2);
        Sensitivity sensitivity = model.Solve();
        IReadOnlyList<IReadOnlyList<double>> samples = sensitivity.Pseudospectrum(new() { Around = [2], Samples = 15 }).Curves[0].ParameterValues;
        Assert.All(samples, t => Assert.InRange(t.Zip(model.Parameters).Count(each => Math.Abs(each.First) != each.Second.Tolerance), 0, 1));
        for (double angle = 0; angle < 7; angle += 0.3)
        {
            Assert.Equal(1, Reach(samples, angle) / Reach(model.Lattice(1, 2), angle), 1e-5);
        }

        double Reach(IEnumerable<IReadOnlyList<double>> points, double angle) => points.Max(t =>
            (t.Zip(sensitivity.Derivatives(2)!, (a, b) => a * b).Aggregate(Complex.Add) * Complex.FromPolarCoordinates(1, angle)).Real);
    });

    /// <summary>Shards do not hold the values, so a later release must compute the same ones.</summary>
    [Fact]
    public void The_samples_of_a_box_never_change()
    {
        Assert.Equal([-1.0, -1], new Outline([[1, Complex.ImaginaryOne]], [3, 1], 10)[0]);
        Assert.Equal([-1.0, -1.0 / 3, 1.0 / 3, 1, 1, 1, 1.0 / 3, -1.0 / 3, -1, -1], Enumerable.Range(0, 10)
            .Select(k => new Outline([[1, Complex.ImaginaryOne]], [3, 1], 10)[k][0]), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([-0.40403355526763485, -0.98000718724257752], new UniformSamples(2, 10, seed: 1)[7]);
    }

    /// <summary>Flutter begins at μ = 0.39, so 11% of ±0.5 is unstable.</summary>
    [Fact]
    public void The_unstable_share_has_its_closed_form()
    {
        Pseudospectrum result = Boxes.Friction(0.1, 0.5).Solve().RandomPseudospectrum(new() { Samples = 2000, OnSpectrum = (_, _, _) => { } });
        (double share, double lower, double upper) = result.Unstable!.Value;
        Assert.Equal(result.Curves[0].ParameterValues.Count(t => t[0] > 0.39) / 2000.0, share);
        Assert.InRange(0.11, lower, upper);
        Assert.Equal(2 * 1.96 * Math.Sqrt(share * (1 - share) / 2000), upper - lower, 1e-4);
    }

    [Fact]
    public void Undamped_and_rigid_body_modes_are_not_unstable()
    {
        Complex[][,] beam = Models.Beam(new(1), 4, 1, free: true);
        var model = PerturbationModel.Parametric(new(beam[0], Times(0, beam[1]), beam[2]), Boxes.Of("modulus", 0.03, 0, beam[0]));
        (double share, double lower, double upper) = model.Solve().RandomPseudospectrum(new() { Samples = 30 }).Unstable!.Value;
        Assert.Equal((0, 0), (share, lower));
        Assert.Equal(3.8415 / 33.8415, upper, 1e-4);
    }

    /// <summary>Of the two zeros of a free body, a damper to the ground moves one, to the right if it is negative.</summary>
    [Theory]
    [InlineData(3, 1e-3)]
    [InlineData(30, 0.1)]
    public void A_free_body_keeps_both_of_its_eigenvalues(int n, double tolerance)
    {
        Complex[,] k = Matrix(n, (i, j) => i == j ? (i == 0 || i == n - 1 ? 1 : 2) : Math.Abs(i - j) == 1 ? -1 : 0);
        Pseudospectrum result = PerturbationModel.Parametric(
            new(k, Times(1.0 / 128, k), Identity(n)), Boxes.Of("ground", tolerance, 1, Matrix(n, (i, j) => i + j == 0 ? 1 : 0)))
            .Solve().RandomPseudospectrum(new() { Samples = 20 });
        Assert.Equal(result.Curves[0].ParameterValues.Count(t => t[0] < 0) / 20.0, result.Unstable!.Value.Share);
        foreach ((IReadOnlyList<double> t, ReadOnlyMemory<Complex> spectrum) in result.Curves[0].ParameterValues.Zip(result.Curves[0].Spectra))
        {
            Assert.Equal(-(2 * (n - 1) / 128.0) - t[0], spectrum.ToArray().Sum(z => z.Real), 1e-9);
        }
    }

    [Fact]
    public void The_share_follows_the_region()
    {
        var model = PerturbationModel.Parametric(
            MatrixPolynomial.FromMatrix(Diagonal(0.8, 0.1)), new Parameter("a", 0.4, new(Diagonal(1, 0), Diagonal(0, 0))));
        Pseudospectrum result = model.Solve().RandomPseudospectrum(new() { Samples = 200, Region = StableRegion.UnitDisk });
        Assert.Equal(result.Curves[0].ParameterValues.Count(t => t[0] > 0.2) / 200.0, result.Unstable!.Value.Share);
    }

    /// <summary>A modulus and a density have full rank, and the mass changes too.</summary>
    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 12)]
    public void Both_solvers_give_the_nearest_eigenvalues_of_each_sample(bool gyroscopic, int units)
    {
        MatrixPolynomial p = gyroscopic ? Meshes.Chain(1, 80, gyroscopic, lossy: false) : Meshes.Net(9, 0.02, 0.001);
        Complex[][,] a = Arrays(p);
        Complex[,] half = Matrix(p.Order, (i, j) => i < 40 && j < 40 && gyroscopic ? a[2][i, j] : gyroscopic ? 0 : a[2][i, j]);
        PerturbationModel model = Boxes.InUnits(PerturbationModel.Parametric(
            p, Boxes.Of("modulus", 0.03, 0, a[0]), Boxes.Of("damper", 0.2, 1, a[1]), Boxes.Of("density", 0.02, 2, half)), 1, units);
        foreach (Eigensystem modes in new[] { model.Polynomial.Sparse(new(0, 0.6), 4), model.Polynomial.Dense(new(0, 0.6), 4) })
        {
            Sensitivity sensitivity = modes.Sensitivity(model);
            AssertMembers(sensitivity.RandomPseudospectrum(new() { Samples = 4 }));
            AssertMembers(sensitivity.Pseudospectrum(new() { Samples = 2, Around = [0] }));
        }
    }

    /// <summary>The gyroscopic term mixes the modes so much that one centre does not serve the box.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void A_wide_box_is_guessed_from_the_centres_of_its_cells(int units)
    {
        MatrixPolynomial p = Meshes.Chain(2, 40, gyroscopic: true, lossy: false);
        PerturbationModel model = Boxes.InUnits(
            PerturbationModel.Parametric(p, Boxes.Of("speed", 3, 1, Arrays(p)[1]), Boxes.Of("density", 0.02, 2, Arrays(p)[2])), 1, units);
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        Normalization scale = model.Polynomial.Normalization;
        var problem = new BoxProblem(model.Polynomial.Normalized, model.Box!, null);
        Complex near = new(0, 0.8);
        ModalCells whole = new(problem, 1, 1, scale.FromUser(near), 3, workspace), cut = new(problem, 1, 10_000, scale.FromUser(near), 3, workspace);
        double[][] points = [[-1, 1], [-0.4, 0.3], [0.1, -0.7], [0.77, 0], [1, -1]];
        Assert.Contains(points, point => whole.Solve(point, workspace) is null);
        Assert.All(points, point => Truth.AssertSameSpectrum(
            [.. model.ValuesAt([3 * point[0], 0.02 * point[1]]).OrderBy(z => (z - near).Magnitude).Take(3)],
            [.. cut.Solve(point, workspace)!.Values.Take(3).Select(scale.ToUser)], 1e-10));
    }

    /// <summary>A far mode pushes the one at 1.2 in past those at 1.1 and −1.15, and no diagonal entry shows it.</summary>
    [Fact]
    public void A_mode_that_a_far_one_pushes_near_is_not_missed()
    {
        double[] values = [1.1, -1.15, 1.2, 1.201, 1.202, 1.203, 1.204, 1.205, 1.206, 1.207, 9];
        var p = new MatrixPolynomial(Matrix(11, (i, j) => i == j ? values[i] : 0), Matrix(11, (i, j) => i == j ? -1 : 0));
        var coupling = new MatrixPolynomial(Matrix(11, (i, j) => (i, j) is (2, 10) or (10, 2) ? 1 : 0), Matrix(11, (_, _) => 0));
        var model = PerturbationModel.Parametric(p, new Parameter("a", 1, coupling));
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        var solver = new ModalSolver(new(new BoxProblem(p.Normalized, model.Box!, null).At([0], workspace)!, 0), 0, 1);
        Complex nearest = p.Normalization.ToUser(solver.Solve([1], out _, workspace)!.Values[0]);
        Truth.AssertSameSpectrum([5.1 - Math.Sqrt((3.9 * 3.9) + 1)], [nearest], 1e-9);
    }

    [Fact]
    public void Many_samples_of_a_wide_box_are_right_and_the_same_on_any_threads()
    {
        MatrixPolynomial p = Meshes.Chain(1, 120, gyroscopic: true, lossy: false);
        var model = PerturbationModel.Parametric(p, Boxes.Of("speed", 0.5, 1, Arrays(p)[1]), Boxes.Of("modulus", 0.03, 0, Arrays(p)[0]));
        Sensitivity sensitivity = p.Sparse(new(0, 0.6), 3).Sensitivity(model);
        Curve one = sensitivity.RandomPseudospectrum(new() { Samples = 500, Threads = 1 }).Curves[0];
        Curve two = sensitivity.RandomPseudospectrum(new() { Samples = 500, Threads = 2 }).Curves[0];
        Assert.Equal(one.Spectra.SelectMany(spectrum => spectrum.ToArray()), two.Spectra.SelectMany(spectrum => spectrum.ToArray()));
        Assert.All([0, 123, 499], k => Truth.AssertSameSpectrum(
            [.. model.ValuesAt(one.ParameterValues[k]).OrderBy(z => (z - new Complex(0, 0.6)).Magnitude).Take(3)], one.Spectra[k].ToArray(), 1e-9));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void The_modal_solver_finds_the_nearest_triplets(int power)
    {
        MatrixPolynomial p = Meshes.Chain(2, 50, gyroscopic: true, lossy: false);
        var model = PerturbationModel.Parametric(
            p, Boxes.Of("a", 0.05, power, Matrix(50, (i, j) => i == j && i < 30 ? 1 : 0)), Boxes.Of("b", 0.1, 1, Arrays(p)[1]));
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        Complex target = p.Normalization.FromUser(new(0, 0.8));
        var solver = new ModalSolver(new(new BoxProblem(p.Normalized, model.Box!, null).At([0, 0], workspace)!, target), target, 5);
        ReducedGuess guess = solver.Solve([0.7, -1], out _, workspace)!;
        Eigensystem truth = new MatrixPolynomial(model.At([0.035, -0.1])).Dense(new(0, 0.8), 5);
        for (int k = 0; k < 5; k++)
        {
            Complex z = p.Normalization.ToUser(guess.Values[k]);
            int i = truth.Nearest(z);
            Assert.InRange((truth.Values[i] - z).Magnitude, 0, 1e-11);
            Assert.Equal(
                1, Vectors.Dot(truth.RightVector(i).Span, guess.Right.Column(k)).Magnitude / Truth.Norm(guess.Right.Column(k).ToArray()), 1e-10);
            Assert.Equal(
                1, Vectors.Dot(truth.LeftVector(i).Span, guess.Left.Column(k)).Magnitude / Truth.Norm(guess.Left.Column(k).ToArray()), 1e-10);
        }
    }

    private static void AssertMembers(Pseudospectrum result)
    {
        (PerturbationModel model, Selection? selection) = (result.Sensitivity.Model, result.Sensitivity.Eigensystem.Selection);
        foreach ((IReadOnlyList<double> values, ReadOnlyMemory<Complex> spectrum) in result.Curves.SelectMany(c => c.ParameterValues.Zip(c.Spectra)))
        {
            Assert.All(values.Zip(model.Parameters), each => Assert.InRange(Math.Abs(each.First), 0, result.Epsilon * each.Second.Tolerance));
            IEnumerable<Complex> expected = model.ValuesAt(values).OrderBy(z => (z - (selection?.Near ?? 0)).Magnitude);
            Truth.AssertSameSpectrum(
                [.. selection is null ? expected : expected.Take(result.Sensitivity.Eigensystem.Values.Count)], spectrum.ToArray(), 1e-9);
        }
    }
}
