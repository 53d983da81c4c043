namespace LapackPseudo.Solver;

/// <summary>A square matrix by compressed columns, with ascending rows and no stored zeros. Immutable.</summary>
/// <param name="starts">Column j has the entries from starts[j] up to starts[j + 1].</param>
/// <param name="rows">The row of each entry.</param>
/// <param name="real">Its real part.</param>
/// <param name="imaginary">Its imaginary part; null for a real matrix.</param>
internal sealed class SparseMatrix(int[] starts, int[] rows, double[] real, double[]? imaginary)
{
    private SparseMatrix? transpose;

    public int[] Starts => starts;

    public int[] Rows => rows;

    public double[] Real => real;

    public double[]? Imaginary => imaginary;

    public int Order => starts.Length - 1;

    public int Count => starts[^1];

    public bool IsReal => imaginary is null;

    public bool IsSymmetric => Transpose == this;

    /// <summary>The matrix itself if it is symmetric.</summary>
    public SparseMatrix Transpose => transpose ??= EqualsTranspose() ? this : Transposed();

    /// <summary>The narrowest band that holds it.</summary>
    public Band Band
    {
        get
        {
            (int lower, int upper) = (0, 0);
            for (int j = 0; j < Order; j++)
            {
                if (starts[j] < starts[j + 1])
                {
                    (lower, upper) = (Math.Max(lower, rows[starts[j + 1] - 1] - j), Math.Max(upper, j - rows[starts[j]]));
                }
            }

            return new(Order, lower, upper);
        }
    }

    public Complex this[int entry] => new(real[entry], imaginary is null ? 0 : imaginary[entry]);

    public Complex this[int row, int column] => Find(row, column) is var entry and >= 0 ? this[entry] : Complex.Zero;

    /// <summary>The number of the entry at a position; negative if it is zero.</summary>
    public int Find(int row, int column) => Array.BinarySearch(rows, starts[column], starts[column + 1] - starts[column], row);

    /// <summary>The Frobenius norm, with the bits that band storage gives.</summary>
    public double Norm()
    {
        double sum = SumOfSquares(real) + SumOfSquares(imaginary ?? []);
        return sum is > SafeRange.LeastSquare and < 1 / SafeRange.LeastSquare
            ? Math.Sqrt(sum)
            : Vectors.Norm([.. Enumerable.Range(0, Count).Select(entry => this[entry])]);
    }

    /// <summary>The norm of one column.</summary>
    public double ColumnNorm(int column)
    {
        Range entries = starts[column]..starts[column + 1];
        return Math.Sqrt(SumOfSquares(real.AsSpan(entries)) + (IsReal ? 0 : SumOfSquares(imaginary.AsSpan(entries))));
    }

    /// <summary>The matrix times 2^exponent.</summary>
    public SparseMatrix ScaleB(int exponent) => exponent == 0 ? this : WithValues(Scaled(real, exponent)!, Scaled(imaginary, exponent));

    /// <summary>The moduli of the entries.</summary>
    public SparseMatrix Moduli()
    {
        double[] moduli = HugePages.Uninitialized<double>(Count);
        for (int k = 0; k < moduli.Length; k++)
        {
            moduli[k] = imaginary is null ? Math.Abs(real[k]) : this[k].Abs();
        }

        return WithValues(moduli, null);
    }

    /// <summary>Ones at those of its positions whose row and column pass a test.</summary>
    public SparseMatrix Ones(Func<int, int, bool> isKept)
    {
        double[] ones = new double[Count];
        for (int j = 0; j < Order; j++)
        {
            for (int k = starts[j]; k < starts[j + 1]; k++)
            {
                ones[k] = isKept(rows[k], j) ? 1 : 0;
            }
        }

        return ones.Contains(0) ? SparseAssembly.FromColumns([.. starts], [.. rows], ones, null) : WithValues(ones, null);
    }

    public bool HasPatternOf(SparseMatrix other) => starts.AsSpan().SequenceEqual(other.Starts) && rows.AsSpan().SequenceEqual(other.Rows);

    /// <summary>Writes the entries into a band that holds them and is zero.</summary>
    public void CopyTo(Band band, Span<Complex> destination)
    {
        for (int j = 0; j < Order; j++)
        {
            for (int k = starts[j]; k < starts[j + 1]; k++)
            {
                destination[band.Index(rows[k], j)] += this[k];
            }
        }
    }

    private static double SumOfSquares(ReadOnlySpan<double> parts)
    {
        double sum = 0;
        foreach (double part in parts)
        {
            sum += part * part;
        }

        return sum;
    }

    private static double[]? Scaled(double[]? parts, int exponent)
    {
        if (parts is null)
        {
            return null;
        }

        // Three steps, because the whole factor may be out of range while the product is not.
        int third = exponent / 3;
        (double step, double last) = (Math.ScaleB(1, third), Math.ScaleB(1, exponent - (2 * third)));
        double[] scaled = HugePages.Uninitialized<double>(parts.Length);
        for (int k = 0; k < parts.Length; k++)
        {
            scaled[k] = parts[k] * step * step * last;
        }

        return scaled;
    }

    /// <summary>An entrywise image of this matrix, which keeps its symmetry.</summary>
    private SparseMatrix WithValues(double[] newReal, double[]? newImaginary)
    {
        var image = new SparseMatrix(starts, rows, newReal, newImaginary);
        image.transpose = transpose == this ? image : null;
        return image;
    }

    /// <summary>Walking the columns in order meets the entries of each row in order, so one cursor for each finds every mirror image.</summary>
    private bool EqualsTranspose()
    {
        int[] next = starts[..^1];
        for (int j = 0; j < Order; j++)
        {
            for (int k = starts[j]; k < starts[j + 1]; k++)
            {
                int mirror = next[rows[k]]++;
                if (mirror == starts[rows[k] + 1] || rows[mirror] != j || real[mirror] != real[k] || imaginary?[mirror] != imaginary?[k])
                {
                    return false;
                }
            }
        }

        return true;
    }

    private SparseMatrix Transposed()
    {
        int[] newStarts = new int[Order + 1], newRows = new int[Count];
        foreach (int row in rows)
        {
            newStarts[row + 1]++;
        }

        for (int i = 0; i < Order; i++)
        {
            newStarts[i + 1] += newStarts[i];
        }

        int[] next = newStarts[..^1];
        var result = new SparseMatrix(newStarts, newRows, new double[Count], IsReal ? null : new double[Count]) { transpose = this };
        for (int j = 0; j < Order; j++)
        {
            for (int k = starts[j]; k < starts[j + 1]; k++)
            {
                int place = next[rows[k]]++;
                (newRows[place], result.Real[place]) = (j, real[k]);
                result.Imaginary?[place] = imaginary![k];
            }
        }

        return result;
    }
}
