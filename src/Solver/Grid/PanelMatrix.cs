using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// A matrix that multiplies one vector in each lane. It is stored in panels of a few rows, in the order in which it is read,
/// and without the zero columns at either end of a panel, so a triangle costs half as much as a square.
/// </summary>
internal sealed unsafe class PanelMatrix
{
    /// <summary>Twelve sums hide the latency of a multiply-add, and with their operands fill sixteen registers.</summary>
    public const int Height = 6;

    private readonly (int First, Complex[] Entries)[] panels;

    public PanelMatrix(MatrixView a)
    {
        Rows = a.Rows;
        panels = new (int, Complex[])[(Rows + Height - 1) / Height];
        for (int index = 0; index < panels.Length; index++)
        {
            MatrixView panel = a.Block(index * Height, 0, Math.Min(Height, Rows - (index * Height)), a.Columns);
            int first = 0, end = a.Columns;
            while (first < end && !panel.Column(first).ContainsAnyExcept(Complex.Zero))
            {
                first++;
            }

            while (first < end && !panel.Column(end - 1).ContainsAnyExcept(Complex.Zero))
            {
                end--;
            }

            panels[index] = (first, new Complex[(end - first) * Height]);
            panel.ColumnRange(first, end - first).CopyTo(new MatrixView(panels[index].Entries, Height, end - first));
        }
    }

    public int Rows { get; }

    /// <summary>y = A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T>(Wide<T>* x, Wide<T>* y)
        where T : unmanaged, ILanes<T>
    {
        Wide<T>* sums = stackalloc Wide<T>[Height];
        for (int top = 0; top < Rows; top += Height)
        {
            MultiplyPanel(top, x, sums);
            for (int i = 0; i < Math.Min(Height, Rows - top); i++)
            {
                y[top + i] = sums[i];
            }
        }
    }

    /// <summary>The rows of A x in the panel that starts at row <paramref name="top"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyPanel<T>(int top, Wide<T>* x, Wide<T>* sums)
        where T : unmanaged, ILanes<T>
    {
        (int first, Complex[] entries) = panels[top / Height];
        Wide<T> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        fixed (Complex* start = entries)
        {
            x += first;
            for (Complex* a = start, end = start + entries.Length; a < end; a += Height, x++)
            {
                Wide<T> entry = *x;
                s0 = s0.Plus(entry, Wide<T>.All(a));
                s1 = s1.Plus(entry, Wide<T>.All(a + 1));
                s2 = s2.Plus(entry, Wide<T>.All(a + 2));
                s3 = s3.Plus(entry, Wide<T>.All(a + 3));
                s4 = s4.Plus(entry, Wide<T>.All(a + 4));
                s5 = s5.Plus(entry, Wide<T>.All(a + 5));
            }
        }

        sums[0] = s0;
        sums[1] = s1;
        sums[2] = s2;
        sums[3] = s3;
        sums[4] = s4;
        sums[5] = s5;
    }
}
