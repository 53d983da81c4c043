using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace LapackPseudo.Formats.Writing;

/// <summary>UTF-8 text on its way to a stream.</summary>
/// <param name="stream">Where the text goes.</param>
/// <param name="missing">What stands for a number that is absent or not finite.</param>
internal sealed class TextBuffer(Stream stream, string missing)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private int length;

    public TextBuffer Text(string text) => Text(Encoding.UTF8.GetBytes(text));

    public TextBuffer Text(ReadOnlySpan<byte> text)
    {
        if (text.Length > buffer.Length - length)
        {
            Flush();
            stream.Write(text);
        }
        else
        {
            text.CopyTo(buffer.AsSpan(length));
            length += text.Length;
        }

        return this;
    }

    public TextBuffer Integer(long value)
    {
        value.TryFormat(Reserve(20), out int written, provider: CultureInfo.InvariantCulture);
        length += written;
        return this;
    }

    public TextBuffer Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return Text(missing);
        }

        int written = DoubleText.Format(value, Reserve(DoubleText.Room));
        length += written;
        return this;
    }

    /// <summary>Writes <c>before re,im after</c> for each value. Nearly all of a large result passes through here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TextBuffer Points(ReadOnlySpan<byte> before, ReadOnlySpan<Complex> values, char after)
    {
        foreach (Complex value in values)
        {
            if (!double.IsFinite(value.Real) || !double.IsFinite(value.Imaginary))
            {
                Text(before).Number(value.Real).Text(","u8).Number(value.Imaginary).Text([(byte)after]);
                continue;
            }

            Span<byte> free = Reserve(before.Length + (2 * DoubleText.Room));
            int used = 0;
            foreach (byte letter in before)
            {
                free[used++] = letter;
            }

            used += DoubleText.Format(value.Real, free[used..]);
            free[used++] = (byte)',';
            used += DoubleText.Format(value.Imaginary, free[used..]);
            free[used++] = (byte)after;
            length += used;
        }

        return this;
    }

    public void Flush()
    {
        stream.Write(buffer, 0, length);
        length = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int bytes)
    {
        if (bytes > buffer.Length - length)
        {
            Flush();
        }

        return buffer.AsSpan(length);
    }
}
