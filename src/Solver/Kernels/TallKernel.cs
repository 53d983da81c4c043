using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>One stretch of <see cref="TallProducts"/>. Row k of the small matrix belongs to vector k of U, and it has spare rows for the vectors that pad a tile.</summary>
internal readonly unsafe ref struct TallKernel(
    double* u, long stride, int count, int length, Span<double> pieces, Span<double> small, int width, bool combines) : IKernel
{
    /// <summary>Doubles of one vector in a stretch. Those of a whole page would all fall into the same sets of the cache.</summary>
    public const int Stretch = 496;

    /// <summary>The vectors of U, and those of the other side, that meet in the registers.</summary>
    public const int Tall = 3, Short = 4;

    private readonly Span<double> pieces = pieces, small = small;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int whole = length / T.Count * T.Count;
        fixed (double* w = pieces, s = small)
        {
            for (int k = 0; k < count; k += Tall)
            {
                double* u0 = u + (k * stride), u1 = u + (Math.Min(k + 1, count - 1) * stride), u2 = u + (Math.Min(k + 2, count - 1) * stride);
                double* next = k + Tall < count ? u0 + (Tall * stride) : u + length;
                for (int c = 0; c < width; c += Short)
                {
                    var ahead = new Ahead((byte*)(next + (c * length / width)), (nint)stride * sizeof(double), sizeof(T) * Short / width);
                    Tile<T>(u0, u1, u2, w + (c * Stretch), s + (k * width) + c, whole, ahead);
                    if (whole < length)
                    {
                        Tile<Lanes64>(u0 + whole, u1 + whole, u2 + whole, w + (c * Stretch) + whole, s + (k * width) + c, length - whole, ahead);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<T>(double* address)
        where T : unmanaged => Unsafe.ReadUnaligned<T>(address);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sums<T>(double* u0, double* u1, double* u2, double* w, double* s, nint width, nint length, Ahead ahead)
        where T : unmanaged, ILanes<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        T c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            ahead.Fetch();
            T a = Load<T>(u0 + i), b = Load<T>(u1 + i), c = Load<T>(u2 + i), x = Load<T>(w + i);
            (a0, b0, c0) = (T.MultiplyAdd(a, x, a0), T.MultiplyAdd(b, x, b0), T.MultiplyAdd(c, x, c0));
            x = Load<T>(w + Stretch + i);
            (a1, b1, c1) = (T.MultiplyAdd(a, x, a1), T.MultiplyAdd(b, x, b1), T.MultiplyAdd(c, x, c1));
            x = Load<T>(w + (2 * Stretch) + i);
            (a2, b2, c2) = (T.MultiplyAdd(a, x, a2), T.MultiplyAdd(b, x, b2), T.MultiplyAdd(c, x, c2));
            x = Load<T>(w + (3 * Stretch) + i);
            (a3, b3, c3) = (T.MultiplyAdd(a, x, a3), T.MultiplyAdd(b, x, b3), T.MultiplyAdd(c, x, c3));
        }

        AddRow(s, a0, a1, a2, a3);
        AddRow(s + width, b0, b1, b2, b3);
        AddRow(s + (2 * width), c0, c1, c2, c3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<T>(double* row, T first, T second, T third, T fourth)
        where T : unmanaged, ILanes<T>
    {
        row[0] += T.Sum(first);
        row[1] += T.Sum(second);
        row[2] += T.Sum(third);
        row[3] += T.Sum(fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combinations<T>(double* u0, double* u1, double* u2, double* w, double* s, nint width, nint length, Ahead ahead)
        where T : unmanaged, ILanes<T>
    {
        T a0 = T.All(s[0]), a1 = T.All(s[1]), a2 = T.All(s[2]), a3 = T.All(s[3]);
        T b0 = T.All(s[width]), b1 = T.All(s[width + 1]), b2 = T.All(s[width + 2]), b3 = T.All(s[width + 3]);
        T c0 = T.All(s[2 * width]), c1 = T.All(s[(2 * width) + 1]), c2 = T.All(s[(2 * width) + 2]), c3 = T.All(s[(2 * width) + 3]);
        for (nint i = 0; i < length; i += T.Count)
        {
            ahead.Fetch();
            T a = Load<T>(u0 + i), b = Load<T>(u1 + i), c = Load<T>(u2 + i);
            T* x = (T*)(w + i);
            nint next = Stretch / T.Count;
            x[0] = T.MultiplyAdd(c, c0, T.MultiplyAdd(b, b0, T.MultiplyAdd(a, a0, x[0])));
            x[next] = T.MultiplyAdd(c, c1, T.MultiplyAdd(b, b1, T.MultiplyAdd(a, a1, x[next])));
            x[2 * next] = T.MultiplyAdd(c, c2, T.MultiplyAdd(b, b2, T.MultiplyAdd(a, a2, x[2 * next])));
            x[3 * next] = T.MultiplyAdd(c, c3, T.MultiplyAdd(b, b3, T.MultiplyAdd(a, a3, x[3 * next])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tile<T>(double* u0, double* u1, double* u2, double* w, double* s, int doubles, Ahead ahead)
        where T : unmanaged, ILanes<T>
    {
        if (combines)
        {
            Combinations<T>(u0, u1, u2, w, s, width, doubles, ahead);
        }
        else
        {
            Sums<T>(u0, u1, u2, w, s, width, doubles, ahead);
        }
    }

    /// <summary>
    /// The next vectors of U lie in other pages, which the processor would not look into by itself. Each tile asks for its share of them,
    /// so that memory is busy all the time.
    /// </summary>
    private struct Ahead(byte* address, nint stride, nint step)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Fetch()
        {
            Cache.Prefetch(address);
            Cache.Prefetch(address + stride);
            Cache.Prefetch(address + (2 * stride));
            address += step;
        }
    }
}
