namespace LapackPseudo.Solver;

/// <summary>Looks for a small admissible perturbation that gives a finite multiple eigenvalue.</summary>
internal sealed class DefectivitySearch(Admissible admissible, Decomposition eigen, Workers workers)
    : Multistart(admissible, eigen, workers)
{
    /// <summary>
    /// The largest modulus that counts as finite. Two infinite eigenvalues can meet ever farther out at ever less cost, which says
    /// nothing of the finite ones.
    /// </summary>
    private double Horizon => Eigen.InfiniteCount > 1 && Eigen.Count > 1 ? 10 * Far : double.PositiveInfinity;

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
        candidate.Point.Abs() > Horizon ? null : new WitnessCheck(Admissible, Eigen, workspace).At(candidate.Point, candidate.Change, 2);

    protected override IEnumerable<Start> Starts(Decomposition perturbed, double[] conditions, int count)
    {
        IEnumerable<(int, int)> pairs = Pairs(perturbed, count, Estimate);
        if (perturbed == Eigen)
        {
            pairs = ByLevel(Estimate, Meeting).Take((count + 1) / 2).Union(pairs);
        }

        if (!Admissible.IsUnstructured)
        {
            // A poor structure moves neighbours in step, and then those that share an eigenvector meet first.
            pairs = pairs.Union(Pairs(perturbed, (count + 1) / 2, (i, j) =>
                Estimate(i, j) / Vectors.Dot(perturbed.Right(i).Span, perturbed.Right(j).Span).AbsSquared()));
        }

        int seed = 0;
        foreach ((int i, int j) in pairs.Where(pair => !(Meeting(pair.Item1, pair.Item2).Abs() > Horizon)))
        {
            Complex gap = perturbed.Items[j].Value - perturbed.Items[i].Value;
            var start = new Start(
                new DoubleRoot(), Meeting(i, j), gap.Abs() / 2, Math.Clamp(Estimate(i, j), Tolerance.LeastStep * FullSize, FullSize));
            yield return start with { Seed = ++seed };
            if (!IsLarge)
            {
                yield return start;
            }

            if (!Admissible.IsUnstructured && Admissible.Polynomial.Order > 1)
            {
                yield return start with { Goal = new TwoVectors() };
            }
        }

        double Estimate(int i, int j) => (perturbed.Items[i].Value - perturbed.Items[j].Value).Abs() / (conditions[i] + conditions[j]);

        // Where the two first-order disks touch.
        Complex Meeting(int i, int j) => perturbed.Items[i].Value
            + ((perturbed.Items[j].Value - perturbed.Items[i].Value) * Math.Clamp(conditions[i] / (conditions[i] + conditions[j]), 0.25, 0.75));
    }

    /// <summary>
    /// Each eigenvalue with its likeliest partner, ranked by the true level g between them. The first-order estimate is twice too high
    /// for a pair that shares its eigenvectors, and so would put any number of others first.
    /// </summary>
    private IEnumerable<(int, int)> ByLevel(Func<int, int, double> estimate, Func<int, int, Complex> meeting)
    {
        bool real = Eigen.Polynomial.IsReal;
        int affordable = (int)Math.Clamp(5 * Costs.Eigensolve(Eigen.Count) / Costs.Check(Admissible.Polynomial.View), 64, 4096);
        (int I, int J)[] pairs =
        [
            .. Enumerable.Range(0, Eigen.Count > 1 ? Eigen.Count : 0).Where(i => !real || Eigen.Items[i].Value.Imaginary >= 0)
                .Select(i => (I: i, J: Enumerable.Range(0, Eigen.Count).Where(j => j != i).MinBy(j => estimate(i, j))))
                .Select(pair => (I: Math.Max(pair.I, pair.J), J: Math.Min(pair.I, pair.J)))
                .Distinct().OrderBy(pair => estimate(pair.I, pair.J)).Take(affordable),
        ];
        double[] ranks = new double[pairs.Length];
        Workers.For(pairs.Length, (k, workspace) =>
        {
            (int i, int j) = pairs[k];
            (Eigenvalue first, Eigenvalue second) = (Eigen.Items[i], Eigen.Items[j]);
            double unstructured = (first.Value - second.Value).Abs()
                / (ConditionNumber.Unstructured(Admissible.Weights, first) + ConditionNumber.Unstructured(Admissible.Weights, second));
            Complex z = meeting(i, j);
            double level = SingularValues.RoughlySmallest(Admissible.Polynomial.View, z, workspace) / Admissible.WeightAt(z);
            ranks[k] = level / unstructured is var ratio and >= 0 ? ratio * estimate(i, j) : double.PositiveInfinity;
        });
        return Enumerable.Range(0, pairs.Length).OrderBy(k => ranks[k]).Select(k => pairs[k]);
    }

    /// <summary>The pairs of least rank. Of two that mirror each other in a real polynomial, only the upper one is taken.</summary>
    private static IEnumerable<(int, int)> Pairs(Decomposition eigen, int count, Func<int, int, double> rank)
    {
        bool real = eigen.Polynomial.IsReal;
        var kept = new PriorityQueue<(int, int), double>();
        for (int i = 0; i < eigen.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (!(real && eigen.Items[i].Value.Imaginary + eigen.Items[j].Value.Imaginary < 0) && rank(i, j) is var value and >= 0)
                {
                    kept.Enqueue((i, j), -value);
                    if (kept.Count > count)
                    {
                        kept.Dequeue();
                    }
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
            .Select(point => new WitnessCheck(Admissible, Eigen, workspace).At(point, none, 2))
            .FirstOrDefault(certificate => certificate is not null);
    }
}
