using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The three-term recurrence d_k = a_k d_{k−1} − b_k c_k d_{k−2} of the leading minors, which needs no pivoting.</summary>
internal readonly unsafe struct TridiagonalKernel(
    BandBlock block, SplitArray points, int count, SplitArray corrections, Workspace workspace)
    : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        (int degree, nint nextPower, nint nextColumn) = (block.Degree, block.NextPower, block.NextColumn);
        for (int k = 0; k < count; k += T.Count)
        {
            workspace.ThrowIfCancelled();
            Wide<T> z = points.Load<T>(k);
            Complex* diagonal = block.Corner;
            Dual<T> corner = BandBlock.Evaluate(diagonal, nextPower, degree, z);
            Wide<T> minor = corner.Value, slope = corner.Slope, before = new(T.All(1), default), slopeBefore = default;
            for (int row = 1; row < block.Order; row++)
            {
                diagonal += nextColumn + 1;
                Dual<T> b = BandBlock.Evaluate(diagonal - 1, nextPower, degree, z);
                Dual<T> c = BandBlock.Evaluate(diagonal - nextColumn, nextPower, degree, z);
                Wide<T> product = b.Value * c.Value, productSlope = (b.Value * c.Slope).Plus(b.Slope, c.Value);
                Dual<T> a = BandBlock.Evaluate(diagonal, nextPower, degree, z);
                Wide<T> next = (a.Value * minor).Minus(product, before);
                Wide<T> nextSlope = (a.Slope * minor).Minus(productSlope, before).Minus(product, slopeBefore).Plus(a.Value, slope);
                before = minor;
                slopeBefore = slope;
                minor = next;
                slope = nextSlope;
                if (row % 4 == 0)
                {
                    T scale = T.All(1) / (before.Abs1() + slopeBefore.Abs1() + minor.Abs1());
                    minor *= scale;
                    slope *= scale;
                    before *= scale;
                    slopeBefore *= scale;
                }
            }

            // An overflow or underflow on the way ends here as NaN, which fails the iteration.
            T unit = T.All(1) / slope.Abs1();
            corrections.Store(k, minor * unit * (slope * unit).Reciprocal());
        }
    }
}
