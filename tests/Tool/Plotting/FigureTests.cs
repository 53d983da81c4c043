using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using LapackPseudo.Plotting;
using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;
using SkiaSharp;

namespace LapackPseudo.Tests.Plotting;

public sealed class FigureTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_circle_is_round_in_the_picture()
    {
        using var bitmap = SKBitmap.Decode(Save(Figure.Of([Records.Circles(1, 5)]), "png"));
        var blue = Theme.Series(0).ToSKColor();

        // The legend, which has a blue dot too, lies below row 860.
        var dots = bitmap.Pixels.Index().Where(p => p.Item == blue)
            .Select(p => new Complex(p.Index % bitmap.Width, p.Index / bitmap.Width)).Where(z => z.Imaginary < 860).ToList();
        var centre = dots.Aggregate(Complex.Add) / dots.Count;
        Assert.All(dots, z => Assert.Equal(380 / 1.12, Complex.Abs(z - centre), tolerance: 5));
    }

    [Fact]
    public void A_million_points_make_a_small_svg_and_a_lone_one_among_them_is_drawn()
    {
        var random = new Random(1);
        Complex[] cloud = [.. Enumerable.Range(0, 1_000_000).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        string without = Image();
        cloud[777_777] = new(1.5, 0.5);
        Assert.NotEqual(without, Image());

        string Image()
        {
            string path = Save(Figure.Of([Records.Cloud(cloud.Chunk(10), 0, new(2, 2))]), "svg");
            Assert.InRange(new FileInfo(path).Length, 1, 200_000);
            return XElement.Load(path).Descendants().First(e => e.Name.LocalName == "image").LastAttribute!.Value;
        }
    }

    [Theory]
    [InlineData("<script>alert(1)</script> & \"M\" ]]> <!--", null)]
    [InlineData("固有値 λ 😀", null)]
    [InlineData("a\0b\nc\uffffd", "a b c d")]
    public void The_users_text_stays_text(string title, string? expected)
    {
        var figure = Figure.Of([Records.Circles(1, 0, 2).Under("<g>&\u0001")], title: title);
        string[] texts = Texts(figure);

        Assert.Contains(expected ?? title, texts);
        Assert.Contains("maximal (<g>& ), ε = 1", texts);
        using var png = SKBitmap.Decode(Save(figure, "png"));
        Assert.Contains(SKColors.Black, png.Pixels.Take(png.Width * Title.Height * Theme.PixelsPerUnit));
    }

    [Fact]
    public void All_text_is_set_in_the_embedded_font_which_has_every_sign()
    {
        Assert.True(Theme.Typeface.ContainsGlyphs("λεκ×−⁻⁰¹²³⁴⁵⁶⁷⁸⁹"));
        Assert.True(File.Exists(Path.Join(AppContext.BaseDirectory, "DejaVuSans-LICENSE.txt")));
        Assert.Contains("κ(λ)", Texts(Figure.Of([Records.Eig(1, 2)])));
    }

    [Fact]
    public void Contours_carry_their_levels()
    {
        string[] texts = Texts(Figure.Of([Records.Grid(2e-4, [7e-5, 1.5e-4], 0)]));
        Assert.Contains("7×10⁻⁵", texts);
        Assert.Contains("1.5×10⁻⁴", texts);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        var figure = Figure.Of([Records.Circles(0.125, -0.25, 0.5)], title: "t");
        byte[] expected = File.ReadAllBytes(Save(figure, "png"));
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "~");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(expected, File.ReadAllBytes(Save(figure, "png")));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Degenerate_results_draw()
    {
        ResultRecord[] results =
        [
            Records.Eig(), Records.Eig(0), Records.Eig(3, 3), Records.Eig(1, Math.BitIncrement(1), 5), Records.Eig(1e308, -1e308),
            Records.Eig(5e-324, 0), Records.Eig(1e-120, 1e120), Records.Cloud([]), Records.Cloud([[]]) with { Spectrum = null },
            Records.Cloud([[Complex.NaN, Complex.Infinity, 1]], 1), Records.Circles(1e-300, 1, 2), Records.Circles(1e300, 1, 2),
            Records.Eig(1, 2) with { Spectrum = new([new(1, false, null, null, 0), new(2, true, double.PositiveInfinity, 0, 0)], 0, new(0.5, 0, 1), null) },
            Records.Stability("left-half-plane", new(1, null, []), -1),
            Records.Stability("unit-disk", new(0, 1e120, [])),
            Records.Grid(1, [], 0), Records.Grid(1, [0, 0.5, 1], 0), Records.Grid(1e-120, [1e-121], 0), Records.Grid(0, [1], 0),
            Records.Grid(1, [1], 0) with { Grid = new([0], [0], new double[] { 1 }, [1]) },
            Records.Grid(1, [1], 0) with { Grid = new([0, 1], [0, 1], new[] { double.PositiveInfinity, 0, 0, double.NaN }, [1]) },
        ];
        Assert.All(results, result => AssertDraws(Figure.Of([result])));
        AssertDraws(Figure.Of(results));
        Assert.All(results, result => Assert.Contains("\"views\":[{", File.ReadAllText(Save(Figure.Of([result]), "html"))));
        AssertDraws(Figure.Of(results).WithView(1, Math.BitIncrement(1), -1e300, 1e300));
        AssertDraws(Figure.Of(results[..5], sideBySide: true));
    }

    [Fact]
    public void Results_of_any_size_draw()
    {
        var size = Gen.Int[-150, 150].Select(exponent => Math.Pow(10, exponent));
        var point = Gen.Select(Gen.Int[-3, 3], Gen.Int[-3, 3], size, (x, y, scale) => new Complex(x, y) * scale);
        var result = Gen.Select(point.Array[1, 4], size, Gen.Int[0, 4], ResultRecord (values, s, kind) => kind switch
        {
            0 => Records.Eig(values),
            1 => Records.Circles(s, values),
            2 => Records.Grid(s, [s / 2], [0, .. values]),
            3 => Records.Quadratic(values),
            _ => Records.Stability("unit-disk", new(s, values[0] + s, []), values),
        });
        Gen.Select(result.Array[1, 3], Gen.Bool)
            .Sample((results, sideBySide) => AssertDraws(Figure.Of(results, sideBySide)), iter: 100, seed: "0000000000a1", threads: 1);
    }

    [Fact]
    public void The_results_of_the_api_draw_alone_and_together()
    {
        var wing = Examples.Wing();
        var sensitivity = wing.Eigensystem().Sensitivity(PerturbationModel.Absolute(wing));
        var maximal = Figure.Of(sensitivity.Pseudospectrum(new() { Samples = 20 }));
        var random = Figure.Of(sensitivity.RandomPseudospectrum(new() { Samples = 30 }));
        var defective = sensitivity.Defectivity();

        Assert.Contains("Condition numbers", Texts(Figure.Of(sensitivity)));
        Assert.Contains("maximal, ε = 0.213", Texts(maximal));
        Assert.Contains("40 maximal and 30 random perturbations", Texts(Figure.Overlay(maximal, random)));
        Assert.Contains("30 random perturbations", Texts(Figure.SideBySide(maximal, random)));
        Assert.Contains($"multiple eigenvalue, ε = {Numerals.Rounded(defective.Witness.Epsilon)}", Texts(Figure.Of(defective)));
        Assert.Contains("imaginary axis", Texts(Figure.Of(sensitivity.Stability())));
        Assert.Contains("Wing", Texts(maximal.WithTitle("Wing")));
        Assert.Throws<InvalidInputException>(() => Figure.Of(sensitivity.Pseudospectrum(new() { OnSpectrum = (_, _, _) => { } })));
        Assert.Throws<InvalidInputException>(() => Figure.Overlay());
    }

    [Fact]
    public void A_dashed_line_is_dashed_in_the_legend_of_an_svg_too()
    {
        var figure = Figure.Of([Records.Stability("unit-disk", new(0.1, 1, []), 0.5, -0.5)]);
        XElement[] drawn = [.. XElement.Load(Save(figure, "svg")).Descendants()];

        // The sample is drawn last, and is a path of several strokes or one with a dash array.
        XElement sample = drawn.Last(e => e.Name.LocalName == "path");
        Assert.True(sample.Attribute("stroke-dasharray") is not null || sample.Attribute("d")!.Value.Count(c => c == 'M') > 1, $"{sample}");
    }

    [Fact]
    public void A_bad_name_is_refused_and_leaves_nothing()
    {
        var figure = Figure.Of([Records.Eig(1)]);
        Assert.Contains(".png or .svg", Assert.Throws<InvalidInputException>(() => Save(figure, "pdf")).Message);
        Assert.Throws<IOException>(() => figure.Save(Path.Join(folder, "absent", "a.png")));
        Assert.Empty(Directory.GetFileSystemEntries(folder));
    }

    private void AssertDraws(Figure figure)
    {
        Assert.Contains(Texts(figure), text => text.Contains("Re z", StringComparison.Ordinal));
        Assert.DoesNotMatch("[\" ML-](nan|inf|NaN)[\" ,ML]", File.ReadAllText(Path.Join(folder, "figure.svg")));
    }

    private string[] Texts(Figure figure) =>
        [.. XElement.Load(Save(figure, "svg")).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value)];

    private string Save(Figure figure, string extension)
    {
        string path = Path.Join(folder, $"figure.{extension}");
        figure.Save(path);
        return path;
    }
}
