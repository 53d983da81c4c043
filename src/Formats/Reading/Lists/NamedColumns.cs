using System.Text;
using LapackPseudo.Formats.Reading.Text;

namespace LapackPseudo.Formats.Reading.Lists;

/// <summary>A header that says which columns of a list hold the row, the column and the value, as pandas, R and spreadsheets write one.</summary>
/// <param name="Separator">What stands between the cells.</param>
/// <param name="Names">The text of each cell.</param>
/// <param name="Places">The cells of the row, the column and the value.</param>
internal sealed record NamedColumns(byte Separator, string[] Names, int[] Places)
{
    private static readonly string[][] Known =
        [["row", "rows", "i"], ["column", "columns", "col", "cols", "j"], ["value", "values", "val", "data", "v", "x"]];

    /// <summary>Whether the lines are plain triplets, which need no header.</summary>
    public bool IsUsual => Names.Length == 3 && Places is [0, 1, 2];

    /// <summary>The other columns that have a name. One without is the numbering of a data frame.</summary>
    public string[] Unused => [.. Names.Where((name, place) => name != "" && !Places.Contains(place))];

    /// <summary>Null unless the line names each of the three exactly once.</summary>
    public static NamedColumns? Of(ReadOnlySpan<byte> line)
    {
        foreach (byte separator in ";|,\t "u8)
        {
            List<string> names = [];
            foreach (ReadOnlySpan<byte> cell in new Cells(line, separator))
            {
                names.Add(Encoding.UTF8.GetString(cell));
            }

            int[][] found = Array.ConvertAll(Known, words =>
                Enumerable.Range(0, names.Count).Where(place => words.Contains(names[place], StringComparer.OrdinalIgnoreCase)).ToArray());
            if (Array.TrueForAll(found, places => places.Length == 1))
            {
                return new(separator, [.. names], Array.ConvertAll(found, places => places[0]));
            }
        }

        return null;
    }

    /// <summary>As <see cref="EntryLayout.TryParse"/>.</summary>
    public bool TryParse(ReadOnlySpan<byte> line, scoped Span<int> indices, out Complex value, out ReadOnlySpan<byte> number)
    {
        (int place, int found, value) = (0, 0, default);
        number = default;
        foreach (ReadOnlySpan<byte> cell in new Cells(line, Separator))
        {
            int role = Array.IndexOf(Places, place++);
            if (role < 0)
            {
                continue;
            }

            if (cell.IsEmpty || !ComplexNumber.TryParse(cell, DecimalMarks.Of(cell), out Complex parsed)
                || (role < indices.Length && (indices[role] = (int)parsed.Real) != parsed))
            {
                return false;
            }

            if (role == indices.Length)
            {
                value = parsed;
                number = cell;
            }

            found++;
        }

        return found == Places.Length && place <= Names.Length;
    }
}
