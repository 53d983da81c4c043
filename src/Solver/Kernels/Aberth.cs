using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>A polynomial f in z, known through Newton's correction.</summary>
internal interface INewton
{
    /// <summary>Writes f/f′ at the first <paramref name="count"/> points.</summary>
    void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace);
}

/// <summary>The Ehrlich–Aberth iteration for all roots of f: z_i ← z_i − 1 / (f′/f(z_i) − Σ_{j≠i} 1/(z_i − z_j)).</summary>
internal static unsafe class Aberth
{
    /// <summary>A correction must be this small beside the distance to the other roots, in squares.</summary>
    private const double Isolated = 1e-2;

    /// <summary>Moves starting points by a relative amount in scattered directions: equal ones would divide by zero.</summary>
    public static void Separate(Span<Complex> roots, double amount)
    {
        Complex direction = new(0.6, 0.8), goldenTurn = new(-0.7373688780783197, 0.6754902942615238);
        foreach (ref Complex root in roots)
        {
            root += (direction *= goldenTurn) * (amount * (root == Complex.Zero ? amount : root.Abs1()));
        }
    }

    /// <summary>
    /// Iterates until each root is accurate to <paramref name="tolerance"/> · (|z| + <paramref name="scale"/>) and its correction is
    /// far smaller than its distance from the others, which shows that no root was found twice. False if that is not reached;
    /// the roots are then still finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Converge<TFunction>(TFunction f, Span<Complex> roots, double scale, int maxPasses, double tolerance, Workspace workspace)
        where TFunction : INewton, allows ref struct
    {
        using Scratch.Frame frame = workspace.Open();
        int count = roots.Length;
        SplitArray points = new(count, frame), newton = new(count, frame), steps = new(count, frame);
        double* crowding = frame.Pointer<double>(Lanes.Pad(count));
        int* active = frame.Pointer<int>(count);
        for (int k = 0; k < count; k++)
        {
            active[k] = k;
        }

        for (int pass = 1; count > 0 && pass <= maxPasses; pass++)
        {
            workspace.ThrowIfCancelled();
            for (int k = 0; k < count; k++)
            {
                points[k] = roots[active[k]];
            }

            points.Pad(count);
            f.Corrections(points, count, newton, workspace);
            fixed (Complex* all = roots)
            {
                Lanes.Run(new Repulsion(all, roots.Length, points, count, newton, steps, crowding));
            }

            double longest = 0, longestRelative = 0;
            for (int k = 0; k < count; k++)
            {
                double length = steps[k].Abs1();
                if (!(length < 1e100))
                {
                    return false;
                }

                longest = double.MaxNative(longest, length);
                longestRelative = double.MaxNative(longestRelative, length / (points[k].Abs1() + 1e-300));
            }

            // On a real polynomial real points stay real, and mirror images stay so; a sideways push now and then frees them.
            Complex push = pass % 4 == 0 ? new(1, 0.25) : Complex.One;
            int unfinished = 0;
            for (int k = 0; k < count; k++)
            {
                // The next error is |δ_i|² Σ |δ_j| / |z_i − z_j|², bounded here by the longest absolute or relative step.
                double squared = steps[k].AbsSquared(), size = points[k].Abs1(), near = crowding[k];
                double others = double.MinNative(longest * near, longestRelative * ((size * near) + Math.Sqrt(roots.Length * near)));
                Complex next = points[k] - steps[k];
                bool done = double.MaxNative(squared, newton[k].AbsSquared()) * near <= Isolated
                    && (squared * others) + (Vectors.Epsilon / 4 * steps[k].Abs1()) <= tolerance * (next.Abs1() + scale)
                    && (near > 0 || roots.Length == 1);
                roots[active[k]] = done ? next : points[k] - (steps[k] * push);
                active[unfinished] = active[k];
                unfinished += done ? 0 : 1;
            }

            count = unfinished;
        }

        return count == 0;
    }

    /// <summary>Turns Newton's corrections into Aberth's, and sums 1/|z_i − z_j|².</summary>
    private readonly struct Repulsion(
        Complex* roots, int total, SplitArray points, int count, SplitArray newton, SplitArray steps, double* crowding) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T one = T.All(1);
            for (int k = 0; k < count; k += T.Count)
            {
                Wide<T> z = points.Load<T>(k);
                T re = default, im = default, near = default, equal = default;
                for (Complex* other = roots, end = roots + total; other < end; other++)
                {
                    Wide<T> distance = z - Wide<T>.All(other);
                    T squared = distance.AbsSquared(), apart = T.Greater(squared, default);
                    T weight = T.Select(apart, one / squared, default);
                    re = T.MultiplyAdd(distance.Re, weight, re);
                    im = T.MultiplySubtract(distance.Im, weight, im);
                    near += weight;
                    equal += T.Select(apart, default, one);
                }

                // A root equals itself. If it also equals another, it is infinitely crowded.
                Wide<T> correction = newton.Load<T>(k);
                steps.Store(k, correction * new Wide<T>(one, default).Minus(correction, new(re, im)).Reciprocal());
                *(T*)(crowding + k) = T.Select(T.Greater(equal, one), T.All(double.PositiveInfinity), near);
            }
        }
    }
}
