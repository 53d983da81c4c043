using System.Runtime.CompilerServices;

namespace LapackPseudo.Formats.Reading.Text;

/// <summary>
/// Splits the lines of a table into numbers. The first line of numbers shows the separator; text before it is a title.
/// </summary>
internal sealed class DelimitedText(LineReader lines)
{
    /// <summary>A line with more cells of text than this is read no further.</summary>
    private const int WordsOfATitle = 8;

    private readonly ValueList _values = new();
    private readonly List<TableRow> _rows = [];
    private DecimalMarks _marks, _labelledMarks;
    private byte _separator;
    private bool _isSeparatorKnown;
    private RowFault? _title;

    /// <summary>
    /// The separators in the order in which they are tried: 1,5;2,5 and 1,5 2,5 have decimal commas, and 1,5 has none.
    /// </summary>
    private static ReadOnlySpan<byte> Separators => ";|,\t "u8;

    public static NumericVariable Read(LineReader lines, InputFile file)
    {
        var text = new DelimitedText(lines);
        for (int idle = 0; lines.Next(out ReadOnlySpan<byte> line);)
        {
            if ((IsComment(line) || !text.ReadLine(line)) && ++idle > ReadLimits.TitleLines)
            {
                throw lines.Error($"over {ReadLimits.TitleLines} lines hold no data.");
            }
        }

        var table = new Table(text._rows, text._values, text._title);
        NumericVariable matrix = table.ToMatrix(file);
        (text._rows[^1].HasLabel ? text._labelledMarks : text._marks).Check(text._separator, file);
        return matrix;
    }

    public static bool IsComment(ReadOnlySpan<byte> line) =>
        line[0] == '%' || (line[0] == '#' && !IsSpreadsheetError(line)) || line.StartsWith("```"u8);

    /// <summary>#N/A, #DIV/0!, #NAME? and their like.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> line) => line.StartsWith("#N/A"u8)
        || (line.IndexOfAny("!?"u8) is > 3 and < 8 and int end && !line[..end].ContainsAnyInRange((byte)'a', (byte)'z'));

    /// <summary>Returns whether the line held numbers.</summary>
    private bool ReadLine(ReadOnlySpan<byte> line)
    {
        // Rows pasted from source code come with brackets, and with a semicolon or comma at the end.
        line = line.TrimStart("[{ \t"u8).TrimEnd("]};,| \t"u8);
        if (line.IsEmpty)
        {
            return false;
        }

        if (_isSeparatorKnown && TryReadPlainRow(line))
        {
            return true;
        }

        RowFault? best = null;
        foreach (byte separator in _isSeparatorKnown ? new ReadOnlySpan<byte>(in _separator) : Separators)
        {
            if (!_isSeparatorKnown && separator != Cells.Blanks && !line.Contains(separator))
            {
                continue;
            }

            (int start, DecimalMarks marks, DecimalMarks labelledMarks) = (_values.Count, _marks, _labelledMarks);
            if (ReadRow(line, separator) is not { } fault)
            {
                return _values.Count > start;
            }

            _values.Truncate(start);
            (_marks, _labelledMarks) = (marks, labelledMarks);
            best = best is null || fault.Numbers > best.Numbers ? fault : best;
        }

        if (_isSeparatorKnown)
        {
            throw new InvalidDataException(best!.Describe());
        }

        _title = _title?.Numbers > best!.Numbers ? _title : best;
        return false;
    }

    /// <summary>Takes a line of nothing but real numbers with decimal points, in one pass. Any other line is left to the general way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReadPlainRow(ReadOnlySpan<byte> line)
    {
        (int start, DecimalMarks marks) = (_values.Count, _marks);
        while (RealNumber.Scan(line, (byte)'.', out double value) is > 0 and int length && double.IsFinite(value)
            && (length == line.Length || line[length] == _separator) && _values.Count - start < 2 * SizeLimits.Eigenvalues)
        {
            marks.Note(line[..length], (byte)'.', lines.Number);
            _values.Add(value);
            if (length == line.Length)
            {
                _marks = marks;
                _rows.Add(new(lines.Number, start, _values.Count - start, Indent: 0, Label: null));
                RequireRoom(_values.Count - start);
                return true;
            }

            while (++length < line.Length && line[length] == ' ')
            {
            }

            line = line[length..];
        }

        _values.Truncate(start);
        return false;
    }

    private RowFault? ReadRow(ReadOnlySpan<byte> line, byte separator)
    {
        int start = _values.Count, column = 0, indent = 0, gap = 0, numbers = 0, words = 0;
        string? label = null;
        (int Column, string Text)? fault = null;
        foreach (ReadOnlySpan<byte> cell in new Cells(line, separator))
        {
            if (++column > 2 * SizeLimits.Eigenvalues)
            {
                throw lines.Error($"the row is longer than the limit of order {SizeLimits.Eigenvalues}.");
            }

            byte mark = DecimalMarks.Of(cell);
            if (cell.IsEmpty)
            {
                (indent, gap) = numbers == 0 ? (column, 0) : (indent, gap == 0 ? column : gap);
            }
            else if (ComplexNumber.TryParse(cell, mark, out Complex value))
            {
                if (gap > 0 || !Complex.IsFinite(value))
                {
                    fault ??= gap > 0 ? (gap, "") : (column, Excerpt.Of(cell));
                }

                (label is null ? ref _marks : ref _labelledMarks).Note(cell, mark, lines.Number);
                _values.Add(value);
                numbers++;
            }
            else if (numbers == 0 && label is null && IsLabel(cell))
            {
                (label, indent) = (Excerpt.Of(cell), column);
            }
            else
            {
                fault ??= (column, Excerpt.Of(cell));
                if (++words > WordsOfATitle)
                {
                    break;
                }
            }
        }

        if (fault is not null || (label is not null && numbers == 0))
        {
            int surplus = Math.Max(0, numbers - Math.Max(0, label is null ? words - 1 : words));
            return new(lines.Number, fault?.Column ?? indent, fault?.Text ?? label!, surplus);
        }

        if (numbers > 0)
        {
            // A title such as "Mode 2" looks like a labelled row, so such a row does not settle the separator.
            (_separator, _isSeparatorKnown) = (separator, _isSeparatorKnown || (label is null && numbers > 1));
            _rows.Add(new(lines.Number, start, numbers, indent, label));
            RequireRoom(numbers);
        }

        return null;
    }

    /// <summary>Gives up on a table once it is large and cannot become a square that fits in memory.</summary>
    private void RequireRoom(int columns)
    {
        if (_rows.Count > columns + ReadLimits.TitleLines)
        {
            throw lines.Error($"{_rows.Count} rows of {columns} numbers so far, but a coefficient must be square.");
        }

        if (_values.Count > 1 << 20)
        {
            ReadLimits.RequireEntries((double)columns * columns);
        }
    }

    /// <summary>What starts like a number is a damaged number.</summary>
    private static bool IsLabel(ReadOnlySpan<byte> cell) =>
        (char.IsAsciiLetter((char)cell[0]) || cell[0] is (byte)'_' or >= 0x80) && !cell.Contains((byte)'\t');
}
