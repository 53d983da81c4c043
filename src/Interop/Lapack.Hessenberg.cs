namespace LapackPseudo.Interop;

/// <content>The Hessenberg form.</content>
internal abstract partial class Lapack
{
    /// <summary>
    /// Overwrites a, down to its subdiagonal, with H, where a = q H qᴴ. That subdiagonal is real, and the first column of q is e₁.
    /// It works in real arithmetic where a is real (zgehrd and zunghr, dgehrd and dorghr). False if a is not finite.
    /// </summary>
    public bool Hessenberg(MatrixView a, MatrixView q, Scratch scratch)
    {
        RequireSquare(a.Rows, a, q, default);
        return a.IsEmpty || (a.IsFinite() && Gehrd(a, q, scratch));
    }

    protected abstract bool Gehrd(MatrixView a, MatrixView q, Scratch scratch);
}
