using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>
/// A result of any kind without its polynomial, as it is read from a file or joined from shards. Immutable.
/// It shows the main numbers here, and keeps every field for saving it in another format or drawing it.
/// </summary>
public sealed class ResultData
{
    internal ResultData(ResultRecord record)
    {
        Record = record;
        IReadOnlyList<EigenvalueRecord> rows = record.Spectrum?.Eigenvalues ?? [];
        Eigenvalues = [.. rows.Select(row => row.Value)];
        ErrorBounds = [.. rows.Select(row => row.ErrorBound)];
        ConditionNumbers = [.. rows.Select(row => row.Condition)];
        StructuredConditionNumbers = [.. rows.Select(row => row.StructuredCondition)];
        Curves = [.. (record as SweepResult)?.Families.Select(family => new Curve(family)) ?? []];
        Warnings = [.. record.Warnings];
        GridRecord? grid = record.AnyGrid;
        GridX = [.. grid?.X ?? []];
        GridY = [.. grid?.Y ?? []];
        GridValues = grid?.Values ?? default;
    }

    /// <summary><c>eig</c>, <c>pseudospectrum</c>, <c>random</c>, <c>grid</c>, <c>defectivity</c> or <c>stability</c>.</summary>
    public string Kind => Record.Command;

    /// <summary>The finite eigenvalues of the unperturbed polynomial; empty for a grid that was computed without them.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>As <see cref="Eigensystem.ErrorBounds"/>; each is null if the file is older than these bounds.</summary>
    public IReadOnlyList<double?> ErrorBounds { get; }

    /// <summary>As <see cref="Sensitivity.ConditionNumbers"/>.</summary>
    public IReadOnlyList<double?> ConditionNumbers { get; }

    /// <summary>As <see cref="Sensitivity.StructuredConditionNumbers"/>.</summary>
    public IReadOnlyList<double?> StructuredConditionNumbers { get; }

    /// <summary>The size of a sweep's perturbations, or of a search's witness; null if there is neither.</summary>
    public double? Epsilon => (Record as SweepResult)?.Epsilon ?? Record.AnyWitness?.Epsilon;

    /// <summary>As <see cref="Pseudospectrum.Curves"/>; empty unless this is a sweep.</summary>
    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>The real parts of a grid, or of the exact boundary behind a sweep; empty if there is neither.</summary>
    public IReadOnlyList<double> GridX { get; }

    /// <summary>The imaginary parts of that grid.</summary>
    public IReadOnlyList<double> GridY { get; }

    /// <summary>Its values, as <see cref="PseudospectrumGrid.Values"/>.</summary>
    public ReadOnlyMemory<double> GridValues { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ResultRecord Record { get; }
}
