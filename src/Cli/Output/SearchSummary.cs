using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>What <c>defectivity</c> and <c>stability</c> add to the summary. A bound is named as one.</summary>
internal static class SearchSummary
{
    private const string Digits = "g9";

    public static void Write(Page page, ResultRecord result)
    {
        bool structured = result.Structure.Where((_, power) => result.Weights[power] > 0).Any(name => name != "full");
        if (result.Stability is { } stability)
        {
            page.Line();
            string region = result.Region == SearchRecords.UnitDisk ? "unit disk" : "left half-plane";
            page.Fact("Stable", $"{(stability.Stable ? "yes" : "no")}, for the {region}");
            page.Fact("Radius", !stability.Stable ? "0"
                : structured ? $"at least {Number(stability.LowerBound, Digits)} (unstructured), at most {Number(stability.UpperBound, Digits)} (checked)"
                : $"{Number(stability.LowerBound, Digits)} (the global minimum)");
            if (stability.SetByInfinity)
            {
                page.Fact("Set by", "infinity");
            }

            DescribeWitness(page, result.Witness, "an");
        }
        else if (result.Witness is { } witness)
        {
            page.Line();
            page.Fact("Distance", witness.Epsilon == 0
                ? "0: the polynomial has a multiple eigenvalue already"
                : $"at most {Number(witness.Epsilon, Digits)} (a checked upper bound)");
            DescribeWitness(page, witness, "a multiple");
        }

        if (result.Extent is { } extent)
        {
            string bound = structured ? " (unstructured, so upper bounds)" : "";
            page.Fact("Extent", $"at epsilon = {Number(result.Epsilon)}, " + (double.IsFinite(extent.Radius)
                ? $"pseudospectral abscissa {Number(extent.Abscissa, Digits)} and radius {Number(extent.Radius, Digits)}{bound}"
                : "the unstructured pseudospectrum is unbounded"));
        }
    }

    private static void DescribeWitness(Page page, WitnessRecord? witness, string kind)
    {
        if (witness is not null)
        {
            string where = witness.Point is { } point ? Point(point) : "infinity";
            page.Fact("Witness", $"epsilon = {Number(witness.Epsilon, Digits)} gives {kind} eigenvalue at {where}");
        }
    }
}
