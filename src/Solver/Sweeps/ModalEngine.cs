namespace LapackPseudo.Solver;

/// <summary>
/// Perturbations of any rank that move no eigenvalue far beside its gap. Each root starts as a triplet (λ, x, y) of P, and all are
/// corrected at once by matrix products: x by <see cref="ModalResiduals"/>, and z from 0 = yᴴQ(z)x = yᴴΔ(λ)x + yᴴ(Q(z) − Q(λ))x.
/// That gives the movement z − λ itself, so it has its digits in any units.
/// </summary>
internal sealed class ModalEngine : TrackingEngine
{
    /// <summary>A trial must converge well within the steps of a sample, so that few samples are left to QZ.</summary>
    private const int MostSteps = 48, MostTrialSteps = 12, Trials = 3;

    /// <summary>The scaled yᴴP(λ)x, which is not quite zero since λ has only ten digits. It counts under forward demands.</summary>
    private readonly Complex[] defects;

    private ModalEngine(Family family, Workspace workspace)
        : base(family)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = family.Unperturbed;
        MatrixView residual = frame.Matrix(p.Order, 1);
        defects = new Complex[family.Eigen.Count];
        for (int k = 0; k < defects.Length && family.ForwardDemands is not null; k++)
        {
            workspace.ThrowIfCancelled();
            Complex lambda = family.Eigen.Items[k].Value;
            p.MultiplyExtended(lambda, family.Eigen.Triplets.Right.ColumnRange(k, 1), residual, workspace);
            defects[k] = Vectors.Dot(family.Eigen.Left(k).Span, residual.Data) / Powers.ScaleFactor(lambda, p.Degree);
        }
    }

    public override string Name => "modal";

    /// <summary>Null if it does not apply, fails its trials, or costs more than so much for a sample.</summary>
    public static ModalEngine? Plan(Family family, double cost, Workspace workspace)
    {
        double columns = cost / Costs.ModalStep(family);
        if (!family.Eigen.AreAllSimple || columns < 2 * family.SpectrumLength)
        {
            return null;
        }

        using Scratch.Frame frame = workspace.Open();
        var engine = new ModalEngine(family, workspace);
        Span<Complex> roots = frame.Take<Complex>(engine.Moving);
        for (int trial = 0; trial < Trials; trial++)
        {
            double position = family.PositionOf((int)((long)trial * family.Samples / Trials));
            if (!engine.Solve(position, MostTrialSteps, columns, roots, workspace)
                || (trial == Trials - 1 && !engine.IsAccurateForward(position, roots, workspace)))
            {
                return null;
            }
        }

        return engine;
    }

    /// <summary>Finds the roots of a sample, and certifies them.</summary>
    public bool Solve(int sample, Span<Complex> roots, Workspace workspace) =>
        Solve(Family.PositionOf(sample), MostSteps, double.PositiveInfinity, roots, workspace);

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace) => Solve(sample, roots, workspace);

    /// <summary>Whether the last steps are far smaller than the distances between the roots, which shows that none was found twice.</summary>
    private static bool AreApart(ReadOnlySpan<Complex> roots, ReadOnlySpan<double> lastSteps, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> gaps = Gaps.Of(roots, folded: false, frame);
        for (int k = 0; k < roots.Length; k++)
        {
            if (!(lastSteps[k] + (Vectors.Epsilon * roots[k].Abs1()) < Tolerance.ModalStepBesideGap * gaps[k]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives up after so many steps, or after it has corrected so many vectors in all.</summary>
    private bool Solve(double position, int steps, double columns, Span<Complex> roots, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.Take(frame);
        MatrixView vectors = frame.Copy(Family.Eigen.Triplets.Right), loads = frame.Matrix(q.Order, Moving);
        Span<ModalRoot> open = frame.Take<ModalRoot>(Moving);
        Span<double> lastSteps = frame.Take<double>(Moving), unrest = frame.Take<double>(Moving);
        unrest.Fill(Family.ForwardDemands is null ? 0 : double.PositiveInfinity);
        for (int k = 0; k < Moving; k++)
        {
            open[k] = new(k, Family.Eigen.Items[k].Value, k);
            roots[k] = open[k].Value;
        }

        // The loads are the scaled Δ(λ)ᴴy.
        q.Entries.Clear();
        q.Norms.Clear();
        Family.AddPerturbation(position, q, workspace);
        q.MultiplyEach(Op.Adjoint, roots, Family.Eigen.Triplets.Left, loads, workspace);
        Family.Unperturbed.CopyTo(q);
        Family.AddPerturbation(position, q, workspace);
        for (int step = 0; !open.IsEmpty; step++)
        {
            workspace.ThrowIfCancelled();
            if (step == steps || (columns -= open.Length) < 0)
            {
                return false;
            }

            open = open[..Advance(q, loads, open, vectors.ColumnRange(0, open.Length), roots, lastSteps, unrest, workspace)];
        }

        return AreApart(roots, lastSteps, workspace);
    }

    /// <summary>One step. The roots that have not settled move to the front with their vectors, and their number is returned.</summary>
    private int Advance(
        Polynomial q, MatrixView loads, Span<ModalRoot> open, MatrixView vectors, Span<Complex> roots, Span<double> lastSteps,
        Span<double> unrest, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView terms = frame.Matrix(q.Order, (q.Degree + 1) * open.Length), residuals = frame.Matrix(q.Order, open.Length);
        Span<Complex> powers = frame.Take<Complex>(q.Degree + 1);
        for (int j = 0; j <= q.Degree; j++)
        {
            q.Multiply(Op.None, j, vectors, terms.ColumnRange(j * open.Length, open.Length), workspace);
        }

        int kept = 0;
        for (int c = 0; c < open.Length; c++)
        {
            // The scaled yᴴ(Q(z) − Q(λ))x / (z − λ).
            (int k, Complex lambda, Complex slope, Complex difference) = (open[c].Own, Family.Eigen.Items[open[c].Own].Value, 0, 0);
            Powers.Fill(lambda, powers);
            for (int j = 1; j <= q.Degree; j++)
            {
                difference = (difference * open[c].Value) + powers[j - 1];
                slope += difference * Vectors.Dot(Family.Eigen.Left(k).Span, terms.Column((j * open.Length) + c));
            }

            Complex movement = -(defects[k] + Vectors.Dot(loads.Column(k), vectors.Column(c))) / slope, z = roots[k] = lambda + movement;
            lastSteps[k] = (z - open[c].Value).Abs1();
            Span<Complex> residual = residuals.Column(kept);
            Powers.Fill(z, powers);
            residual.Clear();
            for (int j = 0; j <= q.Degree; j++)
            {
                Vectors.AddScaled(powers[j], terms.Column((j * open.Length) + c), residual);
            }

            double allowed = Tolerance.LastModalStep * Math.Max(Tolerance.UnmovedMode * z.Abs1(), Tolerance.Movement * movement.Abs1());
            if (!(lastSteps[k] <= allowed && unrest[k] * z.Abs1() <= allowed
                && Vectors.Norm(vectors.Column(c)) is < SafeRange.Large and var length
                && Vectors.Norm(residual) <= Tolerance.TrackedRoot * q.NormAt(z) * length))
            {
                vectors.Column(c).CopyTo(vectors.Column(kept));
                open[kept++] = new(k, z, k);
            }
        }

        Correct(open[..kept], residuals.ColumnRange(0, kept), vectors.ColumnRange(0, kept), unrest, workspace);
        return kept;
    }

    /// <summary>
    /// Corrects the vectors. A step in z can vanish long before z is right, as the first does for a skew Δ on a symmetric P, and under
    /// forward demands a small residual does not rule that out. So the vector must come to rest too. Its unrest is its last change times
    /// its whole change, both relative, which is about the relative step in z if nothing cancels.
    /// </summary>
    private void Correct(ReadOnlySpan<ModalRoot> open, MatrixView residuals, MatrixView vectors, Span<double> unrest, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView before = frame.Copy(vectors.ColumnRange(0, Family.ForwardDemands is null ? 0 : open.Length));
        ModalResiduals.Correct(Family.Eigen, null, open, residuals, vectors, workspace);
        Span<Complex> difference = frame.Take<Complex>(vectors.Rows);
        for (int c = 0; c < before.Columns; c++)
        {
            unrest[open[c].Own] = Change(before.Column(c), vectors.Column(c), difference)
                * Change(Family.Eigen.Right(open[c].Own).Span, vectors.Column(c), difference);
        }

        static double Change(ReadOnlySpan<Complex> from, ReadOnlySpan<Complex> to, Span<Complex> difference)
        {
            to.CopyTo(difference);
            Vectors.AddScaled(-1, from, difference);
            return Vectors.Norm(difference) / Vectors.Norm(from);
        }
    }
}
