using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// All roots r_j of a polynomial from one evaluation at points z_i near them. The equations f′/f(z_i) = Σ_j 1/(z_i − r_j) are exact, so
/// <see cref="Aberth"/>'s step is repeated with the newest r_j and the old f′/f. That pays where f costs far more than the sums.
/// </summary>
internal static unsafe class SinglePass
{
    /// <summary>A sweep over isolated roots gains at least two digits.</summary>
    private const int MostSweeps = 8;

    /// <summary>True if the roots are as accurate as <see cref="Aberth.Converge"/> makes them. Otherwise they are starts for that.</summary>
    /// <param name="f">The polynomial.</param>
    /// <param name="roots">Distinct starts, and the result.</param>
    /// <param name="scale">As for <see cref="Aberth.Converge"/>.</param>
    /// <param name="noise">How far the rounding errors in f can move each root. That spreads to the neighbours here.</param>
    /// <param name="workspace">For the work.</param>
    public static bool Solve<TFunction>(TFunction f, Span<Complex> roots, double scale, ReadOnlySpan<double> noise, Workspace workspace)
        where TFunction : INewton, allows ref struct
    {
        using Scratch.Frame frame = workspace.Open();
        int count = roots.Length;
        SplitArray points = SplitArray.Of(roots, frame), newton = new(count, frame), steps = new(count, frame), sums = new(count, frame);
        Complex* starts = frame.Pointer<Complex>(count), newest = frame.Pointer<Complex>(count);
        roots.CopyTo(new(starts, count));
        f.Corrections(points, count, newton, workspace);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            roots.CopyTo(new(newest, count));
            Lanes.Run(new Steps(starts, newest, count, points, newton, noise, steps, sums));
            double change = 0;
            for (int k = 0; k < count; k++)
            {
                change = Math.Max(change, (starts[k] - steps[k] - newest[k]).Abs1());
            }

            if (!(change < SafeRange.Large))
            {
                return false;
            }

            // Errors e_j in the other roots leave at most |step|² Σ e_j/|z_i − r_j|² in this one.
            (bool isolated, bool settled) = (true, true);
            for (int k = 0; k < count; k++)
            {
                roots[k] = starts[k] - steps[k];
                double squared = Math.Max(steps[k].AbsSquared(), newton[k].AbsSquared()), crowding = sums[k].Real, spread = sums[k].Imaginary;
                isolated &= squared * crowding <= Tolerance.IsolatedRoot;
                settled &= (squared * ((crowding * change) + spread)) + (Vectors.Epsilon * steps[k].Abs1())
                    <= Math.Max(Vectors.Epsilon * (roots[k].Abs1() + scale), noise[k]);
            }

            if (!isolated || settled)
            {
                return isolated;
            }
        }

        return false;
    }

    /// <summary>
    /// Writes the steps z_i − r_i, given the other roots r_j. The sums over those are Σ 1/|z_i − r_j|² in the real part, and
    /// Σ noise_j/|z_i − r_j|² in the imaginary part.
    /// </summary>
    private readonly ref struct Steps(
        Complex* starts, Complex* roots, int count, SplitArray points, SplitArray newton, ReadOnlySpan<double> noise, SplitArray steps,
        SplitArray sums) : IKernel
    {
        private readonly ReadOnlySpan<double> noise = noise;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T one = T.All(1);
            for (int k = 0; k < count; k += T.Count)
            {
                Wide<T> z = points.Load<T>(k), correction = newton.Load<T>(k);
                T re = default, im = default, near = default, spread = default, own = default;
                for (int j = 0; j < count; j++)
                {
                    Wide<T> distance = z - Wide<T>.All(roots + j);
                    T isOther = T.Greater((z - Wide<T>.All(starts + j)).Abs1(), default);
                    T weight = T.Select(isOther, one / distance.AbsSquared(), default);
                    re = T.MultiplyAdd(distance.Re, weight, re);
                    im = T.MultiplySubtract(distance.Im, weight, im);
                    near += weight;
                    spread = T.MultiplyAdd(T.All(noise[j]), weight, spread);
                    own += T.Select(isOther, default, one);
                }

                steps.Store(k, correction * new Wide<T>(one, default).Minus(correction, new(re, im)).Reciprocal());
                sums.Store(k, new Wide<T>(T.Select(T.Greater(own, one), T.All(double.PositiveInfinity), near), spread));
            }
        }
    }
}
