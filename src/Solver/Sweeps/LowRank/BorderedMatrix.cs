using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>What elimination finds of a small A = I + G, a row gᵀ and a column h.</summary>
/// <param name="Form">gᵀ adj(A) h.</param>
/// <param name="Determinant">det A.</param>
/// <param name="Largest">The largest entry of A.</param>
/// <param name="Growth">The product of all pivots but the last two, which is how much an error in A changes adj A.</param>
internal readonly record struct Bordered(Complex Form, Complex Determinant, double Largest, double Growth);

/// <summary>
/// Elimination with complete pivoting on A with h beside it and gᵀ below, for one matrix in each lane.
/// The last pivot is never divided by, so A may be singular.
/// </summary>
/// <param name="blocks">Each G with its gᵀ as one more row, one below the other.</param>
/// <param name="borders">Each h. The last stands in for those that are missing.</param>
/// <param name="results">One for each block.</param>
/// <param name="frame">For the work.</param>
internal readonly unsafe ref struct BorderedMatrix(MatrixView blocks, MatrixView borders, Span<Bordered> results, Scratch.Frame frame) : IKernel
{
    private readonly MatrixView blocks = blocks, borders = borders;
    private readonly Span<Bordered> results = results;
    private readonly double* room = frame.Pointer<double>(2 * Lanes.Widest * (blocks.Columns + 1) * (blocks.Columns + 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int stride = blocks.Columns + 1;
        for (int first = 0; first < results.Length; first += T.Count)
        {
            var a = (Wide<T>*)room;
            Load(a, first);
            (Wide<T> product, T largest, T growth) = (new(T.All(1), default), default, T.All(1));
            for (int r = blocks.Columns; r > 1; r--, a += stride + 1)
            {
                T sign = MovePivotToFront(a, r, stride), size = a->Abs1();
                (largest, growth, product) = (T.Select(T.Greater(size, largest), size, largest), product.Abs1(), product * *a * sign);
                Wide<T> reciprocal = a->Reciprocal();
                for (Wide<T>* column = a + stride; column <= a + (r * stride); column += stride)
                {
                    Wide<T> factor = *column * reciprocal;
                    for (int i = 1; i <= r; i++)
                    {
                        column[i] = column[i].Minus(factor, a[i]);
                    }
                }
            }

            Wide<T> form = product * (a[1] * a[stride]).Minus(a[0], a[stride + 1]), determinant = product * a[0], sizes = new(largest, growth);
            for (int lane = 0; lane < Math.Min(T.Count, results.Length - first); lane++)
            {
                Complex both = Lane.Get(&sizes, lane);
                results[first + lane] = new(Lane.Get(&form, lane), Lane.Get(&determinant, lane), both.Real, both.Imaginary);
            }
        }
    }

    /// <summary>Returns the sign of the exchanges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T MovePivotToFront<T>(Wide<T>* a, int r, int stride)
        where T : unmanaged, ILanes<T>
    {
        // The first entry is kept unless another is twice as large, so a matrix near I needs no exchange.
        T row = default, column = default, best = T.All(4) * a->AbsSquared(), sign = T.All(1);
        for (int j = 0; j < r; j++)
        {
            for (int i = 0; i < r; i++)
            {
                T size = a[i + (j * stride)].AbsSquared(), wins = T.Greater(size, best);
                (row, column, best) = (T.Select(wins, T.All(i), row), T.Select(wins, T.All(j), column), T.Select(wins, size, best));
            }
        }

        for (int k = 1; k < r; k++)
        {
            sign *= Exchange(a, a + k, stride, r + 1, row - T.All(k));
            sign *= Exchange(a, a + (k * stride), 1, r + 1, column - T.All(k));
        }

        return sign;
    }

    /// <summary>Exchanges two rows or columns in the lanes whose whole number is 0, and returns −1 in those and 1 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Exchange<T>(Wide<T>* one, Wide<T>* other, int step, int length, T number)
        where T : unmanaged, ILanes<T>
    {
        T chosen = T.Greater(T.All(0.5), T.Abs(number));
        for (int k = 0, end = T.Any(chosen) ? length * step : 0; k < end; k += step)
        {
            (one[k], other[k]) = (Wide<T>.Select(chosen, other[k], one[k]), Wide<T>.Select(chosen, one[k], other[k]));
        }

        return T.Select(chosen, T.All(-1), T.All(1));
    }

    /// <summary>Idle lanes repeat the last matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load<T>(Wide<T>* a, int first)
        where T : unmanaged, ILanes<T>
    {
        (int r, int stride) = (blocks.Columns, blocks.Columns + 1);
        for (int lane = 0; lane < T.Count; lane++)
        {
            int block = Math.Min(first + lane, results.Length - 1);
            for (int j = 0; j < r; j++)
            {
                ReadOnlySpan<Complex> column = blocks.Column(j).Slice(block * stride, stride);
                for (int i = 0; i < column.Length; i++)
                {
                    Lane.Set(a + i + (j * stride), lane, column[i]);
                }

                Lane.Set(a + j + (r * stride), lane, borders[j, Math.Min(block, borders.Columns - 1)]);
            }
        }

        a[r + (r * stride)] = default;
        for (int j = 0; j < r; j++)
        {
            a[j + (j * stride)] += new Wide<T>(T.All(1), default);
        }
    }
}
