using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The distance from each value to the nearest other one.</summary>
internal readonly unsafe ref struct Gaps(ReadOnlySpan<Complex> values, SplitArray points, double* gaps) : IKernel
{
    private readonly ReadOnlySpan<Complex> values = values;

    /// <summary>In the frame. If the list is folded, the conjugates count as neighbours too.</summary>
    public static Span<double> Of(ReadOnlySpan<Complex> values, bool folded, Scratch.Frame frame)
    {
        double* gaps = frame.Pointer<double>(Lanes.Pad(values.Length));
        Lanes.Run(new Gaps(values, SplitArray.Of(values, frame), gaps));
        for (int k = 0; k < values.Length && folded; k++)
        {
            gaps[k] = values[k].Imaginary > 0 ? Math.Min(gaps[k], 2 * values[k].Imaginary) : gaps[k];
        }

        return new(gaps, values.Length);
    }

    /// <summary>The least distance is that of a value from itself, so the second least is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        for (int k = 0; k < values.Length; k += T.Count)
        {
            Wide<T> z = points.Load<T>(k);
            T least = T.All(SafeRange.Large), second = least;
            foreach (Complex other in values)
            {
                T squared = (z - new Wide<T>(T.All(other.Real), T.All(other.Imaginary))).AbsSquared(), isLeast = T.Greater(least, squared);
                T loser = T.Select(isLeast, least, squared);
                least = T.Select(isLeast, squared, least);
                second = T.Select(T.Greater(second, loser), loser, second);
            }

            *(T*)(gaps + k) = T.Sqrt(second);
        }
    }
}
