namespace LapackPseudo.Solver;

/// <content>Verdicts, local searches and the check of their witnesses.</content>
internal static partial class Tolerance
{
    /// <summary>The relative error that is assumed in each entry: a few roundings, as assembling a model leaves.</summary>
    public const double EntryError = 2 * Vectors.Epsilon;

    /// <summary>
    /// An eigenvalue this near the boundary, relatively, makes a valley in g that a point in working precision would miss.
    /// </summary>
    public const double NarrowValley = 1e-10;

    /// <summary>Beyond this condition number an arithmetic no longer places an eigenvalue to eight digits.</summary>
    public const double SearchCondition = 1e7;

    /// <summary>For ranking starts, a structured condition number is at least this share of the unstructured one.</summary>
    public const double LeastStructuredShare = 1e-8;

    /// <summary>A witness this near the lower bound ends the search.</summary>
    public const double FloorReached = 1e-8;

    /// <summary>A witness must be smaller by this share to count as another.</summary>
    public const double SameSize = 1e-9;

    /// <summary>A descent ends when its next step promises less than this share.</summary>
    public const double DescentGain = 1e-10;

    /// <summary>A congruence is large enough once more columns change its size by less than this share. The full search does the rest.</summary>
    public const double ScreenedSize = 3e-5;

    /// <summary>A vector adds a column to a congruence if this share of it is new. Less may be the error of an eigenvector.</summary>
    public const double NewDirection = 1e-7;

    /// <summary>The point has stopped moving when its step changes T by this share of its terms.</summary>
    public const double PointSettled = 1e-14;

    /// <summary>A goal is met when its residual is this share of the terms of T.</summary>
    public const double GoalResidual = 2e-14;

    /// <summary>The point's last step may then be this large, since it leaves its square.</summary>
    public const double GoalStep = 1e-9;

    /// <summary>A residual this small beside the change itself is not worth another step.</summary>
    public const double GoalBesideChange = 1e-12;

    /// <summary>Extended precision errs by this share of what working precision does, with a margin.</summary>
    public const double ExtendedBesideWorking = 1e-14;

    /// <summary>A condition whose gradient is this short beside the longest follows from the others.</summary>
    public const double DependentCondition = 1e-8;

    /// <summary>One whose gradient is this short beside the weights is void.</summary>
    public const double VoidCondition = 1e-14;

    /// <summary>The relative duality gap at which Lawson's iteration ends.</summary>
    public const double MinimaxGap = 1e-11;

    /// <summary>The least relative length that its weights follow, which keeps its system regular.</summary>
    public const double MinimaxShare = 1e-9;

    /// <summary>The radius of the disk that must hold the eigenvalue of a witness, relative to its modulus.</summary>
    public const double WitnessDisk = 3e-9;

    /// <summary>The same relative to the distance that the eigenvalue has come.</summary>
    public const double WitnessDiskBesideMovement = 1e-6;

    /// <summary>Where the last digit of the point forces a wider disk, it is still only this share of that distance.</summary>
    public const double WidestBesideMovement = 1e-2;

    /// <summary>The radius for two eigenvalues, relative to the modulus. A double root splits by the square root of an error.</summary>
    public const double DoubleDisk = 2e-5;

    /// <summary>The same relative to the distance that they have come.</summary>
    public const double DoubleDiskBesideMovement = 3e-2;

    /// <summary>A relative distance that not even extended precision resolves.</summary>
    public const double NoMovement = 1e-26;

    /// <summary>The largest normwise backward error of the eigenvalue of a witness.</summary>
    public const double WitnessBackwardError = 2e-13;

    /// <summary>The largest relative |yᴴQ′(z)x| of a defective eigenvalue.</summary>
    public const double DefectiveSlope = 1e-7;

    /// <summary>The share by which a witness may miss a norm or a structure.</summary>
    public const double Inadmissible = 2e-11;

    /// <summary>A coefficient that a change leaves at this share of its norm is meant to vanish.</summary>
    public const double CancelledCoefficient = 1e-11;

    /// <summary>If A_0 has vanished, a point within this share of the least eigenvalue is 0.</summary>
    public const double CancelledPoint = 1e-10;

    /// <summary>The relative change of ε by which the check sees how fast an eigenvalue passes its point.</summary>
    public const double EpsilonProbe = 1e-11;

    /// <summary>A change that shrinks σ_min by this factor everywhere has made the polynomial singular.</summary>
    public const double MadeSingular = 1e-12;

    /// <summary>One that shrinks it by this factor is too near that for its double eigenvalue to mean anything.</summary>
    public const double NearlyMadeSingular = 1e-7;

    /// <summary>
    /// The size of a change that stands for an arbitrarily small one, beside the least that moves a finite eigenvalue far.
    /// </summary>
    public const double ArbitrarilySmall = 1e-6;

    /// <summary>A finite witness may stand for a limit of 0 if it is this share of the coefficient that it changes.</summary>
    public const double StandInForLimit = 1e-6;

    /// <summary>The share by which the lower bound may be too high.</summary>
    public const double LowerBound = 1e-5;
}
