namespace LapackPseudo.Formats.Reading.Text;

/// <summary>Why a line is not a row of numbers.</summary>
/// <param name="Line">The line's number.</param>
/// <param name="Column">The column of the first cell that is not a number.</param>
/// <param name="Text">That cell.</param>
/// <param name="Numbers">How many other cells are numbers, less those that are text: many in a damaged row, few in a title.</param>
internal sealed record RowFault(long Line, int Column, string Text, int Numbers)
{
    public string Describe() => $"line {Line}, column {Column}: " + (
        Text == "" ? "the cell is empty. Write 0 for a zero entry."
        : Text is ['(', .., ')'] && !Text.Contains(',') ? $"'{Text}' is not a number. Write a negative one with a minus sign."
        : char.IsAsciiDigit(Text[^1]) && Text.Count(c => c is '.' or ',' or '\'' or ' ') > 1
            ? $"'{Text}' is not a number. Use one kind of separator between entries, and none for thousands."
        : $"'{Text}' is not a finite number.");
}
