using LapackPseudo.Cli.Shell;
using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>The readable summary. Of a sweep it keeps only the number of points and the box around them.</summary>
internal sealed class SummaryWriter(Terminal terminal) : ResultSink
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
        DescribeProblem(result.Problem);
        if (result.Spectrum is { } spectrum)
        {
            page.Line();
            EigenvalueTable.Write(page, result);
            page.Line();
            if (result is EigResult { Problem.Parameters.Count: > 0 })
            {
                ParameterTables.WriteEffects(page, result);
            }

            DescribeSensitivity(spectrum);
        }

        switch (result)
        {
            case SweepResult sweep:
                DescribeSweep(sweep);
                break;
            case GridResult grid:
                GridSummary.Write(page, grid);
                break;
            case DefectivityResult defectivity:
                SearchSummary.Write(page, defectivity);
                break;
            case StabilityResult stability:
                SearchSummary.Write(page, stability);
                break;
        }

        terminal.Print(page.ToString());
    }

    private static string Percent(double share) => Number(100 * share, "g4") + "%";

    private void DescribeProblem(ProblemRecord problem)
    {
        page.Fact("Polynomial", $"order {Count(problem.Order)}, degree {Count(problem.Degree)}");
        page.Fact("LAPACK", problem.Lapack);
        page.Line();
        List<string[]> rows = [["power", "weight", "structure", problem.Sources is null ? "" : "from"]];
        for (int power = 0; power <= problem.Degree; power++)
        {
            rows.Add(["z^" + Count(power), Number(problem.Weights[power]), problem.Structure[power], problem.Sources?[power] ?? ""]);
        }

        page.Table("lrll", rows);
        if (problem.Parameters.Count > 0)
        {
            page.Line();
            page.Table("lr", [["parameter", "tolerance"], .. problem.Parameters.Select(each => new[] { each.Name, Number(each.Tolerance) })]);
        }
    }

    private void DescribeSensitivity(SpectrumRecord spectrum)
    {
        string count = Count(spectrum.Eigenvalues.Count);
        page.Fact("Eigenvalues", spectrum.Selection is { } selection
            ? $"the {count} nearest to {Point(selection.Near)}, within {Number(selection.Radius)}, by the {selection.Solver} solver"
            : $"{count} finite, {Count(spectrum.InfiniteCount ?? 0)} infinite");
        page.Fact("Estimate", spectrum.Estimate is { } estimate
            ? $"eigenvalues {Count(estimate.First)} and {Count(estimate.Second)} meet first, " +
                $"at epsilon = {Number(estimate.Epsilon)} to first order"
            : "none: it takes two simple eigenvalues that the perturbations move");
        if (spectrum.BoundedBelow is { } bound)
        {
            string estimates = spectrum.BoundedBelowEstimates is [var plain, var structured]
                ? $" (estimated to first order: {Number(plain)}{(structured == plain ? "" : ", structured " + Number(structured))})"
                : "";
            page.Fact("Bounded", double.IsInfinity(bound) ? "at every epsilon"
                : bound == 0 ? "not assured at any epsilon: the leading coefficient is singular"
                : $"for epsilon < {Number(bound)}{estimates}");
        }
    }

    private void DescribeSweep(SweepResult sweep)
    {
        string samples = Count(sweep.Samples);
        string[] around = [.. sweep.Families.Select(curve => Count(curve.Eigenvalue ?? 0))];
        page.Line();
        page.Fact("Epsilon", Number(sweep.Epsilon));
        string steps = sweep.Problem.Parameters.Count > 0 ? "points on the edges of the box," : "angles";
        page.Fact("Sweep", (sweep, around.Length) switch
        {
            (RandomResult { Region: not null } random, _) => $"{samples} uniform samples of the box, seed {Count(random.Seed)}",
            (RandomResult random, _) => $"{samples} random perturbations, seed {Count(random.Seed)}",
            (_, 1) => $"{samples} {steps} around eigenvalue {around[0]}",
            (_, <= 8) => $"{samples} {steps} around each of eigenvalues {string.Join(", ", around)}",
            _ => $"{samples} {steps} around each of {Count(around.Length)} eigenvalues",
        });
        long spectra = (long)around.Length * sweep.Samples;
        page.Fact("Engine", $"{sweep.Engine!.Name}; QZ fallbacks: {Count(sweep.Engine.FallbackCount)} of {Count(spectra)} spectra");
        page.Fact("Points", points == 0
            ? "none are finite"
            : $"{Count(points)}, with re in [{Number(left)}, {Number(right)}] and im in [{Number(bottom)}, {Number(top)}]");
        if (sweep is RandomResult { Region: { } region, Unstable: { } unstable })
        {
            string scope = sweep.Spectrum?.Selection is null ? "" : ", and the selected modes alone";
            page.Fact("Unstable", $"{Percent(unstable.Share)} of the samples, for the {Regions.InWords(region)}{scope}; " +
                $"{Percent(unstable.Lower)} to {Percent(unstable.Upper)} of the box, with 95% confidence");
        }

        if (sweep is PseudospectrumResult { Boundary: { } boundary })
        {
            GridSummary.Write(page, boundary);
        }
    }
}
