using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>Several sums of partial fractions over the same nodes, each taken at every node without that node's own term.</summary>
internal readonly unsafe struct CauchySums(
    Complex* nodes, int count, SplitArray points, Complex* numerators, int columns, Complex* sums) : IKernel
{
    /// <summary>sums[k, c] = Σ_{j ≠ k} numerators[j, c] / (node_k − node_j). The nodes differ, and the matrices have no gaps.</summary>
    public static void AtNodes(ReadOnlySpan<Complex> nodes, MatrixView numerators, MatrixView sums, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        fixed (Complex* node = nodes, numerator = numerators.Data, sum = sums.Data)
        {
            Lanes.Run(new CauchySums(node, nodes.Length, SplitArray.Of(nodes, frame), numerator, numerators.Columns, sum));
        }
    }

    /// <summary>The reciprocals for one vector of points are kept a stretch at a time, and four sums share each load of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        const int stretch = 128;
        byte* room = stackalloc byte[(stretch + 1) * sizeof(Wide<T>)];
        var reciprocals = (Wide<T>*)(((nint)room + sizeof(T) - 1) & -sizeof(T));
        new Span<Complex>(sums, count * columns).Clear();
        for (int first = 0; first < count; first += stretch)
        {
            int length = Math.Min(stretch, count - first);
            for (int k = 0; k < count; k += T.Count)
            {
                Wide<T> z = points.Load<T>(k);
                for (int j = 0; j < length; j++)
                {
                    Wide<T> distance = z - Wide<T>.All(nodes + first + j);
                    reciprocals[j] = Wide<T>.Select(T.Greater(distance.Abs1(), default), distance.Reciprocal(), default);
                }

                for (int c = 0; c < columns; c += 4)
                {
                    AddFour(reciprocals, first, length, k, c);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFour<T>(Wide<T>* reciprocals, int first, int length, int row, int column)
        where T : unmanaged, ILanes<T>
    {
        int last = columns - 1 - column;
        Complex* a = numerators + first + (column * count);
        Complex* b = a + (Math.Min(1, last) * count), c = a + (Math.Min(2, last) * count), d = a + (Math.Min(3, last) * count);
        Wide<T> sumA = default, sumB = default, sumC = default, sumD = default;
        for (nint j = 0; j < length; j++)
        {
            Wide<T> reciprocal = reciprocals[j];
            sumA = sumA.Plus(reciprocal, Wide<T>.All(a + j));
            sumB = sumB.Plus(reciprocal, Wide<T>.All(b + j));
            sumC = sumC.Plus(reciprocal, Wide<T>.All(c + j));
            sumD = sumD.Plus(reciprocal, Wide<T>.All(d + j));
        }

        Wide<T>* four = stackalloc Wide<T>[] { sumA, sumB, sumC, sumD };
        for (int i = 0; i <= Math.Min(3, last); i++)
        {
            for (int lane = 0; lane < Math.Min(T.Count, count - row); lane++)
            {
                sums[row + lane + ((column + i) * count)] += Lane.Get(four + i, lane);
            }
        }
    }
}
