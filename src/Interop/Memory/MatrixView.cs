using System.Runtime.CompilerServices;

namespace LapackPseudo.Interop;

/// <summary>A column-major matrix over memory that the caller owns. The default value is "no matrix".</summary>
internal readonly ref struct MatrixView
{
    public MatrixView(Span<Complex> data, int rows, int columns)
        : this(data, rows, columns, rows)
    {
    }

    private MatrixView(Span<Complex> data, int rows, int columns, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        Data = rows == 0 || columns == 0 ? default : data[..checked((stride * (columns - 1)) + rows)];
        (Rows, Columns, Stride) = (rows, columns, Math.Max(stride, 1));
    }

    public Span<Complex> Data { get; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance between columns: LAPACK's leading dimension.</summary>
    public int Stride { get; }

    public bool IsEmpty => Data.IsEmpty;

    public ref Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[row + (column * Stride)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Column(int column) => Data.Slice(column * Stride, Rows);

    public MatrixView Block(int row, int column, int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(row + rows, Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(column + columns, Columns);
        return new(rows == 0 || columns == 0 ? default : Data[(row + (column * Stride))..], rows, columns, Stride);
    }

    public MatrixView ColumnRange(int first, int count) => Block(0, first, Rows, count);

    public void Clear()
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            Column(j).Clear();
        }
    }

    public void SetIdentity()
    {
        Clear();
        for (int j = 0; j < Math.Min(Rows, Columns); j++)
        {
            this[j, j] = Complex.One;
        }
    }

    public void CopyTo(MatrixView destination)
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            Column(j).CopyTo(destination.Column(j));
        }
    }

    public void CopyAdjointTo(MatrixView destination)
    {
        for (int j = 0; j < Columns; j++)
        {
            for (int i = 0; i < Rows; i++)
            {
                destination[j, i] = Complex.Conjugate(this[i, j]);
            }
        }
    }

    public bool IsReal()
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            if (!Vectors.IsReal(Column(j)))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsFinite()
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            if (!Vectors.IsFinite(Column(j)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Frobenius norm.</summary>
    public double Norm()
    {
        double norm = 0;
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            norm = double.Hypot(norm, Vectors.Norm(Column(j)));
        }

        return norm;
    }
}
