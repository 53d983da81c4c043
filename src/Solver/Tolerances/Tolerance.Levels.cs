namespace LapackPseudo.Solver;

/// <content>The level g(z), on grids and along curves.</content>
internal static partial class Tolerance
{
    /// <summary>A singular value above this share of the norm has nine digits from the SVD.</summary>
    public const double ResolvedBySvd = 1e-7;

    /// <summary>Above this share its vectors make a witness that is good to eleven digits.</summary>
    public const double VectorsBySvd = 2e-5;

    /// <summary>The relative residual at which Lanczos's method for ‖P⁻¹‖ stops. The value is then off by about its square.</summary>
    public const double InverseNorm = 1e-7;

    /// <summary>An LU factorization in the given units tells nothing of a singular value below this share of the norm.</summary>
    public const double ResolvedByLu = 1e-13;

    /// <summary>The relative error of g where it comes from the inverse, and to which a valley is narrowed.</summary>
    public const double LevelThroughInverse = 1e-12;

    /// <summary>The error of σ_min on a grid, relative to the norm, that rounding leaves.</summary>
    public const double GridNoise = 1e-15;

    /// <summary>The relative distance from a Ritz value to the upper bound that is proved for it.</summary>
    public const double GridValue = 5e-5;

    /// <summary>The chance that a random start hides a singular value from that proof.</summary>
    public const double LanczosRisk = 1e-8;

    /// <summary>A Lanczos vector this short beside the longest has closed an invariant subspace.</summary>
    public const double LanczosBreakdown = 1e-17;

    /// <summary>The relative error that is accepted in an inverse from the Schur form.</summary>
    public const double SchurInverse = 1e-6;

    /// <summary>More is accepted for each unit of the condition number: about what the SVD itself loses.</summary>
    public const double SchurInversePerCondition = 4e-15;

    /// <summary>Bisection on σ² leaves values below this share of the largest diagonal entry, where rounding costs six digits.</summary>
    public const double BisectionFloor = 1e-10;

    /// <summary>A shift from a Lanczos estimate, which is too high, stays this share of the way back to the last shift.</summary>
    public const double ShiftCaution = 0.06;

    /// <summary>A shift from the neighbours of a point is lowered by this share: ten times what their own values may be off.</summary>
    public const double GuessedShift = 1e-3;

    /// <summary>Eigenvalues that span less than this share of their modulus give a picture no length.</summary>
    public const double CoincidentWindow = 1e-10;

    /// <summary>
    /// How far off the curve, relatively, a root still counts as a crossing. It is generous because rounding moves ill-conditioned
    /// roots off the curve: one too many costs an evaluation, and one too few can hide the minimum.
    /// </summary>
    public const double Crossing = 0.05;

    /// <summary>The same for roots with error bounds, beyond those.</summary>
    public const double SharpCrossing = 1e-4;

    /// <summary>A root off the curve by this share of its distance from the spectrum marks a valley that is 5e-5 above the level.</summary>
    public const double ClearOfCurve = 1e-2;

    /// <summary>Two roots are mirror images if they miss that by no more than this share of their distance from the curve.</summary>
    public const double MirrorRoot = 1e-4;

    /// <summary>The share by which the level may be off for the crossings of a large problem.</summary>
    public const double CrossingLevel = 1e-6;

    /// <summary>A level below this share of the norm would drown in the rounding error of a normwise method.</summary>
    public const double DrownedLevel = 1e-8;

    /// <summary>No point of the boundary is lower than the radius by this share, rounding error apart.</summary>
    public const double GlobalMinimum = 1e-9;

    /// <summary>The least first step along a curve, relatively: a few units of rounding.</summary>
    public const double NarrowestValley = 1e-14;

    /// <summary>The relative error of the abscissa or the radius of a pseudospectrum.</summary>
    public const double Extent = 1e-9;

    /// <summary>An abscissa near 0 is known only to this share of the modulus of its point.</summary>
    public const double ExtentBesideModulus = 1e-13;

    /// <summary>But always to this share of the distance to the nearest eigenvalue.</summary>
    public const double ExtentBesideDistance = 1e-7;

    /// <summary>An eigenvalue is the centre of its component of a pseudospectrum if its error is below this share of the radius.</summary>
    public const double BlurredStart = 1e-4;

    /// <summary>At the origin an abscissa is known only to this share of the least eigenvalue.</summary>
    public const double ExtentAtOrigin = 1e-20;

    /// <summary>A first step or a trust radius below this share of its scale would be lost in rounding.</summary>
    public const double LeastStep = 1e-15;
}
