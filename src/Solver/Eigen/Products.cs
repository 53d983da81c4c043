namespace LapackPseudo.Solver;

/// <summary>
/// The product of a matrix with a batch of eigenvectors. Where vectors are wide our kernel makes it: that has no set-up for small
/// matrices, halves the work for real ones, and does not wait for the BLAS to learn of a new processor.
/// </summary>
internal static class Products
{
    /// <summary>c = op(a) b, added to c if <paramref name="accumulate"/>.</summary>
    public static void Multiply(Op op, MatrixView a, MatrixView b, MatrixView c, Workspace workspace, bool accumulate = false)
    {
        (int rows, int inner) = op == Op.None ? (a.Rows, a.Columns) : (a.Columns, a.Rows);
        if (rows != c.Rows || inner != b.Rows || b.Columns != c.Columns)
        {
            throw new ArgumentException($"{rows} × {inner} times {b.Rows} × {b.Columns} is not {c.Rows} × {c.Columns}.");
        }

        if (Lanes.Bits >= 256 && !c.IsEmpty)
        {
            Fields.Run(new ProductKernel(op, a, b, c, accumulate, workspace));
        }
        else
        {
            workspace.Lapack.Multiply(op, a, Op.None, b, c, accumulate);
        }
    }
}
