namespace LapackPseudo.Solver;

/// <summary>An eigenvalue on the boundary of the stable region.</summary>
/// <param name="problem">Stable or marginal at the centre.</param>
/// <param name="boundary">Of the region.</param>
/// <param name="isMarginal">Whether eigenvalues lie on the boundary already. The goal is then one that has just left it.</param>
/// <param name="largest">The modulus of the largest eigenvalue at the centre.</param>
internal sealed class FlutterGoal(BoxProblem problem, Boundary boundary, bool isMarginal, double largest) : BoxGoal(problem)
{
    private const int MostSteps = 120, MostPulls = 10, Candidates = 6;

    public override bool GivesBound => !isMarginal;

    /// <summary>For the modes that reach the boundary first, and for the pairs that meet first, as they do before they flutter.</summary>
    public override IEnumerable<double[]> Directions(Snapshot centre)
    {
        var unit = new CellCouplings(centre, [.. centre.Shares.Select(_ => 1.0)]);
        return centre.Watched.Select(i => (Index: i, centre.Items[i].Value))
            .OrderByDescending(mode => unit.Movement(mode.Index, boundary.Normal(mode.Value)) / Math.Abs(boundary.Offset(mode.Value)))
            .Select(mode => Corner(centre.Gradient(mode.Index), boundary.Normal(mode.Value))).Take(Candidates)
            .Concat(MergeGoal.ClosingCorners(centre, unit));
    }

    public override BoxHit? From(Snapshot snapshot, double[] halves, double bound, Workspace workspace)
    {
        Snapshot? current = snapshot;
        for (int count = 0; count <= MostPulls && current is not null; count++)
        {
            if (Outermost(current) is { } i && IsPast(current.Items[i]))
            {
                return Crossing(current, i, workspace);
            }

            current = Pulled(current) is { } shares && ParameterBox.SizeOf(shares) is var size && size < bound
                && Math.Abs(size - ParameterBox.SizeOf(snapshot.Shares)) <= 2 * halves.Max()
                ? Problem.At(shares, workspace)
                : null;
        }

        return null;
    }

    public override Func<double[], double>? Obstacle(Snapshot snapshot, double[] halves, Workspace workspace)
    {
        // Undamped modes have no margin to prove anything with. But unless a parameter damps them, they leave the axis only where two meet.
        if (isMarginal)
        {
            return new MergeGoal(Problem, []).Obstacle(snapshot, halves, workspace);
        }

        // A defective eigenvalue has no couplings. So the cell is taken as the face of a thin one, at whose centre it is split.
        double[] thickness = Array.TrueForAll(snapshot.Items, item => item.IsSimple) ? [] : [1];
        Snapshot? centre = thickness is [] ? snapshot : Problem.Splitting.At([.. snapshot.Shares, .. thickness], workspace);
        return centre is null ? _ => 1
            : new Clearance(centre, boundary, [.. halves, .. thickness]).Obstacle(workspace) is { } at
            ? smaller => new Clearance(centre, boundary, [.. smaller, .. thickness]).Load(at, at, goal: 0)
            : null;
    }

    /// <summary>Only a direction that is unstable at the old size can lead to a smaller one.</summary>
    protected override BoxHit? Restore(double[] trial, BoxHit from, Workspace workspace) =>
        Problem.At(Scaled(trial, from.Epsilon / ParameterBox.SizeOf(trial)), workspace) is { } snapshot
        && Outermost(snapshot) is { } i && Excess(snapshot.Items[i]) > 0
            ? Crossing(snapshot, i, workspace)
            : null;

    private static double[] Scaled(double[] shares, double factor) => Array.ConvertAll(shares, share => factor * share);

    private static int[] Unwatched(Snapshot snapshot) => [.. Enumerable.Range(0, snapshot.Items.Length).Except(snapshot.Watched)];

    /// <summary>How fast an eigenvalue moves away from a point with each share.</summary>
    private static Complex[] Away(Snapshot snapshot, int i, Complex from) =>
        Along(snapshot.Gradient(i), (snapshot.Items[i].Value - from).Phase());

    /// <summary>Positive for an eigenvalue that is past the goal.</summary>
    private double Excess(Eigenvalue item) => boundary.Offset(item.Value) - (isMarginal ? Growth(item) : 0);

    /// <summary>The least distance from the boundary that is no rounding error.</summary>
    private static double Growth(Eigenvalue item) => double.MinNumber(
        (Tolerance.Growth * item.Value.Abs()) + (4 * Tolerance.EntryError * item.EntrywiseShift) + item.ValueBound + SafeRange.LeastDivisor,
        double.MaxValue);

    private bool IsPast(Eigenvalue item) => Excess(item) >= item.ValueBound;

