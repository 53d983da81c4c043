using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// c = op(a) b, or c += op(a) b, with one column of b and c in each lane, so that a is read where it lies. A real a takes half the work.
/// Each entry is summed in one order, whatever the width and whichever columns come with it.
/// </summary>
internal readonly unsafe ref struct ProductKernel(Op op, MatrixView a, MatrixView b, MatrixView c, bool accumulate, Workspace workspace)
    : IFieldKernel
{
    /// <summary>Rows taken at once: their eight sums keep two multiply-add units busy, and fit in sixteen registers.</summary>
    private const int Rows = 4;

    private readonly MatrixView a = a, b = b, c = c;

    public bool IsReal => a.IsReal();

    /// <summary>aᴴb is computed as the conjugate of aᵀ conj(b).</summary>
    private double Sign => op == Op.None ? 1 : -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        using Scratch.Frame frame = workspace.Open();
        int groups = (c.Columns + T.Count - 1) / T.Count;
        Wide<T>* sums = frame.Pointer<Wide<T>>(Rows + ((long)groups * b.Rows)), vectors = sums + Rows;
        Pack(vectors, groups);
        fixed (Complex* corner = a.Data)
        {
            for (int row = 0; row < c.Rows; row += Rows)
            {
                int rows = Math.Min(Rows, c.Rows - row);
                for (int group = 0; group < groups; group++)
                {
                    Sum<T, TField>(corner, row, rows, vectors + ((long)group * b.Rows), sums);
                    Store(sums, row, rows, group * T.Count);
                }
            }
        }
    }

    /// <summary>Idle lanes repeat the last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack<T>(Wide<T>* vectors, int groups)
        where T : unmanaged, ILanes<T>
    {
        double sign = Sign;
        for (int j = 0; j < groups * T.Count; j++)
        {
            Wide<T>* next = vectors + ((long)(j / T.Count) * b.Rows);
            foreach (Complex entry in b.Column(Math.Min(j, b.Columns - 1)))
            {
                Lane.Set(next++, j % T.Count, new(entry.Real, sign * entry.Imaginary));
            }
        }
    }

    /// <summary>If there are fewer than four rows, the last one is repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T, TField>(Complex* corner, int row, int rows, Wide<T>* vectors, Wide<T>* sums)
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        (nint down, nint across) = op == Op.None ? (2, 2 * a.Stride) : (2 * a.Stride, 2);
        nint second = rows > 1 ? down : 0, third = rows > 2 ? 2 * down : second, fourth = rows > 3 ? 3 * down : third;
        double* entry = (double*)corner + (row * down);
        Wide<T> sum1 = default, sum2 = default, sum3 = default, sum4 = default;
        for (Wide<T>* end = vectors + b.Rows; vectors < end; vectors++, entry += across)
        {
            Wide<T> x = *vectors;
            sum1 = TField.AddProduct(sum1, TField.All<T>(entry, 0), x);
            sum2 = TField.AddProduct(sum2, TField.All<T>(entry + second, 0), x);
            sum3 = TField.AddProduct(sum3, TField.All<T>(entry + third, 0), x);
            sum4 = TField.AddProduct(sum4, TField.All<T>(entry + fourth, 0), x);
        }

        sums[0] = sum1;
        sums[1] = sum2;
        sums[2] = sum3;
        sums[3] = sum4;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store<T>(Wide<T>* sums, int row, int rows, int column)
        where T : unmanaged, ILanes<T>
    {
        (double sign, bool adds) = (Sign, accumulate);
        for (int lane = 0; lane < T.Count && column + lane < c.Columns; lane++)
        {
            Span<Complex> part = c.Data.Slice(row + ((column + lane) * c.Stride), rows);
            for (int i = 0; i < part.Length; i++)
            {
                Complex sum = Lane.Get(sums + i, lane), before = adds ? part[i] : default;
                part[i] = new(before.Real + sum.Real, before.Imaginary + (sign * sum.Imaginary));
            }
        }
    }
}
