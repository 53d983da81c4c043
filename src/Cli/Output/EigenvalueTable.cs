using LapackPseudo.Results;
using static LapackPseudo.Cli.Output.Page;

namespace LapackPseudo.Cli.Output;

/// <summary>The summary's table of a <see cref="Listing"/>. A column that has nothing to say is left out.</summary>
internal static class EigenvalueTable
{
    private const int FrequencyDigits = 7, DampingDigits = 4;

    public static void Write(Page page, ResultRecord result)
    {
        bool mechanical = result.IsMechanical(), hasParameters = result.Problem.Parameters.Count > 0;
        (List<Mode> modes, int omitted, string rest) = Listing.Of(result, mechanical);
        Mode? critical = Listing.Critical(modes, result);

        // The bound gets a column only where it explains why digits are missing.
        bool isCut = modes.Exists(mode => RightDigits.IsCut(mode.Row.Value, mode.Row.ErrorBound ?? 0));
        List<Column> columns =
        [
            new("#", 'r', true, mode => Indices(mode.Indices)),
            new("Hz", 'r', mechanical, mode => Frequency(mode.Row)),
            new("damping ratio", 'r', mechanical, mode => DampingRatio(mode.Row)),
            new("eigenvalue", 'l', true, Value),
            new("multiplicity", 'r', modes.Exists(mode => mode.Multiplicity > 1), mode => Count(mode.Multiplicity)),
            new("condition", 'r', !hasParameters, mode => Number(mode.Row.Condition)),
            new(hasParameters ? "movement" : "structured", 'r', result.Problem.IsStructured, mode => Number(mode.Row.StructuredCondition)),
            new("backward error", 'r', true, mode => Number(mode.Row.BackwardError, "0.0e+00")),
            new("error bound", 'r', isCut, mode => Number(mode.Row.ErrorBound, "0.0e+00")),
            new("", 'l', true, mode => string.Join(", ", Remarks(mode, result, mode == critical).OfType<string>())),
        ];
        columns.RemoveAll(column => !column.IsShown);
        List<string[]> cells = modes.ConvertAll(mode => columns.Select(column => column.Cell(mode)).ToArray());
        page.Table(string.Concat(columns.Select(column => column.Side)), [[.. columns.Select(column => column.Heading)], .. cells]);
        if (omitted > 0)
        {
            page.Line($"  and {Count(omitted)} more {rest}; --json or --out FILE gives them all");
        }

        Explain(RightDigits.WithinBound, "is within the error bound of 0, so its sign is not known");
        Explain(RightDigits.Unknown, "stands where not even the first digit is known; --json gives the value as it was computed");

        void Explain(string sign, string meaning)
        {
            if (cells.Exists(row => Array.Exists(row, cell => cell.Contains(sign, StringComparison.Ordinal))))
            {
                page.Line($"  {sign} {meaning}");
            }
        }
    }

    private static string Indices(int[] indices) => indices.Length > 2 && indices[^1] - indices[0] == indices.Length - 1
        ? $"{Count(indices[0])}-{Count(indices[^1])}"
        : string.Join(',', indices.Select(index => Count(index)));

    private static string Value(Mode mode)
    {
        string value = RightDigits.Of(mode.Row.Value, mode.Row.ErrorBound ?? 0);
        return (value.StartsWith('-') ? "" : " ") + (mode.IsPair ? value.Replace(" + ", " +- ", StringComparison.Ordinal) : value);
    }

    private static string Frequency(EigenvalueRecord row) => row.Value.Imaginary == 0
        ? "0"
        : RightDigits.Of(Vibration.Frequency(row.Value), (row.ErrorBound ?? 0) / Math.Tau, FrequencyDigits);

    /// <summary>An error δ in λ turns it by at most δ/|λ| to first order, and the cosine of its angle changes by no more.</summary>
    private static string DampingRatio(EigenvalueRecord row) =>
        row.DampingRatio() is { } ratio ? RightDigits.Of(ratio, (row.ErrorBound ?? 0) / row.Value.Magnitude, DampingDigits) : "-";

    private static string?[] Remarks(Mode mode, ResultRecord result, bool isCritical) =>
    [
        result is not StabilityResult { Region: var region } ? null
            : mode.Row.IsOutside(region) ? "unstable"
            : mode.Row.IsMarginal(region) ? "marginal" : null,
        isCritical ? "nearest to the witness" : null,
        mode.IsIn(result.Spectrum!.Estimate) ? "most sensitive pair" : null,
        mode.Row is { Simple: false, Condition: null } ? "not simple" : null,
    ];

    private sealed record Column(string Heading, char Side, bool IsShown, Func<Mode, string> Cell);
}
