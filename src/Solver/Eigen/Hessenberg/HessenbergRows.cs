using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>An upper Hessenberg matrix as kernels read it: the rows of its triangle one after another, and a real subdiagonal.</summary>
internal readonly unsafe struct HessenbergRows
{
    private readonly double* triangle;

    /// <summary>Packs a copy in the frame. If h is real, only the real parts are kept.</summary>
    public HessenbergRows(MatrixView h, bool real, Scratch.Frame frame)
    {
        (Order, IsReal) = (h.Rows, real);
        triangle = frame.Pointer<double>((real ? 1L : 2L) * Order * (Order + 1) / 2);
        Below = frame.Pointer<double>(Order);
        double* next = triangle;
        for (int i = 0; i < Order; i++)
        {
            Below[i] = i > 0 ? h[i, i - 1].Real : 1;
            for (int j = i; j < Order; j++)
            {
                *next++ = h[i, j].Real;
                if (!real)
                {
                    *next++ = h[i, j].Imaginary;
                }
            }
        }
    }

    public int Order { get; }

    public bool IsReal { get; }

    /// <summary>The subdiagonal entry of each row; 1 for the first.</summary>
    public double* Below { get; }

    /// <summary>Row i, to be indexed by the column, from i on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row<TFactor>(nint i)
        where TFactor : IFactor => triangle + (TFactor.Parts * ((i * Order) - (i * (i + 1) / 2)));
}
