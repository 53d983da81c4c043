using CsCheck;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Eigen;

public class AccuracyTests
{
    private static readonly Gen<int> Seed = Gen.Int[0, 1_000_000];

    [Fact]
    public void Random_polynomials_meet_the_bound() =>
        Gen.Select(Seed, Gen.Int[1, 14], Gen.Int[1, 5], Gen.Bool).ForAll(100, c =>
        {
            Eigensystem eigen = Problems.Random(c.Item1, c.Item2, c.Item3, c.Item4).Eigensystem();
            Truth.AssertAccurate(eigen);
            Assert.Equal(0, eigen.InfiniteCount);
            Assert.Empty(eigen.Warnings);
        });

    [Fact]
    public void Norms_up_to_1e15_apart_meet_the_bound() =>
        Gen.Select(Seed, Gen.Int[1, 10], Gen.Int[1, 5], Gen.Bool).ForAll(150, c =>
        {
            var random = new Random(c.Item1);
            double[] factors = [.. Enumerable.Range(0, c.Item3 + 1).Select(_ => Math.Pow(10, random.Next(-7, 9)))];
            Eigensystem eigen = Problems.Scaled(c.Item1, c.Item2, c.Item4, factors).Eigensystem();
            Truth.AssertAccurate(eigen);
            Assert.Equal(0, eigen.InfiniteCount);
            Assert.Empty(eigen.Warnings);
        });

    [Theory]
    [InlineData(1, 1e7, 1)]
    [InlineData(1e120, 1e120, 1e120)]
    [InlineData(1e-120, 1e-120, 1e-120)]
    [InlineData(1e120, 1, 1e-120)]
    [InlineData(1e-120, 1e7, 1e120)]
    [InlineData(1e-60, 1e60, 1e-60)]
    [InlineData(1e15, 0, 1)]
    public void Extreme_quadratics_meet_the_bound(double a0, double a1, double a2)
    {
        Eigensystem eigen = Problems.Scaled(3, 12, false, a0, a1, a2).Eigensystem();
        Truth.AssertAccurate(eigen);
        Assert.Equal(24, eigen.Values.Count);
        Assert.Empty(eigen.Warnings);
    }

    [Fact]
    public void Heavy_damping_of_graded_or_low_rank_meets_the_bound() =>
        Gen.Select(Seed, Gen.Int[2, 14], Gen.Bool, Gen.Bool).ForAll(60, c =>
        {
            (int seed, int n, bool real, bool graded) = c;
            Complex[][,] a = Problems.Coefficients(seed, n, 2, real);
            a[1] = Problems.Diagonal(
                [.. Enumerable.Range(0, n).Select(i => (Complex)(graded ? Math.Pow(1e7, 1 - (1.5 * i / n)) : i <= n / 3 ? 1e7 : 0))]);
            Eigensystem eigen = Problems.Hidden(seed, real, a).Eigensystem();
            Truth.AssertAccurate(eigen);
            Assert.Equal(2 * n, eigen.Values.Count);
            Assert.Empty(eigen.Warnings);
        });

    [Fact]
    public void Rows_and_columns_in_different_units_change_no_eigenvalue() =>
        Gen.Select(Seed, Gen.Int[2, 10], Gen.Int[1, 3], Gen.Int[0, 1]).ForAll(60, c =>
        {
            (int seed, int n, int degree, int columnsToo) = c;
            var random = new Random(seed);
            Complex[,] rows = Units(1), columns = Units(columnsToo);
            Complex[][,] a = Problems.Coefficients(seed, n, degree, real: seed % 2 == 0);
            Eigensystem eigen = new MatrixPolynomial([.. a.Select(x => Problems.Times(rows, Problems.Times(x, columns)))]).Eigensystem();
            Truth.AssertAccurate(eigen);
            Truth.AssertSameSpectrum(new MatrixPolynomial(a).Eigensystem().Values, eigen.Values, 1e-10);
            Assert.Empty(eigen.Warnings);

            Complex[,] Units(int on) =>
                Problems.Diagonal([.. Enumerable.Range(0, n).Select(_ => (Complex)Math.Pow(10, on * random.Next(-9, 10)))]);
        });

