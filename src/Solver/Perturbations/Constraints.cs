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
}

/// <summary>A structure, apart from any matrix: ties, and a band outside which entries are zero.</summary>
internal readonly record struct Constraints(Ties Ties, int Lower = int.MaxValue, int Upper = int.MaxValue)
{
    public Constraints Intersect(Constraints other) => new(Ties | other.Ties, Math.Min(Lower, other.Lower), Math.Min(Upper, other.Upper));
}
