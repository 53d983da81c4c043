namespace LapackPseudo;

/// <summary>Receives one spectrum. Calls come one at a time, in order, possibly from several threads.</summary>
/// <param name="curve">The position of the curve in <see cref="Pseudospectrum.Curves"/>.</param>
/// <param name="sample">k, which stands for the angle 2πk/samples or for the k-th random perturbation.</param>
/// <param name="spectrum">The finite eigenvalues, in no particular order. The memory is reused after the call.</param>
public delegate void SpectrumCallback(int curve, int sample, ReadOnlySpan<Complex> spectrum);

/// <summary>How the spectra of the perturbed polynomials are found.</summary>
public enum SweepEngine
{
    /// <summary>The cheapest engine that passes its own checks; a sample that fails them goes to QZ.</summary>
    Auto,

    /// <summary>The QZ algorithm for every sample.</summary>
    Qz,
}

/// <summary>What maximal and random perturbations have in common.</summary>
public abstract record SweepOptions : ComputeOptions
{
    private protected SweepOptions(int samples) => Samples = samples;

    /// <summary>The number of perturbations on each curve: by default 100 maximal ones, or 1000 random ones.</summary>
    public int Samples { get; init; }

    /// <summary>The size of the perturbations; by default the estimate of the distance to defectivity, or 1 under parameters.</summary>
    public double? Epsilon { get; init; }

    /// <summary>The engine.</summary>
    public SweepEngine Engine { get; init; }

    /// <summary>If set, receives the spectra in place of the result, so that memory does not grow with the samples.</summary>
    public SpectrumCallback? OnSpectrum { get; init; }
}

/// <summary>The options of <see cref="Sensitivity.Pseudospectrum"/>.</summary>
public sealed record PseudospectrumOptions() : SweepOptions(100)
{
    /// <summary>
    /// The indices of the eigenvalues whose maximal perturbations are applied; by default the most sensitive pair. None may be defective.
    /// </summary>
    public IReadOnlyList<int>? Around { get; init; }

    /// <summary>
    /// Whether to compute <see cref="Pseudospectrum.ExactBoundary"/> too. The progress then runs from 0 to 1 a second time.
    /// </summary>
    public bool Exact { get; init; }

    /// <summary>Whether a saved result has the eigenvectors.</summary>
    internal bool Vectors { get; init; }
}

/// <summary>The options of <see cref="Sensitivity.RandomPseudospectrum"/>.</summary>
public sealed record RandomOptions() : SweepOptions(1000)
{
    /// <summary>Perturbation k depends on the seed and on k alone.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Under parameters, the region by which <see cref="Pseudospectrum.Unstable"/> judges.</summary>
    public StableRegion Region { get; init; }
}
