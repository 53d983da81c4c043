namespace LapackPseudo;

/// <summary>Where the eigenvalues of a stable system lie.</summary>
public enum StableRegion
{
    /// <summary>Re z &lt; 0, for continuous time. Infinity is on its boundary.</summary>
    LeftHalfPlane,

    /// <summary>|z| &lt; 1, for discrete time. Infinity is outside.</summary>
    UnitDisk,

    /// <summary>Im z &gt; 0, for solutions that go as exp(izt). Infinity is on its boundary.</summary>
    UpperHalfPlane,

    /// <summary>Im z &lt; 0, for solutions that go as exp(−izt). Infinity is on its boundary.</summary>
    LowerHalfPlane,
}

/// <summary>
/// Bounds on the stability radius: the least ε at which an admissible perturbation puts an eigenvalue on the boundary of the stable region.
/// Without structure the lower one is the radius itself, and for a system that is not stable both are 0. Immutable.
/// </summary>
public sealed class Stability
{
    internal Stability(Sensitivity sensitivity, LapackLibrary lapack, StableRegion region, StabilityRadius radius)
    {
        (Sensitivity, Lapack, Region, IsStable) = (sensitivity, lapack, region, radius.Verdict.IsStable);
        (LowerBound, UpperBound) = IsStable ? (radius.Unstructured, radius.UpperBound) : (0, 0);
        IsSetByInfinity = IsStable && radius.IsSetByInfinity;
        Witness = radius.Witness is null ? null : new(radius.Witness, sensitivity.Model.Polynomial.Normalization);
        Warnings = [.. new[] { Remark(radius.Verdict), SingularRemark(radius) }.OfType<string>()];
    }

    internal Stability(
        Sensitivity sensitivity, LapackLibrary lapack, StableRegion region, SelectionVerdict verdict, double? unstructured, Witness? witness)
    {
        (Sensitivity, Lapack, Region, IsStable) = (sensitivity, lapack, region, verdict.IsStable);
        (Witness, UpperBound) = (witness, witness?.Epsilon ?? 0);
        LowerBound = Math.Min(unstructured ?? 0, UpperBound);
        string caveat = SelectionSearches.Caveat(
            sensitivity.Eigensystem, IsStable
                ? "Another mode may be unstable, or become so at a smaller epsilon."
                : "More modes may be unstable.");
        Warnings = IsStable ? [caveat] : [NotStable(verdict.Outside, verdict.OnBoundary), caveat];
    }

    internal Stability(
        Sensitivity sensitivity, LapackLibrary lapack, StableRegion region, SelectionVerdict verdict, BoxOutcome outcome, Boundary boundary)
    {
        (Sensitivity, Lapack, Region, IsStable) = (sensitivity, lapack, region, verdict.IsStable);
        Witness = outcome.Hit is null ? null : new(sensitivity.Model, outcome.Hit);
        (LowerBound, UpperBound) = IsStable ? (outcome.Cleared, Witness!.Epsilon) : (0, 0);
        IsSetByInfinity = IsStable && Witness!.Point is null;
        string? remark = !IsStable
            ? NotStable(verdict.Outside, verdict.OnBoundary) + (Witness is null ? "" : " The witness shows where a mode begins to grow.")
            : Remark(outcome.Hit!.Point, boundary);
        string? caveat = sensitivity.Eigensystem.Selection is null ? null
            : SelectionSearches.Caveat(sensitivity.Eigensystem, "Another mode may be unstable, or become so at a smaller epsilon.");
        Warnings = [.. new[] { remark, caveat }.OfType<string>()];
    }

    /// <summary>The region that was asked for.</summary>
    public StableRegion Region { get; }

    /// <summary>Whether all eigenvalues are inside the region, each by more than its error bound and the rounding of the entries can move it.</summary>
    public bool IsStable { get; }

    /// <summary>
    /// The unstructured radius, a global minimum to six digits or more. No smaller perturbation destabilises.
    /// For a selection it is the least of the local minima beside its modes. Under parameters it is the size of a box that is shown to be
    /// stable, and equals the upper bound if the search cleared all of that.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>The size of a checked perturbation that destabilises. Under a structure a smaller one may exist.</summary>
    public double UpperBound { get; }

