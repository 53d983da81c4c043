using CsCheck;

namespace LapackPseudo.Tests.Eigen;

public class DeflationTests
{
    private static readonly Gen<int> Seed = Gen.Int[0, 1_000_000];

    /// <summary>Each diagonal entry is a scalar polynomial with chosen roots, so its degree and its lowest power give the counts.</summary>
    [Fact]
    public void Hidden_zero_and_infinite_eigenvalues_are_counted_exactly() =>
        Gen.Select(Seed, Gen.Int[2, 9], Gen.Int[1, 4], Gen.Bool, Gen.OneOf(1, 1e6, 1e-40)).ForAll(200, c =>
        {
            (int seed, int n, int degree, bool real, double unit) = c;
            var random = new Random(seed);
            Complex[][,] a = [.. Enumerable.Range(0, degree + 1).Select(_ => new Complex[n, n])];
            List<Complex> roots = [];
            for (int i = 0; i < n; i++)
            {
                Complex[] scalar = [1, .. new Complex[degree]];
                for (int count = random.Next(degree + 1); count > 0; count--)
                {
                    double root = random.Next(3) == 0 ? 0 : (random.Next(2) - 0.5) * (1 + (0.3 * roots.Count));
                    roots.Add(root * unit);
                    scalar = [.. scalar.Select((x, j) => (j > 0 ? scalar[j - 1] : 0) - (root * x))];
                }

                for (int j = 0; j <= degree; j++)
                {
                    a[j][i, i] = scalar[j] / Truth.Norm(scalar) / Math.Pow(unit, j);
                }
            }

            Eigensystem eigen = Problems.Hidden(seed, real, a).Eigensystem();
            Truth.AssertSameSpectrum(roots, eigen.Values, 1e-8);
            Truth.AssertAccurate(eigen);
        });

    /// <summary>Constraints Gx = 0 on a mechanical system of order n remove four eigenvalues each, in chains of length four.</summary>
    [Fact]
    public void Constrained_systems_have_long_chains_at_infinity() =>
        Gen.Select(Seed, Gen.Int[3, 12], Gen.Int[1, 2], Gen.Bool).ForAll(80, c =>
        {
            (int seed, int n, int constraints, bool real) = c;
            Complex[][,] full = Problems.Coefficients(seed, n + constraints, 2, real);
            Complex[][,] a = [.. full.Select((x, power) => Problems.Matrix(n + constraints, (i, j) =>
                i < n && j < n ? x[i, j] + (i == j && power == 2 ? 3 : 0) : power == 0 && (i < n || j < n)
                    ? x[Math.Min(i, j), Math.Max(i, j)]
                    : 0))];
            Eigensystem eigen = Problems.Hidden(seed, real, a).Eigensystem();
            Assert.Equal(4 * constraints, eigen.InfiniteCount);
            Truth.AssertSameSpectrum(new MatrixPolynomial(a).Eigensystem().Values, eigen.Values, 1e-8);
            Truth.AssertAccurate(eigen);
        });

    [Fact]
    public void A_rank_deficient_lead_of_any_norm_leaves_no_impostor() =>
        Gen.Select(Seed, Gen.Int[2, 12], Gen.Int[1, 3], Gen.OneOf(1e-8, 1, 1e7), Gen.Bool).ForAll(100, c =>
        {
            (int seed, int n, int degree, double factor, bool real) = c;
            Eigensystem eigen = new MatrixPolynomial(RankDeficientLead(seed, n, degree, factor, real)).Eigensystem();
            Assert.Equal(n - (seed % n), eigen.InfiniteCount);
            Truth.AssertAccurate(eigen);
        });

    /// <summary>Beside a coefficient of 10⁻⁸ or less, rounding brings the infinite roots in among the largest finite ones.</summary>
    [Theory]
    [InlineData(10572, 5, 3)]
    [InlineData(816093, 11, 2)]
    [InlineData(41867, 8, 2)]
    public void Roots_that_count_as_infinite_do_not_spoil_their_neighbours(int seed, int n, int degree) =>
        AssertRootsOfStoredEntries(seed, n, degree, 1e-8, real: true);

    [Fact]
    public void The_bounds_hold_among_roots_that_count_as_infinite() =>
        Gen.Select(Seed, Gen.Int[2, 7], Gen.Int[2, 3], Gen.OneOf(3e-8, 1e-8, 1e-11), Gen.Bool).ForAll(40, c =>
            AssertRootsOfStoredEntries(c.Item1, c.Item2, c.Item3, c.Item4, c.Item5));

