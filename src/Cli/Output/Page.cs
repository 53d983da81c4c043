using System.Globalization;
using System.Text;

namespace LapackPseudo.Cli.Output;

/// <summary>Plain text for people: labelled facts and tables. It is ASCII, and the same on a terminal and in a pipe.</summary>
internal sealed class Page
{
    private readonly StringBuilder text = new();

    public static string Number(double? value, string format = "g6") =>
        value is not { } number ? "-" : double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "infinite";

    public static string Point(Complex value) => value.Imaginary == 0
        ? Number(value.Real, "g10")
        : $"{Number(value.Real, "g10")} {(value.Imaginary < 0 ? "-" : "+")} {Number(Math.Abs(value.Imaginary), "g10")}i";

    public static string Count(long count) => count.ToString(CultureInfo.InvariantCulture);

    public void Line(string line = "") => text.Append(line.TrimEnd()).Append('\n');

    public void Fact(string label, string value) => Line(label.PadRight(14) + value);

    /// <summary>Aligns each column: to the right where its letter in <paramref name="sides"/> is r.</summary>
    public void Table(string sides, List<string[]> rows)
    {
        var widths = new int[sides.Length];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (string[] row in rows)
        {
            string line = "";
            for (int column = 0; column < row.Length; column++)
            {
                string cell = sides[column] == 'r' ? row[column].PadLeft(widths[column]) : row[column].PadRight(widths[column]);
                line += cell == "" ? "" : "  " + cell;
            }

            Line(line);
        }
    }

    public override string ToString() => text.ToString();
}
