using LapackPseudo.Files;
using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Plotting.Panels;
using LapackPseudo.Plotting.Web;
using LapackPseudo.Results;

namespace LapackPseudo.Plotting;

/// <summary>A picture of one or several results, to be saved as PNG, SVG or a page of HTML. It is immutable.</summary>
public sealed class Figure
{
    private readonly IReadOnlyList<ResultRecord> results;
    private readonly bool sideBySide;
    private readonly string? title;
    private readonly Box? view;

    private Figure(IReadOnlyList<ResultRecord> results, bool sideBySide, string? title, Box? view = null) =>
        (this.results, this.sideBySide, this.title, this.view) = (results, sideBySide, title, view);

    /// <summary>The spectrum with the most sensitive pair, and the condition numbers against the eigenvalues.</summary>
    public static Figure Of(Sensitivity sensitivity)
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        return Of([sensitivity.ToRecord()]);
    }

    /// <summary>The spectra of maximal or random perturbations, with a zoom where the pair would be too small to see.</summary>
    /// <exception cref="ArgumentException">The spectra went to a callback, so the result holds none.</exception>
    public static Figure Of(Pseudospectrum pseudospectrum)
    {
        ArgumentNullException.ThrowIfNull(pseudospectrum);
        return pseudospectrum.Curves.Any(curve => curve.Spectra.Count == 0)
            ? throw new InvalidInputException("There are no spectra to draw: they went to OnSpectrum.", nameof(pseudospectrum))
            : Of([pseudospectrum.ToRecord()]);
    }

    /// <summary>The labelled contours of a grid, with the eigenvalues if they were computed to place its box.</summary>
    public static Figure Of(PseudospectrumGrid grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        return Of([grid.ToRecord()]);
    }

    /// <summary>The spectrum, and the multiple eigenvalue that the search for defectivity found.</summary>
    public static Figure Of(Defectivity defectivity)
    {
        ArgumentNullException.ThrowIfNull(defectivity);
        return Of([defectivity.ToRecord()]);
    }

    /// <summary>The spectrum, the boundary of the stable region, and the point at which an eigenvalue reaches it.</summary>
    public static Figure Of(Stability stability)
    {
        ArgumentNullException.ThrowIfNull(stability);
        return Of([stability.ToRecord()]);
    }

    /// <summary>A result that was read back or joined from shards, drawn as it would have been when it was computed.</summary>
    public static Figure Of(ResultData result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Of([result.Record]);
    }

    /// <summary>Throws now what <see cref="Save"/> would throw for this path, so that a long computation is not lost to it.</summary>
    /// <exception cref="ArgumentException">The extension names no format.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void CheckPath(string path)
    {
        WriterFor(path);
        AtomicFile.RequireWritable(path);
    }

    /// <summary>The results of all the figures in the same panels, without their titles and views.</summary>
    public static Figure Overlay(params IEnumerable<Figure> figures) => Of(ResultsOf(figures));

    /// <summary>Each result of the figures in panels of its own, all on the same axes, without their titles and views.</summary>
    public static Figure SideBySide(params IEnumerable<Figure> figures) => Of(ResultsOf(figures), sideBySide: true);

    /// <summary>This figure with one line of plain text above it, or with none for null.</summary>
    public Figure WithTitle(string? title) => new(results, sideBySide, title, view);

    /// <summary>This figure with just that part of the complex plane, on linear axes and without a zoom.</summary>
    /// <param name="xMin">The least real part.</param>
    /// <param name="xMax">The greatest real part.</param>
    /// <param name="yMin">The least imaginary part.</param>
    /// <param name="yMax">The greatest imaginary part.</param>
    /// <exception cref="ArgumentException">A least value is not below the greatest, or a value is not within ±1e300.</exception>
    public Figure WithView(double xMin, double xMax, double yMin, double yMax) =>
        -Box.Largest <= xMin && xMin < xMax && xMax <= Box.Largest && -Box.Largest <= yMin && yMin < yMax && yMax <= Box.Largest
            ? new(results, sideBySide, title, new Box(xMin, xMax, yMin, yMax))
            : throw new InvalidInputException(FormattableString.Invariant(
                $"A view needs xMin < xMax and yMin < yMax, all within ±1e300, but is {xMin}, {xMax}, {yMin}, {yMax}."));

    /// <summary>Writes the figure in the format that the extension names, whole or not at all.</summary>
    /// <param name="path">A file name that ends in <c>.png</c>, <c>.svg</c> or <c>.html</c>.</param>
    /// <exception cref="ArgumentException">
    /// The extension is another one, or a page would have results side by side, or more points than a browser can load.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        var write = WriterFor(path);
        AtomicFile.Write(path, stream => write(this, stream));
    }

    internal static Figure Of(IReadOnlyList<ResultRecord> results, bool sideBySide = false, string? title = null) =>
        results.Count > 0
            ? new([.. results], sideBySide, title)
            : throw new InvalidInputException("A figure needs at least one result.");

    private static Action<Figure, Stream> WriterFor(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => (figure, stream) => figure.Draw(ImageFormats.WritePng, stream),
            ".SVG" => (figure, stream) => figure.Draw(ImageFormats.WriteSvg, stream),
            ".HTML" => (figure, stream) => figure.WritePage(stream),
            _ => throw new InvalidInputException($"Cannot draw to '{path}': the name must end in .html, .png or .svg."),
        };
    }

    private void WritePage(Stream stream)
    {
        if (sideBySide && results.Count > 1)
        {
            throw new InvalidInputException("A page shows results as layers, not side by side. Overlay them, or use .png or .svg.");
        }

        WebPage.Write(results, title, view, stream);
    }

    private void Draw(Action<Sheet, Stream> write, Stream stream)
    {
        using var sheet = Composition.Arrange(results, sideBySide, title, view);
        write(sheet, stream);
    }

    private static ResultRecord[] ResultsOf(IEnumerable<Figure> figures)
    {
        ArgumentNullException.ThrowIfNull(figures);
        return [.. figures.SelectMany(figure => figure?.results ?? throw new InvalidInputException("A figure is null.", nameof(figures)))];
    }
}
