using System.Runtime.CompilerServices;
using LapackPseudo.Formats.Reading.Text;

namespace LapackPseudo.Formats.Reading.Lists;

/// <summary>How a line lists one entry: as row, column and value, or with a node and a degree of freedom for each of the first two.</summary>
/// <param name="Separator">What stands between the fields.</param>
/// <param name="Indices">The number of integers before the value: 2 or 4.</param>
internal sealed record EntryLayout(byte Separator, int Indices)
{
    public bool HasNodes => Indices == 4;

    /// <summary>Null unless a header puts the fields in another order, or among others.</summary>
    public NamedColumns? Header { get; init; }

    public string Description => Header is not null ? $"'{Excerpt.Of(string.Join((char)Separator, Header.Names))}'"
        : HasNodes ? "'NODE, DOF, NODE, DOF, VALUE'"
        : "'ROW COLUMN VALUE'";

    /// <summary>Null if the line is no entry.</summary>
    public static EntryLayout? Of(ReadOnlySpan<byte> line)
    {
        foreach (byte separator in ";|, "u8)
        {
            foreach (EntryLayout layout in (EntryLayout[])[new(separator, 2), new(separator, 4)])
            {
                if (layout.TryParse(line, new int[layout.Indices], out _, out _))
                {
                    return layout;
                }
            }
        }

        return null;
    }

    /// <summary>Whether a trimmed line is a comment, also of Abaqus, or an empty row of a spreadsheet.</summary>
    public static bool IsIdle(ReadOnlySpan<byte> line) => DelimitedText.IsComment(line) || line.StartsWith("**"u8) || Bare(line).IsEmpty;

    /// <summary>Parses a trimmed line. The number is the text of its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<byte> line, scoped Span<int> indices, out Complex value, out ReadOnlySpan<byte> number)
    {
        if (Header is not null)
        {
            return Header.TryParse(line, indices, out value, out number);
        }

        int at = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            int start = at, index = 0;
            for (; at < line.Length && at < start + 9 && (uint)(line[at] - '0') <= 9; at++)
            {
                index = (10 * index) + (line[at] - '0');
            }

            if (at == start || at == line.Length || (line[at] != Separator && (Separator, line[at]) != (Cells.Blanks, '\t')))
            {
                return TryParseCells(line, indices, out value, out number);
            }

            indices[k] = index;
            while (++at < line.Length && line[at] == ' ')
            {
            }
        }

        number = line[at..];
        bool isPlain = RealNumber.Scan(number, (byte)'.', out double real) == number.Length && !number.IsEmpty;
        value = real;
        return isPlain || TryParseCells(line, indices, out value, out number);
    }

    private static ReadOnlySpan<byte> Bare(ReadOnlySpan<byte> line) => line.TrimStart("[{ \t"u8).TrimEnd("]};,| \t"u8);

    /// <summary>Takes all that a table may have: quotes, empty outer columns, indices such as 1.0e+00, decimal commas, complex values.</summary>
    private bool TryParseCells(ReadOnlySpan<byte> line, scoped Span<int> indices, out Complex value, out ReadOnlySpan<byte> number)
    {
        int count = 0;
        value = default;
        number = default;
        foreach (ReadOnlySpan<byte> cell in new Cells(Bare(line), Separator))
        {
            if (count == 0 && cell.IsEmpty)
            {
                continue;
            }

            if (count > Indices || cell.IsEmpty || !ComplexNumber.TryParse(cell, DecimalMarks.Of(cell), out value))
            {
                return false;
            }

            if (count < Indices && (indices[count] = (int)value.Real) != value)
            {
                return false;
            }

            number = cell;
            count++;
        }

        return count == Indices + 1;
    }
}
