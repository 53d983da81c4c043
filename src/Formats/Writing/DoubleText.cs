using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace LapackPseudo.Formats.Writing;

/// <summary>Doubles as the shortest text that reads back exactly. The runtime's formatter would dominate a fast sweep.</summary>
internal static class DoubleText
{
    /// <summary>The bytes that <see cref="Format"/> may touch; the text itself has at most 24.</summary>
    public const int Room = 40;

    private const ulong Zeros = 0x3030303030303030;

    /// <summary>Writes a finite value in a form that JSON allows, and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Format(double value, Span<byte> destination)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        int sign = (int)(bits >> 63);
        destination[0] = (byte)'-';
        Span<byte> text = destination.Slice(sign, Room - 1);
        if (value == 0)
        {
            // Python would read -0 as an integer, and lose the sign.
            "0.0"u8.CopyTo(text);
            return sign == 0 ? 1 : 4;
        }

        // Scale to 17 digits, so that the value is d.dddddddddddddddd × 10^exponent. Only subnormals start below 16.
        (ulong digits, int exponent) = ShortestDecimal.Of(bits);
        for (; digits < 1_000_000_000_000_000; exponent--)
        {
            digits *= 10;
        }

        int missing = digits < 10_000_000_000_000_000 ? 1 : 0;
        digits *= (uint)(1 + (9 * missing));
        exponent += 16 - missing;

        uint leading = (uint)(digits / 100_000_000);
        byte first = (byte)('0' + (leading / 100_000_000));
        ulong middle = EightDigits(leading % 100_000_000);
        ulong last = EightDigits((uint)(digits - (leading * 100_000_000UL)));
        int count = last != 0 ? 17 - (BitOperations.LeadingZeroCount(last) >> 3) : 9 - (BitOperations.LeadingZeroCount(middle) >> 3);

        if (exponent is < 0 and >= -4)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(text, Zeros);
            text[1] = (byte)'.';
            text[1 - exponent] = first;
            WriteSixteen(middle, last, text[(2 - exponent)..]);
            return sign + 1 - exponent + count;
        }

        text[0] = first;
        WriteSixteen(middle, last, text[2..]);
        bool positional = exponent is >= 0 and < 16;
        int point = positional ? exponent + 1 : 1;
        for (int i = 1; i < point; i++)
        {
            text[i] = text[i + 1];
        }

        text[point] = (byte)'.';
        int length = count > point ? count + 1 : point;
        return sign + length + (positional ? 0 : WriteExponent(exponent, text[length..]));
    }

    /// <summary>
    /// One digit to a byte, the leading digit lowest: two halves, then four quarters, then eight, are divided at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint value)
    {
        ulong fours = (value / 10_000) | ((ulong)(value % 10_000) << 32);
        ulong hundreds = ((fours * 10486) >> 20) & 0x0000007F0000007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F000F000F000F;
        return tens | ((twos - (10 * tens)) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteSixteen(ulong middle, ulong last, Span<byte> text)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(text, middle | Zeros);
        BinaryPrimitives.WriteUInt64LittleEndian(text[8..], last | Zeros);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteExponent(int exponent, Span<byte> text)
    {
        text[0] = (byte)'e';
        text[1] = (byte)(exponent < 0 ? '-' : '+');
        uint size = (uint)Math.Abs(exponent);
        int length = size >= 100 ? 5 : 4;
        text[2] = (byte)('0' + (size / 100));
        text[length - 2] = (byte)('0' + (size / 10 % 10));
        text[length - 1] = (byte)('0' + (size % 10));
        return length;
    }
}
