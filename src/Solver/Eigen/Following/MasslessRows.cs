namespace LapackPseudo.Solver;

/// <summary>
/// The infinite eigenvalues that come from empty rows and columns in the leading coefficients, as at a massless node. The degree of
/// det P is at most the sum of the degrees of the rows, so a step that finds that many eigenvalues has lost none. If the columns have the
/// same sum, P⁻¹ tends at infinity to the inverse of the block of A_0 in the rows and columns of degree 0.
/// </summary>
internal static class MasslessRows
{
    /// <summary>Adds that inverse for a balanced q. False unless the degrees leave just so many finite eigenvalues.</summary>
    public static bool Account(Polynomial q, int finite, ref Background background, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> rows = frame.Zeros<int>(q.Order), columns = frame.Zeros<int>(q.Order);
        for (int power = 1; power <= q.Degree; power++)
        {
            foreach (Entry entry in q.Nonzeros(power))
            {
                rows[entry.Row] = columns[entry.Column] = power;
            }
        }

        return KeepConstant(ref rows) == finite && KeepConstant(ref columns) == finite && rows.Length == columns.Length
            && (rows.IsEmpty || AddInverse(q, rows, columns, ref background, workspace));
    }

    /// <summary>Replaces the degrees by the places of those that are 0, and returns their sum.</summary>
    private static int KeepConstant(ref Span<int> degrees)
    {
        (int sum, int count) = (0, 0);
        for (int i = 0; i < degrees.Length; i++)
        {
            sum += degrees[i];
            if (degrees[i] == 0)
            {
                degrees[count++] = i;
            }
        }

        degrees = degrees[..count];
        return sum;
    }

    private static bool AddInverse(
        Polynomial q, scoped Span<int> rows, scoped Span<int> columns, ref Background background, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int count = rows.Length;
        MatrixView block = frame.Matrix(count, count), inverse = frame.Matrix(count, count);
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < count; i++)
            {
                block[i, j] = q.Band.Contains(rows[i], columns[j]) ? q[0][q.Band.Index(rows[i], columns[j])] : 0;
            }
        }

        if (!SmallMatrices.Invert(block, inverse, workspace))
        {
            return false;
        }

        MatrixView x = frame.Matrix(q.Order, 1), y = frame.Matrix(q.Order, 1);
        x.Clear();
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < count; i++)
            {
                x[columns[i], 0] = inverse[i, j];
            }

            y.Clear();
            y[rows[j], 0] = 1;
            background.Add(0, x, y);
        }

        return true;
    }
}
