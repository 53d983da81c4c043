namespace LapackPseudo;

/// <summary>Spectra of perturbed polynomials. Every point lies in the ε-pseudospectrum. Immutable.</summary>
public sealed class Pseudospectrum
{
    internal Pseudospectrum(SweepJob job, Curve[] curves, string engine, int fallbackCount)
    {
        (Sensitivity, Epsilon, Samples, Warnings) = (job.Sensitivity, job.Epsilon, job.Options.Samples, job.Warnings);
        (Curves, Engine, FallbackCount) = (curves.AsReadOnly(), engine, fallbackCount);
        Seed = (job.Options as RandomOptions)?.Seed;
        Lapack = job.Options.Lapack ?? job.Sensitivity.Eigensystem.Lapack;
    }

    /// <summary>The unperturbed eigenvalues and the model.</summary>
    public Sensitivity Sensitivity { get; }

    /// <summary>The size of the perturbations.</summary>
    public double Epsilon { get; }

    /// <summary>The number of perturbations on each curve.</summary>
    public int Samples { get; }

    /// <summary>The seed of random perturbations; null for maximal ones.</summary>
    public long? Seed { get; }

    /// <summary>One curve for each eigenvalue whose maximal perturbations were applied, or a single one of random perturbations.</summary>
    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>
    /// <c>partial-fractions</c>, <c>band</c>, <c>anchors</c>, <c>direct</c> or <c>qz</c>; joined by <c>+</c> where curves differ.
    /// </summary>
    public string Engine { get; }

    /// <summary>The number of samples that the engine could not vouch for and handed to QZ.</summary>
    public int FallbackCount { get; }

    /// <summary>The LAPACK that was used.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>A sentence if the pseudospectrum is, or may be, unbounded.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>The spectra under one family of perturbations.</summary>
public sealed class Curve
{
    internal Curve(int? eigenvalue, ReadOnlyMemory<Complex>[] spectra) => (Eigenvalue, Spectra) = (eigenvalue, spectra.AsReadOnly());

    /// <summary>The index of the eigenvalue that is moved farthest; null for random perturbations.</summary>
    public int? Eigenvalue { get; }

    /// <summary>For each sample, the finite eigenvalues in no particular order. Empty if the spectra went to a callback.</summary>
    public IReadOnlyList<ReadOnlyMemory<Complex>> Spectra { get; }
}
