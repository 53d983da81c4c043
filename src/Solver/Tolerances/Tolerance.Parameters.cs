namespace LapackPseudo.Solver;

/// <content>Boxes of parameters, and the searches in them.</content>
internal static partial class Tolerance
{
    /// <summary>Up to this entrywise condition number, the product in a derivative loses too few digits to need extended precision.</summary>
    public const double PlainDerivative = 1e4;

    /// <summary>What elimination leaves of an entry is rounding error below this share of all that went into it.</summary>
    public const double EliminatedEntry = 8 * Vectors.Epsilon;

    /// <summary>An invariant subspace that would change by no more leaves the square of that in its eigenvalues.</summary>
    public const double ModalStep = 2e-6;

    /// <summary>An eigenvalue grows if it is beyond the boundary by this share of its modulus. Undamped modes err by less.</summary>
    public const double Growth = 1e-8;

    /// <summary>At this multiple of the largest eigenvalue, a function that is bounded at infinity shows its limit, and another is large.</summary>
    public const double NearlyInfinite = 1e3;

    /// <summary>An eigenvalue that is this many times the largest at the centre has come through infinity.</summary>
    public const double Escaped = 1e10;

    /// <summary>A relative change of the entries that makes every eigenvalue simple, and moves a simple one by nothing that matters.</summary>
    public const double Splitting = 1e-12;

    /// <summary>A stretch is cut only at a point whose load is below this, so that the cutting ends soon.</summary>
    public const double ClearPoint = 0.95;

    /// <summary>A crossing is found when Newton's step is this share of its size.</summary>
    public const double BoxRoot = 1e-12;

    /// <summary>A descent ends when it expects to gain less than this share of ε.</summary>
    public const double BoxGain = 1e-10;

    /// <summary>A box is cleared up to this share below the best hit, which then is the global minimum to six digits.</summary>
    public const double BoxBound = 2e-7;

    /// <summary>Bounds that agree to this share say all that a tolerance can, so the rest of the box gets little work.</summary>
    public const double Rim = 0.01;

    /// <summary>No cell is cut below this share of its distance from the centre.</summary>
    public const double SmallestCell = 1e-11;

    /// <summary>A second equation that is this much weaker than the first is rounding error in a gradient.</summary>
    public const double SecondEquation = 1e-6;

    /// <summary>Two modes whose gap is this share of their modulus have met. Beside a defective eigenvalue, that is twelve digits of ε.</summary>
    public const double MetModes = 1e-6;

    /// <summary>The gradient of a pair has <see cref="SecondEquation"/> to spare while its gap is this share of its modulus.</summary>
    public const double SharpGradient = 1e-4;

    /// <summary>A reduced model may miss the accuracy of a sweep by the inverse of this, where it only has to guide a search.</summary>
    public const double RoughModel = 1e-6;

    /// <summary>A hit may move by this share when its reduced model grows, before the box is searched again.</summary>
    public const double RoughHit = 0.01;
}
