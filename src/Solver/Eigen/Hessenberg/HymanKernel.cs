using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Newton's corrections of det(H − z) at some of the points. If there is room for them, it also writes the eigenvectors of H,
/// not normalized; the points must then be eigenvalues.
/// </summary>
internal readonly unsafe ref struct HymanKernel(
    HessenbergRows h, SplitArray points, int first, int count, SplitArray corrections, MatrixView right, MatrixView left,
    Workspace workspace) : IKernel
{
    private readonly MatrixView right = right, left = left;

    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        if (h.IsReal)
        {
            Run<T, RealFactor>();
        }
        else
        {
            Run<T, ComplexFactor>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T, TFactor>()
        where T : unmanaged, ILanes<T>
        where TFactor : IFactor
    {
        using Scratch.Frame frame = workspace.Open();
        var hyman = new Hyman<T, TFactor>(h, frame);
        Wide<T>* vector = frame.Pointer<Wide<T>>(h.Order);
        for (int k = 0; k < count; k += T.Count)
        {
            workspace.ThrowIfCancelled();
            Wide<T> z = points.Load<T>(first + k), correction = hyman.Correction(z);
            corrections.Store(first + k, correction);
            if (!right.IsEmpty)
            {
                hyman.RightVector(correction, vector);
                Lane.CopyToColumns(vector, right.ColumnRange(k, Math.Min(T.Count, count - k)));
            }

            if (!left.IsEmpty)
            {
                hyman.LeftVector(z, vector);
                Lane.CopyToColumns(vector, left.ColumnRange(k, Math.Min(T.Count, count - k)));
            }
        }
    }
}
