namespace LapackPseudo.Solver;

/// <summary>
/// The matrix B⁻¹A of a transformed companion pencil, with the LU factors of B or of its first block, and two ways to solve it.
/// </summary>
internal readonly ref struct StandardForm(Companion companion, Mobius mobius, MatrixView a, MatrixView factors, Span<int> pivots)
{
    /// <summary>The vectors that one thread takes at a time.</summary>
    private const int Batch = 64;

    private readonly Companion companion = companion;
    private readonly Mobius mobius = mobius;
    private readonly MatrixView a = a, factors = factors;
    private readonly Span<int> pivots = pivots;

    /// <summary>The size of B⁻¹A, relative to an identity.</summary>
    public double Growth { get; } = a.Norm() / Math.Sqrt(a.Rows);

    /// <summary>The backward error, in the pencil, of a stable solve.</summary>
    private double Error => Vectors.Epsilon * Math.Max(1, Growth);

    /// <summary>Writes all mn triplets, or values if there is no room for vectors. False if some eigenvalues are too close.</summary>
    public bool SolveByHyman(Triplets result, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var form = new HessenbergForm(a, Growth, frame, workspace);
        Span<Complex> values = frame.Take<Complex>(a.Rows);
        if (!form.Start(values, workspace))
        {
            return false;
        }

        // The starts are mostly so good that the pass which finds the vectors also finishes the values.
        return (!result.Right.IsEmpty && Finish(form, values, result, workspace))
            || (form.Converge(values, workspace) && Finish(form, values, result, workspace));
    }

    /// <summary>The same by LAPACK's QR algorithm, which overwrites the matrix. False if that does not converge.</summary>
    public bool SolveByQr(Triplets result, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int size, bool vectors) = (a.Rows, !result.Right.IsEmpty);
        Span<Complex> alpha = frame.Take<Complex>(size), beta = frame.Take<Complex>(size);
        MatrixView left = vectors ? frame.Matrix(size, size) : default, right = vectors ? frame.Matrix(size, size) : default;
        bool solved = vectors
            ? workspace.Lapack.Eigen(a, alpha, left, right, workspace.Scratch)
            : workspace.Lapack.Eigenvalues(a, alpha, workspace.Scratch);
        workspace.ThrowIfCancelled();
        if (!solved)
        {
            return false;
        }

        if (vectors)
        {
            SolveAdjoint(left, workspace);
        }

        beta.Fill(Complex.One);
        mobius.Undo(alpha, beta);
        companion.Extract(alpha, beta, right, left, Error, result);
        return true;
    }

    /// <summary>Takes left vectors of B⁻¹A to those of the pencil.</summary>
    private void SolveAdjoint(MatrixView left, Workspace workspace) =>
        workspace.Lapack.SolveLu(Op.Adjoint, factors, pivots, left.Block(0, 0, factors.Rows, left.Columns), workspace.Scratch);

    /// <summary>Writes the triplets that belong to eigenvalues of B⁻¹A. If there are vectors, good starts will do.</summary>
    private bool Finish(HessenbergForm form, ReadOnlySpan<Complex> all, Triplets result, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> values = frame.Take<Complex>(all.Length);
        all.CopyTo(values);
        values = form.IsReal ? Conjugates.FoldValues(values, workspace) : values;
        Triplets found = result.Slice(0, values.Length);
        if (!result.Right.IsEmpty)
        {
            var work = new VectorWork(this, form, values, Gaps.Of(values, form.IsReal, frame), companion.Polynomial.IsSymmetric(), found);
            workspace.InBatches(values.Length, Batch, 4.0 * a.Rows * a.Rows, work);
        }

        for (int k = 0; k < values.Length; k++)
        {
            found[k] = companion.Eigenvalue(mobius.Undo(values[k]), Error);
        }

        return Vectors.IsFinite(values) && found.Right.IsFinite() && found.Left.IsFinite()
            && (!form.IsReal || Conjugates.Unfold(result, found.Count).Count == result.Count);
    }

    /// <summary>Finds vectors of B⁻¹A, and takes them to unit vectors of P. A symmetric P has its left ones for free.</summary>
    private readonly ref struct VectorWork(
        StandardForm standard, HessenbergForm form, Span<Complex> values, Span<double> gaps, bool symmetric, Triplets result) : IBatchWork
    {
        private readonly StandardForm standard = standard;
        private readonly Span<Complex> values = values;
        private readonly Span<double> gaps = gaps;
        private readonly Triplets result = result;

        public void Run(int first, int count, Workspace workspace)
        {
            using Scratch.Frame frame = workspace.Open();
            (int size, int n) = (standard.a.Rows, result.Right.Rows);
            Triplets batch = result.Slice(first, count);
            MatrixView right = frame.Matrix(size, count), left = symmetric ? default : frame.Matrix(size, count);
            form.Eigenvectors(values.Slice(first, count), gaps.Slice(first, count), right, left, workspace);
            for (int k = 0; k < count; k++)
            {
                standard.companion.BlockOfX(standard.mobius.Undo(values[first + k]), right.Column(k)).CopyTo(batch.Right.Column(k));
            }

            if (!symmetric)
            {
                standard.SolveAdjoint(left, workspace);
                left.Block(0, 0, n, count).CopyTo(batch.Left);
            }

            batch.Normalize(mirrored: symmetric);
        }
    }
}
