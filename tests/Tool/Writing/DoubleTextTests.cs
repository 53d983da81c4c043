using System.Globalization;
using System.Text;
using LapackPseudo.Formats.Writing;

namespace LapackPseudo.Tests.Writing;

public class DoubleTextTests
{
    [Theory]
    [InlineData(0.0, "0")]
    [InlineData(1.0, "1")]
    [InlineData(-1200.0, "-1200")]
    [InlineData(0.1, "0.1")]
    [InlineData(-123.456, "-123.456")]
    [InlineData(0.00012, "0.00012")]
    [InlineData(0.000012, "1.2e-05")]
    [InlineData(9007199254740992.0, "9007199254740992")]
    [InlineData(1e16, "1e+16")]
    [InlineData(1e23, "1e+23")]
    [InlineData(double.Epsilon, "5e-324")]
    [InlineData(double.MinValue, "-1.7976931348623157e+308")]
    public void Lays_out_numbers_as_JSON_allows(double value, string expected) => Assert.Equal(expected, Format(value));

    [Fact]
    public void Keeps_the_sign_of_zero() => Assert.Equal("-0.0", Format(-0.0));

    [Fact]
    public void Agrees_with_the_runtime_on_millions_of_values()
    {
        var random = new Random(1);
        for (int i = 0; i < 700_000; i++)
        {
            Check(BitConverter.Int64BitsToDouble(random.NextInt64(1, 0x7FF0000000000000)));
            Check((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 20)));
            Check(random.Next(1, 100_000) / Math.Pow(10, random.Next(-15, 12)));
        }
    }

    [Fact]
    public void Agrees_with_the_runtime_at_the_edges()
    {
        IEnumerable<double> twos = Enumerable.Range(-1073, 2097).Select(power => Math.ScaleB(1, power));
        IEnumerable<double> tens = Enumerable.Range(-323, 632).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture));
        IEnumerable<double> subnormals = Enumerable.Range(2, 2000).Select(count => count * double.Epsilon);
        foreach (double value in twos.Concat(tens).Concat(subnormals))
        {
            Check(Math.BitDecrement(value));
            Check(value);
            Check(Math.BitIncrement(value));
        }
    }

    private static void Check(double value)
    {
        string ours = Format(value);
        string theirs = value.ToString("R", CultureInfo.InvariantCulture);
        Assert.Equal(value, double.Parse(ours, CultureInfo.InvariantCulture));

        // The runtime's own digits fail to read back at a few powers of two.
        if (Digits(ours) != Digits(theirs) && double.Parse(theirs, CultureInfo.InvariantCulture) == value)
        {
            Assert.Fail($"{ours} differs from {theirs}");
        }
    }

    private static string Digits(string text) => text.Split('e', 'E')[0].Replace(".", "", StringComparison.Ordinal).Trim('-', '0');

    private static string Format(double value)
    {
        Span<byte> text = stackalloc byte[DoubleText.Room];
        return Encoding.ASCII.GetString(text[..DoubleText.Format(value, text)]);
    }
}
