namespace LapackPseudo;

/// <summary>Where the eigenvalues of a stable system lie.</summary>
public enum StableRegion
{
    /// <summary>Re z &lt; 0, for continuous time. Infinity is on its boundary.</summary>
    LeftHalfPlane,

    /// <summary>|z| &lt; 1, for discrete time. Infinity is outside.</summary>
    UnitDisk,
}

/// <summary>
/// Bounds on the stability radius: the least ε at which an admissible perturbation puts an eigenvalue on the boundary of the stable region.
/// Without structure the lower one is the radius itself, and for a system that is not stable both are 0. Immutable.
/// </summary>
public sealed class Stability
{
    internal Stability(Sensitivity sensitivity, StableRegion region, int outside, StabilityRadius radius)
    {
        (Sensitivity, Region, IsStable) = (sensitivity, region, outside == 0 && !radius.IsMarginal);
        (LowerBound, UpperBound) = IsStable ? (radius.Unstructured, radius.UpperBound) : (0, 0);
        IsSetByInfinity = IsStable && radius.IsSetByInfinity;
        Witness = radius.Witness is null ? null : new(radius.Witness, sensitivity.Model.Polynomial.Normalization);
        Warnings = Remark(outside) is { } remark ? [remark] : [];
    }

    /// <summary>The region that was asked for.</summary>
    public StableRegion Region { get; }

    /// <summary>Whether all eigenvalues are inside the region, and rounding error cannot put one on its boundary.</summary>
    public bool IsStable { get; }

    /// <summary>
    /// The unstructured radius, a global minimum to six digits or more unless rounding error is larger. No smaller perturbation
    /// destabilises.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>The size of a checked perturbation that destabilises. Under a structure a smaller one may exist.</summary>
    public double UpperBound { get; }

    /// <summary>Whether at the upper bound an eigenvalue leaves the half-plane through infinity.</summary>
    public bool IsSetByInfinity { get; }

    /// <summary>
    /// A perturbation with an eigenvalue on the boundary. Its ε is the upper bound, or a little more if a finite point stands in for infinity.
    /// For a system that is not stable it is the smallest such perturbation found, and null if there was none.
    /// </summary>
    public Witness? Witness { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Sensitivity Sensitivity { get; }

    private string? Remark(int outside)
    {
        if (!IsStable)
        {
            return outside == 0
                ? "The system is not stable in double precision: rounding error can put an eigenvalue on the boundary. Its stability radius is 0."
                : $"The system is not stable: {outside} of its eigenvalues {(outside == 1 ? "is" : "are")} not inside the region, " +
                    "so its stability radius is 0." + (Witness?.Epsilon > 0
                        ? " The witness only shows how one can be put on the boundary." : "");
        }

        bool singular = Sensitivity.Eigensystem.InfiniteCount > 0 && Sensitivity.Model.Weights[^1] > 0;
        return IsSetByInfinity
            ? "The radius is set by infinity: an eigenvalue leaves the half-plane there, not at a finite frequency." +
                (Witness?.Point is null ? "" : " The witness approaches that limit with a point far up the axis.") +
                (singular ? " The leading coefficient is singular; give it weight 0 if it is to stay so." : "")
            : LowerBound == 0
            ? "The lower bound is set by infinity: the smallest perturbation may turn an infinite eigenvalue into an unstable finite one."
            : null;
    }
}
