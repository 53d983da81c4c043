namespace LapackPseudo.Interop;

/// <content>The Schur form.</content>
internal sealed unsafe partial class NativeLapack
{
    protected override bool Gees(MatrixView a, MatrixView q, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = a.Rows;
        fixed (Complex* pa = a.Data, pq = q.Data)
        {
            // Nothing is sorted, so SELECT and BWORK are not used.
            return new Fortran().Flag(Job(q)).Flag('N').Array(null).Int(n).Matrix(pa, a.Stride).Int(0).Array(frame.Pointer<Complex>(n))
                .Matrix(pq, q.Stride).Work().Array(frame.Pointer<double>(n)).Array(null).Run(zgees, scratch);
        }
    }
}
