namespace LapackPseudo.Solver;

/// <summary>
/// Interpolates the determinant in θ through K eigensolves at equally spaced angles. Under a complex-linear structure it is a
/// polynomial in e^{iθ} of degree rank W, so K = rank + 1 is exact; at full rank, and under a real-linear structure, whose
/// determinant has negative frequencies too, the error falls fast with K.
/// </summary>
internal sealed class AnchorEngine : TrackingEngine
{
    /// <summary>The first anchor keeps clear of θ = 0 and π, where the roots of a real problem collide.</summary>
    private const double FirstAngle = 0.31;

    /// <summary>An error in the anchors shows first in the roots that move fastest; so many of them are measured.</summary>
    private const int Fastest = 6;

    private readonly AnchorExpansion[] expansions;
    private readonly Complex[] common;

    public AnchorEngine(Family family, Anchor[] solved, Workers workers)
        : base(family)
    {
        Anchor[] anchors = [.. solved];
        common = Anchor.RemoveCommonRoots(anchors);
        expansions = new AnchorExpansion[anchors.Length];
        workers.For(anchors.Length, (a, workspace) => expansions[a] = new(anchors, a, workspace));
    }

    public override string Name => "anchors";

    protected override int Moving => expansions[0].Nodes.Length;

    protected override ReadOnlySpan<Complex> Fixed => common;

    private int Count => expansions.Length;

    private bool IsExact => Count > Family.DegreeInAngle;

    private int LowestFrequency => Family.DegreeInAngle is null ? 1 - (Count / 2) : 0;

    public static double Angle(int anchor, int count) => FirstAngle + (2 * Math.PI * anchor / count);

    /// <summary>
    /// Whether there are enough anchors. Midway between two of them, where the interpolant is worst, each root that
    /// the missing frequencies could spoil is measured by LU, with the fastest roots and a few others,
    /// or with all under a large perturbation.
    /// </summary>
    public bool IsAccurateAfter(int anchor, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        double theta = Angle(anchor, Count) + (Math.PI / Count);
        Span<Complex> roots = frame.Take<Complex>(Moving);
        if (!Solve(theta, false, roots, CheckBudget / 4, workspace)
            || (!IsExact && !IsAccurateForward(theta, roots, workspace)))
        {
            return false;
        }

        // The terms in θ and in z give how fast each root moves.
        SplitArray points = SplitArray.Of(roots, frame), inTheta = new(Moving, frame), inZ = new(Moving, frame);
        Combination(theta, Weights(theta, LowestFrequency, Count, true, frame), frame).Values(points, Moving, inTheta);
        Combination(theta, Weights(theta, LowestFrequency, Count, false, frame), frame).Slopes(points, Moving, inZ);
        Span<double> doubts = IsExact ? frame.Zeros<double>(Moving) : MissingTerms(theta, points, frame), speeds = frame.Take<double>(Moving);
        for (int k = 0; k < Moving; k++)
        {
            doubts[k] *= IsExact ? 0 : ErrorPerUnit(roots[k], inZ[k], inTheta[k]);
            speeds[k] = (inTheta[k] / inZ[k]).Abs() / (roots[k].Abs() + Scale);
        }

        if (AreMoreAnchorsCheaper(doubts))
        {
            return false;
        }

        Span<double> sorted = frame.Take<double>(Moving);
        speeds.CopyTo(sorted);
        sorted.Sort();
        int checks = 0;
        for (int k = 0; k < Moving; k++)
        {
            // Negated, so that the worst is measured first and a bad K fails at once.
            bool measured = !(doubts[k] <= Tolerance.TrackedRoot) || !(speeds[k] < sorted[Math.Max(0, Moving - Fastest)])
                || Family.RelativeSize(roots[k]) > Tolerance.LargePerturbation || k % (1 + (Moving / 4)) == 0;
            (doubts[k], checks) = measured ? (-doubts[k], checks + 1) : (1, checks);
        }

        doubts.Sort(roots);
        return Measure(theta, roots[..checks], Tolerance.InterpolatedRoot, workspace);
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace) =>
        Solve(Family.PositionOf(sample), warm, roots, checks, workspace);

