using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Takes points to eigenvalues of QHQᴴ by Newton's method, and writes their vectors, not normalized. Left ones may be absent.
/// A point has arrived when what its step leaves, about the square of that over the gap to the others, is below rounding.
/// One that does not arrive becomes NaN.
/// </summary>
internal readonly unsafe ref struct EigenvectorKernel(
    HessenbergRows h, Reflectors q, SplitArray points, double* gaps, double floor, MatrixView right, MatrixView left, Workspace workspace)
    : IFieldKernel
{
    private const int MaxSteps = 4;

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
        for (int k = 0; k < right.Columns; k += T.Count)
        {
            workspace.ThrowIfCancelled();
            Wide<T> z = points.Load<T>(k), correction = default;
            T allowed = T.All(Vectors.Epsilon / 4) * (z.Abs1() + T.All(floor)) * *(T*)(gaps + k), onTheWay;
            int steps = 0;
            do
            {
                z -= correction;
                correction = hyman.Correction(z);
                onTheWay = T.Greater(correction.AbsSquared(), allowed);
            }
            while (T.Any(onTheWay) && ++steps < MaxSteps);

            int count = Math.Min(T.Count, right.Columns - k);
            points.Store(k, Wide<T>.Select(onTheWay, new(T.All(double.NaN), default), z - correction));
            hyman.RightVector(correction, vector);
            q.Multiply<T, TField>(vector);
            Lane.CopyToColumns(vector, right.ColumnRange(k, count));
            if (!left.IsEmpty)
            {
                hyman.LeftVector(z, correction, vector);
                q.Multiply<T, TField>(vector);
                Lane.CopyToColumns(vector, left.ColumnRange(k, count));
            }
        }
    }
}
