using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;
using ScottPlot;
using ScottPlot.Plottables;

namespace LapackPseudo.Plotting.Panels;

/// <summary>The level curves σ_min(P(z)) / ω(|z|) = ε of a grid.</summary>
internal static class Contours
{
    private const float LabelSize = 11;

    // Under a zoom that makes a cell wider than this, straight pieces would misplace the boundary.
    private const double WidestZoomedCell = 45;

    /// <summary>Draws a grid's levels, in shades of their own unless a colour is given.</summary>
    public static void Draw(Panel panel, Subject subject, GridRecord grid, Color? color, bool isZoom)
    {
        double[] x = [.. grid.X.Select(panel.X.Locate)], y = [.. grid.Y.Select(panel.Y.Locate)];
        if (x.Length < 2 || y.Length < 2 || (isZoom && Math.Max(x[1] - x[0], y[1] - y[0]) > WidestZoomedCell))
        {
            return;
        }

        double[] levels = [.. grid.Levels.Distinct().Order()];
        bool isBackdrop = subject.Families.Count > 0;
        var labels = new List<(string Text, Color Color, Coordinates[] Line)>();
        var lines = Trace(x, y, grid.Values.Span, levels);
        foreach (var (k, level) in levels.Index())
        {
            var shade = isBackdrop ? Theme.Guide : color ?? new ScottPlot.Colormaps.Viridis().GetColor(0.72 * k / Math.Max(levels.Length - 1, 1));
            string text = Numerals.Rounded(level);
            foreach (var line in lines[level])
            {
                panel.AddLine(line, new LineStyle(1.4f, shade), isBackdrop ? $"exact boundary{(subject.IsStructured ? " (unstructured)" : "")}" : $"ε = {text}");
                labels.Add((text, shade, line));
            }

            if (!lines[level].Any() && !isZoom)
            {
                panel.AddNote($"the grid shows no contour at ε = {text}");
            }
        }

        // A contour that ends inside the panel ends at the edge of the grid.
        if (labels.Exists(l => l.Line[0].Distance(l.Line[^1]) > 1e-6 && (panel.Shows(l.Line[0], 2) || panel.Shows(l.Line[^1], 2))))
        {
            panel.AddLine([.. Framing.Extent(grid).Outline.Select(panel.Locate)], new(1, Theme.Guide, LinePattern.Dotted), "edge of the grid");
        }

        if (!isBackdrop)
        {
            Label(panel, labels, [.. subject.Eigenvalues.Select(panel.Locate)]);
        }
    }

    /// <summary>The lines of each level, by marching squares; a closed line ends with its first point.</summary>
    public static ILookup<double, Coordinates[]> Trace(double[] x, double[] y, ReadOnlySpan<double> values, double[] levels)
    {
        var nodes = new Coordinates3d[y.Length, x.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // The value is infinite where ω(|z|) = 0.
            var (row, column) = Math.DivRem(i, x.Length);
            nodes[row, column] = new(x[column], y[row], double.IsFinite(values[i]) ? values[i] : 1e300);
        }

        var tracer = new ContourLines { ContourLineLevels = levels };
        tracer.Update(nodes);
        return (tracer.Lines ?? []).Where(line => line.Path.Points.Length > 1).ToLookup(line => line.Z, line => line.Path.Points);
    }

    /// <summary>Labels each line that is long enough, where it is straight and far from eigenvalues and other labels.</summary>
    private static void Label(Panel panel, List<(string Text, Color Color, Coordinates[] Line)> lines, Coordinates[] eigenvalues)
    {
        var placed = new List<(Coordinates At, double Half)>();
        foreach (var (text, color, line) in lines)
        {
            double half = (Theme.Measure(text, LabelSize) / 2) + 2;
            if (line.Zip(line.Skip(1), (a, b) => a.Distance(b)).Sum() < 8 * half)
            {
                continue;
            }

            var (best, direction, bestScore) = (Coordinates.NaN, 0.0, double.NegativeInfinity);
            for (int i = 0; i < line.Length; i += 1 + (line.Length / 100))
            {
                var at = line[i];
                int before = Array.FindLastIndex(line, i, p => p.Distance(at) >= half);
                int after = Array.FindIndex(line, i, p => p.Distance(at) >= half);
                if (before < 0 || after < 0 || !panel.Shows(at, half + 4) || placed.Exists(p => p.At.Distance(at) < p.Half + half + 4))
                {
                    continue;
                }

                var (a, b) = (line[before], line[after]);
                double clearance = eigenvalues.Select(at.Distance).Append(30).Min();
                double straightness = a.Distance(b) / (a.Distance(at) + at.Distance(b)), slope = Math.Atan((b.Y - a.Y) / (b.X - a.X));
                double score = (20 * straightness) + (clearance / 10) - (0.5 * Math.Abs(slope));
                (best, direction, bestScore) = clearance > 10 && score > bestScore ? (at, slope, score) : (best, direction, bestScore);
            }

            if (double.IsFinite(bestScore))
            {
                placed.Add((best, half));
                panel.AddText(text, best, LabelSize, color.Darken(0.25), (float)double.RadiansToDegrees(-direction));
            }
        }
    }
}
