using CsCheck;

namespace LapackPseudo.Tests.Selections;

public class SparseSolverTests
{
    public static TheoryData<string> Kinds => [.. Models.Kinds];

    [Fact]
    public void It_agrees_with_the_dense_solver_at_any_degree() =>
        Gen.Select(Gen.Int[0, 99999], Gen.Int[2, 50], Gen.Int[1, 4], Gen.Int[1, 12], Gen.Int[0, 15]).ForAll(60, drawn =>
        {
            (int seed, int n, int degree, int count, int flags) = drawn;
            var random = new Random(seed);
            var p = new MatrixPolynomial(Meshes.Scattered(seed, n, degree, (flags & 1) > 0, (flags & 2) > 0, (flags & 4) > 0 ? n / 2 : n));
            Complex near = new(random.NextDouble() - 0.5, (flags & 8) > 0 ? 0 : random.NextDouble());
            AssertSame(p.Dense(near, count), p.Sparse(near, count, library: seed));
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Engineering_models_have_ten_digits_in_any_units(string kind) => Gen.Int[0, 99999].ForAll(6, seed => AssertTenDigits(kind, seed));

    [Theory]
    [InlineData("coupled", 95691)] // The unit of the pressure shows in M alone.
    [InlineData("coupled", 25539)]
    [InlineData("coupled", 56199)]
    [InlineData("big mass", 79450)] // One left vector is far longer than another.
    public void So_do_these_hard_ones(string kind, int seed) => AssertTenDigits(kind, seed);

    /// <summary>Above the diagonal the damping and the gyroscopic term nearly cancel, which is no matter of units.</summary>
    [Theory]
    [InlineData(90, 0.055, 8)]
    [InlineData(150, 0.0501, 20)]
    public void A_long_gyroscopic_chain_is_solved_in_any_units(int n, double spin, int units)
    {
        Complex[,] k = Problems.Matrix(n, (i, j) => i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0);
        Complex[,] c = Problems.Matrix(n, (i, j) => (0.05 * k[i, j]) + (Math.Abs(i - j) == 1 ? spin * (j - i) : 0));
        var p = new MatrixPolynomial(Models.InOtherUnits([k, c, Problems.Identity(n)], 1, units));
        AssertSame(p.Dense(0, 6), p.Sparse(0, 6));
    }

    [Theory]
    [InlineData(1, 9, 0)]
    [InlineData(1, 9, 1)]
    [InlineData(3, 8, 2)]
    public void Every_copy_of_a_multiple_mode_is_found(int copies, int count, int library)
    {
        Eigensystem modes = Meshes.Net(16, 0.01, 0.02, copies: copies).Sparse(0, count, library);
        Complex[] all = [.. Meshes.NetEigenvalues(16, 0.01, 0.02).SelectMany(z => Enumerable.Repeat(z, copies)).OrderBy(z => z.Magnitude)];

        // The second mode of a square is double, and so is the fourth.
        Assert.Equal(copies == 1 ? 12 : 18, modes.Values.Count);
        Truth.AssertSameSpectrum(all[..modes.Values.Count], modes.Values, 1e-12);
        Assert.Equal([copies, 2 * copies], new[] { 0, 2 * copies }.Select(k => modes.Multiplicity(k)!.Value));
        AssertResiduals(modes);
        Assert.Empty(modes.Warnings);
    }

    [Theory]
    [InlineData(0.01, 1, 0)]
    [InlineData(0.01, 3, 1)]
    [InlineData(0, 1, 1)]
    [InlineData(0, 3, 2)]
    public void A_free_body_is_solved_at_its_own_eigenvalue(double alpha, int bodies, int library)
    {
        Eigensystem modes = Meshes.Net(12, alpha, 0, free: true, bodies).Sparse(0, 4 * bodies, library);
        Complex[] exact = [.. Meshes.NetEigenvalues(12, alpha, 0, free: true).OrderBy(z => z.Magnitude).Take(6).SelectMany(z => Enumerable.Repeat(z, bodies))];
        Truth.AssertContains(exact.Select(z => (z, z == 0 && alpha == 0 ? 1e-7 : 1e-12)), modes.Values);
        Assert.Equal(exact.Length, modes.Values.Count);
        Assert.Equal(alpha == 0 ? 2 * bodies : bodies, modes.Multiplicity(0));
        Assert.Equal(alpha == 0, modes.Sensitivity(PerturbationModel.Relative(modes.Polynomial)).ConditionNumbers[0] is null);
        Assert.All(modes.Values, (z, k) => Assert.InRange(exact.Min(root => (root - z).Magnitude), 0, modes.ErrorBounds[k] + 1e-15));
        AssertResiduals(modes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void A_target_may_be_an_eigenvalue_to_the_last_digit(int count)
    {
        MatrixPolynomial p = Meshes.Chain(1, 80, gyroscopic: true, lossy: false);
        Complex target = p.Eigensystem().Values[30];
        AssertSame(p.Dense(target, count), p.Sparse(target, count));
    }

    [Fact]
    public void Also_if_that_is_ill_conditioned_or_the_target_is_all_but_zero()
    {
        var convection = MatrixPolynomial.FromMatrix(Problems.Matrix(40, (i, j) => (j - i) switch { 0 => -2, 1 => 0.7, -1 => 1.3, _ => 0 }));
        Complex Exact(int k) => -2 + (2 * Math.Sqrt(0.7 * 1.3) * Math.Cos(k * Math.PI / 41));
        Truth.AssertSameSpectrum([Exact(6), Exact(7), Exact(8), Exact(9)], convection.Sparse(Exact(8), 4).Values, 1e-10);

        MatrixPolynomial free = Meshes.Net(8, 0.01, 0, free: true);
        Truth.AssertSameSpectrum(free.Sparse(0, 6).Values, free.Sparse(1e-30, 6).Values, 1e-10);
    }

    [Fact]
    public void A_model_past_the_dense_limit_needs_only_a_selection()
    {
        MatrixPolynomial p = Meshes.Net(150, 0.001, 0.01);
        Assert.Throws<InsufficientMemoryException>(() => p.Eigensystem());
        Complex near = new(0, 0.1);
        Eigensystem modes = p.Modes(new(near, 5));
        Assert.Equal((SelectionSolver.Sparse, "krylov"), (modes.Selection!.Solver, modes.Engine));
        Truth.AssertSameSpectrum(
            [.. Meshes.NetEigenvalues(150, 0.001, 0.01).OrderBy(z => (z - near).Magnitude).Take(modes.Values.Count)], modes.Values, 1e-12);
        Assert.InRange(modes.Values.Count, 5, 6);
    }

    [Fact]
    public void It_says_so_if_there_are_fewer_than_asked()
    {
        Complex[][,] chain = Models.Chain(new(3), 60);
        Complex[,] masses = Problems.Matrix(60, (i, j) => i == j && i % 30 == 0 ? 1 : 0);
        var p = new MatrixPolynomial(chain[0], Problems.Times(0.1, masses), masses);
        Eigensystem modes = p.Sparse(0, 10);
        Truth.AssertSameSpectrum(p.Eigensystem().Values, modes.Values, 1e-10);
        Assert.Contains(modes.Warnings, warning => warning.Contains("only 4 "));
    }

    [Fact]
    public void It_gives_no_value_that_it_cannot_vouch_for()
    {
        // Seen from so far away, the modes of a long chain lie at one distance.
        NumericalException failure = Assert.Throws<NumericalException>(() => Examples.Spring(3000).Sparse(new(0, 30), 2));
        Assert.Equal(NumericalFailure.NoConvergence, failure.Failure);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_singular_polynomial_is_refused(int library)
    {
        var p = new MatrixPolynomial([.. Models.Chain(new(1), 20).Select(a => Problems.Matrix(20, (i, j) => i == 7 ? 0 : a[i, j]))]);
        Assert.Equal(NumericalFailure.SingularPolynomial, Assert.Throws<NumericalException>(() => p.Sparse(0, 3, library)).Failure);
    }

    private static void AssertTenDigits(string kind, int seed)
    {
        Complex[][,] given = Models.Make(kind, seed);
        var p = new MatrixPolynomial(seed % 3 == 0 ? given : Models.InOtherUnits(given, seed));
        Eigensystem sparse = p.Sparse(0, 4, library: seed / 3);
        AssertSame(p.Dense(0, 4), sparse);
        Complex[] exact = new Exact(given).Roots();
        Assert.All(sparse.Values, (z, k) => Assert.InRange(exact.Min(root => (root - z).Magnitude), 0, sparse.ErrorBounds[k] + (3e-16 * z.Magnitude)));
    }

    /// <summary>The same eigenvalues, multiplicities and condition numbers, and all promises of accuracy.</summary>
    private static void AssertSame(Eigensystem dense, Eigensystem sparse)
    {
        Assert.Equal(dense.Values.Count, sparse.Values.Count);
        var model = PerturbationModel.Relative(dense.Polynomial);
        (Sensitivity expected, Sensitivity actual) = (dense.Sensitivity(model), sparse.Sensitivity(model));
        for (int k = 0; k < sparse.Values.Count; k++)
        {
            (Complex z, int twin) = (sparse.Values[k], dense.Nearest(sparse.Values[k]));
            Assert.InRange((dense.Values[twin] - z).Magnitude, 0, dense.ErrorBounds[twin] + sparse.ErrorBounds[k]);
            Assert.Equal(dense.Multiplicity(twin), sparse.Multiplicity(k));
            Assert.Equal(1, (actual.ConditionNumbers[k] ?? 1) / (expected.ConditionNumbers[twin] ?? 1), 1e-4);
            Assert.True(!(sparse.EntrywiseConditionNumbers[k] <= 1e14) || sparse.ErrorBounds[k] <= 1e-10 * z.Magnitude, $"bound {sparse.ErrorBounds[k]} of {z}");
            Assert.True(!dense.Polynomial.IsReal || sparse.Selection!.Near.Imaginary != 0 || sparse.Values.Contains(Complex.Conjugate(z)), $"{z} lacks its conjugate");
        }

        AssertResiduals(sparse);
    }

    private static void AssertResiduals(Eigensystem modes)
    {
        MatrixPolynomial p = modes.Polynomial;
        List<(int Row, Complex Value)> column = [];
        foreach ((int k, Complex z) in modes.Values.Index())
        {
            Complex[] x = modes.RightVector(k).ToArray(), y = modes.LeftVector(k).ToArray(), right = new Complex[p.Order], left = new Complex[p.Order];
            double norm = 0;
            for ((int power, Complex factor) = (0, 1); power <= p.Degree; power++, factor *= z)
            {
                norm += factor.Magnitude * p.Norm(power);
                for (int j = 0; j < p.Order; j++, column.Clear())
                {
                    p.AddNonzeros(power, j, column);
                    foreach ((int i, Complex entry) in column)
                    {
                        (right[i], left[j]) = (right[i] + (factor * entry * x[j]), left[j] + (Complex.Conjugate(y[i]) * factor * entry));
                    }
                }
            }

            Assert.InRange(Math.Max(Truth.Norm(right) / Truth.Norm(x), Truth.Norm(left) / Truth.Norm(y)), 0, 1e-14 * norm);
        }
    }
}
