using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;

namespace LapackPseudo.Plotting.Panels;

/// <summary>Which parameter drives which mode: for each of the lowest modes, a bar for each parameter.</summary>
internal static class ParameterPanels
{
    /// <summary>More bars than this would be too thin to see, and more parameters than that have no colours of their own.</summary>
    private const int MostBars = 72, MostModes = 16, MostParameters = 6;

    public static IEnumerable<Panel> Draw(Subject subject, (int Width, int Height) size)
    {
        IReadOnlyList<ParameterRecord> parameters = subject.Result.Problem.Parameters;
        int[] shown = [.. Enumerable.Range(0, parameters.Count).OrderByDescending(p => Strength(subject, p)).Take(MostParameters).Order()];

        // A conjugate says nothing new of a mechanical model, and a mode that does not oscillate has no frequency to change.
        bool hasUpper = subject.IsMechanical && subject.Rows.Any(row => row.Value.Imaginary > 0);
        (int Index, EigenvalueRecord Row)[] modes = [.. subject.Rows.Index()
            .Where(each => each.Item.Derivatives is not null && (!hasUpper || each.Item.Value.Imaginary > 0))
            .Take(Math.Min(MostModes, MostBars / shown.Length))];
        string[] labels = Array.ConvertAll(modes, mode => Label(mode.Index, mode.Row, subject.IsMechanical));
        foreach (ParameterEffects effects in modes.Length > 0 ? ParameterEffects.Both(subject.IsMechanical) : [])
        {
            double[][] changes = Array.ConvertAll(modes, mode => effects.On(mode.Row, parameters) ?? new double[parameters.Count]);
            double[] all = [0, .. changes.SelectMany(row => shown.Select(p => row[p]))];
            (double from, double to) = Scale.Linear.Padded(all.Min(), all.Max(), 0.06);
            var panel = new Panel(
                $"Effect of one tolerance on the {effects.Name}",
                Ruler.Categories(subject.IsMechanical ? "mode, by its frequency in Hz" : "eigenvalue, by its index", labels, size.Width),
                Ruler.Linear("change", from, to, size.Height));
            double width = 0.8 / shown.Length;
            foreach ((int place, int p) in shown.Index())
            {
                panel.AddBars(
                    changes.Select((row, mode) => new Complex(mode - 0.4 + ((place + 0.5) * width), row[p])), width, Theme.Series(place),
                    Theme.Printable($"{Shortened(parameters[p].Name)} ± {Numerals.Rounded(parameters[p].Tolerance)}"));
            }

            if (shown.Length < parameters.Count)
            {
                panel.AddNote($"the {shown.Length} strongest of {parameters.Count} parameters");
            }

            yield return panel;
        }
    }

    private static string Label(int index, EigenvalueRecord row, bool mechanical) =>
        mechanical ? Numerals.Rounded(Vibration.Frequency(row.Value)) : $"{index}";

    private static string Shortened(string name) => name.Length > Subject.LongestName ? name[..Subject.LongestName] + "…" : name;

    /// <summary>The sum of its shares in the movements of the modes.</summary>
    private static double Strength(Subject subject, int p) => subject.Rows.Where(row => row.Derivatives is not null).Sum(row =>
    {
        double[] moves = [.. row.Derivatives!.Zip(subject.Result.Problem.Parameters, (slope, each) => slope.Magnitude * each.Tolerance)];
        return moves[p] > 0 ? moves[p] / moves.Sum() : 0;
    });
}
