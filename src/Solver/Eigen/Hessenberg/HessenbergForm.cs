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

    /// <summary>False if the iteration does not find them all, well apart.</summary>
    public bool Eigenvalues(Span<Complex> values, Workspace workspace) =>
        IsUnreduced() && TridiagonalStarts.Find(reduction.H, scale, values, workspace) && AreApart(values)
        && Aberth.Converge(this, values, Tolerance.LeastEigenvalueShare * scale, MaxPasses, Vectors.Epsilon, workspace) && AreApart(values);

    /// <summary>Writes vectors of A, not normalized, and takes the eigenvalues one last Newton step.</summary>
    public void Eigenvectors(Span<Complex> values, MatrixView right, MatrixView left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        SplitArray points = SplitArray.Of(values, frame), corrections = new(values.Length, frame);
        Fields.Run(new HymanKernel(rows, reduction.Q, points, 0, values.Length, corrections, right, left, workspace));
        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= corrections[k];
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

    private bool AreApart(ReadOnlySpan<Complex> values)
    {
        double least = Tolerance.Inseparable * scale;
        for (int k = 1; k < values.Length; k++)
        {
            Complex value = values[k];
            foreach (Complex other in values[..k])
            {
                if ((other - value).Abs1() <= least)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private readonly struct NewtonStep(HessenbergRows rows, SplitArray points, SplitArray corrections) : IBatchWork
    {
        public void Run(int first, int count, Workspace workspace) =>
            Fields.Run(new HymanKernel(rows, default, points, first, count, corrections, default, default, workspace));
    }
}
