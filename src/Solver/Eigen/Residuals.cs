namespace LapackPseudo.Solver;

/// <summary>The scaled P(λ)x and P(λ)ᴴy of some triplets, as columns.</summary>
internal readonly ref struct ResidualVectors(MatrixView right, MatrixView left)
{
    public MatrixView Right { get; } = right;

    public MatrixView Left { get; } = left;

    public static ResidualVectors Take(Scratch.Frame frame, int order, int count) =>
        new(frame.Matrix(order, count), frame.Matrix(order, count));

    public ResidualVectors Slice(int first, int count) => new(Right.ColumnRange(first, count), Left.ColumnRange(first, count));
}

/// <summary>
/// Measures eigentriplets against one polynomial.
/// F. Tisseur, Backward error and condition of polynomial eigenvalue problems, Linear Algebra Appl. 309 (2000).
/// </summary>
internal readonly ref struct Residuals<T>
    where T : IPolynomialOperator, allows ref struct
{
    /// <summary>Vectors taken at once: enough for matrix products to run at full speed, few enough to stay in cache.</summary>
    private const int Batch = 64;

    private readonly T p;

    /// <summary>Lower bounds on the 2-norms, so that an error is never understated.</summary>
    private readonly Span<double> norms;

    /// <summary>If it is rough, the norms are bounded without products, and an error may be overstated by up to √n.</summary>
    public Residuals(T p, Scratch.Frame frame, Workspace workspace, bool rough = false)
    {
        this.p = p;
        norms = frame.Take<double>(p.Degree + 1);
        MatrixView x = frame.Matrix(p.Order, 1), y = frame.Matrix(p.Order, 1);
        for (int j = 0; j <= p.Degree; j++)
        {
            SplitMix.FillStart(x.Data, j);
            norms[j] = p.Norms[j] / Math.Sqrt(p.Order);
            for (int step = 0; step < 4 && !rough; step++)
            {
                p.Multiply(Op.None, j, x, y, workspace);
                Vectors.Normalize(y.Data);
                p.Multiply(Op.Adjoint, j, y, x, workspace);
                norms[j] = Math.Max(norms[j], Vectors.Normalize(x.Data));
            }
        }
    }

    /// <summary>Whether P is known to equal its transpose. Then the conjugate of x serves as y, and needs no measurement.</summary>
    public bool IsSymmetric { get; init; }

    /// <summary>Sets each residual and error, and each slope where there are left vectors. Keeps the vectors if given room.</summary>
    public void Measure(Triplets triplets, Workspace workspace, bool keepSlopes = false, ResidualVectors kept = default) =>
        workspace.InBatches(triplets.Count, Batch, 2.0 * norms.Length * p.Order * p.Order, new Work(this, triplets, keepSlopes, kept));

    private void MeasureBatch(Triplets batch, bool keepSlopes, ResidualVectors vectors, Workspace workspace)
    {
        Evaluate(Op.None, keepSlopes ? new(batch.Items, batch.Right, default) : batch, vectors.Right, workspace);
        if (IsSymmetric && batch.HasMirroredVectors())
        {
            Vectors.Conjugate(vectors.Right.Data, vectors.Left.Data);
        }
        else if (!batch.Left.IsEmpty)
        {
            Evaluate(Op.Adjoint, batch, vectors.Left, workspace);
        }

        foreach (ref Eigenvalue item in batch.Items)
        {
            double error = item.Residual == 0 ? 0 : item.Residual / Powers.Sum(norms, item.Value.Abs());
            item.Error = double.IsNaN(error) ? double.PositiveInfinity : error;
        }
    }

    /// <summary>Writes the scaled P(λ)x or P(λ)ᴴy of each triplet, and updates what that shows of its residual and slope.</summary>
    private void Evaluate(Op op, Triplets batch, MatrixView residual, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView vectors = op == Op.None ? batch.Right : batch.Left, powers = frame.Matrix(p.Degree + 1, batch.Count);
        MatrixView term = frame.Matrix(p.Order, batch.Count);
        bool setsSlopes = op == Op.None && !batch.Left.IsEmpty;
        residual.Clear();
        for (int k = 0; k < batch.Count; k++)
        {
            Powers.Fill(op == Op.None ? batch[k].Value : Complex.Conjugate(batch[k].Value), powers.Column(k));
            batch[k].Residual = op == Op.None ? 0 : batch[k].Residual;
            batch[k].Slope = setsSlopes ? 0 : batch[k].Slope;
        }

        for (int j = 0; j <= p.Degree; j++)
        {
            p.Multiply(op, j, vectors, term, workspace);
            for (int k = 0; k < batch.Count; k++)
            {
                Vectors.AddScaled(powers[j, k], term.Column(k), residual.Column(k));
                if (setsSlopes && j > 0)
                {
                    batch[k].Slope += j * powers[j - 1, k] * Vectors.Dot(batch.Left.Column(k), term.Column(k));
                }
            }
        }

        for (int k = 0; k < batch.Count; k++)
        {
            bool unit = Vectors.Norm(vectors.Column(k)) > 0.5;
            batch[k].Residual = Math.Max(batch[k].Residual, unit ? Vectors.Norm(residual.Column(k)) : double.PositiveInfinity);
            if (setsSlopes)
            {
                batch[k].ProjectedResidual = Vectors.Dot(batch.Left.Column(k), residual.Column(k)).Abs();
            }
        }
    }

    private readonly ref struct Work(Residuals<T> residuals, Triplets triplets, bool keepSlopes, ResidualVectors kept) : IBatchWork
    {
        private readonly Residuals<T> residuals = residuals;
        private readonly Triplets triplets = triplets;
        private readonly ResidualVectors kept = kept;

        public void Run(int first, int count, Workspace workspace)
        {
            using Scratch.Frame frame = workspace.Open();
            ResidualVectors vectors = kept.Right.IsEmpty ? ResidualVectors.Take(frame, residuals.p.Order, count) : kept.Slice(first, count);
            residuals.MeasureBatch(triplets.Slice(first, count), keepSlopes, vectors, workspace);
        }
    }
}
