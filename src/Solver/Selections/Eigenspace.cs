namespace LapackPseudo.Solver;

/// <summary>
/// The eigenvectors in the span of the computed vectors of a multiple eigenvalue. Those of a defective one are nearly dependent, and what
/// they differ by is no eigenvector. So some residuals grow when they are made orthogonal, and none of a semisimple one does.
/// </summary>
/// <param name="p">The polynomial.</param>
/// <param name="z">The mean of the copies.</param>
/// <param name="real">Whether the vectors are to be real.</param>
/// <param name="units">Of the unknowns and the equations, since independence must not be a matter of units.</param>
/// <param name="workspace">For the work.</param>
internal sealed class Eigenspace(SparsePolynomial p, Complex z, bool real, Equilibration? units, Workspace workspace)
{
    /// <summary>An orthonormal basis, on the right or the left, of at least one vector.</summary>
    /// <param name="op">The adjoint for left vectors.</param>
    /// <param name="vectors">One for each copy.</param>
    /// <param name="areSharp">
    /// Whether each is accurate in every entry, and so best left unmixed. Those of a Jordan block that rounding has split are so too,
    /// but what they differ by is no eigenvector.
    /// </param>
    public StoredMatrix Of(Op op, MatrixView vectors, bool areSharp)
    {
        using Scratch.Frame frame = workspace.Open();
        if (areSharp && (!real || vectors.IsReal()) && Orthonormal(StoredMatrix.Of(vectors)) is var basis && AreEigenvectors(op, basis))
        {
            return basis;
        }

        double[]? sizes = Weighted.Sizes(vectors, op == Op.None ? units?.Columns : units?.Rows);
        MatrixView given = frame.Copy(vectors), span = frame.Matrix(p.Order, vectors.Columns);
        Weighted.Divide(given, sizes);
        for (int k = 0; k < given.Columns; k++)
        {
            Vectors.Normalize(given.Column(k));
        }

        span = span.ColumnRange(0, TakeLargest(real ? Parts(given, frame) : frame.Copy(given), span, out double least));
        Weighted.Multiply(given, sizes);
        Weighted.Multiply(span, sizes);
        if (span.Columns == vectors.Columns && least > Tolerance.Independent)
        {
            return Orthonormal(StoredMatrix.Of(span));
        }

        double rounding = Tolerance.EigenspaceGrowth * Vectors.Epsilon * Images(p.Moduli, op, z.Abs(), Moduli(given, frame), frame).Norm();
        double allowed = Tolerance.EigenspaceGrowth * Math.Max(Images(p, op, z, given, frame).Norm(), rounding);

        // The right singular vectors of the residuals, from the least up.
        int count = span.Columns;
        StoredMatrix triangle = SmallMatrices.GramSchmidt(Images(p, op, z, span, frame), new double[count], count).Enlarged(count, count);
        MatrixView vh = frame.Matrix(count, count);
        double[] residuals = new double[count];
        if (!workspace.Lapack.Svd(frame.Copy(triangle), residuals, frame.Matrix(count, count), vh, workspace.Scratch))
        {
            throw Failures.NoConvergence("The eigenspace of a multiple eigenvalue");
        }

        int kept = Math.Max(1, residuals.Count(residual => residual <= allowed));
        return Orthonormal(kept == count
            ? StoredMatrix.Of(span)
            : StoredMatrix.Product(Op.None, span, Op.Adjoint, vh.Block(count - kept, 0, kept, count), workspace));
    }

    private static StoredMatrix Orthonormal(StoredMatrix basis)
    {
        SmallMatrices.Orthonormalize(basis);
        return basis;
    }

    private static MatrixView Parts(MatrixView x, Scratch.Frame frame)
    {
        MatrixView parts = frame.Matrix(x.Rows, 2 * x.Columns);
        for (int i = 0; i < x.Data.Length; i++)
        {
            (parts.Data[i], parts.Data[x.Data.Length + i]) = (x.Data[i].Real, x.Data[i].Imaginary);
        }

        return parts;
    }

    private static MatrixView Moduli(MatrixView x, Scratch.Frame frame)
    {
        MatrixView moduli = frame.Matrix(x.Rows, x.Columns);
        for (int i = 0; i < x.Data.Length; i++)
        {
            moduli.Data[i] = x.Data[i].Abs1();
        }

        return moduli;
    }

    /// <summary>Gram–Schmidt with pivoting. Returns how many vectors the candidates span, up to the room in the basis.</summary>
    private static int TakeLargest(MatrixView candidates, MatrixView basis, out double leastPivot)
    {
        leastPivot = 1;
        for (int k = 0; k < basis.Columns; k++)
        {
            (int largest, double norm) = (0, 0);
            for (int c = 0; c < candidates.Columns; c++)
            {
                double own = Vectors.Norm(candidates.Column(c));
                (largest, norm) = own > norm * (1 + Tolerance.LargestEntryTie) ? (c, own) : (largest, norm);
            }

            if (k > 0 && !(norm > Tolerance.Breakdown))
            {
                return k;
            }

            leastPivot = norm;
            Vectors.Scale(1 / norm, candidates.Column(largest), basis.Column(k));
            for (int c = 0; c < 2 * candidates.Columns; c++)
            {
                Vectors.AddScaled(-Vectors.Dot(basis.Column(k), candidates.Column(c / 2)), basis.Column(k), candidates.Column(c / 2));
            }
        }

        return basis.Columns;
    }

    /// <summary>In the user's units, in which they were made orthogonal. Between parts that do not touch, balancing has no say.</summary>
    private bool AreEigenvectors(Op op, MatrixView x)
    {
        using Scratch.Frame frame = workspace.Open();
        double terms = Images(p.Moduli, op, z.Abs(), Moduli(x, frame), frame, balanced: false).Norm();
        double allowed = Math.Min(Tolerance.EigenspaceTerms * terms, Tolerance.EigenspaceNorm * p.NormAt(z) * Powers.ScaleFactor(z, p.Degree));
        return Images(p, op, z, x, frame, balanced: false).Norm() <= allowed;
    }

    /// <summary>op(Q(at)) x, with each equation in its unit if it is balanced.</summary>
    private MatrixView Images(SparsePolynomial q, Op op, Complex at, MatrixView x, Scratch.Frame frame, bool balanced = true)
    {
        MatrixView images = frame.Matrix(x.Rows, x.Columns);
        SparseAccuracy.MultiplyAt(q, op, [.. Enumerable.Repeat(new Eigenvalue { Value = at }, x.Columns)], x, images);
        Weighted.Multiply(images, !balanced ? null : op == Op.None ? units?.Rows : units?.Columns);
        return images;
    }
}
