namespace LapackPseudo;

/// <summary>The searches of a <see cref="Sensitivity"/> whose eigenvalues are a selection. They run on a reduced model under either solver.</summary>
internal sealed class SelectionSearches(Sensitivity sensitivity, ComputeOptions options)
{
    private readonly ImplicitAdmissible admissible = sensitivity.Model.Implicit.Value;
    private readonly Decomposition modes = sensitivity.Eigensystem.Decomposition;

    /// <summary>Says what a result does not cover.</summary>
    public static string Caveat(Eigensystem eigen, string others) =>
        $"This covers only the {eigen.Values.Count} eigenvalues nearest to {Require.Text(eigen.Selection!.Near)}, by local searches that start " +
        $"from them. {others}";

    /// <summary>The mean of the copies of the first eigenvalue that is no mode; null if all are modes.</summary>
    public static Complex? Degenerate(Decomposition eigen) => Selector.Groups(eigen.Items).Find(group => !eigen.Items[group[0]].IsMode)
        ?.Select(k => eigen.Items[k].Value).ToArray() is { } copies
        ? copies.Aggregate(Complex.Zero, (sum, value) => sum + (value / copies.Length))
        : null;

    /// <summary>Null if no two modes were made to meet. A defective eigenvalue needs no perturbation.</summary>
    public Witness? Defectivity() => Degenerate(modes) is { } point
        ? Unperturbed(point)
        : WitnessOf(Run(search => search.Meeting(admissible, sensitivity.ScaledConditionNumbers)));

    /// <summary>The verdict, the least perturbation without structure, and the least with it. Each is null if none was found.</summary>
    public (SelectionVerdict Verdict, double? Unstructured, Witness? Witness) Stability(Boundary boundary)
    {
        var verdict = SelectionVerdict.Of(admissible.Polynomial, modes, boundary);
        if (!verdict.IsStable)
        {
            return (verdict, null, null);
        }

        (double plain, Hit? structured) = Run(search =>
        {
            Hit? first = search.Crossing(admissible.Unstructured, boundary, null);
            options.Progress?.Report(0.4);
            Hit? second = admissible.IsUnstructured ? first : search.Crossing(admissible, boundary, first);

            // A structured perturbation is an unstructured one too, and may show the way to a lower valley.
            Hit? third = second?.Score < first?.Score ? search.Crossing(admissible.Unstructured, boundary, second) : null;
            return (new[] { first, second, third }.OfType<Hit>().Select(hit => hit.Score).Append(search.LeastMissed).Min(), second);
        });
        return (verdict, double.IsFinite(plain) ? plain : null, WitnessOf(structured));
    }

    public Complex Outermost(Boundary curves, double epsilon) => Run(search => search.Outermost(admissible.Unstructured, curves, epsilon))
        ?? throw Failures.NoConvergence("The search for the extent of the selected modes at this epsilon");

    private T Run<T>(Func<SelectionSearch, T> search)
    {
        SelectionSource source = sensitivity.Eigensystem.Source!;
        T result = options.Workers(sensitivity.Eigensystem.Lapack).Run(workspace =>
        {
            Neighbourhood found = modes.Count == 0
                ? throw new NumericalException(NumericalFailure.NoEigenvalue, "The polynomial has no finite eigenvalue.")
                : source.Neighbourhood ?? Neighbourhood.Of(
                    new(admissible.Polynomial, options.SparseLibrary), source.Whole!, source.Target, modes.Count, workspace);
            using ShiftedInverse? own = source.Neighbourhood is null ? found.Inverse : null;
            return search(new(new(modes, found), workspace));
        });
        options.Progress?.Report(1);
        return result;
    }

    private Witness Unperturbed(Complex point) =>
        new(sensitivity.Model, 0, point, modes.Left(0).ToArray(), modes.Right(0).ToArray(), new Complex[admissible.Weights.Length]);

    private Witness? WitnessOf(Hit? hit) =>
        hit is null ? null : new(sensitivity.Model, hit.Aim.Epsilon, hit.Point, hit.Aim.Left, hit.Aim.Right, hit.Factors);
}
