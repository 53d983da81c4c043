namespace LapackPseudo.Results;

/// <summary>A perturbation that gives a multiple eigenvalue.</summary>
internal sealed record DefectivityResult(ProblemRecord Problem, SpectrumRecord? Spectrum, WitnessRecord Witness)
    : ResultRecord(Problem, Spectrum)
{
    public const string Name = "defectivity";

    public override string Command => Name;
}

/// <summary>The stability radius for a region. The witness is null if the system is not stable and none was found.</summary>
internal sealed record StabilityResult(ProblemRecord Problem, SpectrumRecord? Spectrum, string Region, WitnessRecord? Witness)
    : ResultRecord(Problem, Spectrum)
{
    public const string Name = "stability", LeftHalfPlane = "left-half-plane", UnitDisk = "unit-disk";
    public const string UpperHalfPlane = "upper-half-plane", LowerHalfPlane = "lower-half-plane";

    /// <summary>The names of the regions, indexed by <see cref="StableRegion"/>.</summary>
    public static string[] Regions => [LeftHalfPlane, UnitDisk, UpperHalfPlane, LowerHalfPlane];

    public override string Command => Name;

    /// <summary>Null if a file has only the witness.</summary>
    public RadiusRecord? Radius { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public ExtentRecord? Extent { get; init; }
}

/// <summary>P + εΔ has the eigenvalue Point, which is null for infinity.</summary>
internal sealed record WitnessRecord(double Epsilon, Complex? Point, IReadOnlyList<Complex[,]> Perturbation)
{
    /// <summary>From the sparse solver, one for each coefficient, and then the list of matrices is empty. Otherwise null.</summary>
    public IReadOnlyList<FactorRecord>? Factors { get; init; }

    /// <summary>Empty without parameters. With them, the sparse solver gives neither matrices nor factors.</summary>
    public IReadOnlyList<double> ParameterValues { get; init; } = [];
}

/// <summary>Δ_j is the projection of left · rightᴴ onto its structure. Each factor is a list of columns, and both are equally many.</summary>
internal sealed record FactorRecord(IReadOnlyList<ReadOnlyMemory<Complex>> Left, IReadOnlyList<ReadOnlyMemory<Complex>> Right);

/// <summary>Bounds on the stability radius, which are 0 for a system that is not stable.</summary>
internal sealed record RadiusRecord(bool Stable, double LowerBound, double UpperBound, bool SetByInfinity);

/// <summary>
/// How far the unstructured ε-pseudospectrum reaches. Both are infinite if it is unbounded. The abscissa is the largest
/// <see cref="Regions.Excess"/> over a half-plane, and for the disk the largest real part.
/// </summary>
internal sealed record ExtentRecord(double Epsilon, double Abscissa, double Radius);
