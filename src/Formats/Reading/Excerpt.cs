using System.Text;

namespace LapackPseudo.Formats.Reading;

/// <summary>A file's own text in a message: short, and free of the control characters that steer a terminal.</summary>
internal static class Excerpt
{
    private const int Length = 64;

    public static string Of(ReadOnlySpan<byte> text) => Of(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * Length)]));

    public static string Of(string text) =>
        string.Concat(text.Take(Length).Select(c => c == '\t' ? ' ' : char.IsControl(c) ? '?' : c))
        + (text.Length > Length ? "..." : "");
}
