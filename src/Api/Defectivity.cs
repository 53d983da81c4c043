namespace LapackPseudo;

/// <summary>
/// An upper bound on the distance to defectivity, the least ε at which an admissible perturbation gives a multiple eigenvalue.
/// Immutable.
/// </summary>
public sealed class Defectivity
{
    internal Defectivity(Sensitivity sensitivity, Certificate certificate)
    {
        (Sensitivity, Witness) = (sensitivity, new(certificate, sensitivity.Model.Polynomial.Normalization));
        Warnings = sensitivity.Eigensystem.InfiniteCount > 1 && UpperBound > 0
            ? ["The eigenvalue at infinity is multiple already. The search was for a finite one."]
            : [];
    }

    /// <summary>The ε of the witness: 0 if a finite eigenvalue is multiple already. A smaller perturbation may exist.</summary>
    public double UpperBound => Witness.Epsilon;

    /// <summary>The perturbation. Its eigenvalue is finite, and is defective or has two eigenvectors.</summary>
    public Witness Witness { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Sensitivity Sensitivity { get; }
}
