using System.IO.Compression;
using System.Text;
using ScottPlot;
using ScottPlot.Colormaps;
using SkiaSharp;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>The font and the colours. Lengths are in units, which are the pixels of the SVG.</summary>
internal static class Theme
{
    public const int PixelsPerUnit = 2;
    public const float TickSize = 13;
    public const float LegendSize = 14;
    public const float TextSize = 15;

    // Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness. Its vermilion is kept for marks.
    private static readonly Color[] Palette = Color.FromHex(["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#777777"]);

    public static Color Ink { get; } = Colors.Black;

    public static Color Accent { get; } = Color.FromHex("#D55E00");

    public static Color Guide { get; } = Color.FromHex("#666666");

    /// <summary>Embedded, because cluster nodes and containers often have no font at all.</summary>
    public static SKTypeface Typeface { get; } = LoadTypeface();

    public static Color Series(int index) => Palette[index % Palette.Length];

    /// <summary>Viridis, without its yellow end, which is faint on white.</summary>
    public static Color Level(int index, int count) => new Viridis().GetColor(0.72 * index / Math.Max(count - 1, 1));

    public static void Apply(LabelStyle label, float size)
    {
        label.Font = Typeface;
        label.FontSize = size;
        label.Bold = false;
    }

    public static float Measure(string text, float size)
    {
        using var font = new SKFont(Typeface, size) { Subpixel = true };
        return font.MeasureText(text);
    }

    /// <summary>One line of text that XML can hold: control characters and broken surrogates become spaces or U+FFFD.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(r => Rune.IsControl(r) || r.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : r));

    private static SKTypeface LoadTypeface()
    {
        // The native command has this assembly twice, compiled and not, and one compressed copy of the font beside both.
        const string name = "DejaVuSans.ttf";
        using var stream = typeof(Theme).Assembly.GetManifestResourceStream(name)
            ?? new GZipStream(File.OpenRead(Path.Join(AppContext.BaseDirectory, name + ".gz")), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        using var data = SKData.CreateCopy(bytes.ToArray());
        return SKTypeface.FromData(data);
    }
}