    [Theory]
    [InlineData(1, "standard")]
    [InlineData(5, "standard")]
    [InlineData(250, "band")]
    public void The_spring_has_its_closed_form_eigenvalues(int n, string engine)
    {
        Complex[] expected = [.. Enumerable.Range(1, n).SelectMany(k =>
        {
            double t = 3 - (2 * Math.Cos(k * Math.PI / (n + 1))), large = (-5 * t) - Math.Sqrt((25 * t * t) - (5 * t));
            return new Complex[] { large, 5 * t / large };
        })];
        Eigensystem eigen = Examples.Spring(n).Eigensystem();
        Truth.AssertSameSpectrum(expected, eigen.Values, 1e-14);
        Truth.AssertAccurate(eigen, 10);
        Assert.Equal(engine, eigen.Engine);
        Assert.Empty(eigen.Warnings);
    }

    [Theory]
    [InlineData(90, 2, 1, true)]
    [InlineData(100, 1, 1, false)]
    [InlineData(130, 2, 2, true)]
    [InlineData(70, 3, 1, false)]
    [InlineData(60, 2, 0, true)]
    public void Banded_problems_need_no_dense_solve(int n, int degree, int band, bool real)
    {
        Eigensystem eigen = Problems.Random(n, n, degree, real, band).Eigensystem();
        Truth.AssertAccurate(eigen, 20);
        Assert.Equal("band", eigen.Engine);
        Assert.Empty(eigen.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_bulk_step_takes_rough_triplets_to_the_bound(bool real)
    {
        MatrixPolynomial p = Problems.Random(9, 30, 3, real);
        Decomposition eigen = p.Eigensystem().Decomposition;
        var random = new Random(1);
        Complex[] Rough(Complex[] exact) => [.. exact.Select(entry => entry * (1 + (1e-11 * random.NextDouble())))];
        var all = new Triplets(
            eigen.Items.Select(e => e with { Value = e.Value * (1 + 1e-12) }).ToArray(), new(Rough(eigen.Rights), 30, 90), new(
                Rough(eigen.Lefts), 30, 90));
        using var workspace = new Workspace(LapackLibrary.Default.Routines);
        var residuals = new Residuals<Polynomial>(p.Normalized.View, workspace.Open(), workspace);
        Triplets room = all;
        all = real ? Conjugates.KeepUpper(all) : all;
        var vectors = ResidualVectors.Take(workspace.Open(), 30, all.Count);
        residuals.Measure(all, workspace, kept: vectors);
        Assert.InRange(all.WorstError(), 1e-13, 1e-10);
        BulkRefinement.Improve(p.Normalized.View, residuals, room, vectors, goal: 0, real, workspace);
        Assert.InRange(all.WorstError(), 0, 5 * Truth.Eps);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_larger_dense_problem_stays_on_the_standard_route(bool real)
    {
        Eigensystem eigen = Problems.Random(2, 70, 2, real).Eigensystem();
        Assert.Equal("standard", eigen.Engine);
        Truth.AssertAccurate(eigen, 20);
    }

    [Fact]
    public void A_scalar_polynomial_of_high_degree_has_the_roots_of_unity()
    {
        double[] coefficients = [-1, .. new double[59], 1];
        Eigensystem eigen = MatrixPolynomial.FromColumnMajor(1, coefficients).Eigensystem();
        Truth.AssertSameSpectrum(
            [.. Enumerable.Range(0, 60).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 30))], eigen.Values, 1e-14);
    }

    [Fact]
    public void Real_input_gives_exact_pairs_in_the_documented_order() =>
        Gen.Select(Seed, Gen.OneOf(1, 2, 7, 70), Gen.Int[1, 3], Gen.OneOf(1, 1e8)).ForAll(24, c =>
        {
            Complex[][,] a = Problems.Coefficients(c.Item1, c.Item2, c.Item3, real: true, band: 1);
            a[1] = Problems.Times(c.Item2 < 10 ? c.Item4 : 1, a[1]);
            Eigensystem eigen = new MatrixPolynomial(a).Eigensystem();
            for (int k = 0; k < eigen.Values.Count; k++)
            {
                Complex z = eigen.Values[k];
                int partner = k + Math.Sign(z.Imaginary);
                Assert.True(k == 0 || eigen.Values[k - 1].Magnitude <= z.Magnitude * (1 + Truth.Eps));
                Assert.Equal(Complex.Conjugate(z), eigen.Values[partner]);
                Assert.Equal(eigen.RightVector(k).ToArray().Select(Complex.Conjugate), eigen.RightVector(partner).ToArray());
                Assert.Equal(eigen.LeftVector(k).ToArray().Select(Complex.Conjugate), eigen.LeftVector(partner).ToArray());
            }
        });
}
