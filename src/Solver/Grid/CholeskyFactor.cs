using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// A dense Hermitian matrix in each lane, as its lower triangle by rows, and then its factor L. As an operator it is L⁻¹.
/// Rows go in pairs, so an odd order gets one more row, of the identity.
/// </summary>
internal readonly unsafe struct CholeskyFactor<T> : ILaneOperator<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>So many rows stay in the cache while the earlier ones pass by.</summary>
    private const int Panel = 12;

    private readonly int order, even;
    private readonly Wide<T>* entries, padded;
    private readonly T* reciprocals;

    public CholeskyFactor(int order, Scratch.Frame frame)
    {
        (this.order, even) = (order, order + (order % 2));
        entries = frame.Pointer<Wide<T>>((long)even * (even + 1) / 2);
        padded = frame.Pointer<Wide<T>>(even);
        reciprocals = frame.Pointer<T>(even);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T>* Row(nint i) => entries + (i * (i + 1) / 2);

    /// <summary>Returns a mask of the lanes that are positive definite. The others get zeros from their first bad pivot on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Factor(Workspace workspace)
    {
        if (even > order)
        {
            new Span<Wide<T>>(Row(order), order).Clear();
            Row(order)[order] = new(T.All(1), default);
        }

        T definite = T.Greater(T.All(1), default);
        for (int top = 0; top < even; top += Panel)
        {
            workspace.ThrowIfCancelled();
            int end = Math.Min(top + Panel, even);
            for (int j = 0; j < end; j += 2)
            {
                for (int i = Math.Max(top, j); i < end; i += 2)
                {
                    definite = Tile(i, j, definite);
                }
            }
        }

        return definite;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Op op, Wide<T>* x, Wide<T>* y)
    {
        padded[even - 1] = default;
        new Span<Wide<T>>(x, order).CopyTo(new(padded, order));
        if (op == Op.None)
        {
            Forward(padded);
        }
        else
        {
            Backward(padded);
        }

        new Span<Wide<T>>(padded, order).CopyTo(new(y, order));
    }

    /// <summary>Finishes rows i and i + 1 in columns j and j + 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Tile(nint i, nint j, T definite)
    {
        Wide<T>* a = Row(i), b = Row(i + 1), c = Row(j), d = Row(j + 1);
        Wide<T> ac = a[j], bc = b[j], ad = a[j + 1], bd = b[j + 1];
        for (nint k = 0; k < j; k++)
        {
            Wide<T> first = a[k], second = b[k], other = c[k];
            (ac, bc) = (ac.MinusTimesConjugate(first, other), bc.MinusTimesConjugate(second, other));
            other = d[k];
            (ad, bd) = (ad.MinusTimesConjugate(first, other), bd.MinusTimesConjugate(second, other));
        }

        if (i == j)
        {
            definite = Pivot(j, ac.Re, definite);
            b[j] = bc * reciprocals[j];
            return Pivot(j + 1, bd.Re - b[j].AbsSquared(), definite);
        }

        a[j] = ac * reciprocals[j];
        b[j] = bc * reciprocals[j];
        a[j + 1] = ad.MinusTimesConjugate(a[j], d[j]) * reciprocals[j + 1];
        b[j + 1] = bd.MinusTimesConjugate(b[j], d[j]) * reciprocals[j + 1];
        return definite;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Pivot(nint i, T square, T definite)
    {
        definite = T.Select(definite, T.Greater(square, default), default);
        reciprocals[i] = T.Select(definite, T.All(1) / T.Sqrt(square), default);
        return definite;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Wide<T>* x)
    {
        for (nint i = 0; i < even; i += 2)
        {
            Wide<T>* a = Row(i), b = Row(i + 1);
            Wide<T> first = x[i], second = x[i + 1];
            for (nint k = 0; k < i; k++)
            {
                (first, second) = (first - (a[k] * x[k]), second - (b[k] * x[k]));
            }

            x[i] = first * reciprocals[i];
            x[i + 1] = second.Minus(b[i], x[i]) * reciprocals[i + 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Wide<T>* x)
    {
        for (nint i = even - 2; i >= 0; i -= 2)
        {
            Wide<T>* a = Row(i), b = Row(i + 1);
            Wide<T> second = x[i + 1] *= reciprocals[i + 1], first = x[i] = x[i].MinusTimesConjugate(second, b[i]) * reciprocals[i];
            for (nint k = 0; k < i; k++)
            {
                x[k] = x[k].MinusTimesConjugate(first, a[k]).MinusTimesConjugate(second, b[k]);
            }
        }
    }
}
