namespace LapackPseudo;

/// <summary>Fits the sweeps and the searches of a box of parameters to the solver that gave the eigenvalues.</summary>
internal sealed class ParameterJobs(Sensitivity sensitivity, ComputeOptions options)
{
    private readonly Eigensystem eigensystem = sensitivity.Eigensystem;
    private readonly ParameterBox box = sensitivity.Model.Box!;
    private readonly Workers workers = options.Workers(sensitivity.Eigensystem.Lapack);

    private Decomposition Eigen => eigensystem.Decomposition;

    private LapackLibrary Lapack => sensitivity.LapackOf(options);

    public static ParameterPerturbations Perturbations(Eigensystem eigensystem, ParameterBox box, Workers workers)
    {
        (Decomposition eigen, MatrixPolynomial p) = (eigensystem.Decomposition, eigensystem.Polynomial);
        ReducedSelection? reduced = eigensystem.Source?.Neighbourhood is { } found ? new(eigen, found) : null;
        return new(eigen, () => p.NormalizedSparse, box, Family, workers);

        IFamily Family(BoxSamples samples, double epsilon, int? k) => eigensystem.Source switch
        {
            null => new BoxFamily(eigen, p.Normalized, box, samples, epsilon, k),
            { Whole: { } whole } source =>
                new SelectedFamily(new BoxFamily(whole, p.Normalized, box, samples, epsilon, null), k, source.Target, eigen.Count),
            _ => new ProjectedBox(reduced!, eigen.Count, box, samples, epsilon, k),
        };
    }

    public Witness Defectivity()
    {
        if (SelectionSearches.Degenerate(Eigen) is { } point)
        {
            return new(sensitivity.Model, new(new double[box.Count], point, null));
        }

        BoxOutcome outcome = Search(problem => new MergeGoal(problem, Eigen.Items));
        return new(sensitivity.Model, outcome.Hit ?? throw new NumericalException(
            NumericalFailure.NoWitness,
            "The search found no parameter values at which two modes meet. There may be none: in general that takes two parameters."));
    }

    public Stability Stability(StableRegion region, Boundary boundary)
    {
        SelectionVerdict verdict = VerdictAtCentre(boundary);
        if (verdict.Outside > 0)
        {
            return new(sensitivity, Lapack, region, verdict, new(null, 0), boundary);
        }

        double largest = (eigensystem.Source?.Whole ?? Eigen).LargestModulus;
        BoxOutcome outcome = Search(problem => new FlutterGoal(problem, boundary, !verdict.IsStable, largest));
        if (verdict.IsStable && outcome is { Cleared: 0, Hit: not { IsAtOnce: true } } && eigensystem.Selection is null)
        {
            // No cell was cleared, but the weights hold the box too.
            Workers fitting = workers.Fitting(Footprint.OfSearch(eigensystem.Polynomial.Order, eigensystem.Polynomial.Degree));
            double radius = StabilityRadius.Find(sensitivity.Model.Admissible, Eigen, boundary, fitting, _ => { }).Unstructured;
            outcome = outcome with { Cleared = Math.Min(radius, outcome.Hit?.Epsilon ?? radius) };
        }

        return outcome.Hit is not null || !verdict.IsStable
            ? new(sensitivity, Lapack, region, verdict, outcome, boundary)
            : throw new NumericalException(
                NumericalFailure.NoWitness,
                $"The search found no parameter values that destabilise {(eigensystem.Selection is null ? "the system" : "a selected mode")}. " +
                $"There are none within {Require.Text(outcome.Cleared)} times the tolerances, and there may be none at all.");
    }

    private SelectionVerdict VerdictAtCentre(Boundary boundary)
    {
        if (eigensystem.Selection is not null)
        {
            return SelectionVerdict.Of(eigensystem.Polynomial.NormalizedSparse, Eigen, boundary);
        }

        Verdict whole = workers.Run(workspace => new Verdict(eigensystem.Polynomial.Normalized.View, Eigen, boundary, workspace));
        return new(whole.Outside, whole.OnBoundary);
    }

    private BoxOutcome Search(Func<BoxProblem, BoxGoal> goalOf)
    {
        void Report(double share) => options.Progress?.Report(share);
        SelectionSource? source = Eigen.Count > 0
            ? eigensystem.Source
            : throw new NumericalException(NumericalFailure.NoEigenvalue, "The polynomial has no finite eigenvalue.");
        BoxOutcome outcome;
        if (source?.Neighbourhood is { } found)
        {
            outcome = new ProjectedBoxSearch(new(Eigen, found), box, goalOf, workers).Find(Report);
        }
        else
        {
            StoredPolynomial p = eigensystem.Polynomial.Normalized;
            Limits.RequireDense(p.Order * (p.Degree + 1), box.Count + 4);
            Workers fitting = workers.Fitting(Footprint.OfBoxSearch(p.Order, p.Degree, box.Count));
            outcome = new BoxSearch(goalOf(new(p, box, source is null ? null : (source.Target, Eigen.Count))), fitting, Report).Find();
        }

        Report(1);
        return outcome;
    }
}
