using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using LapackPseudo.Plotting.Drawing;

namespace LapackPseudo.Tests.Plotting;

public partial class RulerTests
{
    [Theory]
    [InlineData(-2, 2, "x", "−2 −1 0 1 2")]
    [InlineData(-0.53, -0.5, "x", "−0.53 −0.525 −0.52 −0.515 −0.51 −0.505 −0.5")]
    [InlineData(-0.50510355, -0.50510245, "(x + 0.505103) / 10⁻⁷", "−4 −2 0 2 4")]
    [InlineData(0.5e120, 4.4e120, "x / 10¹²⁰", "1 2 3 4")]
    [InlineData(9999.55, 10000.45, "x − 10⁴", "−0.4 −0.2 0 0.2 0.4")]
    public void Shared_digits_move_into_the_label(double min, double max, string label, string ticks)
    {
        var ruler = Ruler.Linear("x", min, max, 380);
        Assert.Equal((label, ticks), (ruler.Label, string.Join(' ', ruler.Ticks.Select(tick => tick.Label))));
    }

    [Fact]
    public void Every_tick_is_short_and_reads_back_as_the_value_at_its_place() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-280, 280], Gen.Double[-12, 1]).Sample(
            (mantissa, exponent, logWidth) =>
            {
                double min = mantissa * Math.Pow(10, exponent), width = Math.Pow(10, exponent + logWidth);
                var ruler = Ruler.Linear("x", min, min + width, 300);
                var parts = LabelParts().Match(ruler.Label).Groups;
                double offset = parts["offset"].Success ? Read(parts["offset"].Value) * (parts["sign"].Value == "+" ? -1 : 1) : 0;
                double unit = parts["unit"].Success ? Read(parts["unit"].Value) : 1;
                Assert.InRange(ruler.Ticks.Count, 2, 7);
                foreach (var tick in ruler.Ticks)
                {
                    Assert.InRange(tick.Label.Length, 1, 6);
                    Assert.Equal(tick.Position, (offset + (Read(tick.Label) * unit) - min) / width * 300, tolerance: 0.3);
                }
            },
            iter: 5000,
            seed: "0000000000a1");

    [Fact]
    public void A_logarithmic_axis_has_its_decades_at_equal_distances()
    {
        var ticks = Ruler.Logarithmic("κ", -1, 2, 300).Ticks.Where(tick => tick.IsMajor);
        Assert.Equal([("10⁻¹", 0.0), ("10⁰", 100), ("10¹", 200), ("10²", 300)], ticks.Select(tick => (tick.Label, tick.Position)));
    }

    [Theory]
    [InlineData(0.012749, "0.0127")]
    [InlineData(1.686849e-7, "1.69×10⁻⁷")]
    [InlineData(9.9996e-5, "10⁻⁴")]
    [InlineData(-250, "−250")]
    [InlineData(0, "0")]
    public void Numbers_are_set_as_in_print(double value, string text) => Assert.Equal(text, Numerals.Rounded(value));

    private static double Read(string text)
    {
        string plain = Raised().Replace(text, m => "1e" + string.Concat(m.Groups[1].Value.Select(Lowered)));
        return double.Parse(plain.Replace("×1", "").Replace('−', '-'), CultureInfo.InvariantCulture);

        static char Lowered(char c) => "-0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c)];
    }

    [GeneratedRegex(@"^\(?x(?: (?<sign>[+−]) (?<offset>[^ )]+))?\)?(?: / (?<unit>.+))?$")]
    private static partial Regex LabelParts();

    [GeneratedRegex("10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")]
    private static partial Regex Raised();
}
