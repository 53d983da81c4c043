namespace LapackPseudo;

/// <summary>
/// The perturbations that are admitted: P + εΔ, where Δ_j has the structure of coefficient j and a Frobenius norm of at most ω_j.
/// Give no structure for unstructured perturbations, one for all coefficients, or one for each.
/// Or else they are those of some <see cref="Parameters"/>. Immutable.
/// </summary>
public sealed class PerturbationModel
{
    private readonly Lazy<Admissible> admissible;

    private PerturbationModel(MatrixPolynomial polynomial, double[] weights, Structure[] structures, ParameterBox? box = null)
    {
        int count = polynomial.Degree + 1;
        RequireWeights(weights, count);
        ArgumentNullException.ThrowIfNull(structures);
        if (structures.Length > 1 && structures.Length != count)
        {
            throw new InvalidInputException(
                $"Give one structure for all coefficients or one for each of the {count}, not {structures.Length}.");
        }

        var each = new Structure[count];
        var constraints = new Constraints[count];
        double[] scaled = new double[count];
        for (int j = 0; j < count; j++)
        {
            each[j] = structures.Length == 0 ? Structure.Full : structures[j % structures.Length];
            constraints[j] = (each[j] ?? throw new InvalidInputException($"The structure of A{j} is null.")).Constraints;
            scaled[j] = Math.ScaleB(weights[j], polynomial.Normalization.Exponent(j));
            if (weights[j] > 0 && !double.IsNormal(scaled[j]))
            {
                throw new InvalidInputException(
                    $"The weight {Require.Text(weights[j])} is too far from the size of A{j} for double precision.");
            }
        }

        (Polynomial, Weights, Structures) = (polynomial, weights.AsReadOnly(), each.AsReadOnly());
        (ScaledWeights, Box) = (scaled, box);
        IsUnstructured = box is null && constraints.Index().All(each => scaled[each.Index] == 0 || each.Item.IsFull(polynomial.Order));
        admissible = new(() => new(polynomial.Normalized, scaled, constraints));
        Implicit = new(() => new(polynomial.NormalizedSparse, scaled, constraints));
        Warnings = box is null ? OutsideStructure().AsReadOnly() : [];
    }

    /// <summary>The polynomial that is perturbed.</summary>
    public MatrixPolynomial Polynomial { get; }

    /// <summary>ω_0 to ω_m. A coefficient with weight zero is not perturbed.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The structure of each coefficient's perturbation.</summary>
    public IReadOnlyList<Structure> Structures { get; }

    /// <summary>Empty unless the model is <see cref="Parametric"/>.</summary>
    public IReadOnlyList<Parameter> Parameters { get; private init; } = [];

    /// <summary>A sentence for each coefficient that does not itself have its structure.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The same model in the solver's units, on band storage.</summary>
    internal Admissible Admissible => admissible.Value;

    /// <summary>The same on sparse storage, for selections.</summary>
    internal Lazy<ImplicitAdmissible> Implicit { get; }

    /// <summary>The weights in the solver's units.</summary>
    internal double[] ScaledWeights { get; }

    internal bool IsUnstructured { get; }

    /// <summary>The parameters in the solver's units; null without any.</summary>
    internal ParameterBox? Box { get; }

    /// <summary>ω_j = ‖A_j‖, so that ε is a relative error.</summary>
    public static PerturbationModel Relative(MatrixPolynomial polynomial, params Structure[] structures)
    {
        ArgumentNullException.ThrowIfNull(polynomial);
        return polynomial.Norms.ContainsAnyExcept(0.0)
            ? new(polynomial, polynomial.Norms.ToArray(), structures)
            : throw new InvalidInputException("The polynomial is singular: every coefficient is zero.");
    }

    /// <summary>ω_j = 1, so that ε is an absolute error.</summary>
    public static PerturbationModel Absolute(MatrixPolynomial polynomial, params Structure[] structures)
    {
        ArgumentNullException.ThrowIfNull(polynomial);
        return new(polynomial, [.. Enumerable.Repeat(1.0, polynomial.Degree + 1)], structures);
    }

    /// <summary>Chosen weights ω_0 to ω_m: finite, not negative and not all zero.</summary>
    public static PerturbationModel Weighted(MatrixPolynomial polynomial, IEnumerable<double> weights, params Structure[] structures)
    {
        ArgumentNullException.ThrowIfNull(polynomial);
        ArgumentNullException.ThrowIfNull(weights);
        return new(polynomial, [.. weights], structures);
    }

    /// <summary>
    /// P + Σ t_k E_k with real |t_k| ≤ ε τ_k, so that ε = 1 is the tolerances. The weights are then Σ τ_k ‖E_kj‖ and the structures full,
    /// which admits all these perturbations and more. They serve what is always unstructured: κ, grids and extents.
    /// </summary>
    public static PerturbationModel Parametric(MatrixPolynomial polynomial, params Parameter[] parameters)
    {
        ArgumentNullException.ThrowIfNull(polynomial);
        ArgumentNullException.ThrowIfNull(parameters);
        ParameterBox box = Parameter.BoxOf(polynomial, parameters);
        double[] weights = [.. box.Weights.Select((weight, j) => Math.ScaleB(weight, -polynomial.Normalization.Exponent(j)))];
        return box.Terms.Length > 0
            ? new(polynomial, weights, [], box) { Parameters = [.. parameters] }
            : throw new InvalidInputException("The matrices of the parameters are all zero, so nothing would be perturbed.");
    }

    private static void RequireWeights(double[] weights, int count)
    {
        if (weights.Length != count)
        {
            throw new InvalidInputException($"A polynomial of degree {count - 1} needs {count} weights, but got {weights.Length}.");
        }

        for (int j = 0; j < count; j++)
        {
            if (!(weights[j] >= 0 && double.IsFinite(weights[j])))
            {
                throw new InvalidInputException(
                    $"The weights must be finite and not negative, but that of A{j} is {Require.Text(weights[j])}.");
            }
        }

        if (!weights.AsSpan().ContainsAnyExcept(0.0))
        {
            throw new InvalidInputException("The weights are all zero, so nothing would be perturbed.");
        }
    }

    private List<string> OutsideStructure()
    {
        using var workspace = new Workspace(new ManagedLapack());
        List<string> warnings = [];
        for (int j = 0; j < ScaledWeights.Length; j++)
        {
            double distance = ScaledWeights[j] == 0 ? 0
                : Polynomial.IsSparse ? Implicit.Value.Subspaces[j].RelativeDistance(Polynomial.NormalizedSparse, j)
                : Admissible.Subspaces[j].RelativeDistance(Admissible.Polynomial.View, j, workspace);
            if (distance > StructureDetector.Tolerance)
            {
                warnings.Add($"A{j} is not {Structures[j]} (relative distance {Require.Text(distance)}); only its perturbations are.");
            }
        }

        return warnings;
    }
}
