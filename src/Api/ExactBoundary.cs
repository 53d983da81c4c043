using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>
/// The exact pseudospectrum at the ε of a sweep. While the spectra stream by, it follows the eigenvalue of each curve,
/// to learn where the grid must be fine and how near the curves come to the boundary.
/// </summary>
internal sealed class ExactBoundary(SweepJob sweep)
{
    private const int MostFollowed = 2000;
    private const int FinePoints = 101;

    private readonly int stride = (int)((((long)sweep.CurveCount * sweep.Options.Samples) + MostFollowed - 1) / MostFollowed);
    private readonly List<(int Eigenvalue, Complex Point)> followed = [];

    private Sensitivity Sensitivity => sweep.Sensitivity;

    /// <summary>Keeps the point that is nearest to λ − εκe^{iθ}, where first-order theory sends λ.</summary>
    public void Observe(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        if (sample % stride != 0 || spectrum.IsEmpty)
        {
            return;
        }

        int k = sweep.Eigenvalues[curve];
        double reach = sweep.Epsilon * Sensitivity.StructuredConditionNumbers[k]!.Value;
        Complex expected =
            Sensitivity.Eigensystem.Values[k] - Complex.FromPolarCoordinates(reach, 2 * Math.PI * sample / sweep.Options.Samples);
        followed.Add((k, spectrum.ToArray().MinBy(z => (z - expected).Abs())));
    }

    /// <summary>Adds the grid to the record of the finished sweep; and the nearness, unless a structure or rounding voids it.</summary>
    public ResultRecord AddTo(ResultRecord record)
    {
        (SweepOptions given, PerturbationModel model) = (sweep.Options, Sensitivity.Model);
        var job = new GridJob(model, GridOptions.From(given) with { Levels = [sweep.Epsilon] }, Sensitivity.Eigensystem, Refine);
        PseudospectrumGrid grid = job.Run();
        double[] ratios = model.Admissible.IsUnstructured && sweep.Epsilon > 10 * job.Noise
            ? [.. job.ValuesAt([.. followed.Select(each => each.Point)]).Select(g => g / sweep.Epsilon).Where(double.IsFinite).Order()]
            : [];
        return record with
        {
            Grid = grid.ToGridRecord(),
            Nearness = ratios.Length > 0 ? [ratios[0], ratios[ratios.Length / 2], ratios[^1]] : null,
            Warnings = [.. record.Warnings, .. grid.Warnings],
        };
    }

    /// <summary>
    /// Puts a fine mesh where a figure zooms in: around the pair, and around the first of the two if that is much smaller.
    /// </summary>
    private (double[] X, double[] Y) Refine(double[] x, double[] y)
    {
        int[] pair = Sensitivity.MostSensitivePair is { } p && sweep.Eigenvalues.Contains(p.First) && sweep.Eigenvalues.Contains(p.Second)
            ? [p.First, p.Second]
            : [.. sweep.Eigenvalues.Take(2)];
        double widest = 0.7 * FinePoints * Math.Min(x[1] - x[0], y[1] - y[0]);
        foreach (int[] focus in new[] { pair, pair[..1] })
        {
            Window seen = Window.Around([
                .. focus.Select(k => Sensitivity.Eigensystem.Values[k]),
                .. followed.Where(each => focus.Contains(each.Eigenvalue)).Select(each => each.Point)]);
            Window fine = seen.Shaped(1).Padded(0.6 * seen.Size);
            if (fine.Size < widest && fine.Size > 1e-13 * fine.Reach)
            {
                (x, y, widest) = (Merge(x, fine.Left, fine.Right), Merge(y, fine.Bottom, fine.Top), fine.Size / 8);
            }
        }

        return (x, y);
    }

    private static double[] Merge(double[] coarse, double from, double to) =>
        [.. coarse.Where(each => each < from), .. Window.Axis(from, to, FinePoints), .. coarse.Where(each => each > to)];
}
