namespace LapackPseudo;

/// <content>The doors to <see cref="NoscheseReichel"/>, with the checks of their options.</content>
public sealed partial class Sensitivity
{
    /// <summary>
    /// Approximates the pseudospectrum from inside by the spectra of P + εW(θ), where W(θ) runs through the maximal perturbations
    /// of the most sensitive pair: Algorithm 1 of Noschese and Reichel, or Algorithm 2 under a structure. Under parameters they are the
    /// edges of the box that give each eigenvalue's outline.
    /// </summary>
    /// <exception cref="ArithmeticException">There is no most sensitive pair, and the options do not make up for it.</exception>
    public Pseudospectrum Pseudospectrum(PseudospectrumOptions? options = null) => Plan(options ?? new()).Run();

    /// <summary>
    /// The baseline that the paper improves on: the spectra under random rank-one perturbations, as one curve.
    /// Under parameters the samples are uniform in the box.
    /// </summary>
    /// <exception cref="ArithmeticException">There is no estimate of ε, and the options give none.</exception>
    public Pseudospectrum RandomPseudospectrum(RandomOptions? options = null) => Plan(options ?? new()).Run();

    internal SweepJob Plan(PseudospectrumOptions options)
    {
        int[]? eigenvalues = options.Around is null ? null : Checked(options.Around);
        return new(this, options, algorithm.Pseudospectrum(options.Samples, CheckedEpsilon(options), eigenvalues, options.Engine == SweepEngine.Qz));
    }

    internal SweepJob Plan(RandomOptions options) =>
        new(this, options, algorithm.RandomPseudospectrum(options.Samples, CheckedEpsilon(options), options.Seed, options.Engine == SweepEngine.Qz));

    /// <summary>Checks the engine and the number of samples too.</summary>
    private double? CheckedEpsilon(SweepOptions options)
    {
        if (options.Engine == SweepEngine.Qz && Eigensystem.Selection?.Solver == SelectionSolver.Sparse)
        {
            throw new InvalidInputException("The QZ engine solves each perturbed polynomial whole, so it needs the dense solver.");
        }

        Require.Between(options.Samples, 1, Limits.Samples, "The number of samples");
        return options.Epsilon is not { } epsilon || Require.Positive(epsilon, "Epsilon") * Model.ScaledWeights.Sum() <= 1e100
            ? options.Epsilon ?? (Model.Box is null ? null : 1)
            : throw new InvalidInputException(
                $"Epsilon {Require.Text(epsilon)} makes the perturbation over 1e100 times the size of the polynomial.");
    }

    private int[] Checked(IReadOnlyList<int> eigenvalues)
    {
        foreach (int index in eigenvalues)
        {
            if (!Eigensystem.IsSimple(index) && !perturbations.HasMaximalPerturbation(Triplets, index))
            {
                throw new InvalidInputException(
                    $"The eigenvalue {Require.Text(Eigensystem.Values[index])} is not simple, and has fewer vectors than copies. " +
                    "So it has no maximal perturbation. Choose another one.");
            }
        }

        return eigenvalues.Count > 0 ? [.. eigenvalues.Select(k => Eigensystem.Selection is null ? k : Modes.Last(first => first <= k)).Distinct()]
            : WorstConditioned is null ? throw algorithm.NoPair()
            : throw new InvalidInputException("The list of eigenvalues to perturb is empty.");
    }
}
