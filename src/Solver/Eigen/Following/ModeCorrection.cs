using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Newton's step for many iterates at once, as in <see cref="BulkRefinement"/>: with r = P(λ)x, it adds
/// −Σ x_k w_kᵀr / (d_k (λ − λ_k)) over the other modes to x, and likewise on the left. If P is real, so are the products:
/// the real and imaginary parts of a leader stand for it and for its conjugate.
/// </summary>
internal readonly unsafe ref struct ModeCorrection<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Iterates iterates;
    private readonly ModeResiduals<T> residuals;
    private readonly Workspace workspace;
    private readonly bool real;

    /// <summary>The padded number of leaders. If P is real, what belongs to their imaginary parts follows at this offset.</summary>
    private readonly int half;

    /// <summary>For each side, its vectors as columns, and as rows.</summary>
    private readonly Span<PackedMatrix<T>> columns, rows;

    /// <summary>λ_k, and −1/d_k. That is halved for a mode on the axis, which is met again as its own conjugate.</summary>
    private readonly SplitArray poles, weights;

    /// <summary>Whether an iterate is still as it was packed.</summary>
    private readonly Span<bool> packed;

    private readonly PlanarMatrix vectors, shares;

    public ModeCorrection(Iterates iterates, ModeResiduals<T> residuals, Scratch.Frame frame, Workspace workspace)
    {
        this.iterates = iterates;
        this.residuals = residuals;
        this.workspace = workspace;
        (real, half) = (iterates.Set.IsReal, Lanes.Pad(iterates.Count));
        (int n, int size) = (iterates.Set.Order, real ? 2 * half : half);
        columns = frame.Take<PackedMatrix<T>>(2);
        rows = frame.Take<PackedMatrix<T>>(2);
        foreach (Side side in iterates.Sides)
        {
            columns[(int)side] = new(n, size, real, frame);
            rows[(int)side] = new(size, n, real, frame);
        }

        (poles, weights) = (new(half, frame), new(half, frame));
        for (int k = iterates.Count; k < half; k++)
        {
            (poles[k], weights[k]) = (0, 0);
        }

        packed = frame.Zeros<bool>(iterates.Count);
        (vectors, shares) = (PackedMatrix.Columns(n, PackedMatrix.Batch, frame), PackedMatrix.Columns(size, PackedMatrix.Batch, frame));
    }

    /// <summary>Corrects measured iterates. Where two are coupled too strongly for that, it joins them in a cluster instead.</summary>
    public void Apply(ReadOnlySpan<int> chosen, ModeClusters<T> clusters)
    {
        for (int k = 0; k < iterates.Count; k++)
        {
            if (!packed[k])
            {
                Pack(k);
            }
        }

        foreach (Side side in iterates.Sides)
        {
            for (int first = 0; first < chosen.Length; first += PackedMatrix.Batch)
            {
                CorrectVectors(side, chosen.Slice(first, Math.Min(PackedMatrix.Batch, chosen.Length - first)), clusters);
            }
        }

        foreach (int k in chosen)
        {
            iterates[k].Value -= iterates[k].IsOnAxis ? iterates[k].Step.Real : iterates[k].Step;
        }
    }

    /// <summary>Notes that these iterates have changed.</summary>
    public void Invalidate(ReadOnlySpan<int> changed)
    {
        foreach (int k in changed)
        {
            packed[k] = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(int k)
    {
        ref Iterate item = ref iterates[k];
        (poles[k], weights[k], packed[k]) = (item.Value, (item.IsOnAxis ? -0.5 : -1) / item.Slope, true);
        foreach (Side side in iterates.Sides)
        {
            PlanarMatrix source = iterates.Vectors(side);
            double* re = source.Column(item.Index), im = re + source.Height;
            PackRowAndColumn(side, k, re, im);
            if (real)
            {
                PackRowAndColumn(side, half + k, im, null);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackRowAndColumn(Side side, int k, double* re, double* im)
    {
        (PackedMatrix<T> matrix, int n) = (rows[(int)side], iterates.Set.Order);
        columns[(int)side].SetColumn(k, re, im);
        for (int i = 0; i < n; i++)
        {
            matrix.Set(k, i, re[i], im == null ? 0 : im[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CorrectVectors(Side side, ReadOnlySpan<int> batch, ModeClusters<T> clusters)
    {
        for (int place = 0; place < batch.Length; place++)
        {
            new PlanarVector<T>(vectors, place).Set(residuals.Residual(side, batch[place]));
        }

        rows[(int)(iterates.IsSymmetric ? side : Iterates.Opposite(side))].Multiply(vectors, batch.Length, shares, workspace);
        for (int place = 0; place < batch.Length; place++)
        {
            DivideByGaps(new(shares, place), batch[place], clusters);
        }

        columns[(int)side].Multiply(shares, batch.Length, vectors, workspace);
        for (int place = 0; place < batch.Length; place++)
        {
            PlanarVector<T> x = iterates.Vector<T>(side, batch[place]);
            x.Add(1, new(vectors, place));
            if (iterates[batch[place]].IsOnAxis)
            {
                x.ClearImaginary();
            }
        }
    }

    /// <summary>Turns each w_kᵀr into the multiple of x_k that is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DivideByGaps(PlanarVector<T> share, int own, in ModeClusters<T> clusters)
    {
        var z = new Wide<T>(T.All(poles[own].Real), T.All(poles[own].Imaginary));
        T limit = T.All(Tolerance.StrongCoupling * Tolerance.StrongCoupling);
        for (int k = 0; k < half; k += T.Count)
        {
            // From a = Re(w_k)ᵀr and b = Im(w_k)ᵀr, the shares of a mode and its conjugate are a ± ib.
            Wide<T> pole = poles.Load<T>(k), weight = weights.Load<T>(k), a = share[k], ib = real ? TimesI(share[half + k]) : default;
            Wide<T> direct = Divide((a + ib) * weight, z - pole);
            Wide<T> mirrored = real ? Divide((a - ib) * Conjugate(weight), z - Conjugate(pole)) : default;
            T strong = T.Greater(direct.AbsSquared(), limit);
            if (T.Any(strong))
            {
                clusters.Join(own, k, strong);
                (direct, mirrored) = (Wide<T>.Select(strong, default, direct), Wide<T>.Select(strong, default, mirrored));
            }

            share[k] = direct + mirrored;
            if (real)
            {
                share[half + k] = TimesI(direct - mirrored);
            }
        }
    }

    /// <summary>Zero where the gap is, as at a mode's own pole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide<T> Divide(Wide<T> share, Wide<T> gap) =>
        Wide<T>.Select(T.Greater(gap.AbsSquared(), default), share * gap.Reciprocal(), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide<T> TimesI(Wide<T> z) => new(default(T) - z.Im, z.Re);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide<T> Conjugate(Wide<T> z) => new(z.Re, default(T) - z.Im);
}
