namespace LapackPseudo.Solver;

/// <summary>A part of a box: the least and the greatest share of each parameter.</summary>
internal sealed class Cell((double From, double To)[] sides)
{
    public double[] Centre => Array.ConvertAll(sides, side => (side.From + side.To) / 2);

    /// <summary>Half its width along each parameter.</summary>
    public double[] Halves => Array.ConvertAll(sides, side => (side.To - side.From) / 2);

    /// <summary>The least size of a point in it.</summary>
    public double Nearest => sides.Max(side => Math.Max(0, Math.Max(side.From, -side.To)));

    /// <summary>The greatest.</summary>
    public double Farthest => sides.Max(side => Math.Max(-side.From, side.To));

    public static Cell Around(int parameters, double size) => new([.. Enumerable.Repeat((-size, size), parameters)]);

    /// <summary>Grows as its volume shrinks, beside that of the box that reaches to it, or of one of the given size.</summary>
    public double Fineness(double scale) => -Halves.Sum(half => Math.Log(half / (Farthest + scale)));

    /// <summary>Its part in the box of a size; null if it has none.</summary>
    public Cell? Within(double size) =>
        Nearest < size ? new(Array.ConvertAll(sides, side => (Math.Max(side.From, -size), Math.Min(side.To, size)))) : null;

    public Cell[] Cut(int k) =>
    [
        new([.. sides[..k], (sides[k].From, Centre[k]), .. sides[(k + 1)..]]),
        new([.. sides[..k], (Centre[k], sides[k].To), .. sides[(k + 1)..]]),
    ];
}
