namespace LapackPseudo.Tests.Searches;

public sealed class SearchOptionsTests
{
    private readonly Sensitivity sensitivity = Problems.Relative(Witnesses.Stable(5, 4, 2, true, StableRegion.LeftHalfPlane), "toeplitz");

    [Fact]
    public void The_threads_do_not_change_a_bit()
    {
        Assert.Equal(Bits(1), Bits(3));

        Complex[] Bits(int threads) =>
        [
            .. ((Witness[])[sensitivity.Defectivity(new() { Threads = threads }).Witness, sensitivity.Stability(options: new() { Threads = threads }).Witness!])
                .SelectMany(witness => witness.Perturbation(1).Cast<Complex>().Append(witness.Epsilon).Append(witness.Point ?? 0)),
        ];
    }

    [Fact]
    public void The_managed_fallback_gives_the_same_bounds()
    {
        var managed = new ComputeOptions { Lapack = LapackLibrary.Load("managed") };
        Assert.Equal(sensitivity.Defectivity().UpperBound, sensitivity.Defectivity(managed).UpperBound, 1e-8);
        Assert.Equal(sensitivity.Stability().LowerBound, sensitivity.Stability(options: managed).LowerBound, 1e-10);
    }

    [Fact]
    public void Progress_rises_to_1_and_a_search_can_be_cancelled_on_the_way()
    {
        List<double> shares = [];
        sensitivity.Stability(options: new() { Progress = new Listener(shares.Add) });
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);

        using var stop = new CancellationTokenSource();
        var options = new ComputeOptions { CancellationToken = stop.Token, Progress = new Listener(_ => stop.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => sensitivity.Defectivity(options));
        Assert.ThrowsAny<OperationCanceledException>(() => sensitivity.PseudospectralAbscissa(1e-3, options));
    }

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
