namespace LapackPseudo.Solver;

/// <summary>Looks for a small admissible perturbation that gives a finite multiple eigenvalue.</summary>
internal sealed class DefectivitySearch(Admissible admissible, Decomposition eigen, Workers workers) : Multistart(
    admissible, eigen, workers)
{
    /// <summary>Null if nothing is found.</summary>
    public Certificate? Find(Action<double> progress)
    {
        if (Workers.Run(AlreadyMultiple) is { } unperturbed)
        {
            return unperturbed;
        }

        Search([], progress);
        return Best;
    }

    protected override Certificate? Check(Candidate candidate, Workspace workspace) =>
        Certificate.Check(Admissible, candidate.Change, candidate.Point, multiple: true, workspace);

    protected override IEnumerable<Start> Starts(Decomposition perturbed, double[] conditions, int count)
    {
        IEnumerable<(int, int)> pairs = Pairs(perturbed, count, Estimate);
        if (!Admissible.IsUnstructured)
        {
            // A poor structure moves neighbours in step, and then those that share an eigenvector meet first.
            pairs = pairs.Union(Pairs(perturbed, (count + 1) / 2, (i, j) =>
                Estimate(i, j) / Vectors.Dot(perturbed.Right(i).Span, perturbed.Right(j).Span).AbsSquared()));
        }

        int kick = 0;
        foreach ((int i, int j) in pairs)
        {
            // Where the two first-order disks touch.
            Complex gap = perturbed.Items[j].Value - perturbed.Items[i].Value;
            Complex point = perturbed.Items[i].Value + (gap * Math.Clamp(conditions[i] / (conditions[i] + conditions[j]), 0.25, 0.75));
            var start = new Start(new DoubleRoot(), point, gap.Abs() / 2, Math.Clamp(Estimate(i, j), 1e-15 * Whole, Whole));
            yield return start with { Kick = ++kick };
            if (Effort > 1)
            {
                yield return start;
            }

            if (!Admissible.IsUnstructured && Admissible.Polynomial.Order > 1)
            {
                yield return start with { Goal = new TwoVectors() };
            }
        }

        double Estimate(int i, int j) => (perturbed.Items[i].Value - perturbed.Items[j].Value).Abs() / (conditions[i] + conditions[j]);
    }

    /// <summary>The pairs of least rank. Of two that mirror each other in a real polynomial, only the upper one is taken.</summary>
    private static IEnumerable<(int, int)> Pairs(Decomposition eigen, int count, Func<int, int, double> rank)
    {
        bool real = Vectors.IsReal(eigen.Polynomial.View.Entries);
        var kept = new PriorityQueue<(int, int), double>();
        for (int i = 0; i < eigen.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (!(real && eigen.Items[i].Value.Imaginary + eigen.Items[j].Value.Imaginary < 0) && rank(i, j) is var value and >= 0)
                {
                    kept.Enqueue((i, j), -value);
                    _ = kept.Count > count && kept.TryDequeue(out _, out _);
                }
            }
        }

        return kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);
    }

    /// <summary>Rounding splits a defective eigenvalue into a ring, whose mean is far more accurate than its members.</summary>
    private Certificate? AlreadyMultiple(Workspace workspace)
    {
        Complex[] multiple = [.. Eigen.Items.Where(item => !item.IsSimple).Select(item => item.Value)];
        Complex[] none = new Complex[Change.Length(Admissible)];
        return multiple.Take(4 * Effort)
            .SelectMany(
                value => Enumerable.Range(1, 4).Select(count => multiple.OrderBy(other => (other - value).Abs()).Take(count).ToArray()))
            .Select(ring => ring.Aggregate(Complex.Add) / ring.Length).Distinct()
            .Select(point => Certificate.Check(Admissible, none, point, multiple: true, workspace))
            .FirstOrDefault(certificate => certificate is not null);
    }
}