    /// <summary>Whether at the upper bound an eigenvalue leaves the half-plane through infinity.</summary>
    public bool IsSetByInfinity { get; }

    /// <summary>
    /// A perturbation with an eigenvalue on the boundary. Its ε is the upper bound, or a little more if a finite point stands in for infinity.
    /// For a system that is not stable it is the smallest such perturbation found, and null if there was none. It is also null,
    /// with a warning, if no matrices in double precision have their eigenvalue on the boundary.
    /// </summary>
    public Witness? Witness { get; }

    /// <summary>The LAPACK that ran the search.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Sensitivity Sensitivity { get; }

    private static string Eigenvalues(int count) => count == 1 ? "1 of its eigenvalues is" : $"{count} of its eigenvalues are";

    private static string NotStable(int outside, int onBoundary)
    {
        const string onIt = "on the boundary of the region, to within rounding error";
        string where = outside == 0 ? $"{Eigenvalues(onBoundary)} {onIt}, and none is outside"
            : onBoundary == 0 ? $"{Eigenvalues(outside)} outside the region"
            : $"{Eigenvalues(outside)} outside the region, and {onBoundary} more {onIt}";
        return $"The system is {(outside == 0 ? "marginal, and so not stable" : "not stable")}: {where}. Its stability radius is 0.";
    }

    private static string? SingularRemark(StabilityRadius radius)
    {
        const string singular = "makes the polynomial singular to within rounding, so that every point is an eigenvalue";
        return radius.Witness is { MakesSingular: true } ? $"The witness {singular}, and not only its own."
            : radius.SingularAt is { } epsilon
            ? $"A smaller perturbation, of size {Require.Text(epsilon)}, {singular}. It cancels entries that an equation depends on, "
                + "such as those of a constraint. The upper bound is for perturbations that move an eigenvalue to the boundary."
            : null;
    }

    /// <summary>On the radius of a stable system under parameters.</summary>
    private string? Remark(Complex point, Boundary boundary) =>
        IsSetByInfinity ? "The radius is set by infinity: an eigenvalue leaves the half-plane there, as when a mass vanishes."
            + (LowerBound == 0 ? " Here the least change does that, as a negative mass on a massless node does, so the radius is 0." : "")
        : Sensitivity.Eigensystem.Selection is not null ? boundary.Offset(point) > Tolerance.MetModes * point.Abs()
            ? "The eigenvalue of the witness is unstable already as it enters the selection. Select more modes to see where it became so."
            : null
        : LowerBound < (1 - Tolerance.Rim) * UpperBound && Sensitivity.Model.Parameters.Count <= 3
        ? "The search ended before it had cleared the whole box, so the radius is known only to lie between its bounds."
        : null;

    private string? Remark(Verdict verdict)
    {
        if (!IsStable)
        {
            return NotStable(verdict.Outside, verdict.OnBoundary)
                + (Witness?.Epsilon > 0 && verdict.OnBoundary == 0 ? " The witness only shows how an eigenvalue can be put on the boundary." : "");
        }

        bool singular = Sensitivity.Eigensystem.InfiniteCount > 0 && Sensitivity.Model.Weights[^1] > 0;
        return IsSetByInfinity
            ? "The radius is set by infinity: an eigenvalue leaves the half-plane there, not at a finite frequency." +
                (Witness?.Point is null ? "" : " The witness approaches that limit with a point far along the axis.") +
                (singular && UpperBound == 0 ? " The leading coefficient is singular; give it weight 0, or a structure, if it is to stay so." : "")
            : Witness is null
            ? "There is no witness: an eigenvalue crosses the boundary within the last digits of the upper bound, too fast for any " +
                "perturbation in double precision to have it there."
            : LowerBound == 0
            ? "The lower bound is 0 because it ignores the structure, and without one the smallest perturbation can turn an infinite " +
                "eigenvalue into an unstable finite one."
            : null;
    }
}
