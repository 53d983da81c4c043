using CsCheck;

namespace LapackPseudo.Tests.Eigen;

/// <summary>Eigenvalues against the exact ones of the stored entries, on models whose norms hide what matters.</summary>
public class ForwardAccuracyTests
{
    private static readonly Gen<int> Seed = Gen.Int[0, 1_000_000];

    public static TheoryData<string> Kinds => [.. Models.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_eigenvalue_is_right_in_any_units(string kind) => Seed.ForAll(4, seed =>
    {
        Complex[][,] model = Models.Make(kind, seed);
        var exact = new Exact(model);
        Complex[] roots = exact.Roots();
        Eigensystem plain = new MatrixPolynomial(model).Eigensystem();
        foreach (int most in new[] { 0, 3, 40, 40 })
        {
            Eigensystem eigen = new MatrixPolynomial(Models.InOtherUnits(model, seed++, most)).Eigensystem();
            AssertRight(eigen, roots);
            Assert.Equal(exact.InfiniteCount, eigen.InfiniteCount);
            Assert.Equal(kind.StartsWith("round", StringComparison.Ordinal) ? 0 : roots.Length, SimpleCount(eigen));
            Assert.All(Enumerable.Range(0, roots.Length).Where(eigen.IsSimple), k => Assert.Equal(
                1, eigen.EntrywiseConditionNumbers[k]!.Value / plain.EntrywiseConditionNumbers[plain.Nearest(eigen.Values[k])]!.Value, 1e-4));
        }
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_reusable_solver_on_the_managed_fallback_is_as_right_and_allocates_nothing(string kind)
    {
        Complex[][,] model = Models.InOtherUnits(Models.Make(kind, 7), 7);
        (int n, int degree) = (model[0].GetLength(0), model.Length - 1);
        Complex[] entries = Problems.ColumnMajor(model);
        Complex[] values = new Complex[n * degree];
        using ReusableSolver managed = new(n, degree, LapackLibrary.Load("managed")), usual = new(n, degree);
        Truth.AssertSameSpectrum(new Exact(model).Roots(), values[..managed.Solve(entries, values)], 1e-10);

        usual.Solve(entries, values);
        long before = GC.GetAllocatedBytesForCurrentThread();
        usual.Solve(entries, values);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>With C = αM + βK, each massless node and each penalty puts an eigenvalue at or just beside −1/β.</summary>
    [Fact]
    public void The_cluster_of_Rayleigh_damping_has_the_same_multiplicities_in_any_units() => Seed.ForAll(10, seed =>
    {
        Complex[][,] model = Models.Massless(Models.Beam(new(seed), 5, 1, free: true));
        Models.Clamped(model, 1e12 * model[0][0, 0].Real, 0, 1, 6);
        model[1] = Problems.Matrix(12, (i, j) => (0.3 * model[2][i, j]) + (1.1e-5 * model[0][i, j]));
        int simple = SimpleCount(new MatrixPolynomial(model).Eigensystem());
        Assert.All(Enumerable.Range(seed, 4), units =>
            Assert.Equal(simple, SimpleCount(new MatrixPolynomial(Models.InOtherUnits(model, units)).Eigensystem())));
    });

    /// <summary>A free chain beside an oscillator that is slower than the rounding of the springs makes the chain's rigid mode.</summary>
    [Theory]
    [InlineData(1e9 / 3, 1e9 / 7, 1e-8)]
    [InlineData(0.1, 0.2, 1e-20)]
    [InlineData(0.1, 0.2, 1e-24)]
    public void A_mode_inside_the_ring_of_a_free_body_is_found_and_the_zeros_have_true_bounds(double a, double b, double soft)
    {
        Complex[,] stiffness = { { a, -a, 0, 0 }, { -a, a + b, -b, 0 }, { 0, -b, b, 0 }, { 0, 0, 0, soft } };
        Complex[][,] model = [stiffness, Problems.Diagonal(0, 0, 0, 0), Problems.Identity(4)];

        // The rounding of a + b is a spring to the ground, under three unit masses.
        double ring = Math.Sqrt(Math.Abs(a + b - Math.Max(a, b) - Math.Min(a, b)) / 3);
        foreach (int most in new[] { 0, 40 })
        {
            Eigensystem eigen = new MatrixPolynomial(Models.InOtherUnits(model, 1, most)).Eigensystem();
            Complex mode = new(0, Math.Sqrt(soft));
            Assert.InRange((eigen.Values[eigen.Nearest(mode)] - mode).Magnitude, 0, 1e-10 * mode.Magnitude);
            Assert.Equal([0, 0], eigen.Values.Take(2));
            Assert.InRange(eigen.ErrorBounds[0], ring, 100 * Math.Max(ring, mode.Magnitude));
        }
    }

    /// <summary>One scale of QZ loses the outer roots to overflow, and leaves the inner ones far from the bound.</summary>
    [Fact]
    public void The_spectrum_by_QZ_alone_loses_no_root() => Gen.Select(Seed, Gen.Int[2, 5]).ForAll(30, c =>
    {
        var random = new Random(c.Item1);
        Complex[][,] a = [.. Problems.Coefficients(c.Item1, c.Item2, 3).Select(dense =>
            Problems.Matrix(c.Item2, (i, j) => dense[i, j] * Math.Pow(10, random.Next(-25, 25))))];
        Complex[] spectrum = new Complex[3 * c.Item2];
        int count = new ComputeOptions().Workers().Run(workspace =>
            Solver.SpectrumSolver.Solve(new MatrixPolynomial(a).Stored.View, qzOnly: true, spectrum, workspace, out _));
        Assert.Equal(spectrum.Length, count);
        Assert.InRange(Truth.BackwardError(a, spectrum), 0, 1e-13);
    });

    [Fact]
    public void Random_sparse_polynomials_with_entries_of_every_size_are_right() =>
        Gen.Select(Seed, Gen.Int[2, 8], Gen.Int[1, 3], Gen.OneOf(2, 8, 20), Gen.Bool).ForAll(60, c =>
        {
            (int seed, int n, int degree, int decades, bool real) = c;
            var random = new Random(seed);
            Complex[][,] a = [.. Problems.Coefficients(seed, n, degree, real).Select((dense, power) => Problems.Matrix(n, (i, j) =>
                random.Next(3) == 0 || (i == j && power == i % (degree + 1)) ? dense[i, j] * Math.Pow(10, random.Next(-decades, decades)) : 0))];
            var exact = new Exact(a);
            Eigensystem eigen = new MatrixPolynomial(a).Eigensystem();
            Assert.Equal((exact.InfiniteCount, exact.ZeroCount), (eigen.InfiniteCount, eigen.Values.Count(z => z == 0)));
            AssertRight(eigen, exact.Roots());
        });

    [Theory]
    [InlineData(1e9, false)]
    [InlineData(1e14, true)]
    [InlineData(2e15, true)]
    public void Ties_so_stiff_that_rounding_leaves_few_digits_are_solved_and_named(double penalty, bool warns)
    {
        Complex[][,] model = Models.Tied(Models.Chain(new(1), 8), penalty);
        Eigensystem eigen = new MatrixPolynomial(model).Eigensystem();
        AssertRight(eigen, new Exact(model).Roots());
        Assert.InRange(eigen.EntrywiseConditionNumbers[0]!.Value, penalty / 1000, penalty);
        Assert.Equal(warns, eigen.Warnings.Any(warning => warning.Contains("fewer than four digits")));
    }

    /// <summary>The stored stiffness is singular only up to rounding, so its exact eigenvalues near 0 are not 0.</summary>
    [Fact]
    public void The_rigid_modes_of_a_free_beam_are_zero_and_their_bound_holds_the_stored_ones() => Seed.ForAll(6, seed =>
    {
        Complex[][,] model = Models.Beam(new(seed), 4, Math.Pow(10, (seed % 7) - 3), free: true);
        model[1] = seed % 2 == 0 ? model[1] : new Complex[10, 10];
        Complex[] roots = new Exact(model).Roots();
        foreach (int most in new[] { 0, 40 })
        {
            Eigensystem eigen = new MatrixPolynomial(Models.InOtherUnits(model, seed, most)).Eigensystem();
            Assert.Equal(seed % 2 == 0 ? 2 : 4, eigen.Values.Count(z => z == 0));
            Assert.InRange(eigen.ErrorBounds[0], 0, 1e-5 * eigen.Values[4].Magnitude);
            AssertRight(eigen, roots);
        }
    });

    [Fact]
    public void The_bounds_of_defective_eigenvalues_hold() => Gen.Select(Seed, Gen.Int[2, 5], Gen.Bool, Gen.Bool).ForAll(24, c =>
    {
        (int seed, int chain, bool real, bool hidden) = c;
        Complex[,] jordan = Problems.Matrix(7, (i, j) => i == j ? Math.Max(1, i + 2 - chain) : j == i + 1 && j < chain ? 1 : 0);
        Complex[,] shear = Problems.Matrix(7, (i, j) => i >= j ? 1 : 0);
        Complex[][,] a = hidden
            ? Problems.Arrays(Problems.Hidden(seed, real, jordan, Problems.Identity(7)))
            : [Problems.Times(shear, jordan), shear];
        Eigensystem eigen = new MatrixPolynomial(Models.InOtherUnits(a, seed)).Eigensystem();
        AssertRight(eigen, new Exact(a).Roots());
        Assert.Equal(7 - chain, SimpleCount(eigen));
        Assert.InRange(eigen.ErrorBounds.Max(), 0, 1e-4);
    });

    [Fact]
    public void The_entrywise_condition_number_of_a_scalar_root_is_that_of_its_formula()
    {
        // (z + 1)(z + 3): (3 + 4 + 1) / (1 · 2) and (3 + 12 + 9) / (3 · 2).
        Eigensystem eigen = MatrixPolynomial.FromColumnMajor(1, [3.0, 4, 1]).Eigensystem();
        Assert.All(eigen.EntrywiseConditionNumbers, condition => Assert.Equal(4, condition!.Value, 1e-13));
    }

    [Fact]
    public void A_long_beam_in_wild_units_is_regular_and_has_the_same_modes()
    {
        Complex[][,] beam = Models.Beam(new(3), 60, 1);
        Eigensystem plain = new MatrixPolynomial(beam).Eigensystem(), wild = new MatrixPolynomial(Models.InOtherUnits(beam, 3)).Eigensystem();
        Truth.AssertSameSpectrum(plain.Values, wild.Values, 1e-10);
        Truth.AssertAccurate(wild, 20);

        // C = 2M, so each underdamped mode has the real part −1.
        Assert.All(wild.Values.Select((z, k) => (z, k)).Where(e => e.z.Imaginary != 0), e => Assert.Equal(-1, e.z.Real, wild.ErrorBounds[e.k]));
    }

    private static int SimpleCount(Eigensystem eigen) => Enumerable.Range(0, eigen.Values.Count).Count(eigen.IsSimple);

    /// <summary>Each exact root has a value of its own within that value's bound, and the bounds are as small as promised.</summary>
    private static void AssertRight(Eigensystem eigen, Complex[] exact)
    {
        Assert.Equal(exact.Length, eigen.Values.Count);
        Truth.AssertContains(eigen.Values.Select((z, k) => (z, eigen.ErrorBounds[k] + (4 * Truth.Eps * z.Magnitude))), exact);
        Assert.All(Enumerable.Range(0, exact.Length).Where(k => eigen.EntrywiseConditionNumbers[k] <= 1e14), k =>
            Assert.InRange(eigen.ErrorBounds[k], 0, 1e-10 * eigen.Values[k].Magnitude));
        Truth.AssertAccurate(eigen);
    }
}
