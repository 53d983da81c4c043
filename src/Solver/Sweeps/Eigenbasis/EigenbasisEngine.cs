namespace LapackPseudo.Solver;

/// <summary>
/// For a P with many eigenvalues that working precision cannot place, as in a cluster of nearly defective ones. In its
/// <see cref="Eigenbasis"/> a member is Λ + F, whose eigenvalues are well conditioned while the perturbation is small. They are tracked
/// on its Hessenberg form, and finished by a Rayleigh quotient in which Λ and F are kept apart.
/// </summary>
/// <param name="family">The members.</param>
/// <param name="basis">That of its P.</param>
/// <param name="start">Where the roots of a sample start if there is no sample before it.</param>
internal sealed class EigenbasisEngine(Family family, Eigenbasis basis, Complex[] start) : TrackingEngine(family)
{
    /// <summary>Starts that are of the wrong size for a cluster approach it only linearly, and the slower the larger it is.</summary>
    private const int ClusterPasses = 4 * MaxPasses;

    public override string Name => "eigenbasis";

    /// <summary>Null unless it saves more than it costs, and passes a trial.</summary>
    public static Engine? Plan(Family family, Workspace workspace)
    {
        if (family.Eigen.Count < family.SpectrumLength || ForwardAccuracy.CorrectionCost(family) <= family.SampleCost
            || Eigenbasis.Of(family, workspace) is not { } basis)
        {
            return null;
        }

        // The clusters of any member are of about the size of those of another, and so are a better start than those of P.
        var engine = new EigenbasisEngine(family, basis, Array.ConvertAll(family.Eigen.Items, item => item.Value));
        Complex[] roots = new Complex[family.SpectrumLength];
        engine = engine.Solve((int)(0.3 * family.Samples), warm: false, roots, checks: 0, workspace) ? new(family, basis, roots) : engine;
        return engine.PassesTrial(workspace) ? engine : null;
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (double position, int size) = (Family.PositionOf(sample), roots.Length);
        Polynomial delta = Family.Take(frame), member = Family.Take(frame);
        delta.Entries.Clear();
        Family.AddPerturbation(position, delta, workspace);
        Family.Unperturbed.CopyTo(member);
        member.Add(1, delta);

        MatrixView coupling = frame.Matrix(size, size), right = frame.Matrix(size, size), left = frame.Matrix(size, size);
        Span<double> columnNorms = frame.Take<double>(size);
        return basis.Couple(delta, member, coupling, columnNorms, workspace)
            && Track(coupling, warm, roots, right, left, workspace)
            && Finish(coupling, columnNorms, roots, right, left, workspace)
            && Measure(position, roots, LargeResiduals(member, roots, right, frame, workspace), checks, workspace);
    }

    /// <summary>Σ weights_i |x_i|, at most.</summary>
    private static double Weighted(ReadOnlySpan<double> weights, ReadOnlySpan<Complex> x)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += weights[i] * x[i].Abs1();
        }

        return sum;
    }

    /// <summary>Finds the eigenvalues of Λ + F in working precision, and both sets of vectors.</summary>
    private bool Track(MatrixView coupling, bool warm, Span<Complex> roots, MatrixView right, MatrixView left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView matrix = frame.Copy(coupling);
        for (int k = 0; k < roots.Length; k++)
        {
            matrix[k, k] += Family.Eigen.Items[k].Value;
            roots[k] = warm ? roots[k] : start[k];
        }

        Aberth.Separate(roots, Tolerance.SeparatedRoots);
        double scale = matrix.Norm() / Math.Sqrt(roots.Length);
        var form = new HessenbergForm(matrix, scale, frame, workspace);
        if (!Aberth.Converge(form, roots, Tolerance.LeastEigenvalueShare * scale, ClusterPasses, Vectors.Epsilon, workspace))
        {
            return false;
        }

        form.Eigenvectors(roots, Gaps.Of(roots, folded: false, frame), right, left, workspace);
        return Vectors.IsFinite(roots);
    }

    /// <summary>
    /// Takes each root to the Rayleigh quotient of its vectors. False unless the errors are within the forward demands: that of rounding
    /// in F, and the product of the two residuals over the distance to the other roots.
    /// </summary>
    private bool Finish(
        MatrixView coupling, ReadOnlySpan<double> columnNorms, Span<Complex> roots, MatrixView right, MatrixView left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> overlaps = frame.Take<Complex>(roots.Length);
        double worstCondition = 0;
        for (int k = 0; k < roots.Length; k++)
        {
            Vectors.Normalize(right.Column(k));
            Vectors.Normalize(left.Column(k));
            overlaps[k] = Vectors.Dot(left.Column(k), right.Column(k));
            worstCondition = Math.Max(worstCondition, 1 / overlaps[k].Abs());
        }

        MatrixView ofRight = Residuals(Op.None, coupling, roots, right, frame, workspace);
        MatrixView ofLeft = Residuals(Op.Adjoint, coupling, roots, left, frame, workspace);
        Span<double> gaps = Gaps.Of(roots, folded: false, frame);
        for (int k = 0; k < roots.Length; k++)
        {
            Complex step = Vectors.Dot(left.Column(k), ofRight.Column(k)) / overlaps[k];
            double rounding = Vectors.Epsilon * Weighted(basis.RowNorms, left.Column(k)) * Weighted(columnNorms, right.Column(k));
            double secondOrder = Vectors.Norm(ofRight.Column(k)) * Vectors.Norm(ofLeft.Column(k)) * worstCondition / gaps[k];
            roots[k] += step;
            if (!(step.Abs() <= Tolerance.ShareOfGap * gaps[k]
                && ForwardAccuracy.Allows(Family, roots[k], (rounding + secondOrder) / overlaps[k].Abs())))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>op(Λ − z + F) times the vector of each root z, in the frame.</summary>
    private MatrixView Residuals(
        Op op, MatrixView coupling, ReadOnlySpan<Complex> roots, MatrixView vectors, Scratch.Frame frame, Workspace workspace)
    {
        MatrixView residuals = frame.Matrix(roots.Length, roots.Length);
        Span<Complex> distances = frame.Take<Complex>(roots.Length);
        Products.Multiply(op, coupling, vectors, residuals, workspace);
        for (int k = 0; k < roots.Length; k++)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                Complex distance = Family.Eigen.Items[i].Value - roots[k];
                distances[i] = op == Op.None ? distance : Complex.Conjugate(distance);
            }

            Vectors.AddProducts(distances, vectors.Column(k), residuals.Column(k));
        }

        return residuals;
    }

    /// <summary>Marks the roots whose vectors, taken back to the member, do not show a small backward error.</summary>
    private Span<bool> LargeResiduals(
        Polynomial member, ReadOnlySpan<Complex> roots, MatrixView right, Scratch.Frame frame, Workspace workspace)
    {
        var pairs = new Triplets(frame.Zeros<Eigenvalue>(roots.Length), frame.Matrix(member.Order, roots.Length), default);
        Products.Multiply(Op.None, Family.Eigen.Triplets.Right, right, pairs.Right, workspace);
        for (int k = 0; k < roots.Length; k++)
        {
            pairs[k].Value = roots[k];
            Vectors.Normalize(pairs.Right.Column(k));
        }

        new Residuals<Polynomial>(member, frame, workspace, rough: true).Measure(pairs, workspace);
        Span<bool> doubtful = frame.Take<bool>(roots.Length);
        for (int k = 0; k < roots.Length; k++)
        {
            doubtful[k] = !(pairs[k].BackwardError(member) <= Tolerance.TrackedRoot);
        }

        return doubtful;
    }
}
