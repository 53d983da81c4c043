using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>A square matrix G in each lane, known by its products with vectors.</summary>
internal unsafe interface ILaneOperator<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>y = op(G) x.</summary>
    void Apply(Op op, Wide<T>* x, Wide<T>* y);
}

/// <summary>
/// ‖G‖₂ by Golub–Kahan steps, β_k q_k = op(G) q_{k−1} − β_{k−1} q_{k−2}, with G and Gᴴ in phase.
/// The largest Ritz value θ is a lower bound. That it has stopped moving proves nothing where singular values cluster,
/// so we stop on an upper bound: with p_k the Lanczos polynomials, singular values above t &gt; θ hold at most 2 / Σ p_k(t)²
/// of the squared start vector. A random start has a share below ρ/n in a given direction with probability below ρ.
/// G. H. Golub and W. Kahan, Calculating the singular values and pseudo-inverse of a matrix, SIAM J. Numer. Anal. 2 (1965).
/// </summary>
internal readonly unsafe struct Lanczos<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int order, mostSteps;
    private readonly Wide<T>* start, vectors;
    private readonly T* beta, inverse;

    public Lanczos(int order, int mostSteps, Scratch.Frame frame)
    {
        (this.order, this.mostSteps) = (order, mostSteps);
        start = frame.Pointer<Wide<T>>(order);
        vectors = frame.Pointer<Wide<T>>(3L * order);
        beta = frame.Pointer<T>(mostSteps + 1);
        inverse = frame.Pointer<T>(mostSteps + 1);
        Span<Complex> entries = frame.Take<Complex>(order);
        var random = new SplitMix(0, order);
        foreach (ref Complex entry in entries)
        {
            entry = random.NextGaussian();
        }

        Vectors.Normalize(entries);
        for (int i = 0; i < order; i++)
        {
            start[i] = new(T.All(entries[i].Real), T.All(entries[i].Imaginary));
        }
    }

    /// <summary>The unit vector that G is first applied to.</summary>
    public Wide<T>* Start => start;

    /// <summary>The norm in each lane: infinite if the iteration overflows, and NaN if it does not end.</summary>
    public T Norm<TOperator>(TOperator g, Workspace workspace)
        where TOperator : ILaneOperator<T> => Norm(g, shift: default, settled: default, out _, workspace);

    /// <summary>The same where √(shift + 1/‖G‖²) is what must be accurate.</summary>
    /// <param name="g">The matrices.</param>
    /// <param name="shift">Not negative.</param>
    /// <param name="settled">A mask of the lanes that do not matter. They get 1.</param>
    /// <param name="ritz">Lower bounds for the lanes that have not ended.</param>
    /// <param name="workspace">The thread's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Norm<TOperator>(TOperator g, T shift, T settled, out T ritz, Workspace workspace)
        where TOperator : ILaneOperator<T>
    {
        Wide<T>* current = vectors, before = vectors + order, product = vectors + (2 * order);
        new Span<Wide<T>>(start, order).CopyTo(new(current, order));
        new Span<Wide<T>>(before, order).Clear();
        T norms = T.Select(settled, T.All(1), T.All(double.NaN)), largest = default, total = default;
        beta[0] = ritz = default;
        for (int k = 1, check = 4, open = T.Count; k <= mostSteps && open > 0; k++)
        {
            workspace.ThrowIfCancelled();
            g.Apply(k % 2 == 1 ? Op.None : Op.Adjoint, current, product);
            T length = Subtract(product, beta[k - 1], before);
            total += length;
            largest = T.Select(T.Greater(length, largest), length, largest);

            // An invariant subspace gives a length of zero, or of rounding error. The floor ends the iteration in either case.
            T floor = largest * T.All(Tolerance.LanczosBreakdown);
            beta[k] = T.Select(T.Greater(length, floor), length, floor);
            T scale = inverse[k] = T.All(1) / beta[k];
            for (int i = 0; i < order; i++)
            {
                before[i] = product[i] * scale;
            }

            Wide<T>* next = before;
            before = current;
            current = next;
            if (k == check || k == mostSteps)
            {
                check += k < 24 ? 1 : k / 6;
                ritz = LargestRitzValue(k, largest);
                open = Settle(k, ritz, shift, total, (double*)&norms);
            }
        }

        return norms;
    }

    /// <summary>x −= factor · y, and then ‖x‖.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Subtract(Wide<T>* x, T factor, Wide<T>* y)
    {
        T squares = default;
        for (int i = 0; i < order; i++)
        {
            squares += (x[i] -= y[i] * factor).AbsSquared();
        }

        return T.Sqrt(squares);
    }

    /// <summary>By bisection between the largest β and twice that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T LargestRitzValue(int steps, T largest)
    {
        T ritz = largest, step = largest;
        for (int bit = 0; bit < 30; bit++)
        {
            step *= T.All(0.5);
            ritz = T.Select(Recur(steps, ritz + step, out _), ritz + step, ritz);
        }

        return ritz;
    }

    /// <summary>Records the norms that have become certain, and returns the number of lanes still open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Settle(int steps, T ritz, T shift, T total, double* norms)
    {
        // ‖G‖ is a condition number, and no method knows the digits that it takes away.
        T noise = ritz * T.All(Tolerance.GridNoise), most = T.All(0.01);
        T allowed = T.All(Tolerance.GridValue) * T.MultiplyAdd(shift * ritz, ritz, T.All(1));
        Recur(steps, ritz * (T.All(1) + allowed + T.Select(T.Greater(noise, most), most, noise)), out T squares);
        int open = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            if (double.IsNaN(norms[lane]))
            {
                // The squares become NaN only after they have overflowed.
                norms[lane] = !double.IsFinite(Lane.Get(&total, lane)) ? double.PositiveInfinity
                    : Lane.Get(&squares, lane) < 2 * order / Tolerance.LanczosRisk ? double.NaN
                    : Lane.Get(&ritz, lane);
                open += double.IsNaN(norms[lane]) ? 1 : 0;
            }
        }

        return open;
    }

    /// <summary>Σ p_k(t)², and a mask of the lanes in which the Sturm sequence changes sign, so that t &lt; θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Recur(int steps, T t, out T squares)
    {
        T value = T.All(1), before = default, least = default;
        squares = value;
        for (int k = 1; k <= steps; k++)
        {
            (before, value) = (value, T.MultiplyAdd(t * inverse[k], value, default(T) - (beta[k - 1] * inverse[k] * before)));
            squares = T.MultiplyAdd(value, value, squares);
            least = T.Select(T.Greater(least, value), value, least);
        }

        T last = (t * value) - (beta[steps] * before);
        return T.Greater(default, T.Select(T.Greater(least, last), last, least));
    }
}
