using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>
/// A matrix that is stored for many products, as doubles or floats, in strips that are two registers high. A complex product takes three
/// real ones: with t = Re a (Re x + Im x), the parts of ax are t − (Re a + Im a) Im x and t + (Im a − Re a) Re x.
/// </summary>
internal readonly unsafe struct PackedMatrix<T, TNumber>
    where T : unmanaged, ILanes<T>
    where TNumber : unmanaged, IFloatingPoint<TNumber>
{
    /// <summary>Real columns taken at once: their twelve sums keep two multiply-add units busy, and fit in sixteen registers.</summary>
    private const int Tile = 6;

    /// <summary>Re a, and unless the matrix is real −(Re a + Im a) and Im a − Re a, a gap apart.</summary>
    private readonly TNumber* planes;
    private readonly nint gap;
    private readonly int height, columns, lower, upper;
    private readonly bool real;

    /// <summary>A zero matrix. Its nonzeros may lie so far below and above the diagonal.</summary>
    public PackedMatrix(int rows, int columns, bool real, Scratch.Frame frame, int lower = int.MaxValue, int upper = int.MaxValue)
    {
        (height, this.columns, this.real) = (Pad(rows), columns, real);
        (this.lower, this.upper) = (Math.Min(lower, height), Math.Min(upper, columns));
        gap = (nint)height * columns;
        planes = frame.Pointer<TNumber>(real ? gap : 3 * gap);
        NativeMemory.Clear(planes, (nuint)((real ? gap : 3 * gap) * sizeof(TNumber)));
    }

    private static int Strip
    {
        [MethodImpl(AggressiveInlining)]
        get => 2 * Stored<T, TNumber>.Count;
    }

    /// <summary>Rounds up to whole strips, and to at least what <see cref="Lanes.Pad"/> gives.</summary>
    public static int Pad(int rows) => (Lanes.Pad(rows) + Strip - 1) & -Strip;

    /// <summary>A real matrix ignores the imaginary part.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(int row, int column, double re, double im)
    {
        TNumber* entry = At(row, column);
        Stored<Lanes64, TNumber>.Store(entry, new(re));
        if (!real)
        {
            Stored<Lanes64, TNumber>.Store(entry + gap, new(-(re + im)));
            Stored<Lanes64, TNumber>.Store(entry + (2 * gap), new(im - re));
        }
    }

    /// <summary>The same for the entries of a column from this row on, which is a multiple of their number.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(int row, int column, Wide<T> entries)
    {
        TNumber* entry = At(row, column);
        Stored<T, TNumber>.Store(entry, entries.Re);
        if (!real)
        {
            Stored<T, TNumber>.Store(entry + gap, default(T) - entries.Re - entries.Im);
            Stored<T, TNumber>.Store(entry + (2 * gap), entries.Im - entries.Re);
        }
    }

    /// <summary>Multiplies the first vectors of a batch. The rest of their last tile is overwritten too.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Multiply(PackedBatch<T, TNumber> x, int count, PackedBatch<T, TNumber> product)
    {
        (nint from, nint to) = (x.Height, product.Height);
        for (int row = 0; row < height; row += Strip)
        {
            int first = Math.Clamp(row - lower, 0, columns), length = Math.Min(row + Strip + upper, columns) - first;
            TNumber* a = At(row, first);
            for (int k = 0; k < count; k += real ? Tile / 2 : Tile)
            {
                TNumber* b = x.Parts(k) + first, c = product.Parts(k) + row;
                if (real)
                {
                    MultiplyTile(a, b, from, length, null, c, to);
                }
                else
                {
                    MultiplyTile(a, x.Sums(k) + first, from, length, null, c + to, 2 * to);
                    MultiplyTile(a + gap, b + from, 2 * from, length, c + to, c, 2 * to);
                    MultiplyTile(a + (2 * gap), b, 2 * from, length, c + to, c + to, 2 * to);
                }
            }
        }
    }

    /// <summary>c = start + ab for a strip of a and a tile of real columns. The start lies as c does, or is null for zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void MultiplyTile(TNumber* a, TNumber* b, nint bStride, int length, TNumber* start, TNumber* c, nint cStride)
    {
        Halves s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        if (start != null)
        {
            (s0, s1, s2) = (new(start), new(start + cStride), new(start + (2 * cStride)));
            (s3, s4, s5) = (new(start + (3 * cStride)), new(start + (4 * cStride)), new(start + (5 * cStride)));
        }

        for (TNumber* end = b + length, b3 = b + (3 * bStride); b < end; a += Strip, b++, b3++)
        {
            var strip = new Halves(a);
            s0 = s0.Plus(strip, b);
            s1 = s1.Plus(strip, b + bStride);
            s2 = s2.Plus(strip, b + (2 * bStride));
            s3 = s3.Plus(strip, b3);
            s4 = s4.Plus(strip, b3 + bStride);
            s5 = s5.Plus(strip, b3 + (2 * bStride));
        }

        s0.Store(c);
        s1.Store(c + cStride);
        s2.Store(c + (2 * cStride));
        s3.Store(c + (3 * cStride));
        s4.Store(c + (4 * cStride));
        s5.Store(c + (5 * cStride));
    }

    [MethodImpl(AggressiveInlining)]
    private TNumber* At(int row, int column) => planes + ((nint)(row & -Strip) * columns) + (column * Strip) + (row & (Strip - 1));

    /// <summary>One column of a strip.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Halves(T top, T bottom)
    {
        private readonly T top = top, bottom = bottom;

        [MethodImpl(AggressiveInlining)]
        public Halves(TNumber* numbers)
            : this(((T*)numbers)[0], ((T*)numbers)[1])
        {
        }

        [MethodImpl(AggressiveInlining)]
        public Halves Plus(Halves a, TNumber* factor)
        {
            T all = Stored<T, TNumber>.All(factor);
            return new(Stored<T, TNumber>.MultiplyAdd(a.top, all, top), Stored<T, TNumber>.MultiplyAdd(a.bottom, all, bottom));
        }

        [MethodImpl(AggressiveInlining)]
        public void Store(TNumber* numbers)
        {
            ((T*)numbers)[0] = top;
            ((T*)numbers)[1] = bottom;
        }
    }
}
