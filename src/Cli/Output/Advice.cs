using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>Notes on a result that is right, but is probably not about the modes that its user cares for.</summary>
internal static class Advice
{
    /// <summary>Some hundred roundings of the coefficients, as assembling and exporting a model leaves.</summary>
    private const double RoundingLevel = 1e-13;

    /// <summary>A mesh resolves only a small share of its modes. With fewer than these below it, a pair may still be physical.</summary>
    private const int FewestBelow = 50;

    private const double LeastShareBelow = 0.25;

    /// <summary>Three conjugate pairs in one cell are more than a grid can tell apart.</summary>
    private const int FewestUnresolved = 6;

    /// <param name="result">The result, or the head of a sweep.</param>
    /// <param name="polynomial">Without it the weights are taken to be the norms of the coefficients, as by default.</param>
    public static IEnumerable<string> On(ResultRecord result, MatrixPolynomial? polynomial)
    {
        if (result is GridResult { Spectrum.Selection: null } grid && grid.IsMechanical()
            && CountUnresolved(grid) is >= FewestUnresolved and var hidden)
        {
            yield return $"The grid is too coarse for the lowest modes: {Count(hidden)} eigenvalues lie within a cell of the origin. " +
                "--near 0 selects them, and places the box around them.";
        }

        if (result is GridResult or StabilityResult || result.Problem.Parameters.Count > 0 || result.Spectrum is not { Estimate: { } pair } spectrum)
        {
            yield break;
        }

        bool usesEstimate = result is not SweepResult sweep || sweep.Epsilon == pair.Epsilon;
        if (usesEstimate && result is not DefectivityResult && IsRounding(pair.Epsilon, result.Problem.Weights, polynomial))
        {
            yield return $"The estimate, which is the default epsilon, is {Number(pair.Epsilon, "g3")}: " +
                "a change at the level of the coefficients' rounding errors. " +
                $"Select {(spectrum.Selection is null ? "the modes that matter" : "other modes")} with --near Z, or sweep with --epsilon E.";
        }

        bool followsPair = usesEstimate
            || (result is PseudospectrumResult { Curves: var curves } && curves.Any(c => c.Eigenvalue == pair.First));
        double lower = Math.Min(spectrum.Eigenvalues[pair.First].Value.Magnitude, spectrum.Eigenvalues[pair.Second].Value.Magnitude);
        int count = spectrum.Eigenvalues.Count, below = spectrum.Eigenvalues.Count(row => row.Value.Magnitude < lower);
        if (followsPair && spectrum.Selection is null && below >= Math.Max(FewestBelow, LeastShareBelow * count) && result.IsMechanical())
        {
            yield return $"The most sensitive pair lies above {Count(below)} of the {Count(count)} eigenvalues, " +
                "where the modes of a mesh are seldom those of the structure. " +
                "--near 0 selects the lowest, and --near 250Hz those around 250 Hz.";
        }
    }

    private static int CountUnresolved(GridResult result)
    {
        IReadOnlyList<double> y = result.Grid.Y;
        double cell = y[0] < 0 && y[^1] > 0 ? y[1] - y[0] : 0;
        return result.Spectrum!.Eigenvalues.Count(row => !row.IsZero() && Vibration.Oscillates(row.Value) && row.Value.Magnitude < cell);
    }

    /// <summary>Whether εω_j is a rounding error of A_j for every j. Any change of a zero coefficient is more.</summary>
    private static bool IsRounding(double epsilon, IReadOnlyList<double> weights, MatrixPolynomial? polynomial) =>
        weights.Index().All(weight => epsilon * weight.Item <= RoundingLevel * (polynomial?.Norm(weight.Index) ?? weight.Item));
}
