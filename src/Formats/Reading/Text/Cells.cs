namespace LapackPseudo.Formats.Reading.Text;

/// <summary>The cells of one line, trimmed and unquoted. Separators inside quotes or parentheses belong to the cell.</summary>
internal ref struct Cells(ReadOnlySpan<byte> line, byte separator)
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const byte Blanks = (byte)' ';

    private ReadOnlySpan<byte> _rest = line;

    public ReadOnlySpan<byte> Current { get; private set; }

    public readonly Cells GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_rest.IsEmpty)
        {
            return false;
        }

        int end = End(_rest, 0);

        // In 1 + 2i the blanks around the sign separate nothing.
        if (separator == Blanks && Words.Trim(_rest[end..]) is [(byte)'+' or (byte)'-', (byte)' ', .. var after])
        {
            int joined = End(_rest, _rest.Length - Words.Trim(after).Length);
            end = (_rest[joined - 1] | 0x20) is 'i' or 'j' or 'm' ? joined : end;
        }

        ReadOnlySpan<byte> cell = Words.Trim(_rest[..end]);
        Current = cell is [(byte)'"', .., (byte)'"'] or [(byte)'\'', .., (byte)'\''] ? Words.Trim(cell[1..^1]) : cell;
        _rest = _rest[Math.Min(end + 1, _rest.Length)..];
        _rest = separator == '\t' ? _rest.TrimStart(Blanks) : Words.Trim(_rest);
        return true;
    }

    private readonly int End(ReadOnlySpan<byte> text, int start)
    {
        if (text[start] is (byte)'"' or (byte)'(')
        {
            int close = text[(start + 1)..].IndexOf(text[start] == '"' ? (byte)'"' : (byte)')');
            start = close < 0 ? text.Length : start + 1 + close;
        }

        int end = text[start..].IndexOfAny(separator, separator == Blanks ? (byte)'\t' : separator);
        return end < 0 ? text.Length : start + end;
    }
}
