namespace LapackPseudo.Formats.Reading.Text;

/// <summary>Parses 1.5, 2i, 1+2i, 1 + 2j, 1+2im, 1+2*I, (1+2j) and (1,2).</summary>
internal static class ComplexNumber
{
    /// <summary>
    /// Parses a whole trimmed text. NaN and infinity count as numbers, so that they are reported and not taken for labels.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<byte> text, byte decimalMark, out Complex value)
    {
        if (text is [(byte)'(', .. var inside, (byte)')'])
        {
            text = Words.Trim(inside);
            int separator = text.IndexOf(decimalMark == ',' ? (byte)';' : (byte)',');
            if (separator >= 0)
            {
                bool isPair = TryParseReal(Words.Trim(text[..separator]), decimalMark, out double x)
                    & TryParseReal(Words.Trim(text[(separator + 1)..]), decimalMark, out double y);
                value = new(x, y);
                return isPair;
            }

            // Spreadsheets write -2.5 as (2.5).
            if (text.IsEmpty || WithoutUnit(text) is null)
            {
                value = default;
                return false;
            }
        }

        int length = RealNumber.Scan(text, decimalMark, out double first);
        if (length == text.Length)
        {
            value = first;
            return length > 0;
        }

        if (WithoutUnit(text) is not { } end)
        {
            bool isReal = RealNumber.TryParse(text, out first);
            value = first;
            return isReal;
        }

        // The number at the start is the real part unless it is all there is.
        bool hasReal = length > 0 && length < end;
        ReadOnlySpan<byte> imaginary = Words.Trim(text[(hasReal ? length : 0)..end]);
        bool hasSign = imaginary is [(byte)'+' or (byte)'-', ..];
        double sign = imaginary.StartsWith((byte)'-') ? -1 : 1, second = 1;
        imaginary = hasSign ? Words.Trim(imaginary[1..]) : imaginary;
        bool isComplex = (hasSign || !hasReal) && (imaginary.IsEmpty || TryParseReal(imaginary, decimalMark, out second));
        value = new(hasReal ? first : 0, sign * second);
        return isComplex;
    }

    private static bool TryParseReal(ReadOnlySpan<byte> text, byte decimalMark, out double value) =>
        RealNumber.Scan(text, decimalMark, out value) == text.Length ? !text.IsEmpty : RealNumber.TryParse(text, out value);

    /// <summary>The length of the text before its imaginary unit, if it ends with one.</summary>
    private static int? WithoutUnit(ReadOnlySpan<byte> text)
    {
        int unit = text.EndsWith("im"u8) ? 2 : (text[^1] | 0x20) is 'i' or 'j' ? 1 : 0;
        return unit == 0 ? null : text[..^unit].TrimEnd(" *"u8).Length;
    }
}
