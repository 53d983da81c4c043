namespace LapackPseudo.Solver;

/// <summary>A column-major matrix with memory of its own, zero at first.</summary>
internal sealed class StoredMatrix
{
    public StoredMatrix(int rows, int columns)
    {
        Limits.RequireArray((double)rows * columns, $"A block of {columns} vectors of length {rows}");
        (Rows, Columns, Data) = (rows, columns, HugePages.Zeros<Complex>(rows * columns));
    }

    public int Rows { get; }

    public int Columns { get; }

    public Complex[] Data { get; }

    public MatrixView View => new(Data, Rows, Columns);

    public ref Complex this[int row, int column] => ref Data[row + (column * Rows)];

    public static implicit operator MatrixView(StoredMatrix matrix) => matrix.View;

    public static StoredMatrix Of(MatrixView source)
    {
        var copy = new StoredMatrix(source.Rows, source.Columns);
        source.CopyTo(copy);
        return copy;
    }

    /// <summary>op(a) op(b).</summary>
    public static StoredMatrix Product(Op opA, MatrixView a, Op opB, MatrixView b, Workspace workspace)
    {
        var product = new StoredMatrix(opA == Op.None ? a.Rows : a.Columns, opB == Op.None ? b.Columns : b.Rows);
        workspace.Lapack.Multiply(opA, a, opB, b, product);
        return product;
    }

    public Span<Complex> Column(int column) => Data.AsSpan(column * Rows, Rows);

    /// <summary>A copy with zeros below it and to its right.</summary>
    public StoredMatrix Enlarged(int rows, int columns)
    {
        var larger = new StoredMatrix(rows, columns);
        View.CopyTo(larger.View.Block(0, 0, Rows, Columns));
        return larger;
    }
}
