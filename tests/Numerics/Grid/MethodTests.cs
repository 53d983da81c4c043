using CsCheck;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Grid;

/// <summary>Each method on its own, whether or not it would be the cheapest: it may decline a point, but never be wrong.</summary>
public class MethodTests
{
    private static readonly Gen<(int Seed, int Order, int Degree, int Band, double Spread)> Shapes =
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 20], Gen.Int[1, 4], Gen.OneOf(0, 1, 2, 99), Gen.OneOf(1, 1e3, 1e8));

    [Theory]
    [InlineData("schur")]
    [InlineData("qr")]
    [InlineData("bisection")]
    [InlineData("cholesky")]
    public void Agrees_with_the_SVD_on_random_problems(string method) => Shapes.ForAll(60, shape =>
    {
        var random = new Random(shape.Seed);
        var p = new MatrixPolynomial([.. Problems.Coefficients(shape.Seed, shape.Order, shape.Degree, shape.Seed % 2 == 0, shape.Band)
            .Select(a => Problems.Times(Math.Pow(shape.Spread, random.NextDouble()), a))]);
        int declined = Check(method, p, Scattered(random, 21, decades: shape.Spread == 1 ? 1 : 8));
        Assert.True(declined == 0 || (method != "qr" && (shape.Spread > 1 || method != "schur")), $"{declined} points are declined.");
    });

    [Theory]
    [InlineData("schur")]
    [InlineData("qr")]
    [InlineData("bisection")]
    [InlineData("cholesky")]
    public void Every_vector_width_takes_every_number_of_points(string method) => Assert.All(Widths.All, bits =>
    {
        foreach (int count in new[] { 1, 3, 8, 9 })
        {
            Assert.Equal(0, Check(method, Problems.Random(count, 7, 2, band: 1), Scattered(new(count), count, decades: 1), bits: bits));
        }
    });

    /// <summary>The smallest singular value hides just below a cluster, where a Ritz value rests for many steps.</summary>
    [Theory]
    [InlineData("schur", 3e-4)]
    [InlineData("schur", 1e-2)]
    [InlineData("cholesky", 3e-4)]
    [InlineData("cholesky", 1e-2)]
    [InlineData("qr", 3e-4)]
    [InlineData("qr", 1e-2)]
    public void Finds_a_value_that_hides_below_a_cluster(string method, double gap)
    {
        const int n = 60;
        for (int seed = 0; seed < 12; seed++)
        {
            Complex[] values = [.. Enumerable.Range(0, n).Select(i => i == 5 * seed ? 1 - gap : i % 3 == 0 ? 1 + (0.1 * i) : (Complex)(1 + (1e-7 * i)))];
            MatrixPolynomial p = Problems.Hidden(seed, false, Problems.Diagonal(values), Problems.Identity(n), Problems.Identity(n));
            Assert.Equal(0, Check(method, p, Scattered(new(seed), 8, decades: 1)));
        }
    }

    [Theory]
    [InlineData("schur")]
    [InlineData("qr")]
    [InlineData("bisection")]
    [InlineData("cholesky")]
    public void Is_right_on_and_beside_eigenvalues(string method)
    {
        foreach (MatrixPolynomial p in new[] { Examples.Spring(18), Problems.Random(1, 9, 3), MatrixPolynomial.FromMatrix(Problems.Diagonal(1, 1, 2, 0)) })
        {
            Complex[] eigenvalues = [.. p.Eigensystem().Values.Select(p.Normalization.FromUser)];
            int declined = Check(method, p, [.. eigenvalues.SelectMany(z => new[] { z, z + 1e-13, z + 1e-9, z + 1e-5 })]);
            Assert.True(declined == 0 || method != "qr");
        }
    }

    [Fact]
    public void The_Schur_form_declines_points_far_from_its_scale() =>
        Assert.Equal(3, Check("schur", Problems.Random(2, 12, 4), [new(0.5, 1), new(1e9, 1e9), new(0, 1e12), 1e200]));

    [Fact]
    public void The_managed_Schur_form_serves_too() =>
        Assert.Equal(0, Check("schur", Problems.Random(3, 14, 2), Scattered(new(3), 20, decades: 1), LapackLibrary.Load("managed")));

    private static Complex[] Scattered(Random random, int count, int decades) => [.. Enumerable.Range(0, count)
        .Select(_ => Complex.FromPolarCoordinates(Math.Pow(10, decades * (random.NextDouble() - 0.5)), 7 * random.NextDouble()))];

    /// <summary>Takes points in the solver's units, and returns how many are declined.</summary>
    private static int Check(string name, MatrixPolynomial p, Complex[] points, LapackLibrary? lapack = null, int bits = 0)
    {
        double[] results = new double[points.Length];
        new ComputeOptions { Lapack = lapack }.Workers().For(1, (_, workspace) =>
        {
            PointMethod method = name switch
            {
                "schur" => new SchurMethod(SchurForm.Of(p.Normalized.View, 1, workspace)!, p.Order, 2000),
                "qr" => new QrMethod(p.Normalized),
                "cholesky" => new CholeskyMethod(p.Normalized.View, workspace),
                _ => new BisectionMethod(p.Normalized),
            };
            Widths.Run(bits, new PointMethod.Kernel(method, points, results, workspace));
        });

        Complex[][,] arrays = Problems.Arrays(p);
        foreach ((Complex point, double result) in points.Zip(results))
        {
            double truth = Truth.BackwardError(arrays, [p.Normalization.ToUser(point)]);
            if (!double.IsNaN(result))
            {
                GridChecks.AssertClose(truth, result, point);
            }
            else if (name is "bisection" or "cholesky")
            {
                // It squares the condition number, and so may decline small values, but no others.
                Assert.InRange(truth, 0, 1.1e-5 * p.Normalized.Band.Width);
            }
        }

        return results.Count(double.IsNaN);
    }
}
