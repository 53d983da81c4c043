using LapackPseudo.Cli.Shell;
using LapackPseudo.Formats.Writing;
using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>The readable summary. Of a sweep it keeps only the number of points and the box around them.</summary>
internal sealed class SummaryWriter(Terminal terminal) : ResultWriter
{
    private readonly Page page = new();
    private double left = double.PositiveInfinity, right = double.NegativeInfinity;
    private double bottom = double.PositiveInfinity, top = double.NegativeInfinity;
    private long points;

    public override void Begin(ResultRecord head)
    {
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        points += spectrum.Length;
        foreach (Complex z in spectrum)
        {
            if (z.Real < left || z.Real > right || z.Imaginary < bottom || z.Imaginary > top)
            {
                (left, right) = (Math.Min(left, z.Real), Math.Max(right, z.Real));
                (bottom, top) = (Math.Min(bottom, z.Imaginary), Math.Max(top, z.Imaginary));
            }
        }
    }

    public override void End(ResultRecord result)
    {
        DescribeProblem(result);
        if (result.Eigenvalues is { } eigenvalues)
        {
            page.Line();
            EigenvalueTable.Write(page, result, eigenvalues);
            page.Line();
            DescribeSensitivity(result, eigenvalues);
        }

        if (result.SpectrumSetCount > 0)
        {
            page.Line();
            DescribeSweep(result);
        }

        if (result.Grid is { } grid)
        {
            page.Line();
            GridSummary.Write(page, result, grid);
        }

        SearchSummary.Write(page, result);
        terminal.Print(page.ToString());
    }

    private void DescribeProblem(ResultRecord result)
    {
        page.Fact("Polynomial", $"order {Count(result.Order)}, degree {Count(result.Degree)}");
        page.Fact("LAPACK", result.Lapack);
        page.Line();
        List<string[]> rows = [["power", "weight", "structure", result.Sources is null ? "" : "from"]];
        for (int power = 0; power <= result.Degree; power++)
        {
            rows.Add(["z^" + Count(power), Number(result.Weights[power]), result.Structure[power], result.Sources?[power] ?? ""]);
        }

        page.Table("lrll", rows);
    }

    private void DescribeSensitivity(ResultRecord result, IReadOnlyList<EigenvalueRecord> eigenvalues)
    {
        page.Fact("Eigenvalues", $"{Count(eigenvalues.Count)} finite, {Count(result.InfiniteCount ?? 0)} infinite");
        page.Fact("Estimate", result.Estimate is { } estimate
            ? $"eigenvalues {Count(estimate.First)} and {Count(estimate.Second)} meet first, " +
                $"at epsilon = {Number(estimate.Epsilon)} to first order"
            : "none: it takes two simple eigenvalues that the perturbations move");
        if (result.BoundedBelow is { } bound)
        {
            string estimates = result.BoundedBelowEstimates is [var plain, var structured]
                ? $" (estimated to first order: {Number(plain)}{(structured == plain ? "" : ", structured " + Number(structured))})"
                : "";
            page.Fact("Bounded", double.IsInfinity(bound) ? "at every epsilon"
                : bound == 0 ? "not assured at any epsilon: the leading coefficient is singular"
                : $"for epsilon < {Number(bound)}{estimates}");
        }
    }

    private void DescribeSweep(ResultRecord result)
    {
        string samples = Count(result.Samples ?? 0);
        page.Fact("Epsilon", Number(result.Epsilon));
        page.Fact("Sweep", result.Curves switch
        {
            null => $"{samples} random perturbations, seed {Count(result.Seed ?? 0)}",
            [var only] => $"{samples} angles around eigenvalue {Count(only.Eigenvalue)}",
            { Count: <= 8 } some =>
                $"{samples} angles around each of eigenvalues {string.Join(", ", some.Select(curve => Count(curve.Eigenvalue)))}",
            var many => $"{samples} angles around each of {Count(many.Count)} eigenvalues",
        });
        long spectra = (long)result.SpectrumSetCount * (result.Samples ?? 0);
        page.Fact("Engine", $"{result.Engine}; QZ fallbacks: {Count(result.FallbackCount ?? 0)} of {Count(spectra)} spectra");
        page.Fact("Points", points == 0
            ? "none are finite"
            : $"{Count(points)}, with re in [{Number(left)}, {Number(right)}] and im in [{Number(bottom)}, {Number(top)}]");
    }
}
