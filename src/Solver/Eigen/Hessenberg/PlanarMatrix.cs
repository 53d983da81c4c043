using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LapackPseudo.Solver;

/// <summary>
/// A matrix as kernels run down its columns: each has its real parts and then, unless the matrix is real, its imaginary parts,
/// both padded with zeros to whole vectors.
/// </summary>
internal readonly unsafe struct PlanarMatrix
{
    private readonly double* parts;
    private readonly nint stride;

    /// <summary>A zero matrix in the frame.</summary>
    public PlanarMatrix(int rows, int columns, bool real, Scratch.Frame frame)
    {
        (Height, Columns, IsReal) = (Lanes.Pad(rows), columns, real);
        stride = real ? Height : 2 * Height;
        parts = frame.Pointer<double>(stride * columns);
        NativeMemory.Clear(parts, (nuint)(stride * columns * sizeof(double)));
    }

    /// <summary>The padded number of rows, and so the gap between the two parts of an entry.</summary>
    public int Height { get; }

    public int Columns { get; }

    public bool IsReal { get; }

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Column(column)[row], IsReal ? 0 : Column(column)[Height + row]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            // In a real matrix the real part overwrites the imaginary one.
            Column(column)[(IsReal ? 0 : Height) + row] = value.Imaginary;
            Column(column)[row] = value.Real;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Column(nint column) => parts + (column * stride);

    /// <summary>One entry in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> All<T>(int row, int column)
        where T : unmanaged, ILanes<T>
    {
        Complex entry = this[row, column];
        return new(T.All(entry.Real), T.All(entry.Imaginary));
    }

    public void ClearColumn(int column) => new Span<double>(Column(column), (int)stride).Clear();
}
