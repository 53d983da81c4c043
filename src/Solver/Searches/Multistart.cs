namespace LapackPseudo.Solver;

/// <summary>
/// Runs local searches from many starts and keeps the smallest perturbation that passes its check. A batch sees only what earlier
/// batches found, so the result does not depend on the threads.
/// </summary>
internal abstract class Multistart(Admissible admissible, Decomposition eigen, Workers workers)
{
    private Candidate? leader;

    protected Admissible Admissible { get; } = admissible;

    protected Decomposition Eigen { get; } = eigen;

    protected Workers Workers { get; } = workers;

    protected Arithmetic Arithmetic { get; } = workers.Run(workspace => Arithmetics.For(admissible.Polynomial.View, eigen, workspace));

    protected Certificate? Best { get; private set; }

    protected int Effort { get; } = Solver.Effort.For(admissible);

    protected bool IsLarge { get; } = Solver.Effort.IsLarge(admissible);

    /// <summary>The ε at which the perturbation is as large as the polynomial.</summary>
    protected double FullSize { get; } = Enumerable.Range(0, admissible.Weights.Length).Where(j => admissible.Weights[j] > 0)
        .Select(j => admissible.Polynomial.View.Norms[j] / admissible.Weights[j]).Append(1 / admissible.Weights.Sum()).Max();

    /// <summary>A local search that passes this ε is given up.</summary>
    protected double Ceiling => 1e3 * FullSize;

    /// <summary>No perturbation is smaller, so the search may stop there.</summary>
    protected double Floor { get; init; }

    protected bool HasReachedFloor => Best?.Epsilon <= Floor * (1 + Tolerance.FloorReached);

    /// <summary>A modulus beyond the finite eigenvalues.</summary>
    protected double Far { get; init; } = 2 * eigen.LargestModulus;

    /// <summary>The most promising starts, for so many eigenvalues or pairs, on P or on a perturbed P.</summary>
    protected abstract IEnumerable<Start> Starts(Decomposition perturbed, double[] conditions, int count);

    /// <summary>The direction in which an eigenvalue has to move; null for any.</summary>
    protected virtual Complex? Direction(Complex eigenvalue) => null;

    /// <summary>Those of the first starts that are worth a search in full.</summary>
    protected virtual Start[] Screen(Start[] starts) => starts;

    protected abstract Certificate? Check(Candidate candidate, Workspace workspace);

    /// <summary>Runs the local search from a change that meets the goal.</summary>
    protected virtual Candidate Shrink(Descent descent, Candidate candidate, int steps) => descent.Shrink(candidate, steps);

    /// <summary>
    /// Starts from P, and then from perturbed polynomials, on which other eigenvalues may be the exposed ones: part of the way to the best
    /// perturbation so far, and at random. Those rounds cost an eigenproblem each, so a large problem has them only while nothing is found.
    /// </summary>
    protected void Search(IEnumerable<Start> first, Action<double> progress)
    {
        (Best, leader) = (null, null);
        Start[] starts = [.. first, .. Starts(Eigen, Conditions(Eigen), IsLarge ? 4 : 8 * Effort)];
        Run(Screen(starts));
        (int wanted, int most) =
            Admissible.Polynomial.View.Size switch { <= 16 => (20, 48), <= 40 => (8, 48), <= 130 => (2, 12), _ => (0, 6) };
        for (int round = 0; round < (Best is null ? most : wanted) && !HasReachedFloor; round++)
        {
            progress(0.5 + (0.5 * round / most));
            double radius = Best?.Epsilon ?? (FullSize * Math.Pow(4, (round % 6) - 4));
            Complex[] change = Workers.Run(workspace => NextChange(round, radius, workspace));
            StoredPolynomial perturbed = Admissible.Create();
            Change.Apply(Admissible, change, perturbed.View);
            if (Workers.Run(workspace => Attempt(() => new AllEigenvalues(perturbed).Solve(workspace))) is { } moved)
            {
                Run([.. Starts(moved, Conditions(moved), 1 + Effort).Select(start => start with { From = change })]);
            }
        }
    }

    /// <summary>Of four rounds, one goes most of the way to the best change, two make a detour, and one is random.</summary>
    private Complex[] NextChange(int round, double size, Workspace workspace)
    {
        if (round % 4 == 0 && leader is not null)
        {
            return Array.ConvertAll(leader.Change, entry => 0.8 * entry);
        }

        Complex[]? detour = round % 4 == 2 ? null : Detour(round, workspace);
        return detour ?? Change.Random(Admissible, size, round, workspace);
    }

    /// <summary>
    /// A change, smaller than the best, that puts an eigenvalue at a random point: far out, where first-order estimates see nothing,
    /// or among the eigenvalues. Half of the points are real.
    /// </summary>
    private Complex[]? Detour(int round, Workspace workspace)
    {
        var random = new SplitMix(2, round);
        var descent = new Descent(Admissible, Arithmetic, workspace);
        double ceiling = Best?.Epsilon ?? (4 * FullSize);
        for (int attempt = 0; attempt < 2 * Effort && Eigen.Count > 0; attempt++)
        {
            // The rounds take turns: far out or among the eigenvalues, left or right, and on the real axis or anywhere.
            bool farOut = round % 4 == 1, onLeft = round / 4 % 2 == 0, onAxis = (attempt + (round / 8)) % 2 == 0;
            int eigenvalue = farOut ? Eigen.Count - 1 : (int)((random.NextUniform() + 1) / 2 * Eigen.Count);
            double modulus = (farOut ? 8 : 1) * Eigen.Items[eigenvalue].Value.Abs();
            Complex direction = !onAxis ? random.NextGaussian().Phase() : onLeft ? -1 : 1;
            var start = new Start(new AtPoint(), modulus * direction, 1, FullSize);
            Candidate? found = Attempt(() => descent.MeetGoal(start, 4 * ceiling) is { } met ? descent.Shrink(met, 4) : null);
            if (found?.Size < ceiling)
            {
                return found.Change;
            }
        }

        return null;
    }

