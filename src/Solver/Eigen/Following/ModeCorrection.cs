using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Newton's step for many iterates at once, as in <see cref="BulkRefinement"/>: with r = P(λ)x, it adds
/// −Σ x_k w_kᵀr / (d_k (λ − λ_k)) over the other modes to x, less the <see cref="Background"/> times r, and likewise on the left.
/// If P is real, so are the products: the real and imaginary parts of a leader stand for it and for its conjugate. A small correction
/// needs few digits, so the products are in single precision, and in balanced units to stay in its range.
/// </summary>
internal readonly unsafe ref struct ModeCorrection<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Iterates iterates;
    private readonly ModeResiduals<T> residuals;
    private readonly ModeCopies<T> copies;
    private readonly Background background;
    private readonly ModeUnits units;
    private readonly bool real;

    /// <summary>The padded number of leaders. If P is real, what belongs to their imaginary parts follows at this offset.</summary>
    private readonly int half;

    /// <summary>For each side, its balanced vectors as columns, and those of the opposite side as rows.</summary>
    private readonly Span<PackedMatrix<T, float>> columns, rows;

    /// <summary>λ_k, and −1/d_k. That is halved for a mode on the axis, which is met again as its own conjugate.</summary>
    private readonly SplitArray poles, weights;

    /// <summary>Whether an iterate is still as it was packed.</summary>
    private readonly Span<bool> packed;

    private readonly PackedBatch<T, float> vectors, shares;

    public ModeCorrection(
        Iterates iterates, ModeResiduals<T> residuals, ModeCopies<T> copies, Background background, ModeUnits units, Scratch.Frame frame)
    {
        this.iterates = iterates;
        this.residuals = residuals;
        this.copies = copies;
        this.background = background;
        this.units = units;
        (real, half) = (iterates.Set.IsReal, Lanes.Pad(iterates.Count));
        (int n, int size) = (iterates.Set.Order, FirstTerm + Lanes.Pad(background.Count));
        columns = frame.Take<PackedMatrix<T, float>>(2);
        rows = frame.Take<PackedMatrix<T, float>>(2);
        foreach (Side side in iterates.Sides)
        {
            columns[(int)side] = new(n, size, real, frame);
            rows[(int)side] = new(size, n, real, frame);
            PackBackground(side);
        }

        (poles, weights) = (new(half, frame), new(half, frame));
        for (int k = iterates.Count; k < half; k++)
        {
            (poles[k], weights[k]) = (0, 0);
        }

        packed = frame.Zeros<bool>(iterates.Count);
        (vectors, shares) = (new(n, frame), new(size, frame));
    }

    /// <summary>The terms of the background follow the modes from here on.</summary>
    private int FirstTerm => real ? 2 * half : half;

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

        foreach (int k in chosen)
        {
            iterates[k].LastChange = default;
        }

        foreach (Side side in iterates.Sides)
        {
            for (int first = 0; first < chosen.Length; first += PackedBatch.Size)
            {
                CorrectVectors(side, chosen.Slice(first, Math.Min(PackedBatch.Size, chosen.Length - first)), clusters);
            }
        }

        foreach (int k in chosen)
        {
            iterates[k].Advance();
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
            PackColumn(columns[(int)side], side, k);
            PackRow(rows[(int)side], Iterates.Opposite(side), k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackColumn(PackedMatrix<T, float> matrix, Side side, int k)
    {
        PlanarVector<T> x = iterates.Vector<T>(side, k);
        double* balancing = units.OfVectors(side);
        for (int i = 0; i < x.Height; i += T.Count)
        {
            Wide<T> entries = x[i] * *(T*)(balancing + i);
            matrix.Set(i, k, entries);
            if (real)
            {
                matrix.Set(i, half + k, new(entries.Im, default));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackRow(PackedMatrix<T, float> matrix, Side side, int k)
    {
        PlanarVector<T> x = iterates[k].IsSimple ? iterates.Vector<T>(side, k) : copies.Dual(side, k);
        double factor = iterates[k].IsSimple ? 1 : iterates[k].Slope.Real;
        double* balancing = units.OfVectors(side);
        for (int i = 0, n = iterates.Set.Order; i < n; i++)
        {
            (double re, double im) = (x.Real(i) * (factor * balancing[i]), x.Imaginary(i) * (factor * balancing[i]));
            matrix.Set(k, i, re, im);
            if (real)
            {
                matrix.Set(half + k, i, im, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBackground(Side side)
    {
        for (int term = 0; term < background.Count; term++)
        {
            ReadOnlySpan<Complex> column = background.Vector(side, term), row = background.Vector(Iterates.Opposite(side), term);
            for (int i = 0; i < column.Length; i++)
            {
                columns[(int)side].Set(i, FirstTerm + term, column[i].Real, column[i].Imaginary);
                rows[(int)side].Set(FirstTerm + term, i, row[i].Real, row[i].Imaginary);
            }
        }
    }

    private void CorrectVectors(Side side, ReadOnlySpan<int> batch, in ModeClusters<T> clusters)
    {
        for (int place = 0; place < batch.Length; place++)
        {
            LoadResidual(side, batch[place], place);
        }

        rows[(int)side].Multiply(vectors, batch.Length, shares);
        for (int place = 0; place < batch.Length; place++)
        {
            DivideByGaps(batch[place], place, clusters);
            WeighBackground(batch[place], place);
        }

        columns[(int)side].Multiply(shares, batch.Length, vectors);
        for (int place = 0; place < batch.Length; place++)
        {
            AddChange(side, batch[place], place);
        }
    }

    /// <summary>Puts a balanced residual in the batch, relative to the terms of P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadResidual(Side side, int k, int place)
    {
        PlanarVector<T> residual = residuals.Residual(side, k);
        (PackedBatch<T, float> batch, T unit) = (vectors, T.All(1 / iterates[k].Terms));
        double* balancing = units.OfResiduals(side);
        for (nint i = 0; i < residual.Height; i += T.Count)
        {
            batch[place, i] = residual[i] * (unit * *(T*)(balancing + i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChange(Side side, int k, int place)
    {
        ref Iterate item = ref iterates[k];
        PlanarVector<T> x = iterates.Vector<T>(side, k);
        double* restoring = units.Factors(side);
        T plain = default, balanced = default, length = default, imaginary = T.All(item.IsOnAxis ? 0 : 1);
        for (nint i = 0; i < x.Height; i += T.Count)
        {
            Wide<T> change = vectors[place, i], restored = change * *(T*)(restoring + i);
            x[i] += new Wide<T>(restored.Re, restored.Im * imaginary);
            plain += restored.AbsSquared();
            balanced += change.AbsSquared();
            length += x[i].AbsSquared();
        }

        item.LastChange = new(
            Math.Max(item.LastChange.Plain, Math.Sqrt(T.Sum(plain) / T.Sum(length))),
            Math.Max(item.LastChange.Balanced, Math.Sqrt(T.Sum(balanced))));
    }

    /// <summary>Turns each w_kᵀr into the multiple of x_k that is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DivideByGaps(int own, int place, in ModeClusters<T> clusters)
    {
        Wide<T> z = PlanarVector<T>.All(poles[own]);
        T limit = T.All(Tolerance.StrongCoupling * Tolerance.StrongCoupling), terms = T.All(iterates[own].Terms);
        T reach = T.All(Tolerance.WidestCluster * Tolerance.WidestCluster) * z.AbsSquared();
        PackedBatch<T, float> batch = shares;
        for (int k = 0; k < half; k += T.Count)
        {
            // From a = Re(w_k)ᵀr and b = Im(w_k)ᵀr, the shares of a mode and its conjugate are a ± ib.
            Wide<T> a = batch[place, k], ib = real ? TimesI(batch[place, half + k]) : default;
            Wide<T> pole = poles.Load<T>(k), weight = weights.Load<T>(k) * terms;
            Wide<T> direct = Divide((a + ib) * weight, z - pole);
            Wide<T> mirrored = real ? Divide((a - ib) * Conjugate(weight), z - Conjugate(pole)) : default;
            T strong = T.Select(T.Greater(reach, (z - pole).AbsSquared()), T.Greater(direct.AbsSquared(), limit), default);
            if (T.Any(strong))
            {
                clusters.Join(own, k, strong);
                (direct, mirrored) = (Wide<T>.Select(strong, default, direct), Wide<T>.Select(strong, default, mirrored));
            }

            batch[place, k] = direct + mirrored;
            if (real)
            {
                batch[place, half + k] = TimesI(direct - mirrored);
            }
        }
    }

    /// <summary>Turns each vᵀr of the background into the multiple of u that is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighBackground(int own, int place)
    {
        PackedBatch<T, float> batch = shares;
        for (int term = 0; term < Lanes.Pad(background.Count); term += T.Count)
        {
            Wide<T> inverse = PlanarVector<T>.All(poles[own]).Reciprocal(), sum = default;
            for (int power = 2; power >= 0; power--)
            {
                sum = new Wide<T>(Unsafe.As<double, T>(ref background.Sizes(power)[term]), default).Plus(inverse, sum);
            }

            batch[place, FirstTerm + term] *= sum * T.All(-iterates[own].Terms);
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
