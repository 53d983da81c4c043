using CsCheck;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Perturbations;

public class StructureTests
{
    private static readonly Gen<string> Name = Gen.OneOf(
        "full", "identity", "diagonal", "tridiagonal", "banded:2:0", "banded:1:3", "pattern", "symmetric", "skew-symmetric",
        "toeplitz", "hankel", "circulant", "real", "hermitian", "skew-hermitian");

    private static readonly Gen<string> Intersection = Name.Array[1, 3].Select(names => string.Join('+', names));

    [Fact]
    public void The_projection_is_the_limit_of_alternating_projections() =>
        Gen.Select(Gen.Int, Gen.OneOf(1, 2, 3, 5, 6, 19), Intersection).ForAll(200, c =>
        {
            (int seed, int n, string structure) = c;
            var random = new Random(seed);
            Complex[,] m = Problems.Dense(random, n), pattern = Problems.Matrix(n, (_, _) => random.Next(4) == 0 ? 0 : 1);
            var p = new MatrixPolynomial(m, pattern);
            Complex[] projected = p.Stored.View[0].ToArray();
            using var workspace = new Workspace(LapackLibrary.Default.Routines);
            new Subspace(Structure.Parse(structure).Constraints, p.Stored.View, 1).Project(Band.Full(n), projected, workspace);
            Complex[,] expected = Truth.Project(m, structure, pattern);
            Assert.InRange(Truth.Norm(Problems.Matrix(n, (i, j) => projected[i + (j * n)] - expected[i, j])), 0, 1e-12);
        });

    /// <summary>The best of many maximal perturbations moves λ by εκ, and no random one moves it farther.</summary>
    [Fact]
    public void Structured_condition_numbers_agree_with_finite_differences() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 5], Gen.Int[1, 3], Intersection).ForAll(80, c =>
        {
            (int seed, int n, int degree, string structure) = c;
            const double epsilon = 1e-8;
            MatrixPolynomial p = Problems.Random(seed, n, degree, real: seed % 2 == 0);
            double[] weights = [.. Enumerable.Range(0, degree + 1).Select(j => j == 0 ? 1.0 : (seed >> j) % 3)];
            Sensitivity sensitivity = p.Eigensystem().Sensitivity(PerturbationModel.Weighted(p, weights, Structure.Parse(structure)));
            int k = seed % (n * degree);
            double kappa = sensitivity.StructuredConditionNumbers[k]!.Value, plain = sensitivity.ConditionNumbers[k]!.Value;
            Assert.InRange(kappa, 0, plain * (1 + 1e-14));
            Assert.Equal(kappa, Farthest(sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Around = [k], Samples = 360 })),
                (2e-4 * kappa) + (1e-6 * plain));
            Assert.InRange(Farthest(sensitivity.RandomPseudospectrum(new() { Epsilon = epsilon, Samples = 50 })), 0,
                (1.0002 * kappa) + (1e-6 * plain));

            double Farthest(Pseudospectrum result) =>
                result.Curves[0].Spectra.Max(
                    spectrum => spectrum.ToArray().Min(z => (z - sensitivity.Eigensystem.Values[k]).Magnitude)) / epsilon;
        });

    [Fact]
    public void Sample_theta_moves_the_eigenvalue_against_that_direction()
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Random(4, 4, 2));
        Curve curve = sensitivity.Pseudospectrum(new() { Epsilon = 1e-8, Around = [3], Samples = 8 }).Curves[0];
        for (int k = 0; k < 8; k++)
        {
            Complex expected = sensitivity.Eigensystem.Values[3] - Complex.FromPolarCoordinates(
                1e-8 * sensitivity.ConditionNumbers[3]!.Value, k * Math.PI / 4);
            Truth.AssertContains([(expected, 1e-13)], curve.Spectra[k].ToArray());
        }
    }

    [Theory]
    [InlineData("full")]
    [InlineData("identity")]
    [InlineData("diagonal")]
    [InlineData("tridiagonal")]
    [InlineData("banded:2:0")]
    [InlineData("symmetric")]
    [InlineData("skew-symmetric")]
    [InlineData("toeplitz")]
    [InlineData("hankel")]
    [InlineData("circulant")]
    [InlineData("symmetric+tridiagonal+toeplitz")]
    public void A_structure_is_detected_and_draws_no_warning(string structure)
    {
        Complex[][,] a = Problems.Coefficients(1, 7, 1);
        var p = new MatrixPolynomial(Truth.Project(a[0], structure, a[0]), a[1]);
        Assert.Equal(structure, Structure.Detect(p, 0).ToString());
        Assert.Equal(
            structure == "full" ? [] : ["A1"], PerturbationModel.Relative(p, Structure.Parse(structure)).Warnings.Select(w => w[..2]));
    }

    /// <summary>[1 3; 0 2] has the eigenvalue 1 with x = e₁ and y = (1, −3)/√10, so κ̂ = √10, and 1 for diagonal perturbations.</summary>
    [Fact]
    public void The_bounds_on_boundedness_have_their_closed_forms()
    {
        var p = new MatrixPolynomial(new double[,] { { 1, 0 }, { 1, 5 } }, new double[,] { { 1, 3 }, { 0, 2 } });
        Boundedness bounds = p.Eigensystem().Sensitivity(PerturbationModel.Weighted(p, [1, 2], Structure.Diagonal)).Boundedness();
        Assert.Equal(Math.Sqrt(7 - Math.Sqrt(45)) / 2, bounds.Exact, 1e-14);
        Assert.Equal(1 / Math.Sqrt(10) / 2, bounds.FirstOrder, 1e-14);
        Assert.Equal(0.5, bounds.StructuredFirstOrder, 1e-14);
        Assert.Equal(double.PositiveInfinity, p.Eigensystem().Sensitivity(PerturbationModel.Weighted(p, [1, 0])).Boundedness().Exact);
    }

    [Fact]
    public void A_banded_lead_has_its_closed_form_bound()
    {
        Complex[][,] spring = Problems.Arrays(Examples.Spring(60));
        var p = new MatrixPolynomial(spring[2], spring[0]);
        Boundedness bounds = p.Eigensystem().Sensitivity(PerturbationModel.Absolute(p)).Boundedness();
        Assert.Equal(5 * (3 - (2 * Math.Cos(Math.PI / 61))), bounds.Exact, 1e-13);
        Assert.Equal(bounds.Exact, bounds.FirstOrder, 1e-12);
    }
}
