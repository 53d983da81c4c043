namespace LapackPseudo.Solver;

/// <summary>Builds a <see cref="SparseMatrix"/> from entries as files and callers have them.</summary>
internal static class SparseAssembly
{
    /// <summary>From entries in any order, all inside the matrix. Values at one position add up, in the order given.</summary>
    public static SparseMatrix FromPositions(int order, ReadOnlySpan<Complex> values, ReadOnlySpan<(int Row, int Column)> positions)
    {
        int[] starts = new int[order + 1], rows = new int[values.Length];
        foreach ((_, int column) in positions[..values.Length])
        {
            starts[column + 1]++;
        }

        for (int j = 0; j < order; j++)
        {
            starts[j + 1] += starts[j];
        }

        int[] next = starts[..^1];
        double[] real = new double[values.Length];
        double[]? imaginary = Vectors.IsReal(values) ? null : new double[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            int place = next[positions[k].Column]++;
            (rows[place], real[place]) = (positions[k].Row, values[k].Real);
            imaginary?[place] = values[k].Imaginary;
        }

        return FromColumns(starts, rows, real, imaginary);
    }

    /// <summary>From compressed columns whose rows may be unsorted or repeated, and whose values may be zero. Takes over the arrays.</summary>
    public static SparseMatrix FromColumns(int[] starts, int[] rows, double[] real, double[]? imaginary)
    {
        int count = 0;
        for (int j = 0, from = 0; j + 1 < starts.Length; j++)
        {
            int end = starts[j + 1];
            Sort(rows.AsSpan(from..end), real.AsSpan(from..end), imaginary is null ? default : imaginary.AsSpan(from..end));
            while (from < end)
            {
                (int row, double re, double im) = (rows[from], 0, 0);
                for (; from < end && rows[from] == row; from++)
                {
                    (re, im) = (re + real[from], imaginary is null ? 0 : im + imaginary[from]);
                }

                (rows[count], real[count]) = (row, re);
                imaginary?[count] = im;
                count += re != 0 || im != 0 ? 1 : 0;
            }

            starts[j + 1] = count;
        }

        bool isReal = imaginary is null || !Array.Exists(First(imaginary, count), part => part != 0);
        return new(starts, First(rows, count), First(real, count), isReal ? null : First(imaginary!, count));
    }

    /// <summary>From the nonzeros of a matrix in band storage.</summary>
    public static SparseMatrix FromBand(Band band, ReadOnlySpan<Complex> matrix)
    {
        int count = matrix.Length - matrix.Count(Complex.Zero);
        int[] starts = new int[band.Order + 1], rows = new int[count];
        double[] real = new double[count];
        double[]? imaginary = Vectors.IsReal(matrix) ? null : new double[count];
        for (int j = 0, place = 0; j < band.Order; starts[++j] = place)
        {
            for (int i = band.FirstRow(j); i < band.EndRow(j); i++)
            {
                if (matrix[band.Index(i, j)] is var value && value != Complex.Zero)
                {
                    imaginary?[place] = value.Imaginary;
                    (rows[place], real[place++]) = (i, value.Real);
                }
            }
        }

        return new(starts, rows, real, imaginary);
    }

    /// <summary>The positions that either of two patterns has.</summary>
    public static (int[] Starts, int[] Rows) Union(int[] startsA, int[] rowsA, int[] startsB, int[] rowsB)
    {
        if (startsA.AsSpan().SequenceEqual(startsB) && rowsA.AsSpan().SequenceEqual(rowsB))
        {
            return (startsA, rowsA);
        }

        int[] starts = new int[startsA.Length], rows = HugePages.Uninitialized<int>(checked(rowsA.Length + rowsB.Length));
        for (int j = 0, count = 0, a = 0, b = 0; j + 1 < starts.Length; starts[++j] = count)
        {
            while (a < startsA[j + 1] || b < startsB[j + 1])
            {
                int fromA = a < startsA[j + 1] ? rowsA[a] : int.MaxValue, fromB = b < startsB[j + 1] ? rowsB[b] : int.MaxValue;
                rows[count++] = Math.Min(fromA, fromB);
                (a, b) = (fromA <= fromB ? a + 1 : a, fromB <= fromA ? b + 1 : b);
            }
        }

        return starts[^1] == rowsA.Length ? (startsA, rowsA) : starts[^1] == rowsB.Length ? (startsB, rowsB) : (starts, First(rows, starts[^1]));
    }

    private static T[] First<T>(T[] items, int count) => items.Length == count ? items : items[..count];

    /// <summary>Keeps the order of equal rows.</summary>
    private static void Sort(Span<int> rows, Span<double> real, Span<double> imaginary)
    {
        int sorted = 1;
        while (sorted < rows.Length && rows[sorted - 1] <= rows[sorted])
        {
            sorted++;
        }

        if (sorted >= rows.Length)
        {
            return;
        }

        long[] keys = new long[rows.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = ((long)rows[k] << 32) + k;
        }

        Array.Sort(keys);
        double[] oldReal = real.ToArray(), oldImaginary = imaginary.ToArray();
        for (int k = 0; k < keys.Length; k++)
        {
            (rows[k], real[k]) = ((int)(keys[k] >> 32), oldReal[(int)keys[k]]);
            if (!imaginary.IsEmpty)
            {
                imaginary[k] = oldImaginary[(int)keys[k]];
            }
        }
    }
}
