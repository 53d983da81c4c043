namespace LapackPseudo.Solver;

/// <summary>Looks for a small structured perturbation that puts an eigenvalue on a boundary, at infinity too if that is on it.</summary>
internal sealed class InstabilitySearch : Multistart
{
    private readonly Frontier boundary;
    private readonly UnstructuredRadius unstructured;

    public InstabilitySearch(
        Admissible admissible, Decomposition eigen, Frontier boundary, UnstructuredRadius unstructured, Workers workers)
        : base(admissible, eigen, workers)
    {
        (this.boundary, this.unstructured) = (boundary, unstructured);
        (Floor, Far) = (unstructured.Value, Math.Max(Far, 2 * boundary.Position));
    }

    /// <summary>Null if nothing is found.</summary>
    public Certificate? Find(Action<double> progress)
    {
        IEnumerable<Complex> points = boundary.RealPoints.Prepend(unstructured.Point ?? new(0, 100 * Far));
        points = boundary is VerticalLine && Admissible.Weights[^1] > 0 ? points.Append(Reduction.Infinity) : points;
        Search(points.Distinct().Select(point => new Start(new AtPoint(), point, 1, Whole)), progress);
        return Best;
    }

    protected override Certificate? Check(Candidate candidate, Workspace workspace)
    {
        Complex point = candidate.Point == Reduction.Infinity ? candidate.Point : boundary.Nearest(candidate.Point);
        return Certificate.Check(Admissible, candidate.Change, point, multiple: false, workspace);
    }

    /// <summary>An eigenvalue that was brought to a chosen point is then free to slide along the boundary.</summary>
    protected override Candidate Shrink(Descent descent, Candidate candidate, int steps)
    {
        candidate = descent.Shrink(candidate, steps);
        if (candidate.Start.Goal is not AtPoint || candidate.Point == Reduction.Infinity)
        {
            return candidate;
        }

        Candidate free = descent.Shrink(candidate with { Start = candidate.Start with { Goal = new OnBoundary(boundary) } }, steps);
        return free.Size < candidate.Size ? free : candidate;
    }

    protected override IEnumerable<Start> Starts(Decomposition perturbed, double[] conditions, int count)
    {
        bool real = Vectors.IsReal(perturbed.Polynomial.View.Entries), stable = boundary.CountOutside(Eigen) == 0;
        IEnumerable<int> exposed = Enumerable.Range(0, perturbed.Count).Where(k => !real || perturbed.Items[k].Value.Imaginary >= 0)
            .OrderBy(k => stable ? -Estimate(k) : Math.Abs(Estimate(k))).Take(count);
        foreach (int k in exposed)
        {
            Complex value = perturbed.Items[k].Value;
            double trust = Math.Clamp(Math.Abs(Estimate(k)) / 2, 1e-15 * Whole, Whole / 4);
            var start = new Start(new OnBoundary(boundary), value, Math.Abs(boundary.Offset(value)), trust);
            yield return start;
            yield return start with { Goal = new AtPoint(), Point = boundary.Nearest(value), Kick = k + 1 };
        }

        double Estimate(int k) => boundary.Offset(perturbed.Items[k].Value) / conditions[k];
    }
}
