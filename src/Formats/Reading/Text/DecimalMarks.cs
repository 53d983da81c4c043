namespace LapackPseudo.Formats.Reading.Text;

/// <summary>
/// What a file's numbers show of its decimal mark. A point and a comma must not both occur, and a mark that is always followed by
/// three digits, as in 1,250, might separate thousands.
/// </summary>
internal struct DecimalMarks
{
    private Evidence _point, _comma;

    /// <summary>A comma in a cell is its decimal mark, unless it separates the parts of a pair such as (1,2).</summary>
    public static byte Of(ReadOnlySpan<byte> cell) =>
        cell.Contains((byte)',') && (cell[0] != '(' || cell.ContainsAny(";ij"u8)) ? (byte)',' : (byte)'.';

    public void Note(ReadOnlySpan<byte> number, byte mark, long line)
    {
        ref Evidence evidence = ref mark == ',' ? ref _comma : ref _point;

        // Among decimal commas, (2,5) is a spreadsheet's -2.5 and not a pair, so a pair counts for the point.
        if (!evidence.IsCertain && number.ContainsAny(mark, (byte)','))
        {
            evidence.Example ??= $"'{Excerpt.Of(number)}'";
            evidence.Line = evidence.Line == 0 ? line : evidence.Line;
            evidence.IsCertain = !CouldBeGrouped(number.TrimStart("+-"u8), mark);
        }
    }

    public readonly void Check(byte separator, InputFile file)
    {
        if (_point.Example is not null && _comma.Example is not null)
        {
            throw new InvalidDataException(
                $"line {_comma.Line}: {_comma.Example} has a decimal comma, unlike {_point.Example} in line {_point.Line}. " +
                "Use one decimal mark and no thousands separators.");
        }

        // Spreadsheets write semicolons where the decimal mark is a comma.
        if (_comma is { Example: not null, IsCertain: false } && separator != ';')
        {
            throw new InvalidDataException(
                $"line {_comma.Line}: the comma in {_comma.Example} could be a decimal mark or separate thousands. " +
                "Write decimal points and no thousands separators.");
        }

        if (separator == ';' && (_comma.Example is null ? _point : _comma) is { Example: not null, IsCertain: false } doubt)
        {
            file.Warn($"line {doubt.Line}: the mark in {doubt.Example} is taken as a decimal mark, not as a thousands separator.");
        }
    }

    private static bool CouldBeGrouped(ReadOnlySpan<byte> number, byte mark) =>
        number.Length is >= 5 and <= 7 && number[0] != '0' && number[^4] == mark
        && !number[..^4].ContainsAnyExceptInRange((byte)'0', (byte)'9')
        && !number[^3..].ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private record struct Evidence(string? Example, long Line, bool IsCertain);
}
