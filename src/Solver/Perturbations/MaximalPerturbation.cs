namespace LapackPseudo.Solver;

/// <summary>
/// The perturbations that move one eigenvalue λ farthest, by about −εκe^{iθ}: Δ_j = ω_j G_j/‖G_j‖ with
/// G_j = Proj_j(e^{i(θ − j arg λ)} y xᴴ). These are W and Wˢ of the paper's Algorithms 1 and 2.
/// </summary>
internal sealed class MaximalPerturbation : ProjectedFamily
{
    private readonly int index;
    private readonly Decomposition mode;
    private readonly double condition;

    /// <summary>For eigenvalue <paramref name="index"/>, whose triplet is <paramref name="mode"/>: of a multiple one, its worst direction.</summary>
    public MaximalPerturbation(Decomposition eigen, Admissible admissible, double epsilon, int samples, int index, Decomposition mode)
        : base(eigen, admissible, epsilon, samples)
    {
        (this.index, this.mode) = (index, mode);
        using var workspace = new Workspace(new ManagedLapack());
        condition = ConditionNumber.Structured(admissible, mode, 0, workspace);
        double own = epsilon * condition;
        double structuredShare = own / (epsilon * ConditionNumber.Unstructured(admissible.Weights, mode.Items[0]));
        ForwardDemands = ForwardAccuracy.Needed(eigen, k => k == index ? own : structuredShare * UnstructuredMovement(k), index);
    }

    public override int? Eigenvalue => index;

    public override bool IsCurve => true;

    /// <summary>Under a complex-linear structure Δ = e^{iθ}W, and the degree is the rank of W.</summary>
    public override int? DegreeInAngle => Admissible.IsComplexLinear ? Admissible.Rank : null;

    private Complex Lambda => mode.Items[0].Value;

    private ReadOnlySpan<Complex> Right => mode.Right(0).Span;

    private ReadOnlySpan<Complex> Left => mode.Left(0).Span;

    /// <summary>Where ‖G(θ)‖² swings by a share ρ of its mean, the terms of G/‖G‖ fall by ρ/(1 + √(1 − ρ²)).</summary>
    public override double FourierDecay(Workspace workspace)
    {
        var norms = new ProjectedNorm[Weights.Length];
        Admissible.NormsOfOuter(Left, Right, norms, workspace);
        double swing = 0;
        foreach (ProjectedNorm norm in norms)
        {
            swing = norm.Mean > 0 ? Math.Clamp(norm.Swing.Abs() / norm.Mean, swing, 1) : swing;
        }

        return swing / (1 + Math.Sqrt(1 - (swing * swing)));
    }

    public override LowRankForm? LowRank()
    {
        if (Admissible.IsUnstructured)
        {
            Complex[] coefficients = [.. Admissible.Weights.Select((weight, j) => Epsilon * weight * Phase(0, j))];
            return new RankOneForm(mode.Left(0), mode.Right(0), coefficients);
        }

        if (Compression.Of(Admissible) is not { } compression)
        {
            return null;
        }

        StoredMatrix basis = new(Left.Length, Compression.Order), coordinates = new(Compression.Order, 2);
        return new Compressed(this, compression, basis, coordinates, Compression.Span(Left, Right, basis, coordinates));
    }

    public override void AddPerturbation(double position, Polynomial q, Workspace workspace)
    {
        for (int j = 0; j <= q.Degree; j++)
        {
            Perturb(q, j, Phase(position, j), Left, Right, workspace);
        }
    }

    protected override double Vanishing(int power) => ConditionNumber.Vanishing(mode, 0, condition, Weights[power], power);

    /// <summary>e^{i(θ − j arg λ)}.</summary>
    private Complex Phase(double theta, int power) =>
        Complex.FromPolarCoordinates(1, theta) * Powers.Raise(Complex.Conjugate(Lambda.Phase()), power);

    /// <summary>How far y xᴴ can move another eigenvalue, to first order.</summary>
    private double UnstructuredMovement(int k) => Epsilon * ConditionNumber.Unstructured(Admissible.Weights, Eigen.Items[k])
        * (Vectors.Dot(Eigen.Left(k).Span, Left) * Vectors.Dot(Right, Eigen.Right(k).Span)).Abs();

    /// <summary>V is the basis, Y(z) has it once for each power, and the core is the small projections, one below the other.</summary>
    private sealed class Compressed(
        MaximalPerturbation family, Compression compression, StoredMatrix basis, StoredMatrix coordinates, int rank)
        : LowRankForm(compression.Powers.Length * rank, rank, Math.Sqrt(compression.Powers.Length))
    {
        public override void Factors(double position, MatrixView left, MatrixView weights, MatrixView right, Workspace workspace)
        {
            basis.View.ColumnRange(0, Rank).CopyTo(right);
            weights.Clear();
            for (int c = 0; c < Terms; c++)
            {
                int j = compression.Powers[c / Rank];
                basis.Column(c % Rank).CopyTo(left.Column(c));
                weights[j, c] = family.Epsilon * family.Weights[j];
            }
        }

        public override void Core(double position, MatrixView core, Workspace workspace)
        {
            using Scratch.Frame frame = workspace.Open();
            MatrixView small = frame.Matrix(Compression.Order, Compression.Order);
            for (int k = 0; k < compression.Powers.Length; k++)
            {
                int j = compression.Powers[k];
                compression.Project(j, family.Phase(position, j), coordinates, family.Vanishing(j), small, workspace);
                small.Block(0, 0, Rank, Rank).CopyTo(core.Block(k * Rank, 0, Rank, Rank));
            }
        }
    }
}
