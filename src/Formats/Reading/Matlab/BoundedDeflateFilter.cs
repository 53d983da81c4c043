using System.IO.Compression;
using PureHDF.Filters;

namespace LapackPseudo.Formats.Reading.Matlab;

/// <summary>
/// Refuses a chunk that unpacks to more than its size, on which PureHDF's own filter does not return. Filters are registered for
/// the whole process, so this one hands any other use of PureHDF to the original.
/// </summary>
internal sealed class BoundedDeflateFilter : IH5Filter
{
    private const int ChecksumBytes = 4;

    private readonly DeflateFilter _original = new();

    static BoundedDeflateFilter() => H5Filter.Register(new BoundedDeflateFilter());

    /// <summary>Whether this thread is reading one of our files.</summary>
    [field: ThreadStatic]
    public static bool IsActive { get; set; }

    public ushort FilterId => _original.FilterId;

    public string Name => _original.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!IsActive)
        {
            return _original.Filter(info);
        }

        using var decoder = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        byte[] chunk = new byte[info.ChunkSize + ChecksumBytes + 1];
        int length = decoder.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return length >= info.ChunkSize && length < chunk.Length
            ? chunk.AsMemory(0, length)
            : throw new InvalidDataException("a compressed chunk does not unpack to its stated size.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        _original.GetParameters(chunkDimensions, typeSize, options);
}
