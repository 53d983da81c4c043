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

    /// <summary>The rows pass over and onto eigenvalues, where a shift from the neighbours is far too high, and one repeats its points.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void Shifts_from_the_neighbours_in_a_row_leave_each_value_right(double unit)
    {
        var p = new MatrixPolynomial([.. Models.Mechanical(2, 16, 0.1).Select((a, j) => Problems.Times(Math.Pow(unit, j - 1), a))]);
        Complex mode = p.Normalization.FromUser(p.Eigensystem().Values[9]);
        Complex[] points =
        [
            .. Enumerable.Range(-20, 45).Select(k => mode + (0.03 * k)),
            .. Enumerable.Range(-20, 35).Select(k => new Complex(0.001 * k * k * k, 1.01 * mode.Imaginary)),
            .. Enumerable.Range(0, 18).Select(k => new Complex(0.1 * (k / 3), 3)),
        ];
        Assert.All(Widths.All, bits => Assert.Equal(1, Check("cholesky", p, points, bits: bits)));
    }

    [Fact]
    public void A_deferred_method_is_made_once_and_only_for_a_point()
    {
        var model = PerturbationModel.Relative(Problems.Random(1, 6, 2));
        int made = 0;
        new ComputeOptions().Workers().For(1, (_, workspace) =>
        {
            var g = new LevelFunction(
                model.Admissible,
                new CholeskyMethod(model.Polynomial.Normalized.View, workspace),
                new DeferredMethod("qr", _ => ++made > 0 ? new QrMethod(model.Polynomial.Normalized) : null));
            Complex eigenvalue = model.Polynomial.Normalization.FromUser(model.Polynomial.Eigensystem().Values[0]);
            Assert.Equal((0, 0), (g.Evaluate([new(1, 2)], new double[1], workspace), made));
            Assert.Equal((0, 1), (g.Evaluate([eigenvalue], new double[1], workspace), made));
            Assert.Equal((0, 1), (g.Evaluate([eigenvalue], new double[1], workspace), made));
        });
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