    private bool Solve(double theta, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        AnchorExpansion expansion = Nearest(theta);
        Span<Complex> weights = Weights(theta, LowestFrequency, Count, false, frame), residues = frame.Take<Complex>(Moving);
        var f = new SecularFunction(expansion.Nodes, residues, expansion.Combine(weights, residues));
        if (!warm)
        {
            f.Guess(roots);
        }

        if (!Aberth.Converge(f, roots, Scale, MaxPasses, Vectors.Epsilon, workspace))
        {
            return false;
        }

        // Relative errors δ in the anchors' roots change residue k by δ |node_k| size_k.
        Span<double> squares = frame.Zeros<double>(Moving + 1);
        expansion.SquaredSizes(weights, squares[..Moving]);
        for (int k = 0; k < Moving; k++)
        {
            squares[k] *= expansion.Nodes[k].AbsSquared() + (Scale * Scale);
        }

        Span<bool> doubtful = frame.Zeros<bool>(Moving);
        f.MarkSensitive(roots, squares, Scale, doubtful, workspace);
        return Measure(theta, roots, doubtful, Math.Max(checks, 2), workspace);
    }

    /// <summary>
    /// How much the interpolant may miss at each point: as much as its two highest terms. The power series of a determinant falls ever
    /// faster, so it is taken to go on at half its mean rate. Its last terms may be no more than the forward errors of the anchors.
    /// </summary>
    private Span<double> MissingTerms(double theta, SplitArray points, Scratch.Frame frame)
    {
        bool isPowerSeries = LowestFrequency == 0;
        int top = LowestFrequency + Count - 1;
        SplitArray first = Term(1, theta, points, frame), last = Term(top, theta, points, frame);
        SplitArray second = Term(isPowerSeries ? top - 1 : LowestFrequency, theta, points, frame);
        Span<double> missing = frame.Take<double>(Moving);
        for (int k = 0; k < Moving; k++)
        {
            double highest = last[k].Abs() + second[k].Abs(), fall = 2 * Math.Pow(highest / first[k].Abs(), 1.0 / (Count - 3));
            missing[k] = highest * (isPowerSeries && fall < 1 ? fall * fall : 1);
        }

        return missing;
    }

    /// <summary>Four anchors that only just suffice leave most roots in doubt. With more, doubts may be rounding, and would stay.</summary>
    private bool AreMoreAnchorsCheaper(ReadOnlySpan<double> doubts)
    {
        int doubtful = 0;
        foreach (double doubt in doubts)
        {
            doubtful += doubt > Tolerance.TrackedRoot ? 1 : 0;
        }

        return Count == 4 && Family.Samples >= 4 * Count && doubtful > CheckBudget;
    }

    /// <summary>One Fourier term at each point.</summary>
    private SplitArray Term(int frequency, double theta, SplitArray points, Scratch.Frame frame)
    {
        var values = new SplitArray(Moving, frame);
        Combination(theta, Weights(theta, frequency, 1, false, frame), frame).Values(points, Moving, values);
        return values;
    }

    /// <summary>
    /// A bound on the backward error for each unit by which the secular function is off. That moves a root by δz, which costs
    /// at most m|δz/z|, and equals a change of angle δθ, which costs |δθ| times the relative size of the perturbation.
    /// </summary>
    private double ErrorPerUnit(Complex root, Complex slopeInZ, Complex slopeInTheta) =>
        Math.Min(Family.Unperturbed.Degree / (slopeInZ * root).Abs(), Family.RelativeSize(root) / slopeInTheta.Abs());

    private SecularFunction Combination(double theta, ReadOnlySpan<Complex> weights, Scratch.Frame frame)
    {
        Span<Complex> residues = frame.Take<Complex>(Moving);
        return new(Nearest(theta).Nodes, residues, Nearest(theta).Combine(weights, residues));
    }

    private AnchorExpansion Nearest(double theta) =>
        expansions[(int)Math.Round((((theta - FirstAngle) / (2 * Math.PI)) + 1) * Count) % Count];

    /// <summary>The weight of each anchor in some consecutive Fourier terms at θ, or in their derivative.</summary>
    private Span<Complex> Weights(double theta, int lowest, int terms, bool derivative, Scratch.Frame frame)
    {
        Span<Complex> weights = frame.Zeros<Complex>(Count);
        for (int b = 0; b < Count; b++)
        {
            double offset = theta - Angle(b, Count);
            Complex phase = Complex.FromPolarCoordinates(1, offset), term = Complex.FromPolarCoordinates(1.0 / Count, lowest * offset);
            for (int frequency = lowest; frequency < lowest + terms; frequency++, term *= phase)
            {
                weights[b] += derivative ? frequency * term : term;
            }
        }

        return weights;
    }
}
