using System.IO.Compression;
using LapackPseudo.Formats.Reading.Binary;

namespace LapackPseudo.Formats.Reading.NumPy;

/// <summary>A zip archive of .npy arrays: named variables, or the parts of one SciPy sparse matrix.</summary>
internal static class Npz
{
    private const string Extension = ".npy";

    public static List<Variable> Read(Stream stream, InputFile file)
    {
        List<Variable> variables = [];
        string sparseFormat = "";
        foreach (ZipArchiveEntry entry in Entries(stream, file))
        {
            UnpackedStream content = file.Own(new UnpackedStream(
                stream, 0, Math.Clamp(entry.CompressedLength, 0, stream.Length), () => Open(entry), file.CancellationToken)
            {
                ExpectedLength = (uint)entry.Length,
                ExpectedCrc = entry.Crc32,
            });
            Variable variable = Npy.Read(content, entry.FullName[..^Extension.Length], file);
            sparseFormat = variable is OtherVariable { Name: "format" } ? Npy.ReadWord(content, file) : sparseFormat;
            variables.Add(variable);
            content.Release();
        }

        return SciPySparse.Recognises(variables) ? [new SciPySparse(variables).Matrix(sparseFormat)] : variables;
    }

    private static List<ZipArchiveEntry> Entries(Stream stream, InputFile file)
    {
        List<ZipArchiveEntry> entries =
            Unzipping(() => file.Own(new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true)).Entries.ToList());
        ReadLimits.RequireVariables(entries.Count);
        if (entries.Exists(entry => entry.FullName is "[Content_Types].xml" or "content.xml"))
        {
            throw new InvalidDataException("this is an Office document. Save the sheet as CSV.");
        }

        return entries.Find(entry => !entry.FullName.EndsWith(Extension, StringComparison.Ordinal)) is { } other
            ? throw new InvalidDataException(
                $"this zip archive is no .npz file, as it holds '{Excerpt.Of(other.FullName)}'. Unpack it.")
            : entries;
    }

    private static Stream Open(ZipArchiveEntry entry) => Unzipping(entry.Open);

    private static T Unzipping<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"the zip archive is truncated or damaged: {error.Message}", error);
        }
    }
}
