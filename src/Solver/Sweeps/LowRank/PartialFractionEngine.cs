namespace LapackPseudo.Solver;

/// <summary>
/// For perturbations of low rank, with no further eigensolve: the roots are those of the secular function of a <see cref="Transfer"/>.
/// At a root, (I + GK)u = 0 for some u. Then v = R(z)Ku is the eigenvector, and its residual bounds the backward error.
/// </summary>
internal sealed class PartialFractionEngine : TrackingEngine
{
    private readonly LowRankForm form;
    private readonly bool normwise;
    private readonly Complex[] nodes;

    /// <summary>The residual of triplet k, not scaled.</summary>
    private readonly double[] errors;

    /// <summary>The transfer function that all samples of a curve share.</summary>
    private readonly Complex[]? shared;

    /// <summary>On a curve, a root that stays this near its own node has a small residual.</summary>
    private readonly double[] safeRadii;

    private PartialFractionEngine(Family family, LowRankForm form, bool normwise, Workspace workspace)
        : base(family)
    {
        (this.form, this.normwise, Eigenvalue[] items) = (form, normwise, family.Eigen.Items);
        nodes = Array.ConvertAll(items, item => item.Value);
        errors = Array.ConvertAll(items, item =>
            Math.Max(item.BackwardError(family.Unperturbed), Vectors.Epsilon / 2) * Unscaled(family.Unperturbed.Norms, item.Value.Abs()));
        safeRadii = Array.ConvertAll(items, _ => -1.0);
        if (family.IsCurve || form.HasFixedFactors)
        {
            var transfer = new Transfer(form, family.Unperturbed, shared = new Complex[Transfer.Length(form, family.Unperturbed)]);
            transfer.Fill(family, 0, nodes, normwise, workspace);
            FindSafeRadii(transfer, workspace);
        }
    }

    public override string Name => "partial-fractions";

    /// <summary>Null unless the eigenvectors are a basis, and good enough to pass a trial.</summary>
    public static Engine? Plan(Family family, LowRankForm form, Workspace workspace)
    {
        return family.Eigen.AreAllSimple ? (family.ForwardDemands is null ? null : Try(normwise: false)) ?? Try(normwise: true) : null;

        Engine? Try(bool normwise) =>
            new PartialFractionEngine(family, form, normwise, workspace) is var engine && engine.PassesTrial(workspace) ? engine : null;
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        double position = Family.PositionOf(sample);
        var transfer = new Transfer(form, Family.Unperturbed, shared ?? frame.Take<Complex>(Transfer.Length(form, Family.Unperturbed)));
        if (shared is null)
        {
            transfer.Fill(Family, position, nodes, normwise, workspace);
        }

        MatrixView core = frame.Matrix(form.Terms, form.Rank);
        Span<Complex> residues = frame.Take<Complex>(nodes.Length + 1);
        Span<double> squaredErrors = frame.Take<double>(nodes.Length + 1);
        form.Core(position, core, workspace);
        transfer.Residues(core, residues, squaredErrors, workspace);
        var f = new SecularFunction(nodes, residues, residues[^1]);
        if (!warm)
        {
            f.Guess(roots);
        }

        if (!Vectors.IsFinite(residues) || !Aberth.Converge(f, roots, Scale, MaxPasses, Vectors.Epsilon, workspace))
        {
            return false;
        }

        // A residue of rank one is a plain product, whose rounding the residual covers.
        Span<bool> doubtful = frame.Zeros<bool>(roots.Length);
        MarkLargeResiduals(transfer, roots, doubtful, workspace);
        if (form.Rank > 1)
        {
            f.MarkSensitive(roots, squaredErrors, Scale, doubtful, workspace);
        }

        return Measure(position, roots, doubtful, checks, workspace);
    }

    private static double Unscaled(ReadOnlySpan<double> coefficients, double modulus)
    {
        double sum = 0;
        for (int j = coefficients.Length - 1; j >= 0; j--)
        {
            sum = (sum * modulus) + coefficients[j];
        }

        return sum;
    }

    private void FindSafeRadii(Transfer transfer, Workspace workspace)
    {
        var around = new Neighbours[nodes.Length];
        Neighbours.Find(nodes, transfer.SquaredSizes, errors, nodes, around, workspace);
        for (int k = 0; k < nodes.Length; k++)
        {
            // Within this radius no distance to another node, and no power of |z|, changes by more than a factor 3/2.
            double radius = Math.Min(around[k].Gap, (nodes[k].Abs() + Scale) / Family.Unperturbed.Degree) / 3;
            (double own, double rest) = Bound(transfer, nodes[k], around[k]);
            double needed = rest / ((Tolerance.PartialFractionBound / 2) - own);
            safeRadii[k] = needed is >= 0 and <= 1 ? radius
                : needed > 1 ? Math.Min(radius, LeastSize(transfer, k) / (needed + (3 * around[k].Others)))
                : -1;
        }
    }

    private void MarkLargeResiduals(Transfer transfer, ReadOnlySpan<Complex> roots, Span<bool> doubtful, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> far = frame.Take<Complex>(roots.Length);
        Span<int> places = frame.Take<int>(roots.Length);
        int count = 0;
        for (int k = 0; k < roots.Length; k++)
        {
            if (!((roots[k] - nodes[k]).Abs1() < safeRadii[k]))
            {
                (far[count], places[count++]) = (roots[k], k);
            }
        }

        Span<Neighbours> around = frame.Take<Neighbours>(count);
        Neighbours.Find(nodes, transfer.SquaredSizes, errors, far[..count], around, workspace);
        for (int i = 0; i < count; i++)
        {
            // Vᴴv = −u, and v is also at least its own term less the others.
            (double own, double rest) = Bound(transfer, far[i], around[i]);
            double term = LeastSize(transfer, around[i].Own) / Math.Max((far[i] - nodes[around[i].Own]).Abs(), SafeRange.LeastDivisor);
            doubtful[places[i]] = !(own + (rest / Math.Max(1, term - (2 * around[i].Others))) <= Tolerance.PartialFractionBound);
        }
    }

    /// <summary>The least that |g_kᵀKu| / ‖u‖ can be.</summary>
    private double LeastSize(Transfer transfer, int k) => form.Terms == 1 ? Math.Sqrt(transfer.SquaredSizes[k]) : 0;

    /// <summary>
    /// The backward error is at most Own + Further ‖u‖/‖v‖. Each term of v adds its size times its residual. The one that may be huge,
    /// of the nearest node, is at most ‖v‖ plus the others. Independent errors are added in squares.
    /// </summary>
    private (double Own, double Further) Bound(Transfer transfer, Complex z, Neighbours around)
    {
        double r = z.Abs(), norm = Unscaled(Family.Unperturbed.Norms, r) is var sum && double.IsFinite(sum) ? sum : double.NaN;
        double rounding = Vectors.Epsilon * Family.Epsilon * Unscaled(Family.Weights, r) * (1 + around.Others);
        double rest = (errors[around.Own] * around.Others) + around.Weighted + Unscaled(transfer.Defects, r) + rounding;
        return (errors[around.Own] / norm, rest / norm);
    }
}