    /// <summary>
    /// An unstable mode outside the selection may pass through it within a narrow window. This is the point of the snapshot's ray that
    /// takes the nearest such mode half the way in, to first order; null if there is none. A whole step overshoots if a spring vanishes.
    /// </summary>
    private double[]? Pulled(Snapshot snapshot)
    {
        if (Problem.Selection is not var (target, _)
            || Unwatched(snapshot).Where(k => IsPast(snapshot.Items[k])).OrderBy(Distance).ToArray() is not [int nearest, ..])
        {
            return null;
        }

        double slope = Away(snapshot, nearest, target).Zip(snapshot.Shares, (away, share) => away.Real * share).Sum();
        double factor = 1 - ((Distance(nearest) - (snapshot.Watched.Max(Distance) / 2)) / slope / 2);
        return factor > 0 ? Scaled(snapshot.Shares, factor) : null;

        double Distance(int k) => (snapshot.Items[k].Value - target).Abs();
    }

    private int? Outermost(Snapshot snapshot) => snapshot.Watched.Length > 0 ? snapshot.Watched.MaxBy(i => Excess(snapshot.Items[i])) : null;

    /// <summary>Between the centre and a snapshot whose eigenvalue i is past the goal: Newton's method, kept in a bracket by bisection.</summary>
    private BoxHit Crossing(Snapshot outside, int i, Workspace workspace)
    {
        (double[] end, Snapshot current, Complex escaped) = (outside.Shares, outside, outside.Items[i].Value);
        (double low, double high, double at, double lastStep) = (0, 1, 1, double.PositiveInfinity);
        for (int count = 0; count < MostSteps && high - low > 4 * Vectors.Epsilon * high && !IsBeyond(escaped, Tolerance.Escaped); count++)
        {
            (Eigenvalue item, Complex[] slopes) = (current.Items[i], Slopes(current, i));
            double step = -Excess(item) / slopes.Zip(end, (slope, share) => slope.Real * share).Sum();
            if (!isMarginal && Math.Abs(step) <= Tolerance.BoxRoot * at
                && Math.Abs(Excess(item)) <= Tolerance.Growth / 8 * Math.Max(item.Value.Abs(), Vectors.Epsilon * largest))
            {
                return new(current.Shares, boundary.Nearest(item.Value), slopes);
            }

            bool trusts = at + step > low && at + step < high && Math.Abs(step) < lastStep / 2;
            (lastStep, at) = trusts ? (Math.Abs(step), at + step) : (high - low, (low + high) / 2);
            if (Problem.At(Scaled(end, at), workspace) is not { } next || Outermost(next) is not { } outermost)
            {
                // A point that cannot be solved tells nothing, so the next one is taken beside it.
                (low, lastStep) = (low + ((high - low) / 64), 0);
                continue;
            }

            bool isPast = Excess(next.Items[outermost]) >= 0;
            (low, high, outside, escaped) = isPast ? (low, at, next, next.Items[outermost].Value) : (at, high, outside, escaped);
            (current, i) = (next, isPast ? outermost : next.Watched.MinBy(k => (next.Items[k].Value - escaped).Abs()));
        }

        // Two eigenvalues that go through infinity together grow only as the root of the step.
        bool isInfinite = IsBeyond(escaped, Tolerance.Escaped)
            || (IsBeyond(escaped, Tolerance.NearlyInfinite) && boundary.Offset(escaped) > escaped.Abs() / Tolerance.NearlyInfinite);
        return new(outside.Shares, isInfinite ? Powers.Infinity : escaped, Normal(outside, Outermost(outside)!.Value))
        {
            IsAtOnce = isInfinite && low == 0 && high < 1 / Tolerance.NearlyInfinite,
        };
    }

    /// <summary>An eigenvalue that is past the boundary at a hit has just entered the selection, by overtaking another.</summary>
    private Complex[] Normal(Snapshot snapshot, int i)
    {
        int[] others = Unwatched(snapshot);
        if (Problem.Selection is not var (target, _) || others is [] || Excess(snapshot.Items[i]) < Tolerance.MetModes * snapshot.Items[i].Value.Abs())
        {
            return Slopes(snapshot, i);
        }

        int overtaken = others.MinBy(k => (snapshot.Items[k].Value - target).Abs());
        return [.. Away(snapshot, i, target).Zip(Away(snapshot, overtaken, target), Complex.Subtract)];
    }

    private bool IsBeyond(Complex z, double multiple) => boundary is Line && z.Abs() > multiple * largest;

    /// <summary>How fast an eigenvalue moves outwards with each share.</summary>
    private Complex[] Slopes(Snapshot snapshot, int i) => Along(snapshot.Gradient(i), boundary.Normal(snapshot.Items[i].Value));
}
