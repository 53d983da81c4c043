namespace LapackPseudo.Solver;

/// <summary>A selection as projection sees it: where its perturbed eigenvalues are sought, and when one of them is accurate.</summary>
/// <param name="Modes">The selected eigenvalues.</param>
/// <param name="Found">The factorization and the vectors around them.</param>
internal sealed record Surroundings(Decomposition Modes, Neighbourhood Found)
{
    /// <summary>The distance from the target of the farthest selected eigenvalue.</summary>
    public double Radius { get; } = Modes.Items.Select(item => (item.Value - Found.Target).Abs()).DefaultIfEmpty().Max();

    /// <summary>The eigenvalues of a reduced polynomial, nearest to the target first.</summary>
    public Complex[] Values(ReducedPolynomial q) => q.Around(Found, Radius);

    public ReducedModel FirstModel(bool extended, Workspace workspace) => Seeds.Model(Found, Radius, extended, workspace);

    /// <summary>The point of one of those values.</summary>
    public static ReducedPoint Point(ReducedPolynomial q, Complex[] values, int index) => q.Point(values[index], LongestStep(values, index), index);

    /// <summary>How far Newton's method may move one of those values: a small part of the way to the next.</summary>
    public static double LongestStep(Complex[] values, int index) =>
        values.Where((_, k) => k != index).Select(z => (z - values[index]).Abs()).DefaultIfEmpty(values[index].Abs()).Min() / 16;

    /// <summary>How far a point lies from the nearest selected eigenvalue.</summary>
    public double Movement(Complex z) => Modes.Items.Min(item => (item.Value - z).Abs());

    /// <summary>
    /// The factor by which a point misses a backward error of 10⁻¹³ in the large problem, or else a forward error, which no units can hide.
    /// </summary>
    public double Shortfall(ReducedPolynomial q, ReducedPoint point, double forwardGoal, Workspace workspace)
    {
        Complex z = point.Value;
        if (q.Model.Dimension == q.Model.Right.Length)
        {
            return 0;
        }

        (double fromShift, double error) = ((z - Found.Inverse.Shift).Abs(), Error(point));
        double backward = error / AllowedError(q, point, workspace);
        double allowed = forwardGoal * Math.Max(Math.Max(z.Abs(), fromShift / 1024), Tolerance.ProjectedMovement * Movement(z));
        return error == 0 ? 0 : double.IsFinite(error) ? double.MaxNumber(backward, error / (Slope(point) * allowed)) : double.PositiveInfinity;
    }

    /// <summary>Refuses a point that has lost its digits in the small problem, which no larger subspace can mend.</summary>
    public void RequireDigits(ReducedPolynomial q, ReducedPoint point, Workspace workspace)
    {
        if (LostDigits(q, point, workspace) is { } cause)
        {
            throw new NumericalException(NumericalFailure.NoConvergence, cause);
        }
    }

    /// <summary>Why it has lost them; null if it has not. The perturbation may be huge in some directions, as on a multiplier.</summary>
    public string? LostDigits(ReducedPolynomial q, ReducedPoint point, Workspace workspace)
    {
        bool isDwarfed = q.RoundingAt(point.Value) > Tolerance.ProjectedRounding * Slope(point) * Math.Max(point.Value.Abs(), Radius);
        if (!isDwarfed && !(point.Remainder > AllowedError(q, point, workspace)))
        {
            return null;
        }

        // A slope that has all but cancelled fails either test, whatever the sizes are.
        return point.Slope.Abs() < Slope(point)
            ? "A selected eigenvalue is nearly defective, and projection would lose its digits. Choose the dense solver, or leave it out."
            : isDwarfed
            ? "This perturbation dwarfs the entries that the selected modes depend on, and projection would lose their digits. "
                + "Choose a smaller epsilon, another structure, or the dense solver."
            : "The selected eigenvalues differ so much in size that projection would lose the digits of some. "
                + "Select fewer, or choose the dense solver.";
    }

    /// <summary>Whether a point has no right digit, as a spurious one has not.</summary>
    public bool IsWild(ReducedPoint point) => !(point.Residuals <= Tolerance.WildPoint * Slope(point) * Found.Covered);

    /// <summary>The |yᴴQ(z)x| that makes a backward error of 10⁻¹³.</summary>
    private double AllowedError(ReducedPolynomial q, ReducedPoint point, Workspace workspace)
    {
        SparsePolynomial p = Found.Inverse.Polynomial;
        double norms = q.Model.Right.NormOf(point.Right, workspace) * q.Model.Left.NormOf(point.Left, workspace);
        return norms * Tolerance.ProjectedBackwardError * p.NormAt(point.Value) * Powers.ScaleFactor(point.Value, p.Degree);
    }

    /// <summary>Where two eigenvalues meet, the slope vanishes, and half the digits are all that there can be.</summary>
    private static double Slope(ReducedPoint point) => Math.Max(point.Slope.Abs(), Tolerance.LeastSlope * point.SlopeSize);

    /// <summary>
    /// A bound on σ_min(Q(z)) times the norms of the vectors. Near a singular Q that is |yᴴQx − sᴴQ⁺r|, whose first term is the small
    /// problem's own rounding. As in <see cref="TwoSidedRefinement"/>, P(σ)⁻¹ stands in for Q⁺.
    /// </summary>
    private double Error(ReducedPoint point)
    {
        double fromShift = (point.Value - Found.Inverse.Shift).Abs();
        double clearance = Math.Max(Found.Covered - (point.Value - Found.Target).Abs(), fromShift / 8);
        return Tolerance.ProbeMargin * (1 + (fromShift / Math.Max(clearance, SafeRange.LeastDivisor))) * point.Residuals;
    }
}
