namespace LapackPseudo.Solver;

/// <summary>Looks for a small structured perturbation that puts an eigenvalue on a boundary, at infinity too if that is on it.</summary>
internal sealed class InstabilitySearch : Multistart
{
    private readonly Boundary boundary;
    private readonly bool stable;
    private readonly UnstructuredRadius unstructured;

    public InstabilitySearch(
        Admissible admissible, Decomposition eigen, Boundary boundary, Verdict verdict, UnstructuredRadius unstructured, Workers workers)
        : base(admissible, eigen, workers)
    {
        (this.boundary, this.unstructured, stable) = (boundary, unstructured, verdict.IsStable);
        (Floor, Far) = (unstructured.Value, Math.Max(Far, 2 * boundary.Position));
    }

    /// <summary>The least change found that makes the polynomial singular, if it is smaller than any that moves an eigenvalue out.</summary>
    public Certificate? Singular { get; private set; }

    /// <summary>Null if nothing is found.</summary>
    public Certificate? Find(Action<double> progress)
    {
        IEnumerable<Complex> points = boundary.SpecialPoints.Prepend(unstructured.Point?.Head ?? boundary.At(100 * Far));
        points = boundary is Line line ? points.Concat(Infinity(line)) : points;
        Start[] starts = [.. points.Distinct().SelectMany(StartsAt)];
        Search(starts, progress);
        if (Best is { MakesSingular: true } && !HasReachedFloor)
        {
            // On the way to such a change no eigenvalue need move, so it says nothing of the modes. A second search goes around it.
            Singular = Best;
            Search(starts, _ => { });
        }

        return Best ?? Singular;
    }

    protected override Complex? Direction(Complex eigenvalue) => boundary.Normal(eigenvalue);

    /// <summary>Those that come with a change, and infinity, take only a few steps and need no screening.</summary>
    protected override Start[] Screen(Start[] starts)
    {
        ILookup<bool, Start> isDear = starts.ToLookup(start => start.From is null && start.Point != Powers.Infinity);
        return IsLarge && Arithmetic == Arithmetic.Plain && Compression.Of(Admissible) is not null
            && new Screening(Admissible, Eigen, Ceiling, Shrink).Best([.. isDear[true]], Workers) is { } best
            ? [.. isDear[false], best]
            : starts;
    }

    protected override Certificate? Check(Candidate candidate, Workspace workspace)
    {
        var check = new WitnessCheck(Admissible, Eigen, workspace);
        Certificate? certificate = stable && candidate.Size == 0 ? null
            : IsAtInfinity(candidate)
            ? check.AtInfinity(candidate.Change, Math.Min(Beyond(candidate.Point) / 100, DirectWitnesses.Far * Far))
            : check.At(boundary.Nearest(candidate.Point), candidate.Change, 1);
        return Singular is not null && certificate is { MakesSingular: true } or { IsBoundOnly: true } ? null : certificate;
    }

    /// <summary>An eigenvalue that was brought to a chosen point is then free to slide along the boundary.</summary>
    protected override Candidate Shrink(Descent descent, Candidate candidate, int steps)
    {
        candidate = descent.Shrink(candidate, steps);
        if (candidate.Start.Goal is not AtPoint || IsAtInfinity(candidate))
        {
            return candidate;
        }

        Candidate free = descent.Shrink(candidate with { Start = candidate.Start with { Goal = new OnBoundary(boundary) } }, steps);
        return free.Size < candidate.Size ? free : candidate;
    }

    protected override IEnumerable<Start> Starts(Decomposition perturbed, double[] conditions, int count)
    {
        bool real = perturbed.Polynomial.IsReal && boundary.IsOwnConjugate;
        IEnumerable<int> exposed = Enumerable.Range(0, perturbed.Count).Where(k => !real || perturbed.Items[k].Value.Imaginary >= 0)
            .OrderBy(k => stable ? -Estimate(k) : Math.Abs(Estimate(k))).Take(count);
        foreach (int k in exposed)
        {
            Complex value = perturbed.Items[k].Value;
            double trust = Math.Clamp(Math.Abs(Estimate(k)) / 2, Tolerance.LeastStep * FullSize, FullSize / 4);
            var start = new Start(new OnBoundary(boundary), value, Math.Abs(boundary.Offset(value)), trust);
            yield return start;
            yield return start with { Goal = new AtPoint(), Point = boundary.Nearest(value), Seed = k + 1 };
        }

        double Estimate(int k) => boundary.Offset(perturbed.Items[k].Value) / conditions[k];
    }

    /// <summary>
    /// The unstructured optimum is a start too. In balanced units the least singular vector is not the cheapest to reach. And at a real
    /// point that optimum may have the structure already, while a descent on a large problem would only creep towards it.
    /// </summary>
    private IEnumerable<Start> StartsAt(Complex point)
    {
        var start = new Start(new AtPoint(), point, 1, FullSize);
        bool mayHaveStructure = IsLarge && point.Imaginary == 0 && Eigen.InfiniteCount == 0 && Eigen.Polynomial.IsReal;
        yield return start;
        if (mayHaveStructure || (Arithmetic != Arithmetic.Plain && point != Powers.Infinity))
        {
            yield return start with
            {
                From = Workers.Run(workspace => new DirectWitnesses(Admissible, Eigen, boundary, workspace) is var direct
                    && point == Powers.Infinity ? direct.ChangeAtInfinity() : direct.RankOneChange(point)),
            };
        }
    }

    /// <summary>
    /// Where A_m is singular already, points far out along the normal stand for infinity: an eigenvalue there has come round it.
    /// The nearer one serves where rounding has left huge eigenvalues in place of infinite ones.
    /// </summary>
    private Complex[] Infinity(Line line) => Eigen.InfiniteCount > 0
        ? [1e10 * Far * line.Outward, DirectWitnesses.Far * Far * line.Outward]
        : Admissible.Weights[^1] > 0 ? [Powers.Infinity] : [];

    private double Beyond(Complex point) => point == Powers.Infinity ? double.PositiveInfinity : boundary.PositionOf(point);

    private bool IsAtInfinity(Candidate candidate) => candidate.Start.Goal is AtPoint && Beyond(candidate.Point) > 2 * Far;
}
