using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Plotting.Panels;
using LapackPseudo.Results;

namespace LapackPseudo.Plotting;

/// <summary>A picture of one or several results, to be saved as PNG or SVG. It is immutable.</summary>
public sealed class Figure
{
    private readonly IReadOnlyList<ResultRecord> results;
    private readonly bool sideBySide;
    private readonly string? title;

    private Figure(IReadOnlyList<ResultRecord> results, bool sideBySide, string? title) =>
        (this.results, this.sideBySide, this.title) = (results, sideBySide, title);

    /// <summary>Writes the figure in the format that the extension names, whole or not at all.</summary>
    /// <param name="path">A file name that ends in <c>.png</c> or <c>.svg</c>.</param>
    /// <exception cref="ArgumentException">The extension is another one.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        var write = ImageFormats.WriterFor(path);
        AtomicFile.Write(path, stream =>
        {
            using var sheet = Composition.Arrange(results, sideBySide, title);
            write(sheet, stream);
        });
    }

    internal static Figure Of(IReadOnlyList<ResultRecord> results, bool sideBySide = false, string? title = null) =>
        results.Count > 0
            ? new([.. results], sideBySide, title)
            : throw new ArgumentException("A figure needs at least one result.", nameof(results));
}
