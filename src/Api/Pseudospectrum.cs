using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>Spectra of perturbed polynomials. Every point lies in the ε-pseudospectrum. Immutable.</summary>
public sealed class Pseudospectrum
{
    internal Pseudospectrum(SweepJob job, SweepResult result, ExactBoundary? boundary)
    {
        (Sensitivity, Epsilon, Samples, Seed, Lapack) = (job.Sensitivity, job.Epsilon, job.Options.Samples, job.Seed, job.Lapack);
        (Record, Engine, FallbackCount, ExactBoundary) = (result, result.Engine!.Name, result.Engine.FallbackCount, boundary);
        Curves = [.. result.Families.Select(family => new Curve(family))];
        Warnings = Sensitivity.UnboundedWarning(Epsilon) is { } warning ? [warning] : [];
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
    /// <c>partial-fractions</c>, <c>band</c>, <c>modal</c>, <c>anchors</c>, <c>eigenbasis</c>, <c>direct</c>, <c>qz</c> or
    /// <c>projection</c>; joined by <c>+</c> where curves differ.
    /// </summary>
    public string Engine { get; }

    /// <summary>The number of samples that failed the engine's checks, and went to QZ.</summary>
    public int FallbackCount { get; }

    /// <summary>Null unless <see cref="PseudospectrumOptions.Exact"/> asked for it. Its grid has warnings of its own.</summary>
    public ExactBoundary? ExactBoundary { get; }

    /// <summary>
    /// For random samples of parameters, the share that has an eigenvalue outside <see cref="RandomOptions.Region"/>, and Wilson's
    /// 95% confidence interval for that share of the box. Otherwise null.
    /// </summary>
    public (double Share, double Lower, double Upper)? Unstable =>
        (Record as RandomResult)?.Unstable is { } counted ? (counted.Share, counted.Lower, counted.Upper) : null;

    /// <summary>The LAPACK that was used.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>A sentence if the pseudospectrum is, or may be, unbounded.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SweepResult Record { get; }
}

/// <summary>The spectra under one family of perturbations.</summary>
public sealed class Curve
{
    internal Curve(CurveRecord record) => (Eigenvalue, Spectra, ParameterValues) = (record.Eigenvalue, [.. record.Spectra], record.ParameterValues);

    /// <summary>The index of the eigenvalue that is moved farthest; null for random perturbations.</summary>
    public int? Eigenvalue { get; }

    /// <summary>For each sample, the finite eigenvalues in no particular order. Empty if the spectra went to a callback.</summary>
    /// <remarks>Under a selection, a spectrum holds as many as were selected: the nearest to its point.</remarks>
    public IReadOnlyList<ReadOnlyMemory<Complex>> Spectra { get; }

    /// <summary>For each sample, how far each parameter departs from its modelled value; empty without parameters.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ParameterValues { get; }
}
