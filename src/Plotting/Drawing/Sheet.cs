using ScottPlot;
using SkiaSharp;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>Rows of panels of one size, under a title and above a shared legend, which therefore hides no data.</summary>
internal sealed class Sheet : IDisposable
{
    private const int Margin = 10;
    private readonly Plot legendOwner = new();
    private readonly int top;
    private readonly int legendTop;

    public Sheet(IReadOnlyList<Panel[]> rows, string? title)
    {
        Rows = rows;
        var items = rows.SelectMany(row => row).SelectMany(panel => panel.Legend)
            .DistinctBy(item => (item.LabelText, item.MarkerColor, item.LineColor)).OrderBy(Rank).ToList();
        float widestItem = items.Select(item => Theme.Measure(item.LabelText, Theme.LegendSize)).DefaultIfEmpty().Max();
        Width = Math.Max(PanelsWidth, (int)widestItem + 80);
        Title = string.IsNullOrWhiteSpace(title) ? null : new Title(title, Width);
        top = Title is null ? 0 : Title.Height;
        legendTop = top + (rows.Count * rows[0][0].OuterHeight);

        foreach (var item in items)
        {
            Theme.Apply(item.LabelStyle, Theme.LegendSize);
            item.LabelStyle.OffsetY = 3;
        }

        Legend.ManualItems = items;
        Legend.Orientation = Orientation.Horizontal;
        Legend.TightHorizontalWrapping = true;
        Legend.InterItemPadding = new PixelPadding(0, 18, 5, 0);
        Legend.Margin = new PixelPadding(0);
        Legend.OutlineWidth = 0;
        Legend.BackgroundColor = Legend.ShadowColor = Colors.Transparent;
        using var paint = Paint.NewDisposablePaint();
        float legendHeight = items.Count == 0 ? 0 : Legend.GetLayout(new(Width - (2 * Margin), 1e4f), paint).LegendRect.Height;
        Height = legendTop + (int)legendHeight + Margin;
    }

    public IReadOnlyList<Panel[]> Rows { get; }

    public Legend Legend => legendOwner.Legend;

    public Title? Title { get; }

    public int Width { get; }

    public int Height { get; }

    private int PanelsWidth => Rows.Max(row => row.Sum(panel => panel.OuterWidth));

    /// <summary>Draws all but the title, which each format writes in its own way.</summary>
    public void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        foreach (var (r, row) in Rows.Index())
        {
            foreach (var (c, panel) in row.Index())
            {
                panel.Draw(canvas, ((Width - PanelsWidth) / 2) + (c * panel.OuterWidth), top + (r * panel.OuterHeight));
            }
        }

        if (Legend.ManualItems.Count > 0)
        {
            DrawLegend(canvas);
        }
    }

    public void Dispose()
    {
        legendOwner.Dispose();
        foreach (var panel in Rows.SelectMany(row => row))
        {
            panel.Dispose();
        }
    }

    /// <summary>In SVG, Skia dashes only paths, and ScottPlot's samples of lines are none. So those are drawn here.</summary>
    private void DrawLegend(SKCanvas canvas)
    {
        using var paint = Paint.NewDisposablePaint();
        var room = new PixelRect(Margin, Width - Margin, Height, legendTop);
        var layout = Legend.GetLayout(room.Size, paint);
        var placed = layout.LegendRect.AlignedInside(room, Alignment.UpperCenter);
        var samples = layout.LegendItems.Zip(layout.SymbolRects, (item, rect) => (Item: item, Rect: rect, Style: item.LineStyle))
            .Where(sample => sample.Style.Width > 0).ToList();

        samples.ForEach(sample => sample.Item.LineStyle = LineStyle.None);
        Legend.Render(canvas, paint, room, Alignment.UpperCenter);
        foreach (var (item, rect, style) in samples)
        {
            var at = rect.WithOffset(new PixelOffset(placed.Left, placed.Top));

            // Skia would take a path of two points for a line.
            ScottPlot.Drawing.DrawLines(canvas, paint, [at.LeftCenter, at.Center, at.RightCenter], style);
            item.LineStyle = style;
        }
    }

    /// <summary>The legend lists the coloured series, then eigenvalues and marks, then lines, then notes.</summary>
    private static int Rank(LegendItem item) => item.MarkerShape == MarkerShape.None
        ? (item.LineWidth > 0 ? 2 : 3)
        : (item.MarkerColor == Theme.Ink || item.MarkerColor == Theme.Accent ? 1 : 0);
}
