using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>An upper triangle as kernels run along its rows: those one after another, and without imaginary parts if it is real.</summary>
internal readonly unsafe struct PackedTriangle(int order, bool real, Scratch.Frame frame)
{
    private readonly double* parts = frame.Pointer<double>((real ? 1L : 2L) * order * (order + 1) / 2);

    public int Order => order;

    public bool IsReal => real;

    /// <summary>Row i, to be indexed by the column, from i on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(nint i) => parts + ((real ? 1 : 2) * ((i * order) - (i * (i + 1) / 2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int row, int column, Complex value)
    {
        if (real)
        {
            Row(row)[column] = value.Real;
        }
        else
        {
            ((Complex*)Row(row))[column] = value;
        }
    }
}
