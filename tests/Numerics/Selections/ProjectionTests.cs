using CsCheck;
using LapackPseudo.Interop;
using LapackPseudo.Tests.Searches;

namespace LapackPseudo.Tests.Selections;

/// <summary>Sweeps and grids of a selection, against the whole perturbed polynomial.</summary>
public class ProjectionTests
{
    public static TheoryData<string> Structures => [.. Witnesses.Structures];

    [Theory]
    [MemberData(nameof(Structures))]
    public void A_sweep_has_the_nearest_eigenvalues_of_each_perturbed_polynomial(string structure) => Gen.Int[0, 99999].ForAll(1, drawn =>
    {
        int seed = drawn + structure.Length;
        MatrixPolynomial p = Meshes.Chain(seed, 50, gyroscopic: seed % 2 == 0, lossy: seed % 3 == 0);
        Sensitivity sensitivity = p.Sparse(new(0, 4), 5).Sensitivity(PerturbationModel.Relative(p, Structure.Parse(structure)));
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 7, Epsilon = Math.Min(sensitivity.MostSensitivePair?.Epsilon ?? 1, 0.01) });
        Assert.Equal("projection", sweep.Engine);
        foreach ((Curve curve, int sample) in sweep.Curves.Zip([2, 5]))
        {
            AssertNearest(sensitivity, Truth.Perturbed(sensitivity, curve.Eigenvalue!.Value, sweep.Epsilon, 2 * Math.PI * sample / 7), curve.Spectra[sample]);
        }
    });

    [Fact]
    public void So_has_a_sweep_of_local_modes() => Gen.Select(Gen.Int[0, 3], Gen.Int[2, 8], Gen.Int[0, 2], Gen.Int[0, 2]).ForAll(10, drawn =>
    {
        (int coupling, int count, int target, int structure) = drawn;
        MatrixPolynomial p = Meshes.Modal(40, new[] { 0, 1e-6, 0.01, 0.5 }[coupling]);
        Complex near = new[] { 0, new Complex(0, 3.3), p.Dense(new(0, 2), 1).Values[0] + 1e-5 }[target];
        Sensitivity sensitivity = p.Sparse(near, count)
            .Sensitivity(PerturbationModel.Relative(p, Structure.Parse(new[] { "full", "pattern", "symmetric" }[structure])));
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 3, Around = [0] });
        AssertNearest(sensitivity, Truth.Perturbed(sensitivity, 0, sweep.Epsilon, 2 * Math.PI / 3), sweep.Curves[0].Spectra[1]);
    });

    [Fact]
    public void The_defective_zero_of_an_undamped_free_body_stays_where_it_is()
    {
        MatrixPolynomial p = Meshes.Net(30, 0, 0, free: true);
        Pseudospectrum sweep = p.Sparse(0, 8).Sensitivity(PerturbationModel.Relative(p)).Pseudospectrum(new() { Samples = 2 });
        Assert.All(sweep.Curves.SelectMany(curve => curve.Spectra), spectrum => Assert.Equal(2, spectrum.ToArray().Count(z => z.Magnitude < 1e-7)));
    }

    [Theory]
    [InlineData("full", 30)]
    [InlineData("pattern", 10)]
    public void Modes_that_a_large_perturbation_brings_in_are_not_missed(string structure, double timesTheEstimate)
    {
        MatrixPolynomial p = Meshes.Chain(5, 90, gyroscopic: true, lossy: false);
        Sensitivity sensitivity = p.Sparse(new(0, 6), 4).Sensitivity(PerturbationModel.Relative(p, Structure.Parse(structure)));
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 5, Around = [0], Epsilon = timesTheEstimate * sensitivity.MostSensitivePair!.Epsilon });
        Assert.All(sweep.Curves[0].Spectra, (spectrum, k) =>
            AssertNearest(sensitivity, Truth.Perturbed(sensitivity, 0, sweep.Epsilon, 2 * Math.PI * k / 5), spectrum));
    }

    [Theory]
    [InlineData("full")]
    [InlineData("real+pattern")]
    [InlineData("toeplitz")]
    public void Both_solvers_draw_the_same_random_samples(string structure)
    {
        MatrixPolynomial p = Meshes.Chain(2, 60, gyroscopic: true, lossy: false);
        var model = PerturbationModel.Relative(p, Structure.Parse(structure));
        Pseudospectrum[] sweeps = [.. new[] { p.Dense(new(0, 5), 6), p.Sparse(new(0, 5), 6) }
            .Select(modes => modes.Sensitivity(model).RandomPseudospectrum(new() { Samples = 4, Seed = 9, Epsilon = 0.01 }))];
        Assert.All(sweeps[1].Curves[0].Spectra, (spectrum, k) => Truth.AssertSameSpectrum(sweeps[0].Curves[0].Spectra[k].ToArray(), spectrum.ToArray(), 1e-9));
    }

    [Theory]
    [InlineData("ties")]
    [InlineData("clamp")]
    [InlineData("multipliers")]
    [InlineData("units")]
    public void The_movement_is_right_where_norms_hide_the_modes(string kind)
    {
        Complex[][,] chain = Models.Chain(new(4), 60);
        var p = new MatrixPolynomial(kind switch
        {
            "ties" => Models.Tied(chain, 1e12),
            "clamp" => Models.Clamped(chain, 1e30, 20),
            "multipliers" => Models.Constrained(chain, 1e7),
            _ => Models.InOtherUnits(chain, 1, most: 12),
        });
        var model = PerturbationModel.Weighted(p, [0, p.Norm(1), p.Norm(2)], Structure.Pattern);
        Pseudospectrum[] sweeps = [.. new[] { p.Dense(0, 6), p.Sparse(0, 6) }.Select(modes => modes.Sensitivity(model).Pseudospectrum(new() { Samples = 3 }))];
        Assert.Equal(1, sweeps[1].Epsilon / sweeps[0].Epsilon, 1e-7);
        Assert.All(sweeps[1].Curves[0].Spectra, (spectrum, k) => Truth.AssertSameSpectrum(sweeps[0].Curves[0].Spectra[k].ToArray(), spectrum.ToArray(), 1e-6));
    }

    [Fact]
    public void The_number_of_threads_changes_no_bit()
    {
        MatrixPolynomial p = Meshes.Net(14, 0.01, 0.02);
        Complex[] Points(int threads) => [.. p.Sparse(0, 6).Sensitivity(PerturbationModel.Relative(p, Structure.Pattern))
            .Pseudospectrum(new() { Samples = 20, Threads = threads }).Curves.SelectMany(curve => curve.Spectra).SelectMany(spectrum => spectrum.ToArray())];
        Assert.Equal(Points(1), Points(3));
    }

    [Theory]
    [InlineData("symmetric")]
    [InlineData("gyroscopic")]
    [InlineData("convection")]
    [InlineData("far box")]
    public void A_grid_is_within_a_thousandth_everywhere(string kind)
    {
        MatrixPolynomial p = kind == "convection"
            ? MatrixPolynomial.FromMatrix(Problems.Matrix(100, (i, j) => i == j ? -2 : i == j + 1 ? 1.1 : j == i + 1 ? 0.9 : 0))
            : Meshes.Chain(3, 100, gyroscopic: kind != "symmetric", lossy: kind == "symmetric");
        var model = PerturbationModel.Relative(p);
        var options = new GridOptions
        {
            Points = 15,
            Selection = new(kind == "convection" ? 0 : new Complex(0, 5), 6) { Solver = SelectionSolver.Sparse },
            Box = kind == "far box" ? (0.5, 3, 9, 12) : null,
        };
        var grid = PseudospectrumGrid.Of(model, options);
        var whole = PseudospectrumGrid.Of(model, new() { Points = 15, Box = (grid.X[0], grid.X[^1], grid.Y[0], grid.Y[^1]) });
        Assert.Equal("projection", grid.Engine);
        Assert.All(grid.Values.ToArray(), (value, k) => Assert.Equal(whole.Values.Span[k], value, (1e-3 * value) + 1e-16));
    }

    [Theory]
    [InlineData(6, 1, 1e-5, 1)]
    [InlineData(7, 1, 1e-4, 1e-4)]
    [InlineData(10, 1, 1e-6, 1e-6)]
    [InlineData(10, 0, 1, 1e-6)]
    public void So_is_a_grid_in_mixed_units(int side, int parity, double equations, double unknowns) =>
        AssertWebGrid(side, parity, equations, unknowns, 0, points: 4);

    [Fact]
    public void So_is_the_crest_of_a_narrow_ridge() => AssertWebGrid(9, 1, 1e-3, 1, new(-0.1, 1.3), points: 15);

    /// <summary>A travelling web, with every other equation or unknown scaled. The truth is ‖P(z)⁻¹‖ of the plain one, scaled back.</summary>
    private static void AssertWebGrid(int side, int parity, double equations, double unknowns, Complex near, int points)
    {
        int n = side * side;
        Complex[][,] plain =
        [
            Problems.Matrix(n, (i, j) => i == j ? 4 : Math.Abs(i - j) == side || Along(i, j) != 0 ? -1 : 0),
            Problems.Matrix(n, (i, j) => i == j ? 0.02 : 0.3 * Along(i, j)),
            Problems.Identity(n),
        ];
        Complex[][,] scaled = Array.ConvertAll(plain, a => Problems.Matrix(n, (i, j) => Row(i) * a[i, j] * Column(j)));
        var grid = PseudospectrumGrid.Of(
            PerturbationModel.Weighted(new MatrixPolynomial(scaled), [1, 0, 0]),
            new() { Points = points, Selection = new(near, 6) { Solver = SelectionSolver.Sparse } });
        Assert.All(grid.Values.ToArray(), (value, k) =>
        {
            Complex z = new(grid.X[k % grid.X.Count], grid.Y[k / grid.X.Count]);
            Complex[,] inverse = Inverse(Problems.Matrix(n, (i, j) => plain[0][i, j] + (z * (plain[1][i, j] + (z * plain[2][i, j])))));
            Assert.Equal(1, value * Truth.SingularValues(Problems.Matrix(n, (i, j) => inverse[i, j] / Column(i) / Row(j))).Max(), 1e-3);
        });

        int Along(int i, int j) => i / side == j / side && Math.Abs(i - j) == 1 ? j - i : 0;
        double Row(int i) => i % 2 == parity ? equations : 1;
        double Column(int j) => j % 2 == parity ? unknowns : 1;
    }

    private static Complex[,] Inverse(Complex[,] a)
    {
        using var scratch = new Scratch();
        using Scratch.Frame frame = scratch.Open();
        (int n, Lapack lapack) = (a.GetLength(0), LapackLibrary.Default.Routines);
        MatrixView factors = frame.Copy(new(Problems.ColumnMajor([a]), n, n));
        Complex[] inverse = Problems.ColumnMajor([Problems.Identity(n)]);
        int[] pivots = new int[n];
        using var scope = lapack.SingleThreaded();
        Assert.True(lapack.FactorLu(factors, pivots, scratch));
        lapack.SolveLu(Op.None, factors, pivots, new(inverse, n, n), scratch);
        return Problems.Matrix(n, (i, j) => inverse[i + (j * n)]);
    }

    private static void AssertNearest(Sensitivity sensitivity, Complex[][,] perturbed, ReadOnlyMemory<Complex> spectrum)
    {
        Complex near = sensitivity.Eigensystem.Selection!.Near;
        Assert.Equal(sensitivity.Eigensystem.Values.Count, spectrum.Length);
        Assert.InRange(Truth.BackwardError(perturbed, spectrum.ToArray()), 0, 1e-13);
        Truth.AssertSameSpectrum(
            [.. new MatrixPolynomial(perturbed).Eigensystem().Values.OrderBy(z => (z - near).Magnitude).Take(spectrum.Length)], spectrum.ToArray(), 1e-7);
    }
}
