namespace LapackPseudo;

/// <summary>How the eigenvalues of a polynomial respond to the perturbations of a model. Immutable.</summary>
public sealed partial class Sensitivity
{
    private readonly PerturbationSet perturbations;
    private readonly NoscheseReichel algorithm;
    private readonly Lazy<double> boundedBelow;

    internal Sensitivity(Eigensystem eigensystem, PerturbationModel model, ComputeOptions options)
    {
        (Eigensystem, Model, Cancellation) = (eigensystem, model, options.CancellationToken);
        (Decomposition eigen, Workers workers) = (eigensystem.Decomposition, options.Workers(eigensystem.Lapack));
        perturbations = eigensystem.Source switch
        {
            _ when model.Box is { } box => ParameterJobs.Perturbations(eigensystem, box, workers),
            null => new AnyMode(model.Admissible, model.Implicit, new ComputeOptions { Threads = 1 }.Workers(eigensystem.Lapack)),
            { Neighbourhood: { } found } => new SparseSelection(eigen, found, model.Implicit.Value, workers),
            var source => new DenseSelection(eigen, source.Whole!, source.Target, model.Implicit.Value, () => model.Admissible, workers),
        };
        algorithm = new(eigen, perturbations, workers);
        ConditionNumbers = ToUser(eigensystem.Source is null
            ? model.Admissible.UnstructuredConditionNumbers(eigen)
            : SelectedPerturbations.UnstructuredConditionNumbers(eigen, model.ScaledWeights));
        StructuredConditionNumbers = ToUser(algorithm.ConditionNumbers);
        MostSensitivePair = algorithm.Pair is { } pair ? new(pair.Epsilon, pair.First, pair.Second) : null;
        boundedBelow = new(() => new ComputeOptions().Workers(eigensystem.Lapack).Run(ExactBound));
        options.Progress?.Report(1);
    }

    /// <summary>The eigenvalues that the indices here refer to.</summary>
    public Eigensystem Eigensystem { get; }

    /// <summary>The weights and structures.</summary>
    public PerturbationModel Model { get; }

    /// <summary>
    /// κ(λ) = ω(|λ|) / |yᴴP′(λ)x| for each eigenvalue; null for one that is not simple. In a selection, the copies of a multiple eigenvalue
    /// that is not defective have that of the one that moves farthest, and count as simple below.
    /// </summary>
    public IReadOnlyList<double?> ConditionNumbers { get; }

    /// <summary>The same under the model's structures or parameters: the most that λ moves, to first order, for each unit of ε.</summary>
    public IReadOnlyList<double?> StructuredConditionNumbers { get; }

    /// <summary>Under the model's structures. Null with fewer than two simple eigenvalues, or if none of them can move.</summary>
    public SensitivePair? MostSensitivePair { get; }

    /// <summary>The index of the simple eigenvalue with the largest structured condition number; null if there is none.</summary>
    public int? WorstConditioned => ConditionNumber.Worst(algorithm.ConditionNumbers);

    /// <summary>The token that this was computed under.</summary>
    internal CancellationToken Cancellation { get; }

    /// <summary>σ_min(A_m)/ω_m, without the eigensolve that the paper's bounds need.</summary>
    internal double BoundedBelow => boundedBelow.Value;

    /// <summary>Whether results report that. It concerns all eigenvalues, and says little of the few changes that parameters make.</summary>
    internal bool HasBoundedness => Eigensystem.Selection is null && Model.Box is null;

    /// <summary>The structured condition numbers in the solver's units, with NaN for none.</summary>
    internal double[] ScaledConditionNumbers => algorithm.ConditionNumbers;

    /// <summary>The triplets. In a selection, the first copy of a multiple eigenvalue has the vectors of its maximal perturbation.</summary>
    internal Decomposition Triplets => (perturbations as SelectedPerturbations)?.Modes ?? Eigensystem.Decomposition;

    /// <summary>The eigenvalues that have a condition number, and of a multiple one the first copy.</summary>
    internal IEnumerable<int> Modes => Eigensystem.Selection is null
        ? Enumerable.Range(0, Eigensystem.Values.Count).Where(Eigensystem.IsSimple)
        : SelectedPerturbations.FirstCopies(Eigensystem.Decomposition);

    private bool HasInfinite => (Eigensystem.Source?.Whole ?? Eigensystem.Decomposition).InfiniteCount > 0;

    /// <summary>
    /// ∂λ/∂t_k for each of the model's parameters; null for a defective eigenvalue, and without parameters. A parameter may split a multiple
    /// eigenvalue, and then each copy has the derivative of one branch.
    /// </summary>
    public IReadOnlyList<Complex>? Derivatives(int index) =>
        Require.Index(index, Eigensystem.Values.Count) is var k && (perturbations as ParameterPerturbations)?.Derivatives[k] is { } slopes
            ? Array.ConvertAll(slopes, Model.Polynomial.Normalization.ToUser).AsReadOnly()
            : null;

    /// <summary>Computes up to which ε the pseudospectrum is bounded. That concerns all eigenvalues, so it is dense work under a selection too.</summary>
    public Boundedness Boundedness(ComputeOptions? options = null)
    {
        Admissible admissible = Model.Admissible;
        double weight = admissible.Weights[^1];
        if (weight == 0 || HasInfinite)
        {
            return new(BoundedBelow, BoundedBelow, BoundedBelow);
        }

        (double plain, double structured) = (options ?? new()).Workers(Eigensystem.Lapack).Run(
            workspace => LeadingCoefficient.FirstOrderDistance(admissible.Polynomial.View, admissible.Subspaces[^1], workspace));
        return new(BoundedBelow, plain / weight, structured / weight);
    }

    /// <summary>A sentence if the pseudospectrum at this ε is, or may be, unbounded.</summary>
    internal string? UnboundedWarning(double epsilon)
    {
        if (!HasBoundedness || epsilon < BoundedBelow)
        {
            return null;
        }

        string verb = Model.Admissible.Subspaces[^1].IsFull && Model.Weights[^1] > 0 ? "is" : "may be";
        return Eigensystem.InfiniteCount > 0
            ? $"The leading coefficient is singular, so the pseudospectrum {verb} unbounded at every epsilon."
            : $"The pseudospectrum {verb} unbounded: epsilon {Require.Text(epsilon)} is not below {Require.Text(BoundedBelow)}, " +
                "at which a perturbation can make the leading coefficient singular.";
    }

    private System.Collections.ObjectModel.ReadOnlyCollection<double?> ToUser(double[] conditions)
    {
        double?[] optional = new double?[conditions.Length];
        for (int k = 0; k < optional.Length; k++)
        {
            optional[k] = double.IsNaN(conditions[k]) ? null : Model.Polynomial.Normalization.ToUser(conditions[k]);
        }

        return optional.AsReadOnly();
    }

    private double ExactBound(Workspace workspace) => HasInfinite ? 0
        : Model.Weights[^1] == 0 ? double.PositiveInfinity
        : LeadingCoefficient.SmallestSingularValue(Model.Admissible.Polynomial.View, workspace) / Model.Admissible.Weights[^1];
}
