namespace LapackPseudo.Solver;

/// <summary>
/// The rows of a grid that must be computed, cut into numbered blocks by the axes alone. Of a row and its mirror image under
/// g(z̄) = g(z) only one is computed, and its block fills both, so blocks may be computed anywhere and placed in any order.
/// </summary>
internal sealed class RowBlocks
{
    private const int LeastPoints = 200;

    private readonly int columns;

    /// <summary>For each block its heights, each with the rows that it fills.</summary>
    private readonly IGrouping<double, int>[][] blocks;

    public RowBlocks(int columns, double[] y, bool mirrored)
    {
        this.columns = columns;
        blocks = [.. Enumerable.Range(0, y.Length).GroupBy(row => mirrored ? Math.Abs(y[row]) : y[row]).Chunk((LeastPoints + columns - 1) / columns)];
    }

    public int Count => blocks.Length;

    /// <summary>The number of values of a block.</summary>
    public int Length(int block) => blocks[block].Length * columns;

    public Complex[] Points(int block, double[] x) => [.. blocks[block].SelectMany(_ => x, (rows, re) => new Complex(re, rows.Key))];

    /// <summary>Copies a block's values to their rows of the whole grid.</summary>
    public void Place(int block, ReadOnlySpan<double> values, Span<double> grid)
    {
        foreach ((int k, IGrouping<double, int> rows) in blocks[block].Index())
        {
            foreach (int row in rows)
            {
                values.Slice(k * columns, columns).CopyTo(grid[(row * columns)..]);
            }
        }
    }
}
