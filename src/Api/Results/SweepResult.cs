namespace LapackPseudo.Results;

/// <summary>The spectra of many perturbed polynomials. Its lists of spectra are empty if those were streamed and not kept.</summary>
internal abstract record SweepResult(ProblemRecord Problem, SpectrumRecord? Spectrum, double Epsilon, int Samples)
    : ResultRecord(Problem, Spectrum)
{
    /// <summary>Null until the sweep has run.</summary>
    public EngineRecord? Engine { get; init; }

    /// <summary>The runs of samples: one for each curve, or a single one of random perturbations.</summary>
    public abstract IReadOnlyList<CurveRecord> Families { get; }

    /// <summary>The same result with these spectra for each of its <see cref="Families"/>.</summary>
    public abstract SweepResult WithSpectra(IReadOnlyList<IReadOnlyList<ReadOnlyMemory<Complex>>> families);
}

/// <summary>The spectra under the maximal perturbations of chosen eigenvalues.</summary>
internal sealed record PseudospectrumResult(
    ProblemRecord Problem, SpectrumRecord? Spectrum, double Epsilon, int Samples, IReadOnlyList<CurveRecord> Curves)
    : SweepResult(Problem, Spectrum, Epsilon, Samples)
{
    public const string Name = "pseudospectrum";

    public override string Command => Name;

    /// <summary>Null unless it was asked for.</summary>
    public BoundaryRecord? Boundary { get; init; }

    public override IReadOnlyList<CurveRecord> Families => Curves;

    public override SweepResult WithSpectra(IReadOnlyList<IReadOnlyList<ReadOnlyMemory<Complex>>> families) =>
        this with { Curves = [.. Curves.Select((curve, index) => curve with { Spectra = families[index] })] };
}

/// <summary>The spectra under random rank-one perturbations.</summary>
internal sealed record RandomResult(
    ProblemRecord Problem, SpectrumRecord? Spectrum, double Epsilon, int Samples, long Seed, IReadOnlyList<ReadOnlyMemory<Complex>> Spectra)
    : SweepResult(Problem, Spectrum, Epsilon, Samples)
{
    public const string Name = "random";

    public override string Command => Name;

    /// <inheritdoc cref="CurveRecord.ParameterValues"/>
    public IReadOnlyList<IReadOnlyList<double>> ParameterValues { get; init; } = [];

    /// <summary>Under parameters, the name of the stable region; otherwise null.</summary>
    public string? Region { get; init; }

    /// <summary>Null without a region, and until the sweep has run.</summary>
    public UnstableRecord? Unstable { get; init; }

    public override IReadOnlyList<CurveRecord> Families => [new(null, Spectra) { ParameterValues = ParameterValues }];

    public override SweepResult WithSpectra(IReadOnlyList<IReadOnlyList<ReadOnlyMemory<Complex>>> families) =>
        this with { Spectra = families[0] };
}

/// <summary>The spectra under one family of perturbations. The index of the eigenvalue is null for random ones.</summary>
internal sealed record CurveRecord(int? Eigenvalue, IReadOnlyList<ReadOnlyMemory<Complex>> Spectra)
{
    /// <summary>For each sample, the value of each parameter; empty without parameters.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ParameterValues { get; init; } = [];
}

/// <summary>The share of the samples that are unstable, and a 95% confidence interval for it.</summary>
internal sealed record UnstableRecord(double Share, double Lower, double Upper);

/// <summary>The exact pseudospectrum behind the curves. The nearness is the least, median and greatest g(z)/ε along them.</summary>
internal sealed record BoundaryRecord(GridRecord Grid, IReadOnlyList<double>? Nearness);
