using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;

namespace LapackPseudo.Plotting.Panels;

/// <summary>The headings and the legend's entries for a result.</summary>
internal sealed partial class Subject
{
    public const int LongestName = 60;

    public string MarkLabel =>
        MarksPair ? "most sensitive pair" : MarkedIndices.Length == 1 ? "chosen eigenvalue" : "chosen eigenvalues";

    /// <summary>The structure, once if all coefficients share it.</summary>
    public string StructureName
    {
        get
        {
            IReadOnlyList<string> names = Result.Problem.Structure;
            string name = string.Join(", ", names.Distinct().Count() == 1 ? names.Take(1) : names);
            return Theme.Printable(name.Length > LongestName ? name[..LongestName] + "…" : name);
        }
    }

    public string Heading => Result switch
    {
        PseudospectrumResult when HasParameters => Numerals.Count(Families.Sum(family => (long)family.Count), "edge point"),
        RandomResult random when HasParameters => Numerals.Count(random.Spectra.Count, "random point"),
        PseudospectrumResult => Numerals.Count(Families.Sum(family => (long)family.Count), "maximal perturbation"),
        RandomResult random => Numerals.Count(random.Spectra.Count, "random perturbation"),
        StabilityResult { Radius.Stable: false } => "Not stable",
        StabilityResult { Radius: { } radius } when HasParameters && Selection is null && radius.LowerBound == radius.UpperBound =>
            "Stability radius",
        StabilityResult => IsStructured || Selection is not null ? "Stability radius: upper bound" : "Stability radius",
        DefectivityResult => "Distance to defectivity: upper bound",
        GridResult => "Pseudospectra",
        _ => "Spectrum",
    };

    public string PerturbationLabel =>
        Qualified(Result is RandomResult ? "random" : HasParameters ? "outline" : "maximal", (Result as SweepResult)?.Epsilon);

    public string WitnessLabel => Qualified(
        (Result, Witness) switch
        {
            (DefectivityResult, { Point: null }) => "multiple eigenvalue at infinity",
            (DefectivityResult, _) => "multiple eigenvalue",
            (StabilityResult { Radius.Stable: false }, _) when HasParameters => "a mode begins to grow",
            (StabilityResult { Radius.Stable: false }, _) => "an eigenvalue reaches the boundary",
            (_, { Epsilon: 0, Point: not null }) => "unstable eigenvalue",
            (_, { Point: null }) => "stability is lost at infinity",
            _ => "stability is lost",
        },
        Result is StabilityResult { Radius: { Stable: true } radius } ? radius.UpperBound : Witness?.Epsilon);

    /// <summary>Null without a selection.</summary>
    public string? SelectionLabel => Selection is { } selection
        ? Theme.Printable($"selection: the {Rows.Count} nearest to {Numerals.Point(selection.Near)}, by the {selection.Solver} solver")
        : null;

    private bool HasParameters => Result.Problem.Parameters.Count > 0;

    private string Qualified(string what, double? epsilon) =>
        what + (IsStructured ? $" ({StructureName})" : "") + (epsilon is { } e ? $", ε = {Numerals.Rounded(e)}" : "");
}
