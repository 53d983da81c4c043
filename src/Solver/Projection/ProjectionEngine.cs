namespace LapackPseudo.Solver;

/// <summary>
/// The perturbed spectra of a selection, from a reduced model. Every point is checked against the large problem, and a sample that
/// fails enlarges its own copy of the subspace.
/// </summary>
internal sealed class ProjectionEngine : IEngine
{
    /// <summary>Planning ends when so many fresh angles in a row have passed.</summary>
    private const int Passes = 3;

    /// <summary>A subspace is enlarged until it is this much better than it must be, so that the samples in between pass too.</summary>
    private const double Margin = 3;

    /// <summary>How often the neighbourhood may be doubled, to hold the eigenvalues that can move into the selection.</summary>
    private const int MostDoublings = 2;

    private readonly ImplicitFamily family;
    private readonly Surroundings around;
    private readonly ReducedModel planned;

    /// <summary>The dimension before any enlargement, and the unperturbed eigenvalues halfway out to the edge of the neighbourhood.</summary>
    private readonly int seeds, inCircle;

    /// <summary>See <see cref="Outsiders"/>. For a curve; each random sample has its own.</summary>
    private readonly double outsiders;

    public ProjectionEngine(ImplicitFamily family, ReducedSelection selection, Workspace workspace)
    {
        this.family = family;
        for (int doublings = 0; ; doublings++)
        {
            (around, planned) = selection.Widened(doublings, workspace);
            seeds = planned.Dimension;
            inCircle = around.Values(new(planned, new(0, around.Modes.Polynomial.Degree + 1), workspace)).Count(IsInCircle);
            (double needed, outsiders) = Plan(ref planned, workspace);
            if (IsCovered(needed, outsiders) || doublings == MostDoublings)
            {
                break;
            }
        }
    }

    public string Name => "projection";

    public int Sweep(ArcSpectra spectra, Workspace workspace)
    {
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            double position = family.PositionOf(spectra.Arc.First + k);
            (LinearMap[] maps, StoredMatrix shares) = family.Member(position, workspace);
            ReducedModel first = family.IsCurve ? planned : planned.Under(maps, workspace), model = first;
            Complex[] spectrum = Solve(ref model, shares, 1, workspace);
            double farthest = Farthest(spectrum);
            if (!IsCovered(farthest, family.IsCurve ? outsiders : OutsideMovement(first, model, [shares], farthest, workspace)))
            {
                throw new NumericalException(
                    NumericalFailure.NoConvergence,
                    "This perturbation can bring in eigenvalues from far beyond the selection, which projection would miss. "
                        + "Choose a smaller epsilon, select more modes, or choose the dense solver.");
            }

            spectrum.CopyTo(spectra.Room(k));
            spectra.SetLength(k, spectrum.Length);
        }

        return 0;
    }

    /// <summary>
    /// Fits the model to a curve. Returns a distance from the target that no sample should pass, with room for as much movement again,
    /// and the movement outside.
    /// </summary>
    private (double Needed, double Outsiders) Plan(ref ReducedModel model, Workspace workspace)
    {
        const double goldenAngle = 2.399963229728653;
        (ReducedModel plain, ReducedModel first, double needed, StoredMatrix[] members) = (model, model, 0, []);
        for (int trial = 0, passed = 0; passed < Passes && trial < family.Samples; trial++)
        {
            (LinearMap[] maps, StoredMatrix shares) = family.Member(family.IsCurve ? goldenAngle * trial : trial, workspace);
            model = family.IsCurve && trial > 0 ? model : first = plain.Under(maps, workspace);
            int before = model.Dimension;
            Complex[] spectrum = Solve(ref model, shares, family.IsCurve ? Margin : 1, workspace);
            passed = model.Dimension == before || !family.IsCurve ? passed + 1 : 0;
            double farthest = Farthest(spectrum);
            needed = Math.Max(needed, farthest + Math.Min(farthest, 2 * spectrum.Select(around.Movement).DefaultIfEmpty().Max()));
            members = family.IsCurve ? [.. members, shares] : [shares];
        }

        double outside = OutsideMovement(first, model, members, needed, workspace);
        model = family.IsCurve ? model : plain;
        return (needed, outside);
    }

    private double Farthest(Complex[] spectrum) => spectrum.Select(z => (z - around.Found.Target).Abs()).DefaultIfEmpty().Max();

    /// <summary>Whether no eigenvalue without vectors here can come within this distance of the target.</summary>
    private bool IsCovered(double distance, double movement) =>
        (distance + (movement * (around.Found.Inverse.Shift - around.Found.Target).Abs())) / around.Found.Covered <= 1 - movement;

    /// <summary>Outside the first subspace, which is cheap; or, if that is too much, outside the enlarged one.</summary>
    private double OutsideMovement(ReducedModel first, ReducedModel enlarged, StoredMatrix[] shares, double distance, Workspace workspace)
    {
        Complex target = around.Found.Target, outwards = Math.Min(distance, around.Found.Covered) * target.Phase();
        (StoredMatrix, Complex)[] members =
            [.. Enumerable.Range(0, 4).Select(k => (shares[k % shares.Length], target + (outwards * Powers.Raise(Complex.ImaginaryOne, k))))];
        double movement = Outsiders.Movement(first, members, workspace);
        return IsCovered(distance, movement) || enlarged == first
            ? movement
            : Math.Min(movement, Outsiders.Movement(enlarged, members, workspace));
    }

    /// <summary>
    /// The points nearest to the target. A projection for modes inside the spectrum has a spurious one now and then. Those are left out
    /// if a circle beyond the selection still has all its eigenvalues without them, and these have moved too little for another to enter.
    /// </summary>
    private List<ReducedPoint> Nearest(ReducedPolynomial q)
    {
        Complex[] values = around.Values(q);
        List<ReducedPoint> points = [.. values.Take(family.SpectrumLength).Select((_, k) => Surroundings.Point(q, values, k))];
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

    /// <summary>The eigenvalues nearest to the target, after as many enlargements as they need.</summary>
    private Complex[] Solve(ref ReducedModel model, StoredMatrix shares, double margin, Workspace workspace)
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
}
