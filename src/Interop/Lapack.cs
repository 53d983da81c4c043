namespace LapackPseudo.Interop;

/// <summary>Whether a matrix enters as it is or as its conjugate transpose.</summary>
internal enum Op
{
    None,
    Adjoint,
}

/// <summary>The side from which a matrix multiplies.</summary>
internal enum Side
{
    Left,
    Right,
}

/// <summary>
/// The dense linear algebra that the solver needs. Every call is validated here, because LAPACK answers a bad shape
/// by ending the process and a NaN by hanging or corrupting memory. Inputs are overwritten. An iteration returns
/// false if it does not converge or its input is not finite. An empty view in place of an output means "not wanted".
/// </summary>
internal abstract partial class Lapack
{
    /// <summary>The library's name, version and integer width.</summary>
    public abstract string Description { get; }

    /// <summary>How the library's own threads are held to one; null if it has none.</summary>
    protected virtual BlasThreads? Threads => null;

    /// <summary>The most threads that may call the library at once.</summary>
    public virtual int MaxCallers => int.MaxValue;

    /// <summary>
    /// Keeps the library on the calling thread until the scope is disposed. We run our own threads over independent
    /// problems, and a threaded BLAS would make the last bits of a result depend on the thread count.
    /// </summary>
    public BlasThreads.Scope SingleThreaded() => new(Threads);

    /// <summary>c = op(a) op(b), added to c if <paramref name="accumulate"/> (zgemm).</summary>
    public void Multiply(Op opA, MatrixView a, Op opB, MatrixView b, MatrixView c, bool accumulate = false)
    {
        int inner = opA == Op.None ? a.Columns : a.Rows;
        RequireShape(a, opA, c.Rows, inner);
        RequireShape(b, opB, inner, c.Columns);
        if (inner > 0 && !c.IsEmpty)
        {
            Gemm(opA, a, opB, b, c, accumulate);
        }
        else if (!accumulate)
        {
            c.Clear();
        }
    }

    /// <summary>LU with row exchanges: row i was exchanged with row pivots[i] (zgetrf, dgetrf). False if a pivot is zero.</summary>
    public bool FactorLu(MatrixView a, Span<int> pivots, Scratch scratch)
    {
        RequireShape(a, Op.None, pivots.Length, pivots.Length);
        return a.IsEmpty || (a.IsFinite() && Getrf(a, pivots, scratch));
    }

    /// <summary>b = op(a)⁻¹ b, from the factors of a (zgetrs, dgetrs).</summary>
    public void SolveLu(Op op, MatrixView factors, ReadOnlySpan<int> pivots, MatrixView b, Scratch scratch)
    {
        RequireShape(factors, Op.None, pivots.Length, pivots.Length);
        RequireShape(b, Op.None, pivots.Length, b.Columns);
        if (!b.IsEmpty)
        {
            Getrs(op, factors, pivots, b, scratch);
        }
    }

    /// <summary>a = QR with Q as reflectors (zgeqrf); with column pivoting, which reveals the rank, if asked (zgeqp3).</summary>
    public void FactorQr(MatrixView a, Span<Complex> tau, bool pivot, Scratch scratch)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(tau.Length, Math.Min(a.Rows, a.Columns));
        if (!a.IsFinite())
        {
            throw new ArithmeticException("A matrix overflowed before its QR factorization.");
        }

