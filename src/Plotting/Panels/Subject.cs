using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;
using ScottPlot;

namespace LapackPseudo.Plotting.Panels;

/// <summary>One result of a figure: what there is to draw of it, its colour, and the words for it.</summary>
internal sealed class Subject
{
    private const int LongestName = 60;

    public Subject(ResultRecord result, int index)
    {
        // A point that stands in for infinity would leave nothing else to see.
        Result = result is { Stability.SetByInfinity: true, Witness: { } far }
            ? result with { Witness = far with { Point = null } }
            : result;
        Index = index;
        Eigenvalues = [.. result.Eigenvalues?.Select(e => e.Value) ?? []];
        Families = result.Spectra is { } spectra ? [spectra] : [.. result.Curves?.Select(curve => curve.Spectra) ?? []];

        // Curves around every eigenvalue single none out; a witness need not come from the estimate's pair.
        int[] pair = result is { Estimate: { } estimate, Witness: null, Command: not ("grid" or "stability") }
            ? [estimate.First, estimate.Second]
            : [];
        int[] chosen = [.. result.Curves?.Select(curve => curve.Eigenvalue).Distinct() ?? []];
        MarksPair = chosen.Length == 0 || chosen.ToHashSet().SetEquals(pair)
            || (chosen.Length > 2 && chosen.Length == result.Eigenvalues?.Count(e => e.Simple));
        MarkedIndices = [.. (MarksPair ? pair : chosen).Where(i => i >= 0 && i < Eigenvalues.Length)];
    }

    public ResultRecord Result { get; }

    public int Index { get; }

    public Color Color => Theme.Series(Index);

    public Complex[] Eigenvalues { get; }

    /// <summary>The perturbed spectra: one family for each curve, or one for all random samples.</summary>
    public IReadOnlyList<IReadOnlyList<ReadOnlyMemory<Complex>>> Families { get; }

    public int[] MarkedIndices { get; }

    public Complex[] Marked => [.. MarkedIndices.Select(i => Eigenvalues[i])];

    public bool MarksPair { get; }

    public string MarkLabel =>
        MarksPair ? "most sensitive pair" : MarkedIndices.Length == 1 ? "chosen eigenvalue" : "chosen eigenvalues";

    public bool IsStructured => Result.Structure.Any(name => name != "full");

    /// <summary>The structure, once if all coefficients share it.</summary>
    public string StructureName
    {
        get
        {
            string name = string.Join(", ", Result.Structure.Distinct().Count() == 1 ? Result.Structure.Take(1) : Result.Structure);
            return Theme.Printable(name.Length > LongestName ? name[..LongestName] + "…" : name);
        }
    }

    public string Heading => Result switch
    {
        { Curves: not null } => Numerals.Count(Families.Sum(family => (long)family.Count), "maximal perturbation"),
        { Spectra: { } spectra } => Numerals.Count(spectra.Count, "random perturbation"),
        { Stability.Stable: false } => "Not stable",
        { Region: not null } => IsStructured ? "Stability radius: upper bound" : "Stability radius",
        { Witness: not null } => "Distance to defectivity: upper bound",
        { Grid: not null } => "Pseudospectra",
        _ => "Spectrum",
    };

    public string PerturbationLabel => Qualified(Result.Curves is null ? "random" : "maximal", Result.Epsilon);

    public string WitnessLabel => Qualified(
        Result switch
        {
            { Region: null, Witness.Point: null } => "multiple eigenvalue at infinity",
            { Region: null } => "multiple eigenvalue",
            { Stability.Stable: false } => "an eigenvalue reaches the boundary",
            { Witness.Epsilon: 0, Witness.Point: not null } => "unstable eigenvalue",
            { Witness.Point: null } => "stability is lost at infinity",
            _ => "stability is lost",
        },
        Result.Stability is { Stable: true } stability ? stability.UpperBound : Result.Witness?.Epsilon);

    private string Qualified(string what, double? epsilon) =>
        what + (IsStructured ? $" ({StructureName})" : "") + (epsilon is { } e ? $", ε = {Numerals.Rounded(e)}" : "");
}
