using LapackPseudo.Formats.Reading.Matlab;
using LapackPseudo.Formats.Reading.NumPy;
using LapackPseudo.Formats.Reading.Text;

namespace LapackPseudo.Formats.Reading;

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class FileFormat
{
    public static IReadOnlyList<Variable> Read(Stream stream, InputFile file)
    {
        byte[] buffer = new byte[1024];
        ReadOnlySpan<byte> head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (head.StartsWith(Npy.Magic))
        {
            return [Npy.Read(stream, "", file)];
        }

        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
        {
            return Npz.Read(RequireSeekable(stream), file);
        }

        if (Mat4.Recognises(head))
        {
            return Mat4.Read(stream, file);
        }

        // The version word and the byte-order mark. The text before them says "MATLAB 5.0" or "7.3" regardless.
        return head[Math.Min(124, head.Length)..] switch
        {
            [0, 1, (byte)'I', (byte)'M', ..] => Mat5.Read(stream, isBigEndian: false, file),
            [1, 0, (byte)'M', (byte)'I', ..] => Mat5.Read(stream, isBigEndian: true, file),
            [0, 2, (byte)'I', (byte)'M', ..] or [2, 0, (byte)'M', (byte)'I', ..] => Mat73.Read(RequireSeekable(stream), file),
            _ => Refusal(head) is { } refusal ? throw new InvalidDataException(refusal) : ReadText(stream, head, file),
        };
    }

    private static Stream RequireSeekable(Stream stream) =>
        stream.CanSeek
            ? stream
            : throw new InvalidDataException("this format cannot be read from inside gzip. Unpack it with gunzip.");

    private static string? Refusal(ReadOnlySpan<byte> head) => head switch
    {
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
            "this is plain HDF5, which does not say whether rows or columns come first. Save it as MAT (-v7 or -v7.3) or .npz.",
        [0x80, >= 2 and <= 5, ..] => "this is a Python pickle, which is never loaded because it can run code. Save with numpy.savez.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an Office document. Save the sheet as CSV.",
        [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] =>
            "the file is packed with bzip2, xz or zstd. Unpack it, or pack it with gzip.",
        _ when head.StartsWith("Octave-1-"u8) => "this is Octave's own binary format. Save it with -v7 or -text.",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) > 0 =>
            "the MAT header is truncated, damaged or of an unknown version.",
        _ when head.Contains((byte)0) && LineReader.WideEncoding(head) is null =>
            "the format is not Matrix Market, MAT, Octave text, .npy, .npz or delimited text.",
        _ => null,
    };

    /// <summary>The comments before the first data tell the text formats apart.</summary>
    private static List<Variable> ReadText(Stream stream, ReadOnlySpan<byte> head, InputFile file)
    {
        var lines = new LineReader(stream, head, file.CancellationToken);
        while (lines.Next(out ReadOnlySpan<byte> line) && lines.Number < ReadLimits.IdleLines)
        {
            if (MatrixMarketHeader.IsBanner(line))
            {
                lines.PutBack();
                return [MatrixMarket.Read(lines)];
            }

            if (!DelimitedText.IsComment(line))
            {
                // Without their banner, a size line and two entries would pass for a 3 x 3 table.
                lines.PutBack();
                return file.Path.EndsWith(".mtx", StringComparison.OrdinalIgnoreCase)
                    ? throw lines.Error("a Matrix Market file must start with '%%MatrixMarket matrix', and this one does not.")
                    : [DelimitedText.Read(lines, file)];
            }

            if (OctaveText.ReadIfItStarts(line, lines) is { } variables)
            {
                return variables;
            }
        }

        throw new InvalidDataException(lines.Number == 0 ? "the file is empty." : $"line {lines.Number}: the file holds no numbers.");
    }
}
