using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Sweeps;

public class SweepTests
{
    [Theory]
    [InlineData("full", 99, "partial-fractions")]
    [InlineData("real+symmetric", 99, "partial-fractions")]
    [InlineData("toeplitz", 99, "anchors")]
    [InlineData("tridiagonal", 1, "band")]
    [InlineData("pattern", 2, "band")]
    [InlineData("symmetric", 99, "direct")]
    [InlineData("hankel", 99, "qz")]
    public void Once_planned_an_angle_allocates_nothing(string structure, int band, string name)
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Random(2, 30, 2, band: band), structure);
        SensitivePair pair = sensitivity.MostSensitivePair!;
        var family =
            (Family)sensitivity.Model.Admissible.MaximalPerturbation(sensitivity.Eigensystem.Decomposition, pair.First, pair.Epsilon, 200);
        Workers workers = new ComputeOptions { Threads = 1 }.Workers();
        (string planned, long allocated) = workers.Run(workspace =>
        {
            Engine engine = name == "qz" ? new QzEngine(family)
                : name == "direct" ? new DirectEngine(family)
                : Planner.Plan(family, workers, workspace);
            var spectra = new ArcSpectra(6, 60) { Arc = new(0, 0, 6) };
            engine.Sweep(spectra, workspace);
            spectra.Arc = new(0, 100, 6);
            long before = GC.GetAllocatedBytesForCurrentThread();
            engine.Sweep(spectra, workspace);
            return (engine.Name, GC.GetAllocatedBytesForCurrentThread() - before);
        });
        Assert.Equal((name, 0), (planned, allocated));
    }

    [Fact]
    public void A_root_that_stays_double_sends_its_angles_to_qz_and_they_are_counted()
    {
        Sensitivity sensitivity = Problems.Relative(new MatrixPolynomial(Problems.Diagonal(1, 1, 2, 3), Problems.Identity(4)), "identity");
        var family = (Family)sensitivity.Model.Admissible.MaximalPerturbation(sensitivity.Eigensystem.Decomposition, 3, 0.1, 5);
        var spectra = new ArcSpectra(5, 4) { Arc = new(0, 0, 5) };
        Assert.Equal(5, new ComputeOptions().Workers().Run(workspace => new BandEngine(family).Sweep(spectra, workspace)));
        sensitivity.Eigensystem.Polynomial.Normalization.ToUser(spectra[0]);
        Assert.InRange(Truth.BackwardError(Truth.Perturbed(sensitivity, 3, 0.1, 0), spectra[0].ToArray()), 0, 1e-15);
    }

    [Fact]
    public void Streamed_spectra_come_in_order_and_equal_the_kept_ones()
    {
        Sensitivity sensitivity = Problems.Relative(Examples.Wing());
        PseudospectrumOptions options = new() { Around = [0, 1, 2, 3, 4, 5], Samples = 333, Threads = 3 };
        List<(int, int, Complex)> streamed = [];
        Pseudospectrum summary =
            sensitivity.Pseudospectrum(options with { OnSpectrum = (curve, sample, z) => streamed.Add((curve, sample, z[2])) });
        Assert.All(summary.Curves, curve => Assert.Empty(curve.Spectra));
        Assert.Equal(sensitivity.Pseudospectrum(options).Curves.SelectMany(
            (curve, c) => curve.Spectra.Select((z, k) => (c, k, z.Span[2]))), streamed);
    }

    [Theory]
    [InlineData(5, "full", "band")]
    [InlineData(5, "real+toeplitz", "band")]
    [InlineData(60, "symmetric", "partial-fractions")]
    [InlineData(60, "toeplitz", "direct")]
    public void A_random_sample_depends_on_the_seed_and_its_number_alone(int n, string structure, string engine)
    {
        Sensitivity sensitivity = Problems.Relative(Problems.Random(3, n, n > 10 ? 1 : 2), structure);
        Pseudospectrum few = sensitivity.RandomPseudospectrum(new() { Samples = 4, Seed = 7 });
        Complex[] sample = few.Curves[0].Spectra[3].ToArray();
        Assert.Equal(engine, few.Engine);
        Assert.Equal(sample, sensitivity.RandomPseudospectrum(new() { Samples = 9, Seed = 7, Threads = 1 }).Curves[0].Spectra[3].ToArray());
        Assert.NotEqual(sample, sensitivity.RandomPseudospectrum(new() { Samples = 4, Seed = 8 }).Curves[0].Spectra[3].ToArray());
        Pseudospectrum byQz = sensitivity.RandomPseudospectrum(new() { Samples = 4, Seed = 7, Engine = SweepEngine.Qz });
        Truth.AssertSameSpectrum(byQz.Curves[0].Spectra[3].ToArray(), sample, 1e-11);

        // Under relative weights the backward error of a point is the level of the pseudospectrum on which it lies.
        Assert.InRange(Truth.BackwardError(Problems.Arrays(sensitivity.Eigensystem.Polynomial), sample) / few.Epsilon, 1e-3, 1);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        List<double> shares = [];
        Problems.Relative(Examples.Wing()).Pseudospectrum(new() { Progress = new Reporter(shares.Add) });
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void Cancellation_stops_a_long_sweep()
    {
        using var source = new CancellationTokenSource();
        RandomOptions options =
            new() { Samples = 100_000_000, CancellationToken = source.Token, OnSpectrum = (_, _, _) => source.Cancel() };
        var stopped = Assert.ThrowsAny<OperationCanceledException>(() => Problems.Relative(Examples.Wing()).RandomPseudospectrum(options));
        Assert.Equal(source.Token, stopped.CancellationToken);
    }

    [Fact]
    public void An_exception_in_the_callback_ends_the_sweep_as_it_is()
    {
        RandomOptions options = new() { Samples = 100_000_000, Threads = 4, OnSpectrum = (_, _, _) => throw new IOException("full") };
        Assert.Throws<IOException>(() => Problems.Relative(Examples.Wing()).RandomPseudospectrum(options));
    }

    [Fact]
    public void A_perturbation_that_drowns_the_polynomial_is_named_as_the_cause() => Assert.Contains(
        "another epsilon", Assert.Throws<NumericalException>(
            () => Problems.Relative(Examples.Wing()).Pseudospectrum(new() { Epsilon = 1e50 })).Message);

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
