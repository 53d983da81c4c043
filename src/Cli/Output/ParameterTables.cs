using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>What parameters add to the summary.</summary>
internal static class ParameterTables
{
    /// <summary>With more parameters than this, only the strongest get a column.</summary>
    private const int MostColumns = 8;

    /// <summary>Which parameter drives which of the listed modes. Each copy of a multiple mode has a row, as it may go its own way.</summary>
    public static void WriteEffects(Page page, ResultRecord result)
    {
        bool mechanical = result.IsMechanical();
        (IReadOnlyList<EigenvalueRecord> rows, IReadOnlyList<ParameterRecord> parameters) = (result.Spectrum!.Eigenvalues, result.Problem.Parameters);
        int[] listed = [.. Listing.Of(result, mechanical).Modes
            .SelectMany(mode => mode.Indices.Where(k => !mode.IsPair || rows[k].Value.Imaginary > 0))];
        foreach (ParameterEffects effects in ParameterEffects.Both(mechanical))
        {
            double[]?[] changes = Array.ConvertAll(listed, k => effects.On(rows[k], parameters));
            int[] shown = [.. Enumerable.Range(0, parameters.Count)
                .OrderByDescending(p => changes.Sum(row => Weight(row, p))).Take(MostColumns).Order()];
            page.Line($"Change of the {effects.Name} if a parameter rises by its tolerance, to first order");
            page.Table($"r{(mechanical ? "r" : "")}{new string('r', shown.Length)}l",
            [
                ["#", .. IfMechanical("Hz"), .. shown.Select(p => parameters[p].Name), "driven by"],
                .. listed.Zip(changes, (k, row) => (string[])
                [
                    Count(k), .. IfMechanical(Number(Vibration.Frequency(rows[k].Value))), .. shown.Select(p => Number(row?[p], "g4")),
                    Driver(row),
                ]),
            ]);
            if (shown.Length < parameters.Count)
            {
                page.Line($"  and {Count(parameters.Count - shown.Length)} weaker parameters; --json or --out FILE gives all derivatives");
            }

            page.Line();
        }

        string Driver(double[]? row) =>
            row?.Index().MaxBy(each => Math.Abs(each.Item)) is (int strongest, not 0) ? parameters[strongest].Name : "-";

        string[] IfMechanical(string cell) => mechanical ? [cell] : [];
    }

    /// <summary>Those of a witness.</summary>
    public static void WriteValues(Page page, IReadOnlyList<ParameterRecord> parameters, IReadOnlyList<double> values)
    {
        if (values.Count > 0)
        {
            page.Table("lrr",
            [
                ["parameter", "departs by", "in tolerances"],
                .. parameters.Zip(values, (each, value) => new[] { each.Name, Number(value, "g9"), Number(value / each.Tolerance) }),
            ]);
        }
    }

    /// <summary>The share of one parameter in the change of a mode.</summary>
    private static double Weight(double[]? changes, int parameter) =>
        changes is null || changes[parameter] == 0 ? 0 : Math.Abs(changes[parameter]) / changes.Sum(Math.Abs);
}
