namespace LapackPseudo.Solver;

/// <summary>Operations on a few vectors and on the small matrices between them.</summary>
internal static class SmallMatrices
{
    /// <summary>Overwrites a. False if it is singular or not finite.</summary>
    public static bool Invert(MatrixView a, MatrixView inverse, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> pivots = frame.Take<int>(a.Rows);
        inverse.SetIdentity();
        if (!workspace.Lapack.FactorLu(a, pivots, workspace.Scratch))
        {
            return false;
        }

        workspace.Lapack.SolveLu(Op.None, a, pivots, inverse, workspace.Scratch);
        return inverse.IsFinite();
    }

    /// <summary>op(a) op(b), in the frame.</summary>
    public static MatrixView Product(Op opA, MatrixView a, Op opB, MatrixView b, Scratch.Frame frame, Workspace workspace)
    {
        MatrixView product = frame.Matrix(opA == Op.None ? a.Rows : a.Columns, opB == Op.None ? b.Columns : b.Rows);
        workspace.Lapack.Multiply(opA, a, opB, b, product);
        return product;
    }

    /// <summary>destination −= columns · op(inverse) · dualᴴ · destination: an oblique projection.</summary>
    public static void ProjectOut(
        MatrixView columns, Op op, MatrixView inverse, MatrixView dual, MatrixView destination, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView shares = Product(
            op, inverse, Op.None, Product(Op.Adjoint, dual, Op.None, destination, frame, workspace), frame, workspace);
        Vectors.Scale(-1, shares.Data, shares.Data);
        workspace.Lapack.Multiply(Op.None, columns, Op.None, shares, destination, accumulate: true);
    }

    /// <summary>
    /// Overwrites the first columns of w with an orthonormal Q, and returns R with w = QR. A column of which no more than its floor
    /// is left adds none to Q, and nor does any once Q has the most that it may.
    /// </summary>
    public static StoredMatrix GramSchmidt(MatrixView w, ReadOnlySpan<double> floors, int most)
    {
        var r = new StoredMatrix(w.Columns, w.Columns);
        return StoredMatrix.Of(r.View.Block(0, 0, GramSchmidt(w, floors, most, r), w.Columns));
    }

    /// <summary>The same into a square matrix. Returns the number of columns of Q.</summary>
    public static int GramSchmidt(MatrixView w, ReadOnlySpan<double> floors, int most, MatrixView r)
    {
        int kept = 0;
        r.Clear();
        for (int k = 0; k < w.Columns; k++)
        {
            Span<Complex> column = w.Column(k);
            double norm = Vectors.Norm(column);
            for (double before = double.PositiveInfinity; kept > 0 && norm < before / 64 && norm > floors[k]; norm = Vectors.Norm(column))
            {
                before = norm;
                for (int i = 0; i < kept; i++)
                {
                    Complex share = Vectors.Dot(w.Column(i), column);
                    r[i, k] += share;
                    Vectors.AddScaled(-share, w.Column(i), column);
                }
            }

            if (kept < most && norm > Math.Max(floors[k], SafeRange.LeastNorm))
            {
                Vectors.Scale(1 / norm, column, w.Column(kept));
                r[kept++, k] = norm;
            }
        }

        return kept;
    }

    /// <summary>Gram–Schmidt, twice over.</summary>
    public static void Orthonormalize(MatrixView columns)
    {
        for (int k = 0; k < columns.Columns; k++)
        {
            Span<Complex> column = columns.Column(k);
            Vectors.Normalize(column);
            for (int pass = 0; pass < 2 && k > 0; pass++)
            {
                for (int earlier = 0; earlier < k; earlier++)
                {
                    Vectors.AddScaled(-Vectors.Dot(columns.Column(earlier), column), columns.Column(earlier), column);
                }

                Vectors.Normalize(column);
            }
        }
    }
}
