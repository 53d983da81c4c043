namespace LapackPseudo.Interop;

/// <content>The eigenvalue routines. zggev3 is not used: before LAPACK 3.12 it takes its shifts from a wrong index.</content>
internal sealed unsafe partial class NativeLapack
{
    protected override bool Hseqr(MatrixView a, Span<Complex> values, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        fixed (Complex* pa = a.Data, pw = values)
        {
            new Fortran().Int(n).Int(1).Int(n).Matrix(pa, a.Stride).Array(frame.Pointer<Complex>(n)).Work().Run(zgehrd, scratch);
            return new Fortran().Flag('E').Flag('N').Int(n).Int(1).Int(n).Matrix(pa, a.Stride).Array(pw).Matrix(null, 1).Work()
                .Run(zhseqr, scratch);
        }
    }

    protected override bool Geev(MatrixView a, Span<Complex> values, MatrixView left, MatrixView right, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        double* parts = frame.Pointer<double>(2 * n);
        fixed (Complex* pa = a.Data, pw = values, pl = left.Data, pr = right.Data)
        {
            var call = new Fortran();
            call.Flag(Job(left)).Flag(Job(right)).Int(n);
            if (!a.IsReal())
            {
                return call.Matrix(pa, a.Stride).Array(pw).Matrix(pl, left.Stride).Matrix(pr, right.Stride).Work().Array(parts)
                    .Run(zgeev, scratch);
            }

            return call.Matrix(pa, RealForm.Pack(a)).Array(parts).Array(parts + n)
                    .Matrix(pl, RealForm.Stride(left)).Matrix(pr, RealForm.Stride(right)).Work().Run(dgeev, scratch)
                && RealForm.Unpack(new(parts, n), new(parts + n, n), values, left, right);
        }
    }

    protected override bool Hgeqz(MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        fixed (Complex* pa = a.Data, pb = b.Data, px = alpha, py = beta)
        {
            new Fortran().Flag('N').Flag('N').Int(n).Int(1).Int(n).Matrix(pa, a.Stride).Matrix(pb, b.Stride)
                .Matrix(null, 1).Matrix(null, 1).Run(zgghrd, scratch);
            return new Fortran().Flag('E').Flag('N').Flag('N').Int(n).Int(1).Int(n).Matrix(pa, a.Stride).Matrix(pb, b.Stride)
                .Array(px).Array(py).Matrix(null, 1).Matrix(null, 1).Work().Array(frame.Pointer<double>(n)).Run(zhgeqz, scratch);
        }
    }

    protected override bool Ggev(
        MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, MatrixView left, MatrixView right, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        double* parts = frame.Pointer<double>(8 * n);
        fixed (Complex* pa = a.Data, pb = b.Data, px = alpha, py = beta, pl = left.Data, pr = right.Data)
        {
            var call = new Fortran();
            call.Flag(Job(left)).Flag(Job(right)).Int(n);
            if (!a.IsReal() || !b.IsReal())
            {
                return call.Matrix(pa, a.Stride).Matrix(pb, b.Stride).Array(px).Array(py)
                    .Matrix(pl, left.Stride).Matrix(pr, right.Stride).Work().Array(parts).Run(zggev, scratch);
            }

            bool converged = call.Matrix(pa, RealForm.Pack(a)).Matrix(pb, RealForm.Pack(b))
                .Array(parts).Array(parts + n).Array(parts + (2 * n))
                .Matrix(pl, RealForm.Stride(left)).Matrix(pr, RealForm.Stride(right)).Work().Run(dggev, scratch);
            if (!converged || !RealForm.Unpack(new(parts, n), new(parts + n, n), alpha, left, right))
            {
                return false;
            }

            // The two members of a pair come with different β. Taking one's for both makes their quotients exact conjugates.
            for (int k = 0; k < n; k++)
            {
                bool second = k > 0 && alpha[k].Imaginary < 0;
                (alpha[k], beta[k]) = second ? (Complex.Conjugate(alpha[k - 1]), beta[k - 1]) : (alpha[k], parts[(2 * n) + k]);
            }

            return true;
        }
    }

    private static char Job(MatrixView vectors) => vectors.IsEmpty ? 'N' : 'V';
}
