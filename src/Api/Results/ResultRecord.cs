namespace LapackPseudo.Results;

/// <summary>
/// A result as plain data, with one derived type for each command. Writers and figures take this form,
/// so a result just computed and one read from a file are treated alike.
/// </summary>
/// <param name="Problem">What was solved.</param>
/// <param name="Spectrum">Null if the eigenvalues were not computed, as for a grid in a given box.</param>
internal abstract record ResultRecord(ProblemRecord Problem, SpectrumRecord? Spectrum)
{
    /// <summary>The version of the saved form. Adding a field does not change it.</summary>
    public const int Schema = 1;

    /// <summary>The name of this kind of result in a file.</summary>
    public abstract string Command { get; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The most eigenvalues that a spectrum of a sweep has.</summary>
    public int SpectrumLength => Spectrum?.Selection is null ? Problem.Size : Spectrum.Eigenvalues.Count;

    /// <summary>That of a grid, or the exact boundary behind curves.</summary>
    public GridRecord? AnyGrid => (this as GridResult)?.Grid ?? (this as PseudospectrumResult)?.Boundary?.Grid;

    /// <summary>That of either search.</summary>
    public WitnessRecord? AnyWitness => (this as DefectivityResult)?.Witness ?? (this as StabilityResult)?.Witness;

    /// <summary>Adds where the coefficients came from, and what was assumed in reading them.</summary>
    public ResultRecord WithInput(IReadOnlyList<string>? sources, IReadOnlyList<string> warnings, IReadOnlyList<int>? droppedRows = null) =>
        this with { Problem = Problem with { Sources = sources, DroppedRows = droppedRows ?? [] }, Warnings = [.. warnings, .. Warnings] };
}

/// <summary>The size of the polynomial, the admitted perturbations, and the LAPACK that ran.</summary>
internal sealed record ProblemRecord(int Order, int Degree, IReadOnlyList<double> Weights, IReadOnlyList<string> Structure, string Lapack)
{
    /// <summary>For each power, the file and variable that became its coefficient; null without files.</summary>
    public IReadOnlyList<string>? Sources { get; init; }

    /// <summary>The rows of the files, from 0, that the order does not count. <see cref="FullLength"/> puts them back, and leaves none.</summary>
    public IReadOnlyList<int> DroppedRows { get; init; } = [];

    /// <summary>If there are any, the structure of each coefficient has the name <see cref="ParameterRecord.Structure"/>.</summary>
    public IReadOnlyList<ParameterRecord> Parameters { get; init; } = [];

    /// <summary>mn, the most eigenvalues that a spectrum can have.</summary>
    public int Size => Order * Degree;

    public bool IsStructured => Structure.Any(name => name != "full");
}

/// <summary>A parameter without its matrices.</summary>
internal sealed record ParameterRecord(string Name, double Tolerance)
{
    public const string Structure = "parameters";
}

/// <summary>The method of a sweep or a grid, and how many spectra or points it handed to the general method.</summary>
internal sealed record EngineRecord(string Name, int FallbackCount);
