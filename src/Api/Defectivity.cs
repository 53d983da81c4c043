namespace LapackPseudo;

/// <summary>
/// An upper bound on the distance to defectivity, the least ε at which an admissible perturbation gives a multiple eigenvalue.
/// Immutable.
/// </summary>
public sealed class Defectivity
{
    internal Defectivity(Sensitivity sensitivity, LapackLibrary lapack, Witness witness)
    {
        (Sensitivity, Lapack, Witness) = (sensitivity, lapack, witness);
        Warnings = sensitivity.Eigensystem.Selection is not null
            ? [SelectionSearches.Caveat(sensitivity.Eigensystem, "Two other modes may meet at a smaller epsilon.")]
            : sensitivity.Eigensystem.InfiniteCount > 1 && UpperBound > 0
            ? ["The eigenvalue at infinity is multiple already. The search was for a finite one."]
            : [];
    }

    /// <summary>The ε of the witness: 0 if a finite eigenvalue is multiple already, or in a selection defective. A smaller perturbation may exist.</summary>
    public double UpperBound => Witness.Epsilon;

    /// <summary>The perturbation. Its eigenvalue is finite, and is defective or has two eigenvectors.</summary>
    public Witness Witness { get; }

    /// <summary>The LAPACK that ran the search.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Sensitivity Sensitivity { get; }
}
