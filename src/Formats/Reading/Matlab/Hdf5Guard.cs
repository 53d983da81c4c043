using System.Runtime.CompilerServices;
using LapackPseudo.Formats.Reading.Binary;

namespace LapackPseudo.Formats.Reading.Matlab;

/// <summary>
/// PureHDF trusts its input, and follows a damaged file's pointers round in circles. It reads through this stream, which ends
/// such a walk, and its failures become errors that blame the file.
/// </summary>
internal sealed class Hdf5Guard(Stream file, CancellationToken cancellationToken) : ReadOnlyStream
{
    /// <summary>How many times over one step may read the file.</summary>
    private const int Passes = 64;

    private long _budget;

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public T Run<T>(Func<T> step)
    {
        _budget = (Passes * Length) + (1 << 20);
        BoundedDeflateFilter.IsActive = true;
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (InvalidDataException or InsufficientMemoryException))
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new InvalidDataException(
                $"the HDF5 data of this MAT 7.3 file is truncated or damaged: {error.GetBaseException().Message}", error);
        }
        finally
        {
            BoundedDeflateFilter.IsActive = false;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        cancellationToken.ThrowIfCancellationRequested();
        file.ReadExactly(buffer);
        if ((_budget -= buffer.Length + 1) < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("the pointers in the HDF5 data lead in a circle.");
        }

        return buffer.Length;
    }
}
