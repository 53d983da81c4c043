using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>f(z) = S(z) Π (z − node_k), with S(z) = constant + Σ residue_k / (z − node_k). A root costs O(N).</summary>
internal readonly unsafe ref struct SecularFunction(ReadOnlySpan<Complex> nodes, ReadOnlySpan<Complex> residues, Complex constant) : INewton
{
    private readonly ReadOnlySpan<Complex> nodes = nodes;
    private readonly ReadOnlySpan<Complex> residues = residues;

    internal enum Output
    {
        Correction,
        Slope,
        Value,
    }

    /// <summary>The roots to first order in the residues, as a start.</summary>
    public void Guess(Span<Complex> roots)
    {
        Complex reciprocal = 1 / constant;
        for (int k = 0; k < roots.Length; k++)
        {
            roots[k] = nodes[k] - (residues[k] * reciprocal);
        }

        Aberth.Separate(roots, Tolerance.SeparatedRoots);
    }

    public void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace) =>
        Evaluate(points, count, corrections, Output.Correction);

    /// <summary>Writes f′(z) / Π (z − node_k).</summary>
    public void Slopes(SplitArray points, int count, SplitArray slopes) => Evaluate(points, count, slopes, Output.Slope);

    /// <summary>Writes S(z).</summary>
    public void Values(SplitArray points, int count, SplitArray values) => Evaluate(points, count, values, Output.Value);

    /// <summary>
    /// Marks the roots that move by much more than rounding, beside |z| + scale, if each residue and then the constant errs by rounding
    /// times the root of its square here. That movement is about √(Σ square_k / |z − node_k|²) / |S′|.
    /// </summary>
    public void MarkSensitive(
        ReadOnlySpan<Complex> roots, ReadOnlySpan<double> squares, double scale, Span<bool> marks, Workspace workspace)
    {
        const double most = Tolerance.RootMagnification * Tolerance.RootMagnification;
        using Scratch.Frame frame = workspace.Open();
        SplitArray points = SplitArray.Of(roots, frame), slopes = new(roots.Length, frame);
        double* sums = frame.Pointer<double>(Lanes.Pad(roots.Length));
        Slopes(points, roots.Length, slopes);
        fixed (Complex* node = nodes)
        fixed (double* square = squares)
        {
            Lanes.Run(new InverseSquares(node, square, nodes.Length, points, roots.Length, sums));
        }

        for (int k = 0; k < roots.Length; k++)
        {
            marks[k] |= !((sums[k] + squares[nodes.Length]) / slopes[k].AbsSquared() <= most * (roots[k].AbsSquared() + (scale * scale)));
        }
    }

    /// <summary>
    /// A root that does not move equals its node. Evaluating a fraction of a last place beside each point
    /// keeps the distance from being zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Offset<T>(Wide<T> z)
        where T : unmanaged, ILanes<T> => T.MultiplyAdd(z.Abs1(), T.All(Vectors.Epsilon / 7), T.All(SafeRange.LeastDistance));

    private void Evaluate(SplitArray points, int count, SplitArray results, Output output)
    {
        Complex start = constant;
        fixed (Complex* node = nodes, residue = residues[..nodes.Length])
        {
            Lanes.Run(new Kernel(node, residue, nodes.Length, &start, points, count, results, output));
        }
    }

    internal readonly struct Kernel(
        Complex* nodes, Complex* residues, int terms, Complex* constant, SplitArray points, int count, SplitArray results, Output output)
        : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            for (int k = 0; k < count; k += T.Count)
            {
                Wide<T> z = points.Load<T>(k), offset = new(Offset(z), default);
                Wide<T> value = default, slope = default, poles = default;
                Complex* residue = residues;
                for (Complex* node = nodes, end = nodes + terms; node < end; node++, residue++)
                {
                    Wide<T> distance = z - Wide<T>.All(node);
                    Wide<T> reciprocal = new Wide<T>(distance.Re + offset.Re, distance.Im).Reciprocal();
                    Wide<T> term = Wide<T>.All(residue) * reciprocal;
                    value += term;
                    slope = slope.Minus(term, reciprocal);
                    poles += reciprocal;
                }

                value += Wide<T>.All(constant);
                Wide<T> whole = slope.Plus(value, poles), step = value * whole.Reciprocal();
                results.Store(k, output == Output.Slope ? whole : output == Output.Value ? value : step - offset);

                // Much nearer to a node than to the root, the two parts of the slope cancel, and the step has lost as many digits.
                T loss = slope.Abs1() / whole.Abs1();
                T error = T.Select(T.Greater(T.All(4), loss), default, T.All(4) * loss * step.Abs1()), size = z.Abs1();
                for (int lane = 0; lane < T.Count && output == Output.Correction; lane++)
                {
                    if (!(Lane.Get(&error, lane) <= Lane.Get(&size, lane)))
                    {
                        results[k + lane] = CorrectionBesideNode(points[k + lane]);
                    }
                }
            }
        }

        /// <summary>With the nearest pole multiplied out: f = (r + dS) Π, where d is its distance and S and Π are over the other nodes.</summary>
        private Complex CorrectionBesideNode(Complex z)
        {
            int own = 0;
            for (int i = 1; i < terms; i++)
            {
                own = (z - nodes[i]).AbsSquared() < (z - nodes[own]).AbsSquared() ? i : own;
            }

            (Complex value, Complex slope, Complex poles) = (*constant, default, default);
            for (int i = 0; i < terms; i++)
            {
                Complex distance = z - nodes[i], reciprocal = i == own ? default : Complex.Conjugate(distance) / distance.AbsSquared();
                (value, slope, poles) = (value + (residues[i] * reciprocal), slope - (residues[i] * reciprocal * reciprocal), poles + reciprocal);
            }

            Complex d = z - nodes[own], f = residues[own] + (d * value);
            return f / (value + (d * slope) + (f * poles));
        }
    }
}

/// <summary>Writes Σ weight_k / |z − node_k|² at each point.</summary>
internal readonly unsafe struct InverseSquares(
    Complex* nodes, double* weights, int terms, SplitArray points, int count, double* sums) : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        for (int k = 0; k < count; k += T.Count)
        {
            Wide<T> z = points.Load<T>(k);
            T sum = default, offset = SecularFunction.Offset(z);
            for (int i = 0; i < terms; i++)
            {
                Wide<T> distance = z - Wide<T>.All(nodes + i);
                sum += T.All(weights[i]) / new Wide<T>(distance.Re + offset, distance.Im).AbsSquared();
            }

            *(T*)(sums + k) = sum;
        }
    }
}
