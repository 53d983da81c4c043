using CsCheck;
using static LapackPseudo.Tests.Grid.GridChecks;

namespace LapackPseudo.Tests.Grid;

public class GridTests
{
    [Fact]
    public void Every_value_agrees_with_the_SVD() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 24], Gen.Int[1, 4], Gen.OneOf(1, 99), Gen.Bool).ForAll(40, shape =>
        {
            (int seed, int n, int degree, int band, bool real) = shape;
            var random = new Random(seed);
            double[] weights = [.. Enumerable.Range(0, degree + 1).Select(j => j == seed % (degree + 1) ? 1 : random.Next(3))];
            var grid = AssertAgrees(
                PerturbationModel.Weighted(Problems.Random(seed, n, degree, real, band), weights), new GridOptions { Points = 9 });
            Assert.Equal(0, grid.FallbackCount);
            Assert.NotEmpty(grid.Levels);
        });

    [Theory]
    [InlineData(100, 2, 99, "schur")]
    [InlineData(5, 2, 99, "qr")]
    [InlineData(90, 2, 6, "qr")]
    [InlineData(90, 3, 1, "bisection")]
    public void The_cheapest_engine_is_chosen(int n, int degree, int band, string engine)
    {
        var model = PerturbationModel.Relative(Problems.Random(4, n, degree, band: band));
        var grid = PseudospectrumGrid.Of(model, new() { Points = 40 });
        Assert.Equal((engine, 0), (grid.Engine, grid.FallbackCount));
        AssertAgrees(model, grid, most: 60);
    }

    [Fact]
    public void A_lightly_damped_model_has_its_clusters_spread_by_a_shift()
    {
        var model = PerturbationModel.Relative(new(Models.Mechanical(1, 110, 0.1)));
        var grid = PseudospectrumGrid.Of(model, new() { Points = 40, Box = (-8, 8, -15, 15) });
        Assert.Equal(("cholesky", 0), (grid.Engine, grid.FallbackCount));
        AssertAgrees(model, grid, most: 40);
    }

    [Fact]
    public void A_normal_matrix_gives_the_distance_to_its_spectrum()
    {
        Complex[] eigenvalues = [.. Enumerable.Range(0, 50).Select(k => new Complex(Math.Cos(k * Math.PI / 49), 0))];
        Complex[,] u = Problems.Unitary(new(1), 50, real: false), adjoint = Problems.Matrix(50, (i, j) => Complex.Conjugate(u[j, i]));
        var grid = PseudospectrumGrid.OfMatrix(
            Problems.Times(u, Problems.Times(Problems.Diagonal(eigenvalues), adjoint)), new() { Points = 30 });
        for (int k = 0; k < grid.Values.Length; k++)
        {
            double distance = eigenvalues.Min(z => (z - new Complex(grid.X[k % 30], grid.Y[k / 30])).Magnitude);
            Assert.Equal(distance, grid.Values.Span[k], 1e-4 * distance);
        }
    }

    [Fact]
    public void The_spring_meets_its_closed_form()
    {
        const int n = 400;
        var grid = PseudospectrumGrid.Of(PerturbationModel.Absolute(Examples.Spring(n)), new() { Points = 21, Box = (-60, 5, -3, 10) });
        for (int k = 0; k < grid.Values.Length; k++)
        {
            var z = new Complex(grid.X[k % 21], grid.Y[k / 21]);
            double sigma =
                Enumerable.Range(1, n).Min(i => ((z * z) + (((10 * z) + 5) * (3 - (2 * Math.Cos(i * Math.PI / (n + 1)))))).Magnitude);
            Assert.Equal(sigma, grid.Values.Span[k] * (1 + z.Magnitude + (z * z).Magnitude), 1e-4 * sigma);
        }
    }

    [Theory]
    [InlineData(1e120, 1e120, 1e120)]
    [InlineData(1e-120, 1e-120, 1e-120)]
    [InlineData(1e120, 1, 1e-120, "schur")]
    [InlineData(1e-120, 1, 1e120)]
    [InlineData(1, 1e7, 1, "schur")]
    [InlineData(1, 1e120, 1)]
    [InlineData(1, 1, 0, "schur")]
    [InlineData(0, 1, 1)]
    public void Scaling_does_no_harm(double k, double c, double m, string engine = "qr")
    {
        var model = PerturbationModel.Relative(Problems.Scaled(5, engine == "qr" ? 12 : 100, real: true, k, c, m));
        var grid = PseudospectrumGrid.Of(model, new() { Points = 45 });
        AssertAgrees(model, grid, most: 30);
        Assert.Equal(engine, grid.Engine);
        Assert.InRange(grid.Levels.Count, 3, 7);
    }

    [Fact]
    public void Where_nothing_is_perturbed_only_an_eigenvalue_belongs()
    {
        var options = new GridOptions { Points = 3, Box = (-1, 1, -1, 1) };
        Assert.Equal(double.PositiveInfinity, AssertAgrees(PerturbationModel.Weighted(Examples.Wing(), [0, 1, 1]), options)[1, 1]);
        Assert.Equal(0, AssertAgrees(PerturbationModel.Relative(Problems.Scaled(1, 4, true, 0, 1, 1)), options)[1, 1]);
        Assert.Equal(
            0, AssertAgrees(PerturbationModel.Weighted(MatrixPolynomial.FromMatrix(Problems.Diagonal(0, 2)), [0, 1]), options)[1, 1]);
    }

    [Fact]
    public void A_resolvent_beyond_the_range_of_doubles_gives_zero()
    {
        var grid = PseudospectrumGrid.OfMatrix(
            Problems.Matrix(300, (i, j) => j == i + 1 ? 1 : 0), new() { Points = 5, Box = (-0.1, 0.1, -0.1, 0.1) });
        Assert.All(grid.Values.ToArray(), value => Assert.InRange(value, 0, 1e-100));
        Assert.Empty(grid.Levels);
        Assert.Contains("rounding error", Assert.Single(grid.Warnings));
    }

    [Fact]
    public void A_flat_grid_has_no_levels()
    {
        var grid = AssertAgrees(PerturbationModel.Relative(Examples.Wing()), new GridOptions { Points = 5, Box = (1e9, 2e9, 0, 1e9) });
        Assert.Empty(grid.Levels);
        Assert.Contains("constant", Assert.Single(grid.Warnings));
    }

    [Fact]
    public void The_automatic_box_holds_the_eigenvalues_and_the_chosen_level()
    {
        foreach (double[]? levels in new[] { null, new[] { 0.1, 0.158 } })
        {
            var grid = PseudospectrumGrid.Of(PerturbationModel.Absolute(Examples.Wing()), new() { Points = 61, Levels = levels });
            Assert.All(Examples.Wing().Eigensystem().Values, z =>
                Assert.True(z.Real > grid.X[0] && z.Real < grid.X[^1] && z.Imaginary < grid.Y[^1]));
            double edge = Enumerable.Range(0, 61).Min(k => new[] { grid[0, k], grid[60, k], grid[k, 0], grid[k, 60] }.Min());
            Assert.True(levels is null || edge > 0.158);
            Assert.All(grid.Levels, level => Assert.InRange(level, grid.Values.ToArray().Min(), grid.Values.ToArray().Max()));
        }
    }

    [Fact]
    public void A_structure_gets_a_warning_and_changes_nothing()
    {
        var options = new GridOptions { Points = 5 };
        var structured = PseudospectrumGrid.Of(PerturbationModel.Relative(Examples.Spring(4), Structure.Tridiagonal), options);
        Assert.Contains("unstructured", Assert.Single(structured.Warnings));
        Assert.Equal(PseudospectrumGrid.Of(PerturbationModel.Relative(Examples.Spring(4)), options).Values.ToArray(),
            structured.Values.ToArray());
    }

    [Fact]
    public void Bad_options_are_refused_by_name()
    {
        foreach ((GridOptions options, string cause) in new (GridOptions, string)[]
        {
            (new() { Points = 1 }, "points"), (new() { Points = 20_001 }, "points"), (new() { Levels = [] }, "levels"),
            (new() { Levels = [1, 0] }, "level"), (new() { Levels = [double.NaN] }, "level"), (new() { Box = (1, 1, 0, 1) }, "XMin < XMax"),
            (new() { Box = (0, 1, 0, double.NaN) }, "finite"), (new() { Box = (-1e308, 1e308, 0, 1) }, "finite"),
            (new() { Box = (1, 1 + 1e-15, 0, 1) }, "too narrow"), (new() { Box = (0, 1e300, 0, 1) }, "too far"), (new() { Threads = 0 },
                "threads"),
        })
        {
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(
                () => PseudospectrumGrid.Of(PerturbationModel.Relative(Examples.Wing()), options)).Message);
        }
    }
}
