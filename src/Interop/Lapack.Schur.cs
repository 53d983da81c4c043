namespace LapackPseudo.Interop;

/// <content>The Schur form.</content>
internal abstract partial class Lapack
{
    /// <summary>Overwrites the upper triangle of a with that of T, where a = q T qᴴ (zgees).</summary>
    public bool Schur(MatrixView a, MatrixView q, Scratch scratch)
    {
        RequireSquare(a.Rows, a, q, default);
        return a.IsEmpty || (a.IsFinite() && Gees(a, q, scratch));
    }

    protected abstract bool Gees(MatrixView a, MatrixView q, Scratch scratch);
}
