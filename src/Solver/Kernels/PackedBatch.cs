using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>
/// Complex vectors as a <see cref="PackedMatrix{T, TNumber}"/> reads and writes them. Each has its real parts and then its imaginary
/// parts, padded to whole strips, and the sums of the two lie apart. They are read and written as doubles, and start uninitialised.
/// </summary>
internal readonly unsafe struct PackedBatch<T, TNumber>
    where T : unmanaged, ILanes<T>
    where TNumber : unmanaged, IFloatingPoint<TNumber>
{
    private readonly TNumber* parts, sums;

    public PackedBatch(int rows, Scratch.Frame frame)
    {
        Height = PackedMatrix<T, TNumber>.Pad(rows);
        parts = frame.Pointer<TNumber>(2 * PackedBatch.Size * Height);
        sums = frame.Pointer<TNumber>(PackedBatch.Size * Height);
    }

    public nint Height { get; }

    /// <summary>The entries of a vector from this row on. A product writes no sums, so set its entries before multiplying it again.</summary>
    public Wide<T> this[int place, nint row]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Stored<T, TNumber>.Load(Parts(place) + row), Stored<T, TNumber>.Load(Parts(place) + Height + row));

        [MethodImpl(AggressiveInlining)]
        set
        {
            Stored<T, TNumber>.Store(Parts(place) + row, value.Re);
            Stored<T, TNumber>.Store(Parts(place) + Height + row, value.Im);
            Stored<T, TNumber>.Store(Sums(place) + row, value.Re + value.Im);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public TNumber* Parts(int place) => parts + (2 * place * Height);

    [MethodImpl(AggressiveInlining)]
    public TNumber* Sums(int place) => sums + (place * Height);
}

/// <summary>What batches of every precision share.</summary>
internal static class PackedBatch
{
    /// <summary>Whole tiles of vectors: enough to pay for reading a matrix, few enough to stay in cache.</summary>
    public const int Size = 36;
}
