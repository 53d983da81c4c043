using MathNet.Numerics.Providers.LinearAlgebra;

namespace LapackPseudo.Interop;

/// <summary>
/// The fallback where no LAPACK is installed. Math.NET gives the SVD. It has no generalized eigenproblem and no pivoted QR,
/// and its other routines copy their input and start threads of their own, so those are written out here.
/// </summary>
internal partial class ManagedLapack : Lapack
{
    public override string Description => "managed (Math.NET)";

    /// <summary>Why no native library was loaded, where installing one would not help.</summary>
    public string? Cause { get; init; }

    protected override void Gemm(Op opA, MatrixView a, Op opB, MatrixView b, MatrixView c, bool accumulate)
    {
        if (!accumulate)
        {
            c.Clear();
        }

        for (int j = 0; j < c.Columns; j++)
        {
            if (opA == Op.Adjoint && opB == Op.None)
            {
                for (int i = 0; i < c.Rows; i++)
                {
                    c[i, j] += Vectors.Dot(a.Column(i), b.Column(j));
                }

                continue;
            }

            for (int k = 0; k < (opB == Op.None ? b.Rows : b.Columns); k++)
            {
                Complex factor = opB == Op.None ? b[k, j] : Complex.Conjugate(b[j, k]);
                if (opA == Op.None)
                {
                    Vectors.AddScaled(factor, a.Column(k), c.Column(j));
                    continue;
                }

                for (int i = 0; i < c.Rows; i++)
                {
                    c[i, j] += Complex.Conjugate(a[k, i]) * factor;
                }
            }
        }
    }

    protected override bool Getrf(MatrixView a, Span<int> pivots, Scratch scratch) => Elimination.Factor(a, pivots);

    protected override void Getrs(Op op, MatrixView factors, ReadOnlySpan<int> pivots, MatrixView b, Scratch scratch)
    {
        for (int j = 0; j < b.Columns; j++)
        {
            Elimination.Solve(op, factors, pivots, b.Column(j));
        }
    }

    protected override void Geqrf(MatrixView a, Span<Complex> tau, bool pivot, Scratch scratch) => Householder.Factor(a, tau, pivot);

    protected override void Unmqr(Side side, Op op, MatrixView factors, ReadOnlySpan<Complex> tau, MatrixView c, Scratch scratch)
    {
        if (side == Side.Left)
        {
            Householder.Apply(op, factors, tau, c);
            return;
        }

        // c op(Q) = (op(Q)ᴴ cᴴ)ᴴ
        using Scratch.Frame frame = scratch.Open();
        MatrixView adjoint = frame.Matrix(c.Columns, c.Rows);
        c.CopyAdjointTo(adjoint);
        Householder.Apply(op == Op.None ? Op.Adjoint : Op.None, factors, tau, adjoint);
        adjoint.CopyAdjointTo(c);
    }

    protected override bool Gesvd(MatrixView a, Span<double> values, MatrixView u, MatrixView vh, Scratch scratch)
    {
        int n = a.Rows;
        Complex[] matrix = new Complex[n * n], singular = new Complex[n], left = new Complex[n * n], right = new Complex[n * n];
        a.CopyTo(new(matrix, n, n));
        double norm = Vectors.Normalize(matrix); // Math.NET squares the entries without scaling them.
        try
        {
            ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(!u.IsEmpty, matrix, n, n, singular, left, right);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return false;
        }

        for (int k = 0; k < n; k++)
        {
            values[k] = singular[k].Real * norm;
        }

        if (!u.IsEmpty)
        {
            new MatrixView(left, n, n).CopyTo(u);
            new MatrixView(right, n, n).CopyTo(vh);
        }

        return true;
    }

    protected override bool Gbbrd(MatrixView band, int upper, Span<double> values, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = band.Columns;
        MatrixView a = frame.Matrix(n, n);
        a.Clear();
        for (int j = 0; j < n; j++)
        {
            for (int i = Math.Max(0, j - upper); i < Math.Min(n, j - upper + band.Rows); i++)
            {
                a[i, j] = band[upper + i - j, j];
            }
        }

        return Gesvd(a, values, default, default, scratch);
    }

    protected override bool Hseqr(MatrixView a, Span<Complex> values, Scratch scratch) => Geev(a, values, default, default, scratch);

    protected override bool Geev(MatrixView a, Span<Complex> values, MatrixView left, MatrixView right, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        MatrixView identity = frame.Matrix(a.Rows, a.Rows);
        Span<Complex> beta = frame.Take<Complex>(a.Rows);
        identity.SetIdentity();
        bool converged = Ggev(a, identity, values, beta, left, right, scratch);
        for (int k = 0; converged && k < values.Length; k++)
        {
            values[k] /= beta[k];
        }

        return converged;
    }

    protected override bool Hgeqz(MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, Scratch scratch) =>
        new Qz(a, b, default, default).Solve(alpha, beta);

    protected override bool Ggev(
        MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, MatrixView left, MatrixView right, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        Span<Complex> tau = frame.Take<Complex>(a.Rows);
        Householder.Factor(b, tau, pivot: false);
        Householder.Apply(Op.Adjoint, b, tau, a);
        left.SetIdentity();
        right.SetIdentity();
        Householder.Apply(Op.None, b, tau, left);
        if (!new Qz(a, b, left, right).Solve(alpha, beta))
        {
            return false;
        }

        TriangularEigenvectors.BackTransform(a, b, left, right, scratch);
        return true;
    }
}
