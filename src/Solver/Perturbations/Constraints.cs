namespace LapackPseudo.Solver;

/// <summary>The relations that a structure imposes on the entries of a matrix.</summary>
[Flags]
internal enum Ties
{
    None = 0,
    Symmetric = 1,
    SkewSymmetric = 2,
    Toeplitz = 4,
    Hankel = 8,
    Circulant = 16,
    Pattern = 32,
    Real = 64,
    Hermitian = 128,
    SkewHermitian = 256,

    /// <summary>Those that multiplication by e^{iθ} does not preserve.</summary>
    RealLinear = Real | Hermitian | SkewHermitian,

    /// <summary>Those that only transpose and conjugate.</summary>
    Mirrors = Symmetric | SkewSymmetric | RealLinear,
}

/// <summary>A structure, apart from any matrix: ties, and a band outside which entries are zero.</summary>
internal readonly record struct Constraints(Ties Ties, int Lower = int.MaxValue, int Upper = int.MaxValue)
{
    public bool IsComplexLinear => (Ties & Ties.RealLinear) == 0;

    /// <summary>Real and imaginary parts are tied separately: a Hermitian matrix has a symmetric real part.</summary>
    public Ties TiesOfRealPart =>
        (Ties & ~Ties.RealLinear) | Implied(Ties.Hermitian, Ties.Symmetric) | Implied(Ties.SkewHermitian, Ties.SkewSymmetric);

    /// <summary>They include <see cref="Ties.Real"/> if that part is zero.</summary>
    public Ties TiesOfImaginaryPart =>
        (Ties & ~(Ties.Hermitian | Ties.SkewHermitian)) | Implied(Ties.Hermitian, Ties.SkewSymmetric) | Implied(
            Ties.SkewHermitian, Ties.Symmetric);

    /// <summary>Whether every matrix of this order has the structure.</summary>
    public bool IsFull(int order) => Ties == Ties.None && Math.Min(Lower, Upper) >= order - 1;

    public Constraints Intersect(Constraints other) => new(Ties | other.Ties, Math.Min(Lower, other.Lower), Math.Min(Upper, other.Upper));

    private Ties Implied(Ties asked, Ties onPart) => Ties.HasFlag(asked) ? onPart : Ties.None;
}
