using System.Xml.Linq;
using SkiaSharp;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>The user's line above the panels, made smaller where it would not fit.</summary>
internal sealed class Title
{
    public const int Height = 34;
    private const float Baseline = 28;
    private const float FullSize = 18;
    private readonly string text;
    private readonly float centre;
    private readonly float size;

    public Title(string text, int sheetWidth)
    {
        this.text = Theme.Printable(text);
        centre = sheetWidth / 2f;
        size = FullSize * Math.Min(1, 0.95f * sheetWidth / Theme.Measure(this.text, FullSize));
    }

    public void Draw(SKCanvas canvas)
    {
        // For scripts that the embedded font lacks, the system may have one.
        int missing = text.EnumerateRunes().Select(r => r.Value).FirstOrDefault(c => Theme.Typeface.GetGlyph(c) == 0);
        var typeface = missing == 0 ? null : SKFontManager.Default.MatchCharacter(missing);
        using var font = new SKFont(typeface ?? Theme.Typeface, size) { Subpixel = true };
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(text, centre, Baseline, SKTextAlign.Center, font, paint);
    }

    public XElement ToSvg(XNamespace svg) => new(
        svg + "text",
        new XAttribute("x", centre),
        new XAttribute("y", Baseline),
        new XAttribute("font-size", size),
        new XAttribute("text-anchor", "middle"),
        text);
}
