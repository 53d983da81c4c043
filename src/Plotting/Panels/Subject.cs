using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;
using ScottPlot;

namespace LapackPseudo.Plotting.Panels;

/// <summary>One result of a figure: what there is to draw of it, and its colour.</summary>
internal sealed partial class Subject
{
    private const int SpectraSampled = 2000;

    public Subject(ResultRecord result, int index)
    {
        (Result, Index) = (result, index);
        Rows = result.Spectrum?.Eigenvalues ?? [];
        Eigenvalues = [.. Rows.Select(row => row.Value)];
        Families = [.. (result as SweepResult)?.Families.Select(family => family.Spectra) ?? []];

        // Curves around every eigenvalue single none out; a witness need not come from the estimate's pair.
        int[] pair = result is EigResult or SweepResult && result.Spectrum?.Estimate is { } estimate
            ? [estimate.First, estimate.Second]
            : [];
        int[] chosen = [.. (result as PseudospectrumResult)?.Curves.Select(curve => curve.Eigenvalue!.Value).Distinct() ?? []];
        int modes = Rows.Where(row => row.Simple || row.Condition is not null).DistinctBy(row => row.Value).Count();
        bool choseAll = chosen.Length > 2 && chosen.Length >= modes;
        MarksPair = chosen.Length == 0 || chosen.ToHashSet().SetEquals(pair) || choseAll;
        MarkedIndices = [.. (MarksPair ? pair : chosen).Where(i => i >= 0 && i < Eigenvalues.Length)];

        IsMechanical = result.IsMechanical();
        Unstable = [.. Rows.Where(row => Region is not null && row.IsOutside(Region))];
        Core = Selection is not null ? Rows : Outliers.Without(Rows, Needed());
        Horizon = Core.Select(row => Box.Norm(row.Value)).DefaultIfEmpty().Max() is > 0 and var size ? 10 * size : double.MaxValue;
    }

    public ResultRecord Result { get; }

    public int Index { get; }

    public Color Color => Theme.Series(Index);

    public IReadOnlyList<EigenvalueRecord> Rows { get; }

    public Complex[] Eigenvalues { get; }

    /// <summary>The eigenvalues that set the view.</summary>
    public IReadOnlyList<EigenvalueRecord> Core { get; }

    /// <summary>The size beyond which a point would leave nothing of those to see.</summary>
    public double Horizon { get; }

    /// <summary>Empty unless the result is of stability.</summary>
    public EigenvalueRecord[] Unstable { get; }

    public bool IsMechanical { get; }

    public SelectionRecord? Selection => Result.Spectrum?.Selection;

    public GridRecord? Grid => Result.AnyGrid;

    public string? Region => (Result as StabilityResult)?.Region;

    /// <summary>The region whose edge is drawn. A mechanical model always has one.</summary>
    public string? Boundary => Region ?? (Result as RandomResult)?.Region ?? (IsMechanical ? StabilityResult.LeftHalfPlane : null);

    /// <summary>The point of the witness, unless it lies beyond the horizon.</summary>
    public Complex? NearWitness =>
        Witness?.Point is { } point && (Box.Norm(point) <= Horizon || Region == StabilityResult.UnitDisk) ? point : null;

    public WitnessRecord? Witness => Result switch
    {
        // A point that stands in for infinity would leave nothing else to see.
        StabilityResult { Radius.SetByInfinity: true, Witness: { } far } => far with { Point = null },
        _ => Result.AnyWitness,
    };

    /// <summary>The perturbed spectra: one family for each curve, or one for all random samples.</summary>
    public IReadOnlyList<IReadOnlyList<ReadOnlyMemory<Complex>>> Families { get; }

    public int[] MarkedIndices { get; }

    public Complex[] Marked => [.. MarkedIndices.Select(i => Eigenvalues[i])];

    public bool MarksPair { get; }

    public bool IsStructured => Result.Problem.IsStructured;

    /// <summary>The eigenvalue, with 0 for a part that is within its error bound.</summary>
    public static Complex Significant(EigenvalueRecord row) => new(
        Math.Abs(row.Value.Real) > row.Uncertainty() ? row.Value.Real : 0,
        Math.Abs(row.Value.Imaginary) > row.Uncertainty() ? row.Value.Imaginary : 0);

    /// <summary>Evenly spread spectra, enough to choose a view by.</summary>
    public static IEnumerable<ReadOnlyMemory<Complex>> Sample(IReadOnlyList<ReadOnlyMemory<Complex>> family)
    {
        int count = Math.Min(family.Count, SpectraSampled);
        return Enumerable.Range(0, count).Select(k => family[(int)((long)k * family.Count / count)]);
    }

    /// <summary>The eigenvalues that the result is about, which stay in view however far out they lie.</summary>
    private IEnumerable<Complex> Needed() => Result switch
    {
        PseudospectrumResult => Marked,
        DefectivityResult { Witness.Point: { } point } => Eigenvalues.OrderBy(z => Complex.Abs(z - point)).Take(1),
        _ => Unstable.Select(row => row.Value),
    };
}
