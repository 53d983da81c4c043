using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>What <c>defectivity</c> and <c>stability</c> add to the summary. A bound is named as one.</summary>
internal static class SearchSummary
{
    private const string Digits = "g9";

    public static void Write(Page page, DefectivityResult result)
    {
        page.Line();
        page.Fact("Distance", result.Witness.Epsilon == 0
            ? "0: the polynomial has a multiple eigenvalue already"
            : $"at most {Number(result.Witness.Epsilon, Digits)} (a checked upper bound)");
        DescribeWitness(page, result, "a multiple");
        DescribeScope(page, result);
    }

    public static void Write(Page page, StabilityResult result)
    {
        bool structured = result.Problem.Structure.Where((_, power) => result.Problem.Weights[power] > 0).Any(name => name != "full");
        RadiusRecord radius = result.Radius!;
        page.Line();
        bool selected = result.Spectrum?.Selection is not null;
        page.Fact("Stable", $"{(radius.Stable ? "yes" : "no")}, for the {Regions.InWords(result.Region)}");
        page.Fact("Radius", !radius.Stable ? "0"
            : selected ? $"at most {Number(radius.UpperBound, Digits)} (checked; the least that was found from the selected modes)"
            : result.Problem.Parameters.Count > 0 ? OfParameters(radius)
            : structured ? $"at least {Number(radius.LowerBound, Digits)} (unstructured), at most {Number(radius.UpperBound, Digits)} (checked)"
            : $"{Number(radius.LowerBound, Digits)} (the global minimum)");
        if (radius.SetByInfinity)
        {
            page.Fact("Set by", "infinity");
        }

        DescribeWitness(page, result, "an");
        if (result.Extent is { } extent)
        {
            string bound = structured ? " (unstructured, so upper bounds)" : "";
            page.Fact("Extent", $"at epsilon = {Number(extent.Epsilon)}, " + (double.IsFinite(extent.Radius)
                ? $"pseudospectral {Describe(extent, result.Region)}{bound}"
                : "the unstructured pseudospectrum is unbounded"));
        }

        DescribeScope(page, result);
    }

    private static string OfParameters(RadiusRecord radius) => radius.LowerBound == radius.UpperBound
        ? $"{Number(radius.UpperBound, Digits)} times the tolerances (the global minimum)"
        : $"at least {Number(radius.LowerBound, Digits)}, at most {Number(radius.UpperBound, Digits)} (checked) times the tolerances";

    /// <summary>The number that decides on stability comes first.</summary>
    private static string Describe(ExtentRecord extent, string region)
    {
        (string abscissa, string radius) = ($"abscissa {Number(extent.Abscissa, Digits)}", $"radius {Number(extent.Radius, Digits)}");
        return region switch
        {
            StabilityResult.UnitDisk => $"{radius} (the largest |z|) and {abscissa}",
            StabilityResult.UpperHalfPlane => $"{abscissa} (the largest -Im z) and {radius}",
            StabilityResult.LowerHalfPlane => $"{abscissa} (the largest Im z) and {radius}",
            _ => $"{abscissa} and {radius}",
        };
    }

    private static void DescribeWitness(Page page, ResultRecord result, string kind)
    {
        if (result.AnyWitness is { } witness)
        {
            string where = witness.Point is { } point ? Point(point) : "infinity";
            string hertz = witness.Point is { } z && Vibration.Oscillates(z) && result.IsMechanical()
                ? $" ({Number(Vibration.Frequency(z))} Hz)"
                : "";
            page.Fact("Witness", $"epsilon = {Number(witness.Epsilon, Digits)} gives {kind} eigenvalue at {where}{hertz}");
            ParameterTables.WriteValues(page, result.Problem.Parameters, witness.ParameterValues);
        }
    }

    private static void DescribeScope(Page page, ResultRecord result)
    {
        if (result.Spectrum?.Selection is not null)
        {
            page.Fact("Covers", "the selected modes alone; the others were not examined");
        }
    }
}
