namespace LapackPseudo.Solver;

/// <summary>A parameter on a curve and the value of g there.</summary>
internal readonly record struct CurvePoint(double T, double Height);

/// <summary>Looks for low values of the <see cref="LevelFunction"/> g along a line or a circle.</summary>
internal sealed class CurveSearch(Admissible admissible, Decomposition eigen, Workspace workspace)
{
    private readonly LevelFunction g = new(admissible);

    /// <summary>What is known at the points so far: g, and the estimates of σ_min. A mirror image under g(z̄) = g(z) is the same point.</summary>
    private readonly Dictionary<Complex, double> heights = [], estimates = [];

    private readonly bool isMirrored = admissible.Polynomial.IsReal;

    /// <summary>Whether the last point was too low for the SVD. The next one is then likely to be so too.</summary>
    private bool belowRounding;

    /// <summary>
    /// Searches end at this modulus; <see cref="LimitAtInfinity"/> knows what lies beyond. It is less where rounding may have turned a
    /// chain at infinity into a ring of huge eigenvalues.
    /// </summary>
    public double Horizon => eigen.LargestModulus * (eigen.InfiniteCount > 0 && Exempt > 0 ? Math.Pow(1e8, 1.0 / (1 + Exempt)) : 1e12);

    /// <summary>The number of leading coefficients that are not perturbed.</summary>
    private int Exempt => admissible.Weights.Length - 1 - admissible.LastPerturbed;

    public double At(Extended z) => z.Tail != Complex.Zero ? g.At(z, ref belowRounding, workspace)
        : heights.TryGetValue(Key(z.Head), out double known) ? known
        : heights[Key(z.Head)] = g.At(z, ref belowRounding, workspace);

    public double ErrorAt(Complex z, double value) => g.ErrorAt(z, value);

    /// <summary>The lowest of these points, if one is below the level.</summary>
    public CurvePoint? Lowest(Boundary curve, IEnumerable<double> parameters, double level)
    {
        CurvePoint? lowest = null;
        foreach (double t in parameters)
        {
            double toBeat = lowest?.Height ?? level;
            if (!IsFarAbove(curve.At(t), toBeat) && At(curve.At(t)) is var height && height < toBeat)
            {
                lowest = new(t, height);
            }
        }

        return lowest;
    }

    /// <summary>
    /// A local minimum below the level, if the curve has any point there. Between two crossings of the level set g stays on one side
    /// of it, so the midpoints decide.
    /// </summary>
    /// <param name="curve">Where to look.</param>
    /// <param name="level">What to go below.</param>
    /// <param name="near">A parameter at which g is just above the level.</param>
    public CurvePoint? Below(Boundary curve, double level, double near)
    {
        // A bound on ω leaves some stretches in doubt, which a second bound that is tight there may clear.
        List<Stretch> doubtful = [new(double.NegativeInfinity, near, double.PositiveInfinity)];
        for (int attempt = 0; attempt < 2 && curve is Line line && EvenBound(line.At(doubtful[0].Middle).Abs()) is { } bound; attempt++)
        {
            List<double> wider = Bracket(curve, line.EvenCrossings(admissible.Polynomial, bound, level, workspace));
            if (DescendBetween(curve, wider, level) is { } found)
            {
                return found;
            }

            doubtful = [.. Stretches(wider)
                .Where(stretch => doubtful.Exists(stretch.Overlaps) && IsBelow(line.At(stretch.Middle), bound, level))];
            if (doubtful.Count == 0)
            {
                return null;
            }
        }

        return DescendBetween(curve, Bracket(curve, curve.Crossings(admissible, level, workspace)), level);
    }

    /// <summary>Walks downhill from t in steps that start at this width, and then narrows the valley.</summary>
    public CurvePoint Descend(Boundary curve, double t, double width)
    {
        width = Math.Max(
            width, Math.Max(Tolerance.NarrowestValley * Math.Abs(t), curve.Width(Tolerance.NarrowestValley * eigen.LeastModulus)));
        var valley = Valley.Around(Probe(t - width), Probe(t), Probe(t + width), Probe);
        for (int step = 0; step < 100 && valley.Depth > Flat(valley.Floor) && valley.Next(Flat(valley.Floor)) is { } next; step++)
        {
            valley = valley.With(Probe(next));
        }

        return valley.Floor;

        double Flat(CurvePoint floor) => (Tolerance.LevelThroughInverse * floor.Height) + (ErrorAt(curve.At(floor.T), floor.Height) / 8);

        CurvePoint Probe(double at) => Math.Clamp(at, -Horizon, Horizon) is var inside ? new(inside, At(curve.At(inside))) : default;
    }

