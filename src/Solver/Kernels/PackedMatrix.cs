using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>
/// A matrix that is stored for many products, in strips of two vectors' height. A complex product takes three real ones:
/// with t = Re a (Re x + Im x), the parts of ax are t − (Re a + Im a) Im x and t + (Im a − Re a) Re x.
/// </summary>
internal readonly unsafe struct PackedMatrix<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Real columns taken at once: their twelve sums keep two multiply-add units busy, and fit in sixteen registers.</summary>
    public const int Tile = 6;

    /// <summary>Re a, and unless the matrix is real −(Re a + Im a) and Im a − Re a, a gap apart.</summary>
    private readonly double* planes;
    private readonly nint gap;
    private readonly int height, columns, lower, upper;
    private readonly bool real;

    /// <summary>A zero matrix. Its nonzeros may lie so far below and above the diagonal.</summary>
    public PackedMatrix(int rows, int columns, bool real, Scratch.Frame frame, int lower = int.MaxValue, int upper = int.MaxValue)
    {
        (height, this.columns, this.real) = (PackedMatrix.Pad(rows), columns, real);
        (this.lower, this.upper) = (Math.Min(lower, height), Math.Min(upper, columns));
        gap = (nint)height * columns;
        planes = frame.Pointer<double>(real ? gap : 3 * gap);
        NativeMemory.Clear(planes, (nuint)((real ? gap : 3 * gap) * sizeof(double)));
    }

    private static int Strip => 2 * T.Count;

    /// <summary>A real matrix ignores the imaginary part.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(int row, int column, double re, double im)
    {
        double* entry = At(row, column);
        *entry = re;
        if (!real)
        {
            entry[gap] = -(re + im);
            entry[2 * gap] = im - re;
        }
    }

    /// <summary>The same for a whole column, from its padded parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetColumn(int column, double* re, double* im)
    {
        for (int row = 0; row < height; row += T.Count)
        {
            double* entry = At(row, column);
            *(T*)entry = *(T*)(re + row);
            if (!real)
            {
                *(T*)(entry + gap) = default(T) - *(T*)(re + row) - *(T*)(im + row);
                *(T*)(entry + (2 * gap)) = *(T*)(im + row) - *(T*)(re + row);
            }
        }
    }

    /// <summary>The first columns of the product with x. Both x and the product are complex, and have whole tiles of columns.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Multiply(PlanarMatrix x, int count, PlanarMatrix product, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (nint from, nint to) = (x.Height, product.Height);
        double* sums = real ? null : SumsOfParts(x, count, frame);
        for (int row = 0; row < height; row += Strip)
        {
            int first = Math.Clamp(row - lower, 0, columns), length = Math.Min(row + Strip + upper, columns) - first;
            double* a = At(row, first);
            for (int k = 0; k < count; k += real ? Tile / 2 : Tile)
            {
                double* b = x.Column(k) + first, c = product.Column(k) + row;
                if (real)
                {
                    MultiplyTile(a, b, from, length, null, c, to);
                }
                else
                {
                    MultiplyTile(a, sums + (k * from) + first, from, length, null, c + to, 2 * to);
                    MultiplyTile(a + gap, b + from, 2 * from, length, c + to, c, 2 * to);
                    MultiplyTile(a + (2 * gap), b, 2 * from, length, c + to, c + to, 2 * to);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static double* SumsOfParts(PlanarMatrix x, int count, Scratch.Frame frame)
    {
        count = (count + Tile - 1) / Tile * Tile;
        double* sums = frame.Pointer<double>((long)count * x.Height);
        for (int k = 0; k < count; k++)
        {
            var column = new PlanarVector<T>(x, k);
            for (int i = 0; i < x.Height; i += T.Count)
            {
                *(T*)(sums + (k * x.Height) + i) = column[i].Re + column[i].Im;
            }
        }

        return sums;
    }

    /// <summary>c = ab + addend for a strip of a and a tile of real columns. The addend lies as c does, or is null.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void MultiplyTile(double* a, double* b, nint bStride, int length, double* addend, double* c, nint cStride)
    {
        Halves s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        double* b3 = b + (3 * bStride);
        for (double* end = b + length; b < end; a += Strip, b++, b3++)
        {
            var strip = new Halves(((T*)a)[0], ((T*)a)[1]);
            s0 = s0.Plus(strip, b[0]);
            s1 = s1.Plus(strip, b[bStride]);
            s2 = s2.Plus(strip, b[2 * bStride]);
            s3 = s3.Plus(strip, b3[0]);
            s4 = s4.Plus(strip, b3[bStride]);
            s5 = s5.Plus(strip, b3[2 * bStride]);
        }

        s0.Store(addend, c, 0);
        s1.Store(addend, c, cStride);
        s2.Store(addend, c, 2 * cStride);
        s3.Store(addend, c, 3 * cStride);
        s4.Store(addend, c, 4 * cStride);
        s5.Store(addend, c, 5 * cStride);
    }

    [MethodImpl(AggressiveInlining)]
    private double* At(int row, int column) => planes + ((nint)(row & -Strip) * columns) + (column * Strip) + (row & (Strip - 1));

    /// <summary>One column of a strip.</summary>
    private readonly struct Halves(T top, T bottom)
    {
        private readonly T top = top, bottom = bottom;

        [MethodImpl(AggressiveInlining)]
        public Halves Plus(Halves a, double factor)
        {
            T all = T.All(factor);
            return new(T.MultiplyAdd(a.top, all, top), T.MultiplyAdd(a.bottom, all, bottom));
        }

        [MethodImpl(AggressiveInlining)]
        public void Store(double* addend, double* destination, nint offset)
        {
            ((T*)(destination + offset))[0] = addend == null ? top : top + ((T*)(addend + offset))[0];
            ((T*)(destination + offset))[1] = addend == null ? bottom : bottom + ((T*)(addend + offset))[1];
        }
    }
}

/// <summary>The shapes that a <see cref="PackedMatrix{T}"/> multiplies, at any width.</summary>
internal static class PackedMatrix
{
    /// <summary>Vectors taken at once: whole tiles, enough to pay for reading a matrix, few enough to stay in cache.</summary>
    public const int Batch = 36;

    /// <summary>Rounds up to whole strips.</summary>
    public static int Pad(int rows) => (rows + (2 * Lanes.Widest) - 1) & -(2 * Lanes.Widest);

    /// <summary>Complex zero columns, padded to whole strips.</summary>
    public static PlanarMatrix Columns(int rows, int columns, Scratch.Frame frame) => new(Pad(rows), columns, real: false, frame);
}
