namespace LapackPseudo.Tests.Selections;

/// <summary>Models on which a subspace of eigenvectors is not enough. Each gets the right answer, or is refused with the cause.</summary>
public class HardSelectionTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-7, 1)]
    [InlineData(1e-6, 1)]
    [InlineData(1e-3, 1e4)]
    public void A_sweep_keeps_both_of_a_nearly_defective_pair(double gap, double coupling)
    {
        MatrixPolynomial p = Ladder(100, (1, 2, coupling), (2, 2, 2 + gap));
        Sensitivity sensitivity = p.Sparse(0, 4).Sensitivity(PerturbationModel.Weighted(p, [1, 0]));
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 1, Epsilon = 1e-3, Around = [0] });
        Truth.AssertSameSpectrum([0.999, 2, 2 + gap, 4], sweep.Curves[0].Spectra[0].ToArray(), 1e-5);
    }

    /// <summary>Rounding splits the block into two simple eigenvalues with one vector between them, which is no double mode.</summary>
    [Fact]
    public void A_rotated_Jordan_block_is_no_mode_of_a_dense_selection() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        Complex[,] q = Problems.Unitary(new(seed), 12, real: true), chain = Problems.Arrays(Ladder(12, (1, 2, 100), (2, 2, 2)))[0];
        var p = MatrixPolynomial.FromMatrix(Problems.Times(q, Problems.Times(chain, Problems.Matrix(12, (i, j) => q[j, i]))));
        Eigensystem modes = p.Dense(0, 3);
        Assert.Equal([true, false, false], modes.Sensitivity(PerturbationModel.Relative(p)).ConditionNumbers.Select(each => each.HasValue));
        Assert.All(modes.BackwardErrors, error => Assert.InRange(error, 0, 1e-14));
    });

    /// <summary>The eigenvalues 1 to 5 are of one size, and the perturbation is tiny. Rounding decides which rotations are refused.</summary>
    [Fact]
    public void A_sweep_that_a_nearly_defective_mode_stops_names_that_cause()
    {
        Complex[,] chain = Problems.Arrays(Ladder(60, (1, 2, 1e4), (2, 2, 2.01), (2, 3, 1e4), (3, 3, 2.02)))[0];
        string[] refusals = [.. Enumerable.Range(0, 8).Select(seed => Record.Exception(() => Sweep(seed))?.Message).OfType<string>()];
        Assert.Contains(refusals, message => message.Contains("A selected eigenvalue is nearly defective", StringComparison.Ordinal));
        Assert.All(refusals, message => Assert.DoesNotMatch("in size|dwarfs", message));

        void Sweep(int seed)
        {
            Complex[,] corner = Problems.Unitary(new(seed), 12, real: true);
            Complex[,] q = Problems.Matrix(60, (i, j) => i < 12 && j < 12 ? corner[i, j] : i == j ? 1 : 0);
            var p = MatrixPolynomial.FromMatrix(Problems.Times(q, Problems.Times(chain, Problems.Matrix(60, (i, j) => q[j, i]))));
            p.Sparse(0, 5).Sensitivity(PerturbationModel.Weighted(p, [1, 0])).Pseudospectrum(new() { Samples = 4, Epsilon = 1e-10, Around = [0] });
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_abscissa_of_a_jordan_block_grows_as_the_root_of_epsilon(bool sparse)
    {
        MatrixPolynomial p = Ladder(100, (1, 2, 1), (2, 2, 2));
        Sensitivity sensitivity = (sparse ? p.Sparse(0, 3) : p.Dense(0, 3)).Sensitivity(PerturbationModel.Weighted(p, [1, 0]));
        Assert.Equal(2 + Math.Sqrt(1e-4 + 1e-8), sensitivity.PseudospectralAbscissa(1e-4), 1e-7);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e-10)]
    [InlineData(1e-12)]
    public void A_mode_that_almost_touches_the_boundary_sets_the_radius(double distance)
    {
        // A triangular matrix, whose least singular value at 2i is the distance over the condition number.
        var p = MatrixPolynomial.FromMatrix(Problems.Matrix(40, (i, j) =>
            i == j ? new Complex(i == 1 ? -distance : -0.01, i + 1) : j == i + 1 ? 0.3 : 0));
        var model = PerturbationModel.Weighted(p, [1, 0]);
        double radius = p.Eigensystem().Sensitivity(model).Stability().UpperBound;
        Assert.InRange(radius, distance / 2, distance);
        Assert.All([p.Sparse(0, 4), p.Dense(0, 4)], modes => Assert.Equal(1, modes.Sensitivity(model).Stability().UpperBound / radius, 1e-15 / distance));
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(50, false)]
    [InlineData(200, false)]
    public void A_shift_of_the_whole_spectrum_is_followed_or_refused(int shift, bool followed)
    {
        MatrixPolynomial p = Ladder(1000);
        Sensitivity sensitivity = p.Sparse(500.2, 4).Sensitivity(PerturbationModel.Weighted(p, [1, 0], Structure.Parse("identity")));
        Pseudospectrum Sweep() => sensitivity.Pseudospectrum(new() { Samples = 2, Epsilon = shift * Math.Sqrt(1000), Around = [0] });
        if (followed)
        {
            Assert.All(Sweep().Curves[0].Spectra, spectrum => Truth.AssertSameSpectrum([499, 500, 501, 502], spectrum.ToArray(), 1e-10));
            return;
        }

        Assert.Contains("far beyond the selection", Assert.Throws<NumericalException>(Sweep).Message);
    }

    [Fact]
    public void A_light_part_that_a_perturbation_brings_down_from_far_above_is_not_overlooked()
    {
        double[] masses = [.. Enumerable.Range(0, 300).Select(k => k == 199 ? 1e-6 : 1)];
        var p = new MatrixPolynomial(
            Problems.Diagonal([.. masses.Select((mass, k) => (Complex)(mass * (k + 1) * (k + 1)))]),
            Problems.Diagonal([.. masses.Select(mass => (Complex)(0.01 * mass))]), Problems.Diagonal([.. masses.Select(mass => (Complex)mass)]));
        Sensitivity sensitivity = p.Sparse(0, 4).Sensitivity(PerturbationModel.Weighted(p, [1, 0, 0], Structure.Parse("identity")));
        Pseudospectrum Sweep(double shift) => sensitivity.Pseudospectrum(new() { Samples = 4, Epsilon = shift * Math.Sqrt(300), Around = [0] });
        Assert.All(Sweep(0.004).Curves[0].Spectra, spectrum => Assert.Equal(4, spectrum.Length));
        Assert.Contains("far beyond the selection", Assert.Throws<NumericalException>(() => Sweep(0.04)).Message);
    }

    [Theory]
    [InlineData(10, 1e-13, 8)]
    [InlineData(10, 1e-14, 12)]
    [InlineData(16, 1e-14, 12)]
    [InlineData(60, 1e-12, 6)]
    public void Tiny_masses_cost_a_sweep_no_digits(int n, double tiny, int count)
    {
        Complex[] masses = [.. Enumerable.Range(0, n).Select(k => (Complex)(k < 6 ? 1 : tiny))];
        var p = new MatrixPolynomial(Springs(n), Problems.Diagonal([.. masses.Select(mass => 0.01 * mass)]), Problems.Diagonal(masses));
        Sensitivity sensitivity = p.Sparse(0, count).Sensitivity(PerturbationModel.Weighted(p, [1, 0, 0]));
        Pseudospectrum sweep = sensitivity.Pseudospectrum(new() { Samples = 2, Epsilon = 1e-4, Around = [0] });
        Assert.InRange(Truth.BackwardError(Truth.Perturbed(sensitivity, 0, 1e-4, Math.PI), sweep.Curves[0].Spectra[1].ToArray()), 0, 1e-13);
    }

    [Fact]
    public void A_perturbation_that_swamps_the_multipliers_is_refused()
    {
        var p = new MatrixPolynomial(Models.Constrained(Models.Chain(new(4), 60), 1e-7));
        Sensitivity sensitivity = p.Sparse(0, 6).Sensitivity(PerturbationModel.Relative(p, Structure.Parse("diagonal")));
        Assert.Contains("dense solver", Assert.Throws<NumericalException>(() => sensitivity.Pseudospectrum(new() { Samples = 3, Epsilon = 0.01 })).Message);
    }

    [Theory]
    [InlineData("nonnormal part")]
    [InlineData("massless nodes")]
    [InlineData("jordan block")]
    public void A_grid_is_within_a_thousandth_on_its_ridges(string kind)
    {
        Complex[,] masses = Problems.Diagonal([.. Enumerable.Range(0, 80).Select(k => (Complex)(k % 2))]);
        (MatrixPolynomial p, (double, double, double, double) box) = kind switch
        {
            "nonnormal part" => (Ladder(80, (40, 41, 2600)), (0.6, 5.1, -0.3, 0.3)),
            "jordan block" => (Ladder(80, (1, 2, 1), (2, 2, 2)), (0.3, 3.3, -1, 1)),
            _ => (new MatrixPolynomial(Springs(80), masses, masses), (-3, 2, -1, 3)),
        };
        var model = PerturbationModel.Relative(p);
        var whole = PseudospectrumGrid.Of(model, new() { Points = 30, Box = box });
        var grid = PseudospectrumGrid.Of(model, new() { Points = 30, Box = box, Selection = new(3, 4) { Solver = SelectionSolver.Sparse } });
        Assert.All(grid.Values.ToArray(), (value, k) => Assert.Equal(whole.Values.Span[k], value, (1e-3 * value) + 1e-16));
    }

    [Fact]
    public void A_target_that_is_zero_but_for_rounding_finds_what_zero_finds()
    {
        var p = new MatrixPolynomial(Problems.Diagonal(0, 1, 4), Problems.Diagonal(1, 0, 0), Problems.Diagonal(0, 1, 1));
        Truth.AssertSameSpectrum([0, new(0, 1), new(0, -1), new(0, 2), new(0, -2)], [.. p.Sparse(1e-30, 5).Values], 1e-12);
    }

    /// <summary>The matrix diag(1, …, n), with some other entries.</summary>
    private static MatrixPolynomial Ladder(int n, params (int Row, int Column, double Value)[] entries)
    {
        Complex[,] a = Problems.Diagonal([.. Enumerable.Range(1, n).Select(k => (Complex)k)]);
        Array.ForEach(entries, entry => a[entry.Row, entry.Column] = entry.Value);
        return MatrixPolynomial.FromMatrix(a);
    }

    private static Complex[,] Springs(int n) => Problems.Matrix(n, (i, j) => i == j ? 2.1 : Math.Abs(i - j) == 1 ? -1 : 0);
}
