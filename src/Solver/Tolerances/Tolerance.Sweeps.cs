namespace LapackPseudo.Solver;

/// <content>Condition numbers, perturbations and the spectra of a sweep.</content>
internal static partial class Tolerance
{
    /// <summary>Ratios or condition numbers that agree this well are a tie, which the lowest indices win.</summary>
    public const double Tie = 1e-9;

    /// <summary>
    /// An eigenvalue that is this many times as large as the one before it is infinite to all those. Its disk reaches them when A_m
    /// becomes singular, which is no meeting.
    /// </summary>
    public const double RemoteEigenvalue = 1 / Vectors.Epsilon;

    /// <summary>A projection of a unit matrix that is smaller than this is rounding error.</summary>
    public const double VanishingProjection = 1e-10;

    /// <summary>A projection that is this share of the relative slope is no rounding error, however small it is.</summary>
    public const double ProjectionBesideSlope = 1e-7;

    /// <summary>An angle this near its best leaves the square of that in a condition number.</summary>
    public const double WorstAngle = 1e-8;

    /// <summary>The backward error that is promised for each point of a sweep.</summary>
    public const double SweepBackwardError = 1e-13;

    /// <summary>A predicted backward error up to this needs no check and no second solve.</summary>
    public const double TrustedPrediction = 64 * Vectors.Epsilon;

    /// <summary>Up to this a predicted backward error, a worst case, is put to the test.</summary>
    public const double TestablePrediction = 1e-10;

    /// <summary>What each tested eigenvalue must meet. The rest are not tested, hence the wide margin.</summary>
    public const double SpotCheck = 4e-15;

    /// <summary>The backward error up to which a tracked root is accepted. Estimates are not bounds, hence the margin.</summary>
    public const double TrackedRoot = 2e-14;

    /// <summary>
    /// The same for the bound from partial fractions. That is a worst case, usually √n times the truth, so it needs less margin.
    /// </summary>
    public const double PartialFractionBound = 5e-14;

    /// <summary>A root is measured if a secular function magnifies the errors of its residues by more than this.</summary>
    public const double RootMagnification = 16;

    /// <summary>
    /// What a root between anchors must meet before their number is accepted, so that magnified errors stay within the promise.
    /// </summary>
    public const double InterpolatedRoot = 5e-15;

    /// <summary>Under a perturbation of this relative size, an ill-conditioned root can spoil a neighbour that hardly moves.</summary>
    public const double LargePerturbation = 0.01;

    /// <summary>Anchors are not tried while the first Fourier term that they miss is above this share of P.</summary>
    public const double LastFourierTerm = 1e-14;

    /// <summary>Roots of different anchors that agree this well, relatively, are one root that does not move.</summary>
    public const double UnmovedRoot = 8e-15;

    /// <summary>An engine and an eigensolve mean the same eigenvalue from infinity if they agree this well, relatively.</summary>
    public const double FreedRoot = 1e-4;

    /// <summary>This many times beyond the eigenvalues of P, the rounding of Δ_m itself can change the sixth digit of a root.</summary>
    public const double RemoteRoot = 1e10;

    /// <summary>The leading term of a determinant, which places the roots from infinity, must be the same to this share at two probes.</summary>
    public const double SameConstant = 1e-6;

    /// <summary>
    /// How much farther out the second probe is. A missing pair of roots then shows if it comes from a singular value of Δ_m above
    /// 3·10⁻¹² of the largest. A smaller one is within the promised backward error of zero, up to a perturbation of 3%.
    /// </summary>
    public const double FarProbe = 300;

    /// <summary>Such a pair lies this many times beyond the first roots from infinity.</summary>
    public const double FreedByRounding = 5e5;

    /// <summary>After a relative correction this small, the inverse of the eigenvectors has no error but its own rounding.</summary>
    public const double EigenbasisInverse = 1e-12;

    /// <summary>Perturbations that agree this well, relatively, differ by their own rounding.</summary>
    public const double SamePerturbation = 64 * Vectors.Epsilon;

    /// <summary>A correction of Aberth's must be this small beside the distance to the other roots, in squares.</summary>
    public const double IsolatedRoot = 1e-2;

    /// <summary>The modal iteration converges only linearly, so its last step must be this small beside the distance to the other roots.</summary>
    public const double ModalStepBesideGap = 1e-3;

    /// <summary>The last step of the modal iteration must be within this share of the error that the root may have.</summary>
    public const double LastModalStep = 1.0 / 32;

    /// <summary>Starts at simple roots are moved by this share, which keeps them off the poles and costs no pass.</summary>
    public const double SeparatedRoots = 1e-14;

    /// <summary>Starts at a multiple root are spread as widely as rounding would spread it.</summary>
    public const double SeparatedMultiple = 1e-7;

    /// <summary>Beside the least other mode, two roots this near to a zero eigenvalue may be one root that was found twice.</summary>
    public const double NearlyZeroRoot = 1e-6;

    /// <summary>The normwise backward error that the engines usually leave.</summary>
    public const double UsualBackwardError = 4 * Vectors.Epsilon;

    /// <summary>The error that may be left in a movement, relative to it: six digits, with a margin.</summary>
    public const double Movement = 1e-7;

    /// <summary>The error that may be left in any eigenvalue, relative to it, however little it moves.</summary>
    public const double UnmovedMode = 1e-10;

    /// <summary>The same for the eigenvalue whose curve is drawn.</summary>
    public const double UnmovedOwnMode = 1e-13;

    /// <summary>
    /// The error bound above which an eigensolve under forward demands refines an eigenvalue. True errors are far smaller.
    /// </summary>
    public const double SweepEigenvalueGoal = 1e-11;

    /// <summary>The least radius, relative to the eigenvalue of a curve, within which eigenvalues are always refined.</summary>
    public const double NarrowestFocus = 1e-9;

    /// <summary>The largest. One that has moved farther has six digits of its movement anyway.</summary>
    public const double WidestFocus = 1e-3;
}