    /// <summary>
    /// Weights with no odd ones whose ω is nowhere less, and the same at this modulus ρ, by r ≤ (ρ + r²/ρ)/2. Their level set
    /// holds the true one, and its problem has a half or a quarter of the size, or is real. Null if there are none, or no need.
    /// </summary>
    private double[]? EvenBound(double modulus)
    {
        double[] weights = admissible.Weights;
        bool raisesDegree = weights.Length % 2 == 0 && weights[^1] > 0;
        return Line.IsEven(weights) || raisesDegree || !(modulus >= eigen.LeastModulus / 8 && modulus <= 8 * eigen.LargestModulus)
            ? null
            : [.. weights.Select((weight, j) => j % 2 == 1 ? 0
                : weight + (weights.ElementAtOrDefault(j + 1) * modulus / 2) + (weights.ElementAtOrDefault(j - 1) / modulus / 2))];
    }

    /// <summary>Whether g is below the level under other weights.</summary>
    private bool IsBelow(Complex z, double[] weights, double level)
    {
        double raised = level * Powers.Sum(weights, z.Abs()) / admissible.WeightAt(z);
        return !IsFarAbove(z, raised) && !(At(z) >= raised);
    }

    /// <summary>The outer two go on for ever.</summary>
    private IEnumerable<Stretch> Stretches(List<double> crossings) => Enumerable.Range(0, crossings.Count - 1).Select(k => new Stretch(
        k == 0 ? double.NegativeInfinity : crossings[k],
        Math.Clamp((crossings[k] + crossings[k + 1]) / 2, -Horizon, Horizon),
        k == crossings.Count - 2 ? double.PositiveInfinity : crossings[k + 1]));

    private CurvePoint? DescendBetween(Boundary curve, List<double> crossings, double level) =>
        Lowest(curve, Stretches(crossings).Select(stretch => stretch.Middle).Distinct(), level) is { } low
            ? Descend(curve, low.T, crossings.Min(t => Math.Abs(t - low.T)))
            : null;

    /// <summary>
    /// Every lightly damped mode has a root near the curve. It is no crossing if its mirror image is there too, to many digits,
    /// and the two are far apart for the width of its valley.
    /// </summary>
    private List<double> Bracket(Boundary curve, Complex[] roots) => curve.WithEnds(roots.Where(t =>
    {
        Complex z = curve.At(t.Real);
        double off = Math.Abs(t.Imaginary), valley = curve.Width(eigen.Items.Select(item => (item.Value - z).Abs()).Append(z.Abs()).Min());
        return !(off > Tolerance.ClearOfCurve * valley
            && Array.Exists(roots, other => (other - Complex.Conjugate(t)).Abs1() < Tolerance.MirrorRoot * off));
    }).Select(t => t.Real));

    /// <summary>Spares most SVDs: the iteration would amplify a singular value that is half its estimate 2¹⁶ times.</summary>
    private bool IsFarAbove(Complex z, double level)
    {
        workspace.ThrowIfCancelled();
        Polynomial p = admissible.Polynomial.View;
        if (p.Order <= 32 || belowRounding || heights.ContainsKey(Key(z)))
        {
            return false;
        }

        double least = Math.Max(2 * level * admissible.WeightAt(z), Tolerance.ResolvedByLu * p.NormAt(z));
        if (estimates.TryGetValue(Key(z), out double estimate))
        {
            return estimate > least;
        }

        using Scratch.Frame frame = workspace.Open();
        var factors = p.FactorAt(z, frame, workspace);
        Span<Complex> right = frame.Take<Complex>(p.Order), left = frame.Take<Complex>(p.Order);
        SplitMix.FillStart(right, 0);
        for (int round = 0; round < 8; round++)
        {
            if (!((estimate = factors.InverseIteration(right, left)) > least))
            {
                return false;
            }
        }

        estimates[Key(z)] = estimate;
        return true;
    }

    private Complex Key(Complex z) => isMirrored ? new(z.Real, Math.Abs(z.Imaginary)) : z;

    private readonly record struct Stretch(double From, double Middle, double To)
    {
        public bool Overlaps(Stretch other) => From <= other.To && other.From <= To;
    }
}
