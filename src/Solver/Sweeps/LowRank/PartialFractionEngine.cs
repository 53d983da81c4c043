namespace LapackPseudo.Solver;

/// <summary>
/// For perturbations of low rank, with no further eigensolve: the roots are those of the secular function of a <see cref="Transfer"/>.
/// At a root, (I + GK)u = 0 for some u. Then v = R(z)Ku is the eigenvector, and its residual bounds the backward error.
/// </summary>
internal sealed class PartialFractionEngine : TrackingEngine
{
    /// <summary>So many roots are measured by LU for no more than it costs to try matrix products first.</summary>
    private const int FewDoubts = 2;

    private readonly LowRankForm form;
    private readonly Decomposition eigen;
    private readonly bool normwise;
    private readonly InfinitePart? infinite;

    /// <summary>The eigenvalues of P, and those with the nodes of the infinite part.</summary>
    private readonly Complex[] nodes, allNodes;

    /// <summary>The residual of triplet k, not scaled.</summary>
    private readonly double[] errors;

    /// <summary>The transfer function that all samples of a curve share.</summary>
    private readonly Complex[]? shared;

    /// <summary>On a curve, a root that stays this near its own node has a small residual.</summary>
    private readonly double[] safeRadii;

    private PartialFractionEngine(
        Family family, LowRankForm form, Decomposition eigen, Specimen? specimen, bool normwise, Workspace workspace)
        : base(family, specimen)
    {
        (this.form, this.eigen, this.normwise, Eigenvalue[] items) = (form, eigen, normwise, eigen.Items);
        nodes = Array.ConvertAll(items, item => item.Value);
        infinite = specimen is null ? null : new(specimen, workspace);
        allNodes = infinite is null ? nodes : [.. nodes, .. infinite.Nodes];
        errors = Array.ConvertAll(items, item =>
            Math.Max(item.BackwardError(family.Unperturbed), Vectors.Epsilon / 2) * Unscaled(family.Unperturbed.Norms, item.Value.Abs()));
        safeRadii = Array.ConvertAll(items, _ => -1.0);
        if (family.IsCurve || form.HasFixedFactors)
        {
            var transfer = new Transfer(form, eigen, infinite, shared = new Complex[Transfer.Length(form, eigen, infinite)]);
            transfer.Fill(family.Unperturbed, 0, nodes, normwise, workspace);
            FindSafeRadii(transfer, workspace);
        }
    }

    public override string Name => "partial-fractions";

    /// <summary>Null unless the finite eigenvalues are simple, and their vectors good enough to pass a trial.</summary>
    public static Engine? Plan(Family family, LowRankForm form, Workspace workspace)
    {
        Specimen? specimen = null;
        if (family.Eigen.Count == 0 || !Array.TrueForAll(family.Eigen.Items, item => item.IsSimple)
            || (!family.Eigen.AreAllSimple && (specimen = Specimen.Of(family, workspace)) is null))
        {
            return null;
        }

        Decomposition eigen = family.ForwardDemands is { } demands ? Sharpened(family, demands.Goal, workspace) : family.Eigen;
        return specimen is not null
            ? Try(specimen) ?? (specimen.WithoutRounding() is { } nearer ? Try(nearer) : null)
            : (family.ForwardDemands is null ? null : Try(null)) ?? Try(null, normwise: true);

        Engine? Try(Specimen? solved, bool normwise = false) =>
            new PartialFractionEngine(family, form, eigen, solved, normwise, workspace) is var engine && engine.PassesTrial(workspace)
                ? engine
                : null;
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        double position = Family.PositionOf(sample);
        var transfer = new Transfer(form, eigen, infinite, shared ?? frame.Take<Complex>(Transfer.Length(form, eigen, infinite)));
        if (shared is null)
        {
            transfer.Fill(Family.Unperturbed, position, nodes, normwise, workspace);
        }

        MatrixView core = frame.Matrix(form.Terms, form.Rank);
        Span<Complex> residues = frame.Take<Complex>(Transfer.Results(eigen, infinite));
        Span<double> squaredErrors = frame.Take<double>(residues.Length);
        form.Core(position, core, workspace);
        transfer.Residues(core, residues, squaredErrors, workspace);
        if (infinite?.Divide(allNodes, residues, squaredErrors) == false)
        {
            return false;
        }

        var f = new SecularFunction(allNodes, residues, residues[allNodes.Length]);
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
        if (form.Rank > 1 || infinite is not null)
        {
            f.MarkSensitive(roots, squaredErrors, Scale, doubtful, workspace);
        }

        // The bound grows with the defect, and seldom clears a freed root.
        int freed = allNodes.Length - nodes.Length;
        if (Family.Unperturbed.IsNarrow && doubtful.Contains(true))
        {
            ClearByBand(form.At(Family.Unperturbed, position, frame, workspace), roots, doubtful, workspace);
        }

        if (doubtful.Count(true) > FewDoubts + freed)
        {
            ModalResiduals.Clear(Family.At(position, frame, workspace), eigen, infinite, roots, doubtful, workspace);
        }

        return Measure(position, roots, doubtful, checks + freed, workspace);
    }

    protected override void SolveAlone(ArcSpectra spectra, int k, Workspace workspace)
    {
        if (Family.SolveByDeterminant(Family.PositionOf(spectra.Arc.First + k), spectra.Room(k), workspace) is { } count)
        {
            spectra.SetLength(k, count);
        }
        else
        {
            base.SolveAlone(spectra, k, workspace);
        }
    }

    /// <summary>A root that hardly moves keeps the error of its eigenvalue, and a sweep may demand less than the first eigensolve did.</summary>
    private static Decomposition Sharpened(Family family, double goal, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Decomposition eigen = family.Eigen with { Items = [.. family.Eigen.Items] };
        var residuals = new Residuals<Polynomial>(family.Unperturbed, frame, workspace, rough: true);
        for (int k = 0; k < eigen.Count; k++)
        {
            if (eigen.Items[k].ErrorBound > goal * eigen.Items[k].Value.Abs())
            {
                RayleighStep.Take(family.Unperturbed, residuals, eigen.Triplets.Slice(k, 1), workspace);
            }
        }

        return eigen;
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

    /// <summary>Measures the doubtful roots with the factors of P, where those of a member would be full.</summary>
    private void ClearByBand(LowRankUpdate update, ReadOnlySpan<Complex> roots, Span<bool> doubtful, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = Family.Unperturbed;
        var balanced = new Balanced(p, frame);
        for (int k = 0; k < roots.Length; k++)
        {
            doubtful[k] = doubtful[k] && !(update.BackwardError(p, ref balanced, roots[k], workspace) <= Tolerance.TrackedRoot);
        }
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
            if (!(k < nodes.Length && (roots[k] - nodes[k]).Abs1() < safeRadii[k]))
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
