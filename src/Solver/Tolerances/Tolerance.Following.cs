namespace LapackPseudo.Solver;

/// <content>Following the modes from one polynomial to the next. The accuracy of a step is held to the bounds of a fresh solve.</content>
internal static partial class Tolerance
{
    /// <summary>Past steps are of use if they extrapolate the coefficients to within this share of the present step.</summary>
    public const double ForeseenStep = 0.5;

    /// <summary>A term that changes the extrapolation of a mode by more than this share belongs to no smooth path.</summary>
    public const double LargestExtrapolation = 0.5;

    /// <summary>Modes with a larger backward error are corrected first, since they would spoil the corrections of the others.</summary>
    public const double RoughMode = 1e-8;

    /// <summary>Among those, the ones above this share of the largest error go first, for the same reason.</summary>
    public const double RoughestModes = 1e-2;

    /// <summary>The share of its bound by norms that a correction in single precision may miss: about eight roundings.</summary>
    public const double SingleCorrection = 5e-7;

    /// <summary>The first order does not hold between two near modes if it adds more than this multiple of one to the other.</summary>
    public const double StrongCoupling = 0.2;

    /// <summary>Modes are near if their values agree this well, relatively. Large multiples of far ones cancel in pairs.</summary>
    public const double WidestCluster = 0.5;

    /// <summary>A shift this far off, relatively, is equally near to all copies of an eigenvalue, and far from any other.</summary>
    public const double EigenspaceShift = 1e-9;

    /// <summary>A vector whose cosine with its last one is less has turned by over 45°, and may belong to another mode.</summary>
    public const double SameMode = 0.7;

    /// <summary>Unit vectors are a poor basis if less than this is left of one after projecting out the others.</summary>
    public const double IndependentModes = 1e-3;

    /// <summary>Copies stay one eigenvalue within this share of what a fresh solve resolves, so that it would call none simple.</summary>
    public const double UnresolvedCopies = 0.25;

    /// <summary>An eigenvalue stays zero within this share of the noise that a fresh solve allows, so that the two agree.</summary>
    public const double ClearlyNoise = 0.5;

    /// <summary>A_1 leaves at most this share of its norm of the vectors of a double zero, or their pole has terms that we lack.</summary>
    public const double UndampedVector = 1e-9;

    /// <summary>Rounding spreads the eigenvalues at 0 and ∞. At a mode, that may change their part of P⁻¹ by this share.</summary>
    public const double ClearOfBackground = 1e-3;

    /// <summary>The share of <see cref="EigenvalueGoal"/> for each of two terms of a bound, which leaves half for rounding.</summary>
    public const double ShareOfGoal = 0.25;
}
