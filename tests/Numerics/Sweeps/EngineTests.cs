using CsCheck;

namespace LapackPseudo.Tests.Sweeps;

public class EngineTests
{
    private static readonly Gen<string> Structures = Gen.OneOf(
        "full", "full", "full", "identity", "diagonal", "tridiagonal", "banded:2:0", "pattern", "symmetric", "skew-symmetric", "toeplitz",
        "hankel", "circulant", "symmetric+toeplitz", "real", "hermitian", "skew-hermitian", "real+symmetric", "hermitian+tridiagonal");

    /// <summary>Multiples of the estimate; a negative one is a multiple of the ε at which the pseudospectrum becomes unbounded.</summary>
    private static readonly Gen<double> Sizes = Gen.OneOf(1e-12, 1e-4, 1, 1, 30, -0.9, -3);

    private static readonly Gen<int> Seed = Gen.Int[0, 1_000_000];

    [Fact]
    public void Small_sweeps_are_sound_for_every_degree_structure_scaling_and_size() =>
        Gen.Select(Seed, Gen.Int[2, 8], Gen.Int[1, 4], Structures, Sizes, Gen.OneOf(0, 0, 3, 7), Gen.Enum<SweepEngine>()).ForAll(200, c =>
        {
            (int seed, int n, int degree, string structure, double size, int decades, SweepEngine engine) = c;
            var random = new Random(seed);
            double[] factors = [.. Enumerable.Range(0, degree + 1).Select(_ => Math.Pow(10, random.Next(-decades, decades + 1)))];
            SweepChecks.AssertSound(Sweep(Problems.Scaled(seed, n, seed % 2 == 0, factors), structure, size, 24, engine), angles: 4);
        });

    [Fact]
    public void Larger_sweeps_are_sound_on_every_fast_engine() =>
        Gen.Select(Seed, Gen.Int[14, 26], Gen.Int[1, 3], Structures, Sizes, Gen.OneOf(1, 1, 1e-5, 1e5), Gen.OneOf(1, 2, 99, 99)).ForAll(
            40, c =>
        {
            (int seed, int n, int degree, string structure, double size, double damping, int band) = c;
            Complex[][,] a = Problems.Coefficients(seed, n, degree, seed % 2 == 0, band);
            a[1] = Problems.Times(damping, a[1]);
            SweepChecks.AssertSound(Sweep(new(a), structure, size, 70, SweepEngine.Auto), roots: 80);
        });

    [Theory]
    [InlineData("full", 99, 200, "partial-fractions")]
    [InlineData("symmetric", 99, 200, "partial-fractions")]
    [InlineData("skew-symmetric", 99, 200, "partial-fractions")]
    [InlineData("toeplitz", 99, 200, "anchors")]
    [InlineData("hankel", 99, 200, "anchors")]
    [InlineData("circulant", 99, 200, "anchors")]
    [InlineData("diagonal", 99, 200, "anchors")]
    [InlineData("full,symmetric,identity", 99, 200, "anchors")]
    [InlineData("hermitian", 99, 200, "partial-fractions")]
    [InlineData("hermitian+toeplitz", 99, 200, "anchors")]
    [InlineData("toeplitz", 99, 3, "band")]
    [InlineData("tridiagonal", 1, 200, "band")]
    [InlineData("pattern+real", 2, 200, "band")]
    public void Each_structure_has_a_fast_engine_that_needs_no_fallback(string structure, int band, int samples, string engine)
    {
        Pseudospectrum result = Sweep(Problems.Random(5, 40, 2, band: band), structure, 1, samples, SweepEngine.Auto);
        Assert.Equal((engine, 0), (result.Engine, result.FallbackCount));
        SweepChecks.AssertSound(result, roots: 15);
    }

