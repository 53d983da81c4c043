namespace LapackPseudo.Interop;

/// <content>The Hessenberg form.</content>
internal sealed unsafe partial class NativeLapack
{
    protected override bool Gehrd(MatrixView a, MatrixView q, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        (int n, bool real) = (a.Rows, a.IsReal());
        Complex* tau = frame.Pointer<Complex>(n);
        fixed (Complex* pa = a.Data, pq = q.Data)
        {
            new Fortran().Int(n).Int(1).Int(n).Matrix(pa, real ? RealForm.Pack(a) : a.Stride).Array(tau).Work()
                .Run(real ? dgehrd : zgehrd, scratch);
            if (!q.IsEmpty)
            {
                a.CopyTo(q);
                new Fortran().Int(n).Int(1).Int(n).Matrix(pq, real ? RealForm.Stride(q) : q.Stride).Array(tau).Work()
                    .Run(real ? dorghr : zunghr, scratch);
            }
        }

        if (real)
        {
            RealForm.Unpack(a);
            RealForm.Unpack(q);
        }

        return true;
    }
}
