namespace LapackPseudo.Results;

/// <summary>The eigenvalues and their sensitivity.</summary>
internal sealed record EigResult(ProblemRecord Problem, SpectrumRecord? Spectrum) : ResultRecord(Problem, Spectrum)
{
    public const string Name = "eig";

    public override string Command => Name;
}

/// <summary>The eigenvalues of the unperturbed polynomial.</summary>
/// <param name="Eigenvalues">The finite ones.</param>
/// <param name="InfiniteCount">Null if it is not known.</param>
/// <param name="Estimate">Null if there is no most sensitive pair.</param>
/// <param name="BoundedBelow">The ε below which the pseudospectrum is bounded. It may be infinite, and is null if it is not known.</param>
internal sealed record SpectrumRecord(
    IReadOnlyList<EigenvalueRecord> Eigenvalues, int? InfiniteCount, EstimateRecord? Estimate, double? BoundedBelow)
{
    /// <summary>The first-order estimates of <see cref="BoundedBelow"/>, unstructured and structured; null if they were not computed.</summary>
    public IReadOnlyList<double>? BoundedBelowEstimates { get; init; }

    /// <summary>Null if these are all the finite eigenvalues.</summary>
    public SelectionRecord? Selection { get; init; }

    public Complex[] Values() => [.. Eigenvalues.Select(eigenvalue => eigenvalue.Value)];
}

/// <summary>The eigenvalues nearest to a point.</summary>
/// <param name="Near">The point.</param>
/// <param name="Count">How many were asked for. More are listed where that would split a multiple eigenvalue or a tie.</param>
/// <param name="Radius">The distance of the farthest one that is listed.</param>
/// <param name="Solver"><c>dense</c> or <c>sparse</c>.</param>
internal sealed record SelectionRecord(Complex Near, int Count, double Radius, string Solver);

/// <summary>One that is not simple has no condition numbers, unless it is in a selection and has a vector for each of its copies.</summary>
internal sealed record EigenvalueRecord(Complex Value, bool Simple, double? Condition, double? StructuredCondition, double BackwardError)
{
    /// <summary>On the distance from the exact eigenvalue of the stored entries. It may be infinite, and is null if an older file lacks it.</summary>
    public double? ErrorBound { get; init; }

    /// <summary>Null for an eigenvalue that is zero or not simple, and wherever the error bound is.</summary>
    public double? EntrywiseCondition { get; init; }

    /// <summary>In a selection, how often this eigenvalue is listed. Its copies follow each other. Otherwise null.</summary>
    public int? Multiplicity { get; init; }

    /// <summary>By each parameter. Null without parameters, and for a defective eigenvalue.</summary>
    public IReadOnlyList<Complex>? Derivatives { get; init; }

    public ReadOnlyMemory<Complex>? Right { get; init; }

    public ReadOnlyMemory<Complex>? Left { get; init; }
}

/// <summary>The estimated distance to defectivity, and the indices of the most sensitive pair.</summary>
internal sealed record EstimateRecord(double Epsilon, int First, int Second);
