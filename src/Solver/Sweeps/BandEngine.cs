namespace LapackPseudo.Solver;

/// <summary>
/// Tracks roots on the determinant itself, at O(n b²) a root. It suits banded problems and small ones, under any perturbation.
/// The evaluation is backward stable, so convergence is its own check.
/// </summary>
internal sealed class BandEngine : TrackingEngine
{
    private readonly Complex[] start;

    /// <summary>A modulus amid the eigenvalues, and one beyond all that the rounding of the entries moves by more than the demands.</summary>
    private readonly double middle, illConditionedBelow;

    /// <summary>
    /// Beside a zero eigenvalue, z is lost in the rounding of A_0, and every point is a root. So no start lies within this radius, and
    /// at most one root may end there.
    /// </summary>
    private readonly double nearlyZero;

    /// <summary>For <see cref="SinglePass"/>; null where that would not pay, or the eigenvalues are not all simple.</summary>
    private readonly double[]? noise;

    public BandEngine(Family family, Specimen? specimen = null)
        : base(family, specimen)
    {
        // An infinite eigenvalue comes in from far away once A_m is perturbed.
        start = new Complex[Moving];
        double far = 1;
        nearlyZero = Array.Exists(family.Eigen.Items, item => item.Value == Complex.Zero) ? Tolerance.NearlyZeroRoot * family.Eigen.LeastModulus : 0;
        for (int k = 0; k < start.Length; k++)
        {
            start[k] = k >= family.Eigen.Count ? Complex.FromPolarCoordinates(10 * far, 2.4 * k)
                : family.Eigen.Items[k] is { IsSimple: false, Value: { Real: 0, Imaginary: 0 } }
                ? Complex.FromPolarCoordinates(100 * nearlyZero, (2.4 * k) + 0.7)
                : family.Eigen.Items[k].Value;
            far = k < family.Eigen.Count ? Math.Max(far, start[k].Abs()) : far;
        }

        middle = Math.Max(start[family.Eigen.Count / 2].Abs(), family.Eigen.LeastModulus);
        foreach (Eigenvalue item in family.Eigen.Items)
        {
            bool illConditioned = 4 * Vectors.Epsilon * item.EntrywiseShift > family.ForwardDemands?.Goal * item.Value.Abs();
            illConditionedBelow = illConditioned ? 1.5 * item.Value.Abs() : illConditionedBelow;
        }

        Polynomial p = family.Unperturbed;
        if (family.Eigen.AreAllSimple && Costs.BandPass(family.Band, p.Degree) > 8 * Costs.SecularPass(p.Size))
        {
            noise = Array.ConvertAll(family.Eigen.Items, item => Vectors.Epsilon * family.Unperturbed.NormAt(item.Value) / item.Slope.Real);
        }

        Aberth.Separate(
            start, Array.TrueForAll(family.Eigen.Items, item => item.IsSimple) ? Tolerance.SeparatedRoots : Tolerance.SeparatedMultiple);
    }

    public override string Name => "band";

    /// <summary>About how many roots of a sample take Newton's method.</summary>
    public int Corrected => start.Count(root => root.Abs() < illConditionedBelow);

    /// <summary>Finds the roots of a member, from those given if <paramref name="warm"/>.</summary>
    public bool Solve(Polynomial q, bool warm, Span<Complex> roots, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        if (!warm)
        {
            start.CopyTo(roots);
        }

        if (Family.ForwardDemands is not { } demands)
        {
            var f = new BandDeterminant(q);
            return ((!warm && noise is not null && SinglePass.Solve(f, roots, Scale, noise, workspace))
                || Aberth.Converge(f, roots, Scale, MaxPasses, Vectors.Epsilon, workspace)) && AreApartAtZero(roots);
        }

        // In balanced units the pivots are well chosen, and the errors of the elimination are those of rounding the entries.
        var balanced = new Balanced(q, frame);
        balanced.Cover(middle, workspace);
        double unit = Math.ScaleB(1, balanced.Scale);
        Vectors.Scale(1 / unit, roots, roots);
        bool converged = Aberth.Converge(
            new BandDeterminant(balanced.Polynomial), roots, Scale / unit, MaxPasses, Vectors.Epsilon, workspace);
        Vectors.Scale(unit, roots, roots);
        return converged && AreApartAtZero(roots) && Correct(ref balanced, demands, roots, workspace);
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        return Solve(Family.At(Family.PositionOf(sample), frame, workspace), warm, roots, workspace);
    }

    private bool AreApartAtZero(ReadOnlySpan<Complex> roots)
    {
        int count = 0;
        foreach (Complex root in roots)
        {
            count += root.Abs1() < nearlyZero ? 1 : 0;
        }

        return count <= 1;
    }

    /// <summary>Newton's method in extended precision, for the roots that even those errors move too far.</summary>
    private bool Correct(ref Balanced balanced, Demands demands, Span<Complex> roots, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var refined = Triplets.Take(frame, Family.Unperturbed.Order, 1);
        for (int k = 0; k < roots.Length; k++)
        {
            if (roots[k].Abs() > illConditionedBelow && demands.AreMetBy(roots[k], errorBound: 0))
            {
                continue;
            }

            double gap = roots[k].Abs();
            for (int i = 0; i < roots.Length; i++)
            {
                gap = i == k ? gap : Math.Min(gap, (roots[i] - roots[k]).Abs());
            }

            if (!new Newton(roots[k], gap / 3, OnRealAxis: false, Precision.Working).Refine(ref balanced, refined, workspace))
            {
                return false;
            }

            roots[k] = refined[0].Value;
        }

        return true;
    }
}