        if (!a.IsEmpty)
        {
            Geqrf(a, tau, pivot, scratch);
        }
    }

    /// <summary>c = op(Q) c or c op(Q), with Q from <see cref="FactorQr"/> (zunmqr).</summary>
    public void ApplyQ(Side side, Op op, MatrixView factors, ReadOnlySpan<Complex> tau, MatrixView c, Scratch scratch)
    {
        RequireShape(factors, Op.None, side == Side.Left ? c.Rows : c.Columns, factors.Columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(tau.Length, Math.Min(factors.Rows, factors.Columns));
        if (!c.IsEmpty && !tau.IsEmpty)
        {
            Unmqr(side, op, factors, tau, c, scratch);
        }
    }

    /// <summary>The square matrix a = u diag(values) vh, values descending; both u and vh or neither (zgesvd).</summary>
    public bool Svd(MatrixView a, Span<double> values, MatrixView u, MatrixView vh, Scratch scratch)
    {
        RequireSquare(values.Length, a, u, vh);
        ArgumentOutOfRangeException.ThrowIfNotEqual(u.IsEmpty, vh.IsEmpty);
        return a.IsEmpty || (a.IsFinite() && Gesvd(a, values, u, vh, scratch));
    }

    /// <summary>The singular values, descending, of a square matrix whose diagonals are the rows of band (zgbbrd, dbdsqr).</summary>
    public bool BandSingularValues(MatrixView band, int upper, Span<double> values, Scratch scratch)
    {
        RequireShape(band, Op.None, Math.Max(band.Rows, upper + 1), values.Length);
        ArgumentOutOfRangeException.ThrowIfNegative(upper);
        return band.IsEmpty || (band.IsFinite() && Gbbrd(band, upper, values, scratch));
    }

    /// <summary>The eigenvalues of a, without the balancing that can spoil their backward error (zgehrd, zhseqr).</summary>
    public bool Eigenvalues(MatrixView a, Span<Complex> values, Scratch scratch)
    {
        RequireSquare(values.Length, a, default, default);
        return a.IsEmpty || (a.IsFinite() && Hseqr(a, values, scratch));
    }

    /// <summary>Eigenvalues and eigenvectors of a, in real arithmetic where a is real (zgeev, dgeev).</summary>
    public bool Eigen(MatrixView a, Span<Complex> values, MatrixView left, MatrixView right, Scratch scratch)
    {
        RequireSquare(values.Length, a, left, right);
        return a.IsEmpty || (a.IsFinite() && Geev(a, values, left, right, scratch));
    }

    /// <summary>The eigenvalues α/β of a − zb, where b is upper triangular (zgghrd, zhgeqz).</summary>
    public bool TriangularPencilEigenvalues(MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, Scratch scratch)
    {
        RequireSquare(alpha.Length, a, default, default);
        RequireShape(b, Op.None, alpha.Length, beta.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(beta.Length, alpha.Length);
        return a.IsEmpty || (a.IsFinite() && b.IsFinite() && Hgeqz(a, b, alpha, beta, scratch));
    }

    /// <summary>Eigenvalues α/β and eigenvectors of a − zb, in real arithmetic where both are real (zggev, dggev).</summary>
    public bool PencilEigen(
        MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, MatrixView left, MatrixView right, Scratch scratch)
    {
        RequireSquare(alpha.Length, a, left, right);
        RequireShape(b, Op.None, alpha.Length, beta.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(beta.Length, alpha.Length);
        return a.IsEmpty || (a.IsFinite() && b.IsFinite() && Ggev(a, b, alpha, beta, left, right, scratch));
    }

    protected abstract void Gemm(Op opA, MatrixView a, Op opB, MatrixView b, MatrixView c, bool accumulate);

    protected abstract bool Getrf(MatrixView a, Span<int> pivots, Scratch scratch);

    protected abstract void Getrs(Op op, MatrixView factors, ReadOnlySpan<int> pivots, MatrixView b, Scratch scratch);

    protected abstract void Geqrf(MatrixView a, Span<Complex> tau, bool pivot, Scratch scratch);

    protected abstract void Unmqr(Side side, Op op, MatrixView factors, ReadOnlySpan<Complex> tau, MatrixView c, Scratch scratch);

    protected abstract bool Gesvd(MatrixView a, Span<double> values, MatrixView u, MatrixView vh, Scratch scratch);

    protected abstract bool Gbbrd(MatrixView band, int upper, Span<double> values, Scratch scratch);

    protected abstract bool Hseqr(MatrixView a, Span<Complex> values, Scratch scratch);

    protected abstract bool Geev(MatrixView a, Span<Complex> values, MatrixView left, MatrixView right, Scratch scratch);

    protected abstract bool Hgeqz(MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, Scratch scratch);

    protected abstract bool Ggev(
        MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, MatrixView left, MatrixView right, Scratch scratch);

    private static void RequireSquare(int order, MatrixView a, MatrixView optional, MatrixView alsoOptional)
    {
        RequireShape(a, Op.None, order, order);
        RequireShape(optional.IsEmpty ? a : optional, Op.None, order, order);
        RequireShape(alsoOptional.IsEmpty ? a : alsoOptional, Op.None, order, order);
    }

    private static void RequireShape(MatrixView a, Op op, int rows, int columns)
    {
        (rows, columns) = op == Op.None ? (rows, columns) : (columns, rows);
        if (a.Rows != rows || a.Columns != columns)
        {
            throw new ArgumentException($"A {a.Rows} × {a.Columns} matrix stands where a {rows} × {columns} one is needed.");
        }
    }
}
