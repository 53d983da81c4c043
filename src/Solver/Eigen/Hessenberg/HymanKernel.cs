using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Newton's corrections of det(H − z) at some of the points. If there is room for them, it also writes the eigenvectors of QHQᴴ,
/// not normalized; the points must then be eigenvalues.
/// </summary>
internal readonly unsafe ref struct HymanKernel(
    HessenbergRows h, Reflectors q, SplitArray points, int first, int count, SplitArray corrections, MatrixView right, MatrixView left,
    Workspace workspace) : IFieldKernel
{
    private readonly MatrixView right = right, left = left;

    public bool IsReal => h.Triangle.IsReal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        using Scratch.Frame frame = workspace.Open();
        var hyman = new Hyman<T, TField>(h, frame);
        Wide<T>* vector = frame.Pointer<Wide<T>>(h.Order);
        for (int k = 0; k < count; k += T.Count)
        {
            workspace.ThrowIfCancelled();
            Wide<T> z = points.Load<T>(first + k), correction = hyman.Correction(z);
            corrections.Store(first + k, correction);
            if (!right.IsEmpty)
            {
                hyman.RightVector(correction, vector);
                q.Multiply<T, TField>(vector);
                Lane.CopyToColumns(vector, right.ColumnRange(k, Math.Min(T.Count, count - k)));
            }

            if (!left.IsEmpty)
            {
                hyman.LeftVector(z, vector);
                q.Multiply<T, TField>(vector);
                Lane.CopyToColumns(vector, left.ColumnRange(k, Math.Min(T.Count, count - k)));
            }
        }
    }
}
