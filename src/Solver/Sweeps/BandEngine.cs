namespace LapackPseudo.Solver;

/// <summary>
/// Tracks roots on the determinant itself, at O(n b²) a root. It suits banded problems and small ones, under any perturbation.
/// The evaluation is backward stable, so convergence is its own check.
/// </summary>
internal sealed class BandEngine : TrackingEngine
{
    private readonly Complex[] start;

    public BandEngine(Family family)
        : base(family)
    {
        // An infinite eigenvalue comes in from far away once A_m is perturbed.
        start = new Complex[Moving];
        double far = 1;
        for (int k = 0; k < start.Length; k++)
        {
            start[k] = k < family.Eigen.Count ? family.Eigen.Items[k].Value : Complex.FromPolarCoordinates(10 * far, 2.4 * k);
            far = k < family.Eigen.Count ? Math.Max(far, start[k].Abs()) : far;
        }

        Aberth.Separate(start, Array.TrueForAll(family.Eigen.Items, item => item.IsSimple) ? 1e-14 : 1e-7);
    }

    public override string Name => "band";

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.Admissible.Take(frame);
        Family.Fill(sample, q, workspace);
        if (!warm)
        {
            start.CopyTo(roots);
        }

        return Aberth.Converge(new BandDeterminant(q), roots, Scale, MaxPasses, Vectors.Epsilon, workspace);
    }
}
