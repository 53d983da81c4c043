namespace LapackPseudo.Solver;

/// <summary>
/// A = QHQᴴ, and the eigenvalues and eigenvectors of H without the QR algorithm: the Ehrlich–Aberth iteration on Hyman's determinant.
/// It is as backward stable, several times faster, and works on each eigenvalue by itself. It gives up on multiple eigenvalues.
/// </summary>
internal readonly ref struct HessenbergForm : INewton
{
    private const int MaxPasses = 20;

    /// <summary>The points that one thread takes at a time.</summary>
    private const int Batch = 32;

    private readonly MatrixView h;
    private readonly HessenbergRows rows;

    /// <summary>The root mean square of the lengths of the rows.</summary>
    private readonly double scale;

    /// <summary>Reduces a copy of the finite matrix, in the frame.</summary>
    public HessenbergForm(MatrixView a, bool withVectors, Scratch.Frame frame, Workspace workspace)
    {
        // A border makes the first column of Q a vector that no mode is orthogonal to. From e₁, a local mode would decouple.
        int n = a.Rows;
        MatrixView bordered = frame.Matrix(n + 1, n + 1), q = withVectors ? frame.Matrix(n + 1, n + 1) : default;
        bordered.Block(0, 1, 1, n).Clear();
        SplitMix.FillStart(bordered.Column(0), 0);
        a.CopyTo(bordered.Block(1, 1, n, n));
        workspace.Lapack.Hessenberg(bordered, q, workspace.Scratch);
        h = bordered.Block(1, 1, n, n);
        Q = withVectors ? q.Block(1, 1, n, n) : default;
        rows = new(h, a.IsReal(), frame);
        scale = a.Norm() / Math.Sqrt(n);
    }

    /// <summary>Empty unless vectors were asked for.</summary>
    public MatrixView Q { get; }

    public bool IsReal => rows.IsReal;

    /// <summary>False if the iteration does not find them all, well apart.</summary>
    public bool Eigenvalues(Span<Complex> values, Workspace workspace) =>
        IsUnreduced() && TridiagonalStarts.Find(h, scale, values, workspace) && AreApart(values)
        && Aberth.Converge(this, values, Tolerance.LeastEigenvalueShare * scale, MaxPasses, Vectors.Epsilon, workspace) && AreApart(values);

    /// <summary>Writes vectors of H, not normalized, and takes the eigenvalues one last Newton step.</summary>
    public void Eigenvectors(Span<Complex> values, MatrixView right, MatrixView left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        SplitArray points = SplitArray.Of(values, frame), corrections = new(values.Length, frame);
        Lanes.Run(new HymanKernel(rows, points, 0, values.Length, corrections, right, left, workspace));
        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= corrections[k];
        }
    }

    public void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace) =>
        workspace.InBatches(count, Batch, (double)h.Rows * h.Rows, new NewtonStep(rows, points, corrections));

    private bool IsUnreduced()
    {
        for (int i = 1; i < h.Rows; i++)
        {
            if (!(h[i, i - 1].Abs1() > Tolerance.Decoupled * scale))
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
            Lanes.Run(new HymanKernel(rows, points, first, count, corrections, default, default, workspace));
    }
}
