namespace LapackPseudo;

/// <summary>How the eigenvalues of a polynomial respond to the perturbations of a model. Immutable.</summary>
public sealed partial class Sensitivity
{
    private readonly Lazy<double> boundedBelow;

    internal Sensitivity(Eigensystem eigensystem, PerturbationModel model, ComputeOptions options)
    {
        (Eigensystem, Model) = (eigensystem, model);
        (Decomposition eigen, Admissible admissible) = (eigensystem.Decomposition, model.Admissible);
        double[] plain = new double[eigen.Count], structured = admissible.IsUnstructured ? plain : new double[eigen.Count];
        for (int k = 0; k < eigen.Count; k++)
        {
            plain[k] = eigen.Items[k].IsSimple ? ToUser(ConditionNumber.Unstructured(admissible.Weights, eigen.Items[k])) : double.NaN;
        }

        options.Workers(eigensystem.Lapack).For(admissible.IsUnstructured ? 0 : eigen.Count, (k, workspace) =>
            structured[k] = eigen.Items[k].IsSimple ? ToUser(ConditionNumber.Structured(admissible, eigen, k, workspace)) : double.NaN);
        (ConditionNumbers, StructuredConditionNumbers) = (OrNull(plain), OrNull(structured));
        MostSensitivePair = Solver.MostSensitivePair.Find([.. eigensystem.Values], structured) is { } pair
            ? new(pair.Epsilon, pair.First, pair.Second)
            : null;
        boundedBelow = new(() => new ComputeOptions().Workers(eigensystem.Lapack).Run(ExactBound));
        options.Progress?.Report(1);

        double ToUser(double condition) => eigensystem.Polynomial.Normalization.ToUser(condition);
    }

    /// <summary>The eigenvalues that the indices here refer to.</summary>
    public Eigensystem Eigensystem { get; }

    /// <summary>The weights and structures.</summary>
    public PerturbationModel Model { get; }

    /// <summary>κ(λ) = ω(|λ|) / |yᴴP′(λ)x| for each eigenvalue; null for one that is not simple.</summary>
    public IReadOnlyList<double?> ConditionNumbers { get; }

    /// <summary>The same under the model's structures: the most that λ moves, to first order, for each unit of ε.</summary>
    public IReadOnlyList<double?> StructuredConditionNumbers { get; }

    /// <summary>Under the model's structures. Null with fewer than two simple eigenvalues, or if none of them can move.</summary>
    public SensitivePair? MostSensitivePair { get; }

    /// <summary>The index of the simple eigenvalue with the largest structured condition number; null if there is none.</summary>
    public int? WorstConditioned
    {
        get
        {
            int? worst = null;
            for (int k = 0; k < StructuredConditionNumbers.Count; k++)
            {
                // The margin gives a tie, such as that of a conjugate pair, to the first.
                worst = StructuredConditionNumbers[k] > (worst is { } w ? StructuredConditionNumbers[w] * (1 + 1e-9) : -1) ? k : worst;
            }

            return worst;
        }
    }

    /// <summary>σ_min(A_m)/ω_m, without the eigensolve that the paper's bounds need.</summary>
    internal double BoundedBelow => boundedBelow.Value;

    /// <summary>Computes up to which ε the pseudospectrum is bounded.</summary>
    public Boundedness Boundedness(ComputeOptions? options = null)
    {
        Admissible admissible = Model.Admissible;
        double weight = admissible.Weights[^1];
        if (weight == 0 || Eigensystem.InfiniteCount > 0)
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
        if (epsilon < BoundedBelow)
        {
            return null;
        }

        string verb = Model.Admissible.Subspaces[^1].IsFull && Model.Weights[^1] > 0 ? "is" : "may be";
        return Eigensystem.InfiniteCount > 0
            ? $"The leading coefficient is singular, so the pseudospectrum {verb} unbounded at every epsilon."
            : $"The pseudospectrum {verb} unbounded: epsilon {Require.Text(epsilon)} is not below {Require.Text(BoundedBelow)}, " +
                "at which a perturbation can make the leading coefficient singular.";
    }

    private static System.Collections.ObjectModel.ReadOnlyCollection<double?> OrNull(double[] conditions)
    {
        double?[] optional = new double?[conditions.Length];
        for (int k = 0; k < optional.Length; k++)
        {
            optional[k] = double.IsNaN(conditions[k]) ? null : conditions[k];
        }

        return optional.AsReadOnly();
    }

    private double ExactBound(Workspace workspace) => Eigensystem.InfiniteCount > 0 ? 0
        : Model.Weights[^1] == 0 ? double.PositiveInfinity
        : LeadingCoefficient.SmallestSingularValue(Model.Admissible.Polynomial.View, workspace) / Model.Admissible.Weights[^1];
}
