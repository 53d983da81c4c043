namespace LapackPseudo.Results;

/// <summary>
/// A result as plain data, with the fields of the JSON document. Writers and figures take this form,
/// so a result just computed and one read from a file are treated alike. Null means that a part does not exist.
/// </summary>
internal sealed record ResultRecord
{
    /// <summary>The version of the saved form. Adding a field does not change it.</summary>
    public const int Schema = 1;

    public required string Command { get; init; }

    public required int Order { get; init; }

    public required int Degree { get; init; }

    public required IReadOnlyList<double> Weights { get; init; }

    public required IReadOnlyList<string> Structure { get; init; }

    public required string Lapack { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For each power, the file and variable that became its coefficient.</summary>
    public IReadOnlyList<string>? Sources { get; init; }

    /// <summary>The finite eigenvalues of the unperturbed polynomial.</summary>
    public IReadOnlyList<EigenvalueRecord>? Eigenvalues { get; init; }

    public int? InfiniteCount { get; init; }

    public EstimateRecord? Estimate { get; init; }

    /// <summary>The ε below which the pseudospectrum is bounded; it may be infinite.</summary>
    public double? BoundedBelow { get; init; }

    /// <summary>The first-order estimates of it, unstructured and structured.</summary>
    public IReadOnlyList<double>? BoundedBelowEstimates { get; init; }

    public double? Epsilon { get; init; }

    public int? Samples { get; init; }

    public long? Seed { get; init; }

    public string? Engine { get; init; }

    public int? FallbackCount { get; init; }

    public IReadOnlyList<CurveRecord>? Curves { get; init; }

    /// <summary>The spectra of random perturbations.</summary>
    public IReadOnlyList<ReadOnlyMemory<Complex>>? Spectra { get; init; }

    /// <summary>The result of <c>grid</c>, or the exact boundary behind the curves of <c>pseudospectrum</c>.</summary>
    public GridRecord? Grid { get; init; }

    /// <summary>The least, median and greatest g(z)/ε along the curves, where 1 is the exact boundary.</summary>
    public IReadOnlyList<double>? Nearness { get; init; }

    public string? Region { get; init; }

    public WitnessRecord? Witness { get; init; }

    public StabilityRecord? Stability { get; init; }

    /// <summary>How far the unstructured pseudospectrum reaches at <see cref="Epsilon"/>.</summary>
    public ExtentRecord? Extent { get; init; }

    /// <summary>The number of runs of samples: one for each curve, or one of random perturbations.</summary>
    public int SpectrumSetCount => Curves?.Count ?? (Spectra is null ? 0 : 1);
}

internal sealed record EigenvalueRecord(
    Complex Value, bool Simple, double? Condition, double? StructuredCondition, double BackwardError)
{
    public ReadOnlyMemory<Complex>? Right { get; init; }

    public ReadOnlyMemory<Complex>? Left { get; init; }
}

internal sealed record EstimateRecord(double Epsilon, int First, int Second);

internal sealed record CurveRecord(int Eigenvalue, IReadOnlyList<ReadOnlyMemory<Complex>> Spectra);

/// <summary>Values[iy * X.Count + ix] = σ_min(P(z)) / ω(|z|); Levels are the values of ε to draw.</summary>
internal sealed record GridRecord(
    IReadOnlyList<double> X, IReadOnlyList<double> Y, ReadOnlyMemory<double> Values, IReadOnlyList<double> Levels);

/// <summary>P + εΔ has the eigenvalue Point, which is null for infinity.</summary>
internal sealed record WitnessRecord(double Epsilon, Complex? Point, IReadOnlyList<Complex[,]> Perturbation);

/// <summary>Bounds on the stability radius, which are 0 for a system that is not stable.</summary>
internal sealed record StabilityRecord(bool Stable, double LowerBound, double UpperBound, bool SetByInfinity);

/// <summary>Both are infinite for an unbounded pseudospectrum.</summary>
internal sealed record ExtentRecord(double Abscissa, double Radius);
