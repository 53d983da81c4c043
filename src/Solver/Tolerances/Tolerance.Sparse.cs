namespace LapackPseudo.Solver;

/// <content>The sparse solver, and selections.</content>
internal static partial class Tolerance
{
    /// <summary>Half of the backward error that is promised.</summary>
    public const double SparseBackwardError = 5e-15;

    /// <summary>Ten digits are promised up to this entrywise condition number.</summary>
    public const double PromisedCondition = 1e14;

    /// <summary>A solve that errs by more is refined. The square of this error is what remains in an eigenvalue.</summary>
    public const double PlainSolve = 1e-8;

    /// <summary>A solve that errs by more cannot be refined, so the shift must move.</summary>
    public const double RefinableSolve = 0.2;

    /// <summary>The relative change of the entries at the first step away from a target at which P is exactly singular.</summary>
    public const double FirstChange = 1.3e-13;

    /// <summary>The most by which an eigenvalue near the shift may magnify the rounding errors of the others.</summary>
    public const double Imbalance = 1e5;

    /// <summary>The largest residual of a Ritz pair under the inverted operator, whatever the backward error would allow.</summary>
    public const double RitzResidual = 1e-8;

    /// <summary>A vector with a residual up to this is worth keeping as a start for projection.</summary>
    public const double SpareResidual = 1e-2;

    /// <summary>Between the first-order error of a Ritz value and what is taken for it.</summary>
    public const double RitzMargin = 30;

    /// <summary>Between the estimate of a second-order error and its bound: the eigenvalues outside need not be normal.</summary>
    public const double SecondOrderMargin = 30;

    /// <summary>Ritz values are computed up to a gap of this share of their distance from the shift.</summary>
    public const double WideCut = 1e-4;

    /// <summary>The circle that is tested for completeness lies up to this share of that distance beyond the last value.</summary>
    public const double Clearance = 0.02;

    /// <summary>Ritz values that differ by this share of that distance may be copies of one eigenvalue.</summary>
    public const double Copies = 1e-5;

    /// <summary>An eigenvector has a share of some percent in each random start. That it has less than this in all three is not to be feared.</summary>
    public const double HiddenShare = 1e-5;

    /// <summary>A vector of which orthogonalisation leaves no more than this share adds nothing.</summary>
    public const double Breakdown = 4e-15;

    /// <summary>The same for a second orthogonalisation, which should leave nearly all.</summary>
    public const double RoundedAway = 1e-3;

    /// <summary>A basis needs only to be well conditioned, since all coordinates in it are exact. A vector more skew is orthogonalised again.</summary>
    public const double Orthogonality = 1e-7;

    /// <summary>The least typical size of an entry, in its unit, beside the largest. Below that it may be rounding error.</summary>
    public const double WidestSizes = 1e-9;

    /// <summary>The radius into which rounding can spread a double zero, in the solver's unit of z.</summary>
    public const double RingAtZero = 1e-7;

    /// <summary>The factor by which orthogonalisation may raise the residuals of the vectors of a semisimple eigenvalue.</summary>
    public const double EigenspaceGrowth = 30;

    /// <summary>
    /// A combination of accurate eigenvectors is one too while its residual is within these shares: of the norm, and of the terms that
    /// make it, in which no penalty can hide a coupling.
    /// </summary>
    public const double EigenspaceNorm = 1e-12, EigenspaceTerms = 1e-4;

    /// <summary>Unit vectors of which this much is left by orthogonalisation are not those of a defective eigenvalue.</summary>
    public const double Independent = 0.2;

    /// <summary>The Ritz values of a defective eigenvalue are worse conditioned than this, and those of a semisimple one are not.</summary>
    public const double RingCondition = 1e5;

    /// <summary>A ring whose mean is this share of its radius from zero is around zero.</summary>
    public const double ZeroInRing = 1e-3;

    /// <summary>An error bound is as good as it need be if a relative change of the entries by this much can move the eigenvalue as far.</summary>
    public const double WithinRounding = 1000 * Vectors.Epsilon;

    /// <summary>A mode that is solved again gets a shift this share of the way to its neighbour.</summary>
    public const double OwnShift = 1e-4;

    /// <summary>The backward error of each point of a sweep by projection, in the large problem.</summary>
    public const double ProjectedBackwardError = 1e-13;

    /// <summary>Its error beside its modulus, which keeps it right in any units.</summary>
    public const double ProjectedForwardError = 1e-9;

    /// <summary>Or beside so many times the distance that it has moved, if that is more.</summary>
    public const double ProjectedMovement = 1e4;

    /// <summary>The most, beside its modulus, by which rounding the perturbation may move it at worst. The truth is some hundred times less.</summary>
    public const double ProjectedRounding = 1e-7;

    /// <summary>Between the product of two norms that were estimated by probes, and its bound.</summary>
    public const double ProbeMargin = 6;

    /// <summary>A point whose error is this share of the radius of its neighbourhood has no right digit.</summary>
    public const double WildPoint = 0.02;

    /// <summary>A slope counts as at least this share of its terms.</summary>
    public const double LeastSlope = 1e-4;

    /// <summary>An eigenvector of which no more than this is new to a subspace is a copy, to within its own error.</summary>
    public const double DependentSeed = 1e-6;

    /// <summary>A first reduced model has an eigenvalue if one of its own is this near, beside the size of the selection.</summary>
    public const double SeedValue = 1e-3;

    /// <summary>The most by which the scale of a reduced eigenproblem may exceed the moduli of the eigenvalues that are wanted.</summary>
    public const double WidestScale = 100;

    /// <summary>What rounding leaves of the part of a vector that is new to a subspace. That is all that a correction errs by.</summary>
    public const double DependentCorrection = 1e-12;

    /// <summary>The relative error of a grid by projection at the points that are checked: a fifth of what is promised for all.</summary>
    public const double ProjectedLevel = 2e-4;

    /// <summary>A subspace lacks one of the next singular values if its own is larger by this share.</summary>
    public const double NextLevels = 0.02;

    /// <summary>How near a boundary the eigenvalue of a witness for a selection is, beside its modulus and the way that it has come.</summary>
    public const double ProjectedWitness = 1e-9;
}
