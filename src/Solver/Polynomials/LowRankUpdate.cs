namespace LapackPseudo.Solver;

/// <summary>
/// A term U(z)Vᴴ of low rank that is added to a polynomial P. The sum is a full matrix, but its determinant and its ranks can be had
/// for little more than those of P.
/// </summary>
/// <param name="left">The coefficients of U side by side, in ascending powers.</param>
/// <param name="right">V.</param>
internal readonly ref struct LowRankUpdate(MatrixView left, MatrixView right)
{
    private readonly MatrixView left = left, right = right;

    public bool IsEmpty => right.IsEmpty;

    private int Rank => right.Columns;

    /// <summary>[P U; Vᴴ −I], which has the finite eigenvalues of the sum and keeps the zeros of P.</summary>
    public Polynomial Border(Polynomial p, Scratch.Frame frame)
    {
        (int n, int order) = (p.Order, p.Order + Rank);
        var bordered = Polynomial.Take(frame, Band.Full(order), p.Degree);
        bordered.Entries.Clear();
        for (int j = 0; j <= p.Degree; j++)
        {
            var coefficient = new MatrixView(bordered[j], order, order);
            p.Expand(j, Complex.One, coefficient.Block(0, 0, n, n));
            left.ColumnRange(j * Rank, Rank).CopyTo(coefficient.Block(0, n, n, Rank));
        }

        var constant = new MatrixView(bordered[0], order, order);
        right.CopyAdjointTo(constant.Block(n, 0, Rank, n));
        for (int k = n; k < order; k++)
        {
            constant[k, k] = -1;
        }

        bordered.UpdateNorms();
        return bordered;
    }

    /// <summary>det P(z) · det(I + VᴴP(z)⁻¹U(z)), in extended precision.</summary>
    public Product Determinant(ref Balanced balanced, Complex z, Workspace workspace)
    {
        balanced.Cover(z, workspace);
        using Scratch.Frame frame = workspace.Open();
        z = z.ScaleB(-balanced.Scale);
        var factors = new ExtendedLu(new(balanced.Polynomial, z, 0, frame), frame, workspace);
        MatrixView duals = frame.Matrix(right.Rows, Rank);
        for (int i = 0; i < Rank; i++)
        {
            Scale(right.Column(i), balanced.Columns, 0, duals.Column(i));
        }

        var small = new ExtendedMatrix(Band.Full(Rank), frame);
        ExtendedSpan entries = small.Entries;
        for (int c = 0; c < Rank; c++)
        {
            ExtendedSpan column = ColumnAt(balanced, z, c, frame);
            factors.Solve(column);
            for (int i = 0; i < Rank; i++)
            {
                entries[small.Band.Index(i, c)] = column.Dot(0, new(duals.Column(i), default)) + (i == c ? Complex.One : Complex.Zero);
            }
        }

        return balanced.Unscale(factors.Determinant).Times(new ExtendedLu(small, frame, workspace).Determinant);
    }

    /// <summary>
    /// An upper bound on the backward error of z for the sum, beside the norms of P. It is the residual of v = P(z)⁻¹U(z)u, where u is
    /// the null vector of I + VᴴP(z)⁻¹U(z).
    /// </summary>
    public double BackwardError(Polynomial p, ref Balanced balanced, Complex z, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> powers = frame.Take<Complex>(p.Degree + 1);
        MatrixView value = frame.Matrix(p.Order, Rank), u = frame.Matrix(Rank, 1), residual = frame.Matrix(p.Order, 1);
        Powers.Fill(z, powers);
        value.Clear();
        for (int j = 0; j <= p.Degree; j++)
        {
            Vectors.AddScaled(powers[j], left.ColumnRange(j * Rank, Rank).Data, value.Data);
        }

        // The columns differ by powers of z, so each is brought to one size.
        MatrixView solved = frame.Copy(value), small = frame.Matrix(Rank, Rank);
        var resolvent = new Resolvent(ref balanced, z, Precision.Working, frame, workspace);
        small.Clear();
        for (int c = 0; c < Rank; c++)
        {
            double size = Math.ScaleB(Powers.ScaleFactor(z, p.Degree), resolvent.Solve(Op.None, solved.Column(c)));
            small[c, c] = 1 / (1 + size);
            Vectors.Scale(size / (1 + size), solved.Column(c), solved.Column(c));
        }

        workspace.Lapack.Multiply(Op.Adjoint, right, Op.None, solved, small, accumulate: true);
        if (!small.IsFinite())
        {
            return double.PositiveInfinity;
        }

        SplitMix.FillStart(u.Data, 0);
        new Factorization(Band.Full(Rank), small.Data, frame, workspace).InverseIteration(u.Data, frame.Take<Complex>(Rank));
        MatrixView v = SmallMatrices.Product(Op.None, solved, Op.None, u, frame, workspace);
        if (!(Vectors.Normalize(v.Data) is > SafeRange.LeastNorm and < double.PositiveInfinity))
        {
            return double.PositiveInfinity;
        }

        p.MultiplyAt(z, v.Data, residual.Data, workspace);
        MatrixView shares = SmallMatrices.Product(Op.Adjoint, right, Op.None, v, frame, workspace);
        workspace.Lapack.Multiply(Op.None, value, Op.None, shares, residual, accumulate: true);
        return residual.Norm() / p.NormAt(z);
    }

    private static void Scale(ReadOnlySpan<Complex> x, ReadOnlySpan<int> exponents, int common, Span<Complex> destination)
    {
        for (int i = 0; i < x.Length; i++)
        {
            destination[i] = x[i].ScaleB(exponents[i] + common);
        }
    }

    /// <summary>A column of U(z), in the balanced units.</summary>
    private ExtendedSpan ColumnAt(scoped in Balanced balanced, Complex z, int column, Scratch.Frame frame)
    {
        var sum = ExtendedSpan.Zeros(left.Rows, frame);
        Span<Complex> term = frame.Take<Complex>(left.Rows);
        Extended power = Complex.One;
        for (int j = 0; j * Rank < left.Columns; j++, power *= z)
        {
            Scale(left.Column((j * Rank) + column), balanced.Rows, j * balanced.Scale, term);
            sum.AddScaled(0, power, new(term, default));
        }

        return sum;
    }
}
