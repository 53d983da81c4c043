namespace LapackPseudo.Solver;

/// <summary>The perturbed eigenvalues nearest to a target, from a reduced model. Every point is checked against the large problem.</summary>
internal sealed class ProjectedSpectrum
{
    /// <summary>A subspace is enlarged until it is this much better than it must be, so that the samples in between pass too.</summary>
    public const double Margin = 3;

    private readonly Surroundings around;

    /// <summary>The dimension before any enlargement, and the unperturbed eigenvalues halfway out to the edge of the neighbourhood.</summary>
    private readonly int count, seeds, inCircle;

    /// <param name="around">The selection.</param>
    /// <param name="first">Its model before any enlargement.</param>
    /// <param name="count">How many eigenvalues are wanted.</param>
    /// <param name="workspace">For the work.</param>
    public ProjectedSpectrum(Surroundings around, ReducedModel first, int count, Workspace workspace)
    {
        (this.around, this.count, seeds) = (around, count, first.Dimension);
        inCircle = around.Values(new(first, new(0, around.Modes.Polynomial.Degree + 1), workspace)).Count(IsInCircle);
    }

    /// <summary>
    /// The eigenvalues of a guess, and the largest factor by which one misses the checks.
    /// It passes them with 1 or less. NaN if the guess does not solve the small problem.
    /// </summary>
    public (Complex[] Values, double Shortfall) Check(ReducedGuess guess, ReducedModel model, StoredMatrix shares, Workspace workspace)
    {
        var q = new ReducedPolynomial(model, shares, workspace);
        double[] steps = [.. Enumerable.Range(0, count).Select(k => Surroundings.LongestStep(guess.Values, k))];
        ReducedPoint[] points = q.Assess(
            guess.Values.AsSpan(0, count), guess.Right.View.ColumnRange(0, count), guess.Left.View.ColumnRange(0, count), steps);
        double worst = 0;
        foreach (ReducedPoint point in points)
        {
            bool isSolved = point.Remainder <= Tolerance.ProjectedForwardError * point.Slope.Abs() * point.Value.Abs()
                && around.LostDigits(q, point, workspace) is null;
            worst = Math.Max(worst, isSolved ? around.Shortfall(q, point, Tolerance.ProjectedForwardError, workspace) : double.NaN);
        }

        return (Array.ConvertAll(points, point => point.Value), worst);
    }

    /// <summary>The eigenvalues nearest to the target, after as many enlargements as they need.</summary>
    public Complex[] Solve(ref ReducedModel model, StoredMatrix shares, double margin, Workspace workspace)
    {
        while (true)
        {
            workspace.ThrowIfCancelled();
            var q = new ReducedPolynomial(model, shares, workspace);
            List<(ReducedPoint Point, double Shortfall)> points = [.. Nearest(q)
                .Select(point => (point, margin * around.Shortfall(q, point, Tolerance.ProjectedForwardError, workspace)))];
            if (points.TrueForAll(each => each.Shortfall <= 1))
            {
                points.ForEach(each => around.RequireDigits(q, each.Point, workspace));
                return [.. points.Select(each => each.Point.Value)];
            }

            model = Enlargement.Toward(q, points.FindAll(each => !(each.Shortfall <= 1 / Margin)), seeds, workspace);
        }
    }

    /// <summary>
    /// The points nearest to the target. A projection for modes inside the spectrum has a spurious one now and then. Those are left out
    /// if a circle beyond the selection still has all its eigenvalues without them, and these have moved too little for another to enter.
    /// </summary>
    private List<ReducedPoint> Nearest(ReducedPolynomial q)
    {
        Complex[] values = around.Values(q);
        List<ReducedPoint> points = [.. values.Take(count).Select((_, k) => Surroundings.Point(q, values, k))];
        if (q.Model.Dimension == seeds || !points.Exists(around.IsWild))
        {
            return points;
        }

        List<ReducedPoint> tame = [.. values.TakeWhile(IsInCircle).Select((_, k) => k < points.Count ? points[k] : Surroundings.Point(q, values, k))
            .Where(point => !around.IsWild(point))];
        double room = (around.Found.Covered - around.Radius) / 4;
        return tame.Count >= Math.Max(inCircle, points.Count) && tame.Count(point => around.Movement(point.Value) < room) >= points.Count
            ? tame[..points.Count]
            : points;
    }

    private bool IsInCircle(Complex z) => (z - around.Found.Target).Abs() < (around.Radius + around.Found.Covered) / 2;
}
