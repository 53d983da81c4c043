using System.Text;
using System.Xml;
using System.Xml.Linq;
using SkiaSharp;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>Writes a sheet as PNG or SVG.</summary>
internal static class ImageFormats
{
    private const string FontFamilies = "DejaVu Sans, Verdana, sans-serif";
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void WritePng(Sheet sheet, Stream stream)
    {
        int width = sheet.Width * Theme.PixelsPerUnit, height = sheet.Height * Theme.PixelsPerUnit;
        using var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque))
            ?? throw new InsufficientMemoryException($"There is no memory for a picture of {width} × {height} pixels.");
        surface.Canvas.Scale(Theme.PixelsPerUnit);
        sheet.Draw(surface.Canvas);
        sheet.Title?.Draw(surface.Canvas);

        // Flat colours compress best, and soonest, without row filters.
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 6))!;
        png.SaveTo(stream);
    }

    public static void WriteSvg(Sheet sheet, Stream stream)
    {
        using var drawn = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(sheet.Width, sheet.Height), drawn))
        {
            sheet.Draw(canvas);
        }

        drawn.Position = 0;
        var root = XElement.Load(drawn);
        root.SetAttributeValue("viewBox", $"0 0 {sheet.Width} {sheet.Height}");

        // Skia writes back only the characters that the font has, so the user's own words do not pass through it.
        root.Add(sheet.Title?.ToSvg(Svg));
        foreach (var text in root.Descendants(Svg + "text"))
        {
            text.SetAttributeValue("font-family", FontFamilies);
            text.Value = text.Value.Trim();
        }

        using var writer = XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), Indent = true, IndentChars = "" });
        root.Save(writer);
    }
}
