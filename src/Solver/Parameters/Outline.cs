namespace LapackPseudo.Solver;

/// <summary>
/// To first order an eigenvalue fills the polygon Σ [−1, 1] τ_k ∂λ/∂t_k. These are points on the edges of the box that map to its outline,
/// anticlockwise, with every corner if there are enough. The copies of a multiple mode take turns. One parameter runs from end to end.
/// </summary>
internal sealed class Outline : BoxSamples
{
    /// <summary>Directions and lengths are rounded to this, so that the last bits of the derivatives change no sample.</summary>
    private const double Grain = 1.0 / (1 << 20);

    private readonly (double[] From, double[] To)[] edges;

    /// <summary>The first sample of each edge, and then the count.</summary>
    private readonly int[] firsts;

    /// <param name="copies">For each copy of the mode, its derivative by each parameter.</param>
    /// <param name="tolerances">Of the parameters.</param>
    /// <param name="count">The number of samples.</param>
    public Outline(IEnumerable<IReadOnlyList<Complex>> copies, double[] tolerances, int count)
        : base(count)
    {
        List<(double[] From, double[] To, double Length)> all = [];
        foreach (IReadOnlyList<Complex> derivatives in copies)
        {
            double[][] corners = Corners(derivatives, tolerances);
            foreach ((double[] from, double[] to) in corners.Zip([.. corners[1..], corners[0]]))
            {
                all.Add((from, to, derivatives.Select((slope, k) => Math.Abs(to[k] - from[k]) * tolerances[k] * slope.Abs()).Sum()));
            }
        }

        // Half of the samples go by length. The others are spread evenly, since an edge of no length may still act to second order.
        double total = Math.Max(all.Sum(edge => edge.Length), SafeRange.LeastDivisor), passed = 0;
        double[] weights = [.. all.Select(edge => Math.Round(((edge.Length / total) + (1.0 / all.Count)) / Grain))];
        (edges, firsts) = ([.. all.Select(edge => (edge.From, edge.To))], new int[all.Count + 1]);
        for (int edge = 1; edge <= edges.Length; edge++)
        {
            passed += weights[edge - 1];
            firsts[edge] = count < edges.Length
                ? (int)((long)edge * count / edges.Length)
                : edge + (int)Math.Round((count - edges.Length) * passed / weights.Sum());
        }
    }

    public override int CornerCount => edges.Length;

    public override double[] this[int sample]
    {
        get
        {
            if (edges[0].From.Length == 1)
            {
                return [Count == 1 ? 1 : (2.0 * sample / (Count - 1)) - 1];
            }

            int edge = Array.FindLastIndex(firsts, first => first <= sample);
            double along = (double)(sample - firsts[edge]) / (firsts[edge + 1] - firsts[edge]);
            return [.. edges[edge].From.Zip(edges[edge].To, (from, to) => from + (along * (to - from)))];
        }
    }

    /// <summary>The corners in turn. From the lowest, the parameters change sides in the order of their directions, and then change back.</summary>
    public static double[][] Corners(IReadOnlyList<Complex> derivatives, double[] tolerances)
    {
        double[] turns = [.. derivatives.Select(slope => slope == Complex.Zero ? 0 : Math.Round(slope.Phase / Math.PI / Grain) * Grain)];
        double[] corner = Array.ConvertAll(turns, turn => turn is >= 0 and < 1 ? -1.0 : 1.0);
        int[] order = [.. Enumerable.Range(0, tolerances.Length).OrderBy(k => (turns[k] + 1) % 1)];
        var corners = new double[2 * order.Length][];
        for (int index = 0; index < corners.Length; index++)
        {
            corners[index] = [.. corner];
            corner[order[index % order.Length]] *= -1;
        }

        return corners;
    }

    protected override double[] Corner(int index) => edges[index].From;
}
