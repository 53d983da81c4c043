namespace LapackPseudo.Solver;

/// <summary>
/// A = QHQᴴ, and the eigenvalues and eigenvectors of A without the QR algorithm: the Ehrlich–Aberth iteration on Hyman's determinant.
/// It is as backward stable, several times faster, and works on each eigenvalue by itself. It gives up on multiple eigenvalues.
/// </summary>
internal readonly unsafe struct HessenbergForm : INewton
{
    private const int MaxPasses = 20;

    /// <summary>The points that one thread takes at a time.</summary>
    private const int Batch = 32;

    private readonly HouseholderReduction reduction;
    private readonly HessenbergRows rows;

    /// <summary>The root mean square of the lengths of the rows.</summary>
    private readonly double scale;

    /// <summary>Reduces a copy of the finite matrix, in the frame.</summary>
    public HessenbergForm(MatrixView a, double scale, Scratch.Frame frame, Workspace workspace)
    {
        this.scale = scale;
        reduction = new(a, frame, workspace);
        rows = new(reduction.H, frame);
    }

    public bool IsReal => reduction.H.IsReal;

    /// <summary>Below this size an eigenvalue is wanted to the rounding of the matrix, and not to its own last digit.</summary>
    private double Floor => Tolerance.LeastEigenvalueShare * scale;

    /// <summary>Rough values of all eigenvalues. False if there are none, or they show a multiple one.</summary>
    public bool Start(Span<Complex> values, Workspace workspace) =>
        IsUnreduced() && TridiagonalStarts.Find(reduction.H, scale, values, workspace) && AreApart(values, workspace);

    /// <summary>Takes all the starts to the eigenvalues. False if the iteration does not find them all, well apart.</summary>
    public bool Converge(Span<Complex> values, Workspace workspace) =>
        Aberth.Converge(this, values, Floor, MaxPasses, Vectors.Epsilon, workspace) && AreApart(values, workspace);

    /// <summary>
    /// Takes some good starts to eigenvalues, and writes their vectors, not normalized. Each has its distance from all other starts.
    /// If it goes more than a little of that way, two might meet at one eigenvalue, so it becomes NaN.
    /// </summary>
    public void Eigenvectors(Span<Complex> values, ReadOnlySpan<double> gaps, MatrixView right, MatrixView left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var points = SplitArray.Of(values, frame);
        double* padded = frame.Pointer<double>(Lanes.Pad(values.Length));
        for (int k = 0; k < Lanes.Pad(values.Length); k++)
        {
            padded[k] = gaps[Math.Min(k, values.Length - 1)];
        }

        Fields.Run(new EigenvectorKernel(rows, reduction.Q, points, padded, Floor, right, left, workspace));
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = (points[k] - values[k]).Abs1() <= Tolerance.ShareOfGap * gaps[k] ? points[k] : Complex.NaN;
        }
    }

    public void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace) =>
        workspace.InBatches(count, Batch, (double)rows.Order * rows.Order, new NewtonStep(rows, points, corrections));

    private bool IsUnreduced()
    {
        for (int i = 1; i < rows.Order; i++)
        {
            if (!(Math.Abs(rows.Below[i]) > Tolerance.Decoupled * scale))
            {
                return false;
            }
        }

        return true;
    }

    private bool AreApart(ReadOnlySpan<Complex> values, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        return !Gaps.Of(values, folded: false, frame).ContainsAnyInRange(0, Tolerance.Inseparable * scale);
    }

    private readonly struct NewtonStep(HessenbergRows rows, SplitArray points, SplitArray corrections) : IBatchWork
    {
        public void Run(int first, int count, Workspace workspace) =>
            Fields.Run(new HymanKernel(rows, points, first, count, corrections, workspace));
    }
}