    [Theory]
    [InlineData("full", 1e-10)]
    [InlineData("full", 1e-3)]
    [InlineData("symmetric", 1e-6)]
    [InlineData("real", 1e-3)]
    [InlineData("toeplitz", 1e-6)]
    [InlineData("tridiagonal", 1e-2)]
    public void A_nonnormal_matrix_does_not_fool_the_fast_engines(string structure, double epsilon)
    {
        Sensitivity sensitivity = Problems.Relative(MatrixPolynomial.FromMatrix(Problems.Grcar(50)), structure);
        SweepChecks.AssertSound(sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Samples = 40 }), roots: 60);
    }

    [Fact]
    public void Eigenvalues_that_stay_multiple_or_infinite_do_not_stop_the_anchors()
    {
        Complex[,] stiffness = Problems.Diagonal([.. Enumerable.Range(0, 30).Select(i => (Complex)(i < 4 ? 1 : i))]);
        Complex[,] mass = Problems.Diagonal([.. Enumerable.Range(0, 30).Select(i => (Complex)(i < 27 ? 1 : 0))]);
        MatrixPolynomial p = Problems.Hidden(2, false, stiffness, Problems.Times(0.1, Problems.Identity(30)), mass);
        Pseudospectrum result = p.Eigensystem().Sensitivity(PerturbationModel.Weighted(p, [1, 1, 0])).Pseudospectrum();
        Assert.Equal(("anchors", 0), (result.Engine, result.FallbackCount));
        Assert.All(result.Curves.SelectMany(curve => curve.Spectra), spectrum => Assert.Equal(57, spectrum.Length));
        Assert.Contains("unbounded", Assert.Single(result.Warnings));
        SweepChecks.AssertSound(result, roots: 60);
    }

    /// <summary>
    /// There a root can pass from one scale of the spectrum to another, and errors that were small become large beside it.
    /// </summary>
    [Fact]
    public void Huge_perturbations_of_a_partly_damped_chain_are_sound_at_every_angle() =>
        Gen.Select(Gen.Int[4, 10], Gen.OneOf(1e4, 1e7), Gen.OneOf(1e-4, 1e-2, 1, 1e3, 1e6), Gen.OneOf("full", "symmetric"),
            Gen.Int[0, 7]).ForAll(30, c =>
        {
            (int n, double damping, double epsilon, string structure, int around) = c;
            Complex[][,] a = Problems.Arrays(Examples.Spring(n));
            a[1] = Problems.Matrix(n, (i, j) => i == j && i % 2 == 0 ? damping : 0);
            Sensitivity sensitivity = Problems.Relative(new(a), structure);
            int simple = Enumerable.Range(0, 2 * n).Where(sensitivity.Eigensystem.IsSimple).OrderBy(k => Math.Abs(k - around)).First();
            SweepChecks.AssertSound(sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Samples = 16, Around = [simple] }), angles: 16);
        });

    /// <summary>One copy of such a root can settle, only roughly, while its twin is still far away.</summary>
    [Fact]
    public void Roots_that_stay_double_are_not_accepted_early() =>
        Gen.Select(Seed, Gen.Int[1, 4], Gen.OneOf("identity", "pattern", "diagonal"), Gen.OneOf(1e-9, 1e-3, 0.1)).ForAll(60, c =>
        {
            (int seed, int n, string structure, double epsilon) = c;
            Complex[][,] twice =
                [.. Problems.Coefficients(seed, n, 2, seed % 2 == 0).Select((a, power) => Problems.Matrix((2 * n) + 1, (i, j) =>
                i / n != j / n ? 0 : i < 2 * n ? a[i % n, j % n] : 1 + power))];
            Sensitivity sensitivity = Problems.Relative(new(twice), structure);
            SweepChecks.AssertSound(sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Samples = 12 }), angles: 12);
        });

    [Theory]
    [InlineData("full", SweepEngine.Auto)]
    [InlineData("toeplitz", SweepEngine.Auto)]
    [InlineData("tridiagonal", SweepEngine.Auto)]
    [InlineData("real", SweepEngine.Qz)]
    public void One_thread_and_several_give_the_same_bits(string structure, SweepEngine engine)
    {
        Assert.Equal(Points(1), Points(2));
        Assert.Equal(Points(1), Points(5));

        Complex[] Points(int threads)
        {
            MatrixPolynomial p = Problems.Random(8, engine == SweepEngine.Qz ? 8 : 24, 2, band: structure == "tridiagonal" ? 1 : 99);
            Sensitivity sensitivity = p.Eigensystem(new() { Threads = threads })
                .Sensitivity(PerturbationModel.Relative(p, Structure.Parse(structure)), new() { Threads = threads });
            Pseudospectrum result = sensitivity.Pseudospectrum(new() { Threads = threads, Engine = engine });
            return [.. result.Curves.SelectMany(curve => curve.Spectra).SelectMany(spectrum => spectrum.ToArray())];
        }
    }

    /// <summary>From a size that four anchors serve to one that needs many, through those at which each number only just suffices.</summary>
    [Fact]
    public void Anchors_leave_every_root_sound_at_any_size_of_perturbation() => Gen.Select(
        Gen.Int[0, 9999], Gen.OneOf("toeplitz", "circulant", "hankel", "diagonal"), Gen.Double[-6, -2.3], Gen.OneOf(1, 1e4)).ForAll(6, c =>
    {
        (int seed, string structure, double decade, double unit) = c;
        Pseudospectrum result = Problems.Relative(Problems.Scaled(seed, 24, false, 1, unit, unit * unit), structure)
            .Pseudospectrum(new() { Epsilon = Math.Pow(10, decade), Samples = 128, Around = [seed % 48] });
        Assert.Equal("anchors", result.Engine);
        SweepChecks.AssertSound(result, angles: 4, roots: 49, first: 3);
    });

    private static Pseudospectrum Sweep(MatrixPolynomial p, string structure, double size, int samples, SweepEngine engine)
    {
        Sensitivity sensitivity = Problems.Relative(p, structure);
        double epsilon = size > 0 ? size * Math.Min(sensitivity.MostSensitivePair?.Epsilon ?? 0.01, 0.3) : -size * sensitivity.BoundedBelow;
        return sensitivity.Pseudospectrum(new() { Epsilon = epsilon, Samples = samples, Engine = engine });
    }
}
