namespace LapackPseudo.Solver;

/// <summary>The paper's baseline: a fresh random rank-one matrix for each coefficient and sample, projected and normalised.</summary>
internal sealed class RandomPerturbation : ProjectedFamily
{
    private readonly long seed;

    public RandomPerturbation(Decomposition eigen, Admissible admissible, double epsilon, int samples, long seed)
        : base(eigen, admissible, epsilon, samples)
    {
        this.seed = seed;
        using var workspace = new Workspace(new ManagedLapack());
        ForwardDemands = ForwardAccuracy.Needed(
            eigen, k => epsilon * ConditionNumber.Structured(admissible, eigen, k, workspace) / eigen.Polynomial.Order, own: null);
    }

    /// <summary>The unit vectors of the next matrix y xᴴ.</summary>
    public static void Draw(ref SplitMix random, Span<Complex> y, Span<Complex> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = random.NextGaussian();
            y[i] = random.NextGaussian();
        }

        Vectors.Normalize(x);
        Vectors.Normalize(y);
    }

    public override LowRankForm? LowRank() =>
        Compression.Of(Admissible) is { } compression ? new Compressed(this, compression, compression.Powers.Sum(compression.Rank)) : null;

    public override void AddPerturbation(double position, Polynomial q, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> x = frame.Take<Complex>(q.Order), y = frame.Take<Complex>(q.Order);
        var random = new SplitMix(seed, (long)position);
        for (int j = 0; j <= q.Degree; j++)
        {
            Draw(ref random, y, x);
            Perturb(q, j, Complex.One, y, x, workspace);
        }
    }

    /// <summary>Y(z) and V hold the singular vectors of each Δ_j in turn, and the core is the identity.</summary>
    private sealed class Compressed(RandomPerturbation family, Compression compression, int rank)
        : LowRankForm(rank, rank, Math.Sqrt(compression.Powers.Length))
    {
        public override void Factors(double position, MatrixView left, MatrixView weights, MatrixView right, Workspace workspace)
        {
            const int order = Compression.Order;
            using Scratch.Frame frame = workspace.Open();
            Span<Complex> x = frame.Take<Complex>(left.Rows), y = frame.Take<Complex>(left.Rows);
            Span<double> values = frame.Take<double>(order);
            MatrixView basis = frame.Matrix(left.Rows, order), coordinates = frame.Matrix(order, 2);
            MatrixView small = frame.Matrix(order, order), u = frame.Matrix(order, order), vh = frame.Matrix(order, order);
            var random = new SplitMix(family.seed, (long)position);
            weights.Clear();
            for (int j = 0, first = 0; j < weights.Rows; j++)
            {
                Draw(ref random, y, x);
                if (family.Weights[j] == 0)
                {
                    continue;
                }

                Compression.Span(y, x, basis, coordinates);
                compression.Project(j, Complex.One, coordinates, family.Vanishing(j), small, workspace);
                int count = workspace.Lapack.Svd(small, values, u, vh, workspace.Scratch)
                    ? compression.Rank(j)
                    : throw Failures.NoConvergence("A singular value of a perturbation");
                workspace.Lapack.Multiply(Op.None, basis, Op.None, u.ColumnRange(0, count), left.ColumnRange(first, count));
                workspace.Lapack.Multiply(Op.None, basis, Op.Adjoint, vh.Block(0, 0, count, order), right.ColumnRange(first, count));
                for (int k = 0; k < count; k++)
                {
                    weights[j, first++] = family.Epsilon * family.Weights[j] * values[k];
                }
            }
        }

        public override void Core(double position, MatrixView core, Workspace workspace) => core.SetIdentity();
    }
}
