using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The terms size_k / |z − node_k| at a point z: that of the nearest node, and the others together.</summary>
/// <param name="Own">The index of the nearest node.</param>
/// <param name="Gap">The distance to the next.</param>
/// <param name="Others">The root of the sum of the squares of the other terms.</param>
/// <param name="Weighted">The same with each term times its weight.</param>
internal readonly record struct Neighbours(int Own, double Gap, double Others, double Weighted)
{
    public static unsafe void Find(
        ReadOnlySpan<Complex> nodes, ReadOnlySpan<double> squaredSizes, ReadOnlySpan<double> weights, ReadOnlySpan<Complex> points,
        Span<Neighbours> destination, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        fixed (Complex* node = nodes)
        fixed (double* size = squaredSizes, weight = weights)
        fixed (Neighbours* results = destination)
        {
            Lanes.Run(new Kernel(node, size, weight, nodes.Length, SplitArray.Of(points, frame), points.Length, results));
        }
    }

    private readonly unsafe struct Kernel(
        Complex* nodes, double* sizes, double* weights, int terms, SplitArray points, int count, Neighbours* results) : IKernel
    {
        /// <summary>The term of the nearest node so far is held back, and added when a nearer one turns up.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T* found = stackalloc T[4];
            for (int k = 0; k < count; k += T.Count)
            {
                Wide<T> z = points.Load<T>(k);
                T least = T.All(double.PositiveInfinity), gap = least, own = default, ownSize = default, ownWeight = default;
                T others = default, weighted = default, index = default;
                for (int i = 0; i < terms; i++, index += T.All(1))
                {
                    T squared = (z - Wide<T>.All(nodes + i)).AbsSquared(), size = T.All(sizes[i]), weight = T.All(weights[i]);
                    T nearer = T.Greater(least, squared);
                    if (T.Any(nearer))
                    {
                        (least, squared) = (T.Select(nearer, squared, least), T.Select(nearer, least, squared));
                        (ownSize, size) = (T.Select(nearer, size, ownSize), T.Select(nearer, ownSize, size));
                        (ownWeight, weight) = (T.Select(nearer, weight, ownWeight), T.Select(nearer, ownWeight, weight));
                        own = T.Select(nearer, index, own);
                    }

                    T term = size / squared;
                    others += term;
                    weighted = T.MultiplyAdd(term, weight * weight, weighted);
                    gap = T.Select(T.Greater(gap, squared), squared, gap);
                }

                (found[0], found[1], found[2], found[3]) = (own, T.Sqrt(gap), T.Sqrt(others), T.Sqrt(weighted));
                for (int lane = 0; lane < Math.Min(T.Count, count - k); lane++)
                {
                    results[k + lane] = new(
                        (int)Lane.Get(found, lane), Lane.Get(found + 1, lane), Lane.Get(found + 2, lane), Lane.Get(found + 3, lane));
                }
            }
        }
    }
}