    /// <summary>
    /// The lead is singular but for one rounding, so one root counts as infinite. The stored entries join it with the largest
    /// finite one to a pair near ±2²⁶i, and a real polynomial cannot list half of that.
    /// </summary>
    [Fact]
    public void Half_of_a_pair_is_listed_as_a_real_value_whose_bound_holds_the_pair()
    {
        Complex[][,] a = [Problems.Diagonal(1, 1e-3), Problems.Diagonal(0, 1e-9), new Complex[,] { { 1, 1 }, { 1, 1 + Truth.Eps } }];
        Eigensystem eigen = new MatrixPolynomial(a).Eigensystem();
        Complex pair = new Exact(a).Roots().MaxBy(z => z.Magnitude);
        Assert.Equal((1, 0), (eigen.InfiniteCount, eigen.Values[2].Imaginary));
        Assert.InRange(eigen.ErrorBounds[2], (eigen.Values[2] - pair).Magnitude, 4 * pair.Magnitude);
        Assert.InRange(Math.Abs(pair.Imaginary), 0.9 * pair.Magnitude, pair.Magnitude);
        Truth.AssertAccurate(eigen);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-9, 0)]
    public void A_singular_or_ill_conditioned_lead_needs_no_qz(double smallest, int infinite)
    {
        Complex[][,] a = Problems.Coefficients(6, 20, 2, real: true);
        a[2] = Problems.Matrix(20, (i, j) => i != j ? 0 : i == 0 ? smallest : 1);
        Eigensystem eigen = Problems.Hidden(6, true, a).Eigensystem();
        Assert.Equal(("standard", infinite), (eigen.Engine, eigen.InfiniteCount));
        Truth.AssertAccurate(eigen);
    }

    [Fact]
    public void A_simple_zero_eigenvalue_is_exact_and_has_a_condition_number()
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Hidden(1, true, Problems.Diagonal(0, 3, 4), Problems.Identity(3)));
        Assert.Equal(Complex.Zero, sensitivity.Eigensystem.Values[0]);
        Assert.Equal(5, sensitivity.ConditionNumbers[0]!.Value, 1e-12);
    }

    [Fact]
    public void A_singular_polynomial_is_refused_by_that_name() =>
        Gen.Select(Seed, Gen.Int[2, 10], Gen.Int[1, 3], Gen.Bool).ForAll(60, c =>
        {
            // The second column is z times the first, so the null vector (z, −1, 0, …) is not constant.
            (int seed, int n, int degree, bool real) = c;
            Complex[][,] a = Problems.Coefficients(seed, n, degree, real);
            for (int i = 0; i < n; i++)
            {
                a[degree][i, 0] = 0;
                for (int j = 0; j <= degree; j++)
                {
                    a[j][i, 1] = j == 0 ? 0 : a[j - 1][i, 0];
                }
            }

            Assert.Contains("singular", Assert.Throws<NumericalException>(() => Problems.Hidden(seed, real, a).Eigensystem()).Message);
        });

    [Fact]
    public void The_zero_polynomial_is_singular() =>
        Assert.Contains("singular",
            Assert.Throws<NumericalException>(() => new MatrixPolynomial(new double[2, 2], new double[2, 2]).Eigensystem()).Message);

    [Fact]
    public void Jordan_blocks_are_marked_and_their_neighbours_are_not() =>
        Gen.Select(Seed, Gen.Int[1, 5], Gen.Int[1, 3], Gen.Bool).ForAll(120, c =>
        {
            (int seed, int first, int second, bool real) = c;
            int chain = first + second, n = chain + 3;
            Complex[,] jordan =
                Problems.Matrix(n, (i, j) => i == j ? (i < chain ? 1 : 2 + i - chain) : j == i + 1 && j < chain && j != first ? 1 : 0);
            Eigensystem eigen = Problems.Hidden(seed, real, jordan, Problems.Times(-1, Problems.Identity(n))).Eigensystem();
            Assert.Equal(Enumerable.Range(0, n).Select(k => k >= chain), Enumerable.Range(0, n).Select(eigen.IsSimple));
            Truth.AssertAccurate(eigen);
        });

    [Fact]
    public void Eigenvalues_that_are_close_but_resolved_are_simple()
    {
        Eigensystem eigen = Problems.Hidden(1, false, Problems.Diagonal(1, 1 + 1e-12, 2), Problems.Identity(3)).Eigensystem();
        Assert.All([0, 1, 2], k => Assert.True(eigen.IsSimple(k)));
    }

    [Fact]
    public void A_double_real_eigenvalue_is_real_and_has_independent_vectors() =>
        Seed.ForAll(40, seed =>
        {
            Eigensystem eigen = Problems.Hidden(seed, true, Problems.Diagonal(1, 1, 2, 3), Problems.Identity(4)).Eigensystem();
            Assert.All(eigen.Values, z => Assert.Equal(0, z.Imaginary));
            Assert.InRange(LapackPseudo.Interop.Vectors.Dot(eigen.RightVector(0).Span, eigen.RightVector(1).Span).Magnitude, 0, 0.9999);
        });

    /// <summary>Random coefficients. The leading one has the rank seed mod n up to rounding, and the next has the factor.</summary>
    private static Complex[][,] RankDeficientLead(int seed, int n, int degree, double factor, bool real)
    {
        Complex[][,] a = Problems.Coefficients(seed, n, degree + 1, real);
        Complex[,] keep = Problems.Matrix(n, (i, j) => i == j && i < seed % n ? 1 : 0);
        a[degree] = Problems.Times(a[degree], Problems.Times(keep, a[degree + 1]));
        a[degree - 1] = Problems.Times(factor, a[degree - 1]);
        return a[..^1];
    }

    /// <summary>In any units, each value has an exact root of its own within its bound, and no root of ordinary size is left out.</summary>
    private static void AssertRootsOfStoredEntries(int seed, int n, int degree, double factor, bool real)
    {
        Complex[][,] a = RankDeficientLead(seed, n, degree, factor, real);
        Complex[] roots = new Exact(a).Roots();
        foreach (int most in new[] { 0, 3, 40 })
        {
            Eigensystem eigen = new MatrixPolynomial(Models.InOtherUnits(a, seed, most)).Eigensystem();
            Truth.AssertContains(eigen.Values.Select((z, k) => (z, eigen.ErrorBounds[k] + (4 * Truth.Eps * z.Magnitude))), roots);
            Truth.AssertContains(roots.Where(z => z.Magnitude < 1e5).Select(z => (z, 1e-10 * z.Magnitude)), eigen.Values);
            Truth.AssertAccurate(eigen);
        }
    }
}