    /// <summary>A few steps from every start, and then as many as it takes from the best of them.</summary>
    private void Run(Start[] starts)
    {
        List<Candidate> found = [];

        // Where steps are dearest, the likeliest start goes alone, and gives the others something to beat.
        int alone = IsLarge && Arithmetic == Arithmetic.Extended ? 1 : 4;
        for (int first = 0, end = alone; first < starts.Length; first = end, end += 4)
        {
            Start[] batch = starts[first..Math.Min(end, starts.Length)];
            double least = found.Select(candidate => candidate.Size).Append(Best?.Epsilon ?? double.PositiveInfinity).Min();
            double ceiling = Math.Min(Ceiling, 8 * least);
            found.AddRange(Each(batch, Workers, (start, workspace) =>
            {
                var descent = new Descent(Admissible, Arithmetic, workspace) { ToBeat = IsLarge ? least : double.PositiveInfinity };
                if (descent.MeetGoal(start, ceiling) is not { } met)
                {
                    return null;
                }

                // A candidate that would lead is checked at once, or a false one could crowd out the rest. On a large,
                // well-scaled problem that is rare and the check is dear, so only the final one is made.
                Candidate candidate = Shrink(descent, met, 4 * Effort);
                bool checkLater = candidate.Size > ceiling / 8 || (Arithmetic == Arithmetic.Plain && IsLarge);
                return checkLater || Verify(candidate, workspace) is not null ? candidate : null;
            }));
            found = [.. found.OrderBy(candidate => candidate.Size).Take(1 + Effort)];
        }

        found.RemoveAll(candidate => candidate.Size > 1.5 * Best?.Epsilon);
        double toBeat = IsLarge && Arithmetic == Arithmetic.Extended && found.Count > 0 ? found[0].Size : double.PositiveInfinity;
        List<Candidate> finished = Each([.. found], Workers, (candidate, workspace) =>
            Shrink(new(Admissible, Arithmetic, workspace) { ToBeat = toBeat }, candidate, 30 * Effort * Effort));
        foreach (Candidate candidate in finished.Concat(found).OrderBy(candidate => candidate.Size))
        {
            if (!(candidate.Size >= Best?.Epsilon * (1 - Tolerance.SameSize))
                && Workers.Run(workspace => Verify(candidate, workspace)) is { } certificate)
            {
                (Best, leader) = (certificate, candidate);
            }
        }
    }

    /// <summary>A candidate that fails its check may only need its last digits, which Newton's method in extended precision gives.</summary>
    private Certificate? Verify(Candidate candidate, Workspace workspace)
    {
        Certificate? rough = Check(candidate, workspace);
        if (rough is { IsBoundOnly: false } || Arithmetic == Arithmetic.Extended)
        {
            return rough;
        }

        var descent = new Descent(Admissible, Arithmetic.Extended, workspace);
        Candidate? polished = Attempt(() => descent.Restore(candidate with { Change = [.. candidate.Change] }, 8, 2 * candidate.Size));
        return (polished is null ? null : Check(polished, workspace)) ?? rough;
    }

    /// <summary>A start that overflows or meets a singular polynomial has failed, and the others go on.</summary>
    public static T? Attempt<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (ArithmeticException failure) when (failure is NumericalException or PrecisionOverflowException)
        {
            return null;
        }
    }

    /// <summary>The results of those attempts that have one, in order.</summary>
    public static List<TResult> Each<T, TResult>(T[] items, Workers workers, Func<T, Workspace, TResult?> work)
        where TResult : class
    {
        var results = new TResult?[items.Length];
        workers.For(items.Length, (k, workspace) => results[k] = Attempt(() => work(items[k], workspace)));
        return [.. results.OfType<TResult>()];
    }

    /// <summary>The structured condition numbers, kept positive and finite so that every eigenvalue can be ranked.</summary>
    private double[] Conditions(Decomposition perturbed)
    {
        double[] conditions = new double[perturbed.Count];
        Workers.For(conditions.Length, (k, workspace) =>
        {
            double plain = ConditionNumber.Unstructured(Admissible.Weights, perturbed.Items[k]);
            double condition = Admissible.IsUnstructured ? plain
                : Math.Max(ConditionNumber.Structured(Admissible, perturbed, k, workspace, Direction(perturbed.Items[k].Value)),
                    Tolerance.LeastStructuredShare * plain);
            double ordinary = (Eigen.LeastModulus + perturbed.Items[k].Value.Abs()) / FullSize;
            conditions[k] = (perturbed.Items[k].IsSimple || perturbed.Items[k].IsSemisimple) && double.IsFinite(condition)
                ? Math.Max(condition, SafeRange.Small)
                : ordinary;
        });
        return conditions;
    }
}
