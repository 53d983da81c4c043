using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// c = op(a) b, or c += op(a) b, with one row of c in each lane. A panel of rows is copied once and then meets every column of b.
/// A real panel takes half the work. Each entry is summed in one order, whatever the width and whichever columns come with it.
/// </summary>
internal readonly unsafe ref struct ProductKernel(Op op, MatrixView a, MatrixView b, MatrixView c, bool accumulate, Workspace workspace)
    : IKernel
{
    /// <summary>Columns taken at once: their eight sums keep two multiply-add units busy, and fit in sixteen registers.</summary>
    private const int Columns = 4;

    /// <summary>How many columns of a are asked for before they are copied. They lie too far apart for the processor to foresee.</summary>
    private const int Ahead = 16;

    private readonly MatrixView a = a, b = b, c = c;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using Scratch.Frame frame = workspace.Open();
        Wide<T>* panel = frame.Pointer<Wide<T>>(b.Rows + Columns), sums = panel + b.Rows;
        fixed (Complex* columns = b.Data)
        {
            for (int row = 0; row < c.Rows; row += T.Count)
            {
                int rows = Math.Min(T.Count, c.Rows - row);
                bool real = Pack(row, rows, panel);
                for (int column = 0; column < c.Columns; column += Columns)
                {
                    int count = Math.Min(Columns, c.Columns - column);
                    if (real)
                    {
                        Sum<T, RealFactor>(panel, columns + ((long)column * b.Stride), count, sums);
                    }
                    else
                    {
                        Sum<T, ComplexFactor>(panel, columns + ((long)column * b.Stride), count, sums);
                    }

                    for (int j = 0; j < count; j++)
                    {
                        Store(sums + j, c.Column(column + j).Slice(row, rows));
                    }
                }
            }
        }
    }

    /// <summary>Returns whether the panel is real.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pack<T>(int row, int rows, Wide<T>* panel)
        where T : unmanaged, ILanes<T>
    {
        (nint down, nint across, double sign) = op == Op.None ? (1, a.Stride, 1) : (a.Stride, 1, -1);
        bool real = true;
        fixed (Complex* corner = a.Data)
        {
            for (nint k = 0, inner = b.Rows; k < inner; k++)
            {
                Complex* entry = corner + (row * down) + (k * across);
                Cache.Prefetch(entry + (Ahead * across));
                Cache.Prefetch(entry + (Ahead * across) + (T.Count / 2));
                panel[k] = default;
                for (int lane = 0; lane < rows; lane++, entry += down)
                {
                    Lane.Set(panel + k, lane, new(entry->Real, sign * entry->Imaginary));
                    real = real && entry->Imaginary == 0;
                }
            }
        }

        return real;
    }

    /// <summary>If there are fewer than four columns, the last one is repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T, TFactor>(Wide<T>* panel, Complex* first, int count, Wide<T>* sums)
        where T : unmanaged, ILanes<T>
        where TFactor : IFactor
    {
        Complex* second = first + (count > 1 ? b.Stride : 0), third = second + (count > 2 ? b.Stride : 0);
        Complex* fourth = third + (count > 3 ? b.Stride : 0);
        Wide<T> sum1 = default, sum2 = default, sum3 = default, sum4 = default;
        for (nint k = 0, inner = b.Rows; k < inner; k++)
        {
            Wide<T> factor = panel[k];
            sum1 = TFactor.AddProduct(sum1, factor, Wide<T>.All(first + k));
            sum2 = TFactor.AddProduct(sum2, factor, Wide<T>.All(second + k));
            sum3 = TFactor.AddProduct(sum3, factor, Wide<T>.All(third + k));
            sum4 = TFactor.AddProduct(sum4, factor, Wide<T>.All(fourth + k));
        }

        sums[0] = sum1;
        sums[1] = sum2;
        sums[2] = sum3;
        sums[3] = sum4;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store<T>(Wide<T>* sum, Span<Complex> part)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < part.Length; lane++)
        {
            part[lane] = accumulate ? part[lane] + Lane.Get(sum, lane) : Lane.Get(sum, lane);
        }
    }
}
