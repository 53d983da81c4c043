using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>
/// One pair of axes. ScottPlot is given positions, in units from the lower left corner, and never the data's own values:
/// so a view of width 1e-7 or 1e120 is drawn like any other.
/// </summary>
internal sealed class Panel : IDisposable
{
    private static readonly PixelPadding Padding = new(left: 80, right: 24, bottom: 56, top: 38);
    private readonly Plot plot = new();

    public Panel(string heading, Ruler x, Ruler y)
    {
        (Heading, X, Y) = (heading, x, y);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        plot.Legend.IsVisible = false;
        plot.Layout.Fixed(Padding);
        plot.Axes.SetLimits(0, x.Length, 0, y.Length);
        foreach (var (axis, ruler) in new (IAxis, Ruler)[] { (plot.Axes.Bottom, x), (plot.Axes.Left, y) })
        {
            axis.TickGenerator = new NumericManual([.. ruler.Ticks]);
            Theme.Apply(axis.TickLabelStyle, Theme.TickSize);
        }

        (plot.Axes.Left.TickLabelStyle.OffsetX, plot.Axes.Left.TickLabelStyle.OffsetY) = (-1, 3);
        plot.Axes.Bottom.TickLabelStyle.OffsetY = 3;
    }

    public string Heading { get; }

    public Ruler X { get; }

    public Ruler Y { get; }

    public List<LegendItem> Legend { get; } = [];

    /// <summary>Whether dots and marks that lie outside get arrowheads at the edge. In a zoom nearly all would.</summary>
    public bool PointsOutward { get; init; }

    public int OuterWidth => X.Length + (int)Padding.Horizontal;

    public int OuterHeight => Y.Length + (int)Padding.Vertical;

    /// <summary>The position of the point (Real, Imaginary).</summary>
    public Coordinates Locate(Complex point) => new(X.Locate(point.Real), Y.Locate(point.Imaginary));

    public bool Shows(Coordinates at, double inset = 0) =>
        at.X >= inset && at.X <= X.Length - inset && at.Y >= inset && at.Y <= Y.Length - inset;

    /// <summary>Adds any number of round dots, and returns how many lie outside the panel.</summary>
    public long AddDots(IEnumerable<ReadOnlyMemory<Complex>> points, Color color, float diameter, string label)
    {
        var dots = new Dots(points, X, Y, color, diameter);
        plot.Add.Plottable(dots);
        if (dots.Outside > 0)
        {
            AddPointers(points, color, diameter + 4);
        }

        Legend.Add(new() { LabelText = label, MarkerStyle = new(MarkerShape.FilledCircle, Math.Max(diameter, 6), color) });
        return dots.Outside;
    }

    public void AddMarks(IReadOnlyCollection<Complex> points, MarkerShape shape, Color color, string label, float size = 11)
    {
        if (points.Count > 0)
        {
            var style = new MarkerStyle(shape, size, color) { LineWidth = 1.8f, MarkerColor = color };
            Coordinates[] shown = [.. points.Select(Locate).Where(at => Shows(at)).DistinctBy(at => ((int)at.X, (int)at.Y))];
            plot.Add.Markers(shown).MarkerStyle = style;
            AddPointers([points.ToArray()], color, size + 2);
            Legend.Add(new() { LabelText = label, MarkerStyle = style });
        }
    }

    /// <summary>Adds upright bars from zero to each point, of a width in the units of the horizontal axis.</summary>
    public void AddBars(IEnumerable<Complex> tops, double width, Color color, string label)
    {
        foreach (Complex top in tops)
        {
            var bar = plot.Add.Rectangle(new CoordinateRect(Locate(top.Real - (width / 2)), Locate(top + (width / 2))));
            (bar.FillColor, bar.LineWidth) = (color, 0);
        }

        Legend.Add(new() { LabelText = label, MarkerStyle = new(MarkerShape.FilledSquare, 11, color) });
    }

    public void AddLine(Coordinates[] positions, LineStyle style, string label) => AddLines([positions], style, label);

    public void AddLines(IEnumerable<Coordinates[]> lines, LineStyle style, string label)
    {
        // A position that is no number lifts the pen.
        plot.Add.ScatterLine(lines.SelectMany(line => line.Append(Coordinates.NaN)).ToArray()).LineStyle = style;
        plot.Add.Plottable(new EndOfDashes());
        Legend.Add(new() { LabelText = label, LineStyle = new(style.Width, style.Color, style.Pattern) });
    }

    /// <summary>Adds a label on a white ground, turned clockwise by so many degrees.</summary>
    public void AddText(string text, Coordinates at, float size, Color color, float degrees)
    {
        var label = plot.Add.Text(text, at).LabelStyle;
        Theme.Apply(label, size);
        (label.Alignment, label.Rotation, label.ForeColor) = (Alignment.MiddleCenter, degrees, color);
        (label.BackgroundColor, label.PixelPadding) = (Colors.White, new PixelPadding(1, -1.5f));
    }

    public void AddNote(string text) => Legend.Add(new() { LabelText = text });

    public void Draw(SKCanvas canvas, float left, float top)
    {
        var outer = new PixelRect(left, left + OuterWidth, top + OuterHeight, top);
        plot.Render(canvas, outer);

        var data = outer.Contract(Padding);
        float tickWidth = Y.Ticks.Select(tick => Theme.Measure(tick.Label, Theme.TickSize)).DefaultIfEmpty().Max();
        Write(canvas, Heading, data.HorizontalCenter, data.Top - 10, 0, X.Length + 40);
        Write(canvas, X.Label, data.HorizontalCenter, data.Bottom + 43, 0, X.Length + 40);
        Write(canvas, Y.Label, data.Left - tickWidth - 18, data.VerticalCenter, -90, Y.Length + 40);
    }

    public void Dispose() => plot.Dispose();

    private void AddPointers(IEnumerable<ReadOnlyMemory<Complex>> points, Color color, float size)
    {
        if (PointsOutward)
        {
            plot.Add.Plottable(new Pointers(points, X, Y, color, size));
        }
    }

    private static void Write(SKCanvas canvas, string text, float x, float baseline, float degrees, float room)
    {
        float size = Theme.TextSize * Math.Min(1, room / Theme.Measure(text, Theme.TextSize));
        using var font = new SKFont(Theme.Typeface, size) { Subpixel = true };
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.RotateDegrees(degrees, x, baseline);
        canvas.DrawText(text, x, baseline, SKTextAlign.Center, font, paint);
    }

    /// <summary>ScottPlot leaves a line's pattern in its paint, and in SVG Skia complains on standard error of each filled mark that has it.</summary>
    private sealed class EndOfDashes : Overlay
    {
        public override void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;
    }
}
