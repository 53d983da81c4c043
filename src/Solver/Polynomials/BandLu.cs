namespace LapackPseudo.Solver;

/// <summary>
/// Elimination with partial pivoting inside a band that has room for the fill. The diagonal holds the reciprocals
/// of the pivots. LAPACK's zgbtrf calls BLAS for every column, which costs more than the work in a narrow band.
/// </summary>
internal static class BandLu
{
    public static void Factor(Band band, Span<Complex> a, Span<int> pivots, double leastPivot)
    {
        for (int k = 0; k < band.Order; k++)
        {
            int column = band.Index(0, k), end = band.EndRow(k), pivot = k;
            for (int i = k + 1; i < end; i++)
            {
                pivot = a[column + i].Abs1() > a[column + pivot].Abs1() ? i : pivot;
            }

            pivots[k] = pivot;
            Complex reciprocal = 1 / (a[column + pivot].Abs1() < leastPivot ? leastPivot : a[column + pivot]);
            a[column + pivot] = a[column + k];
            a[column + k] = reciprocal;
            for (int i = k + 1; i < end; i++)
            {
                a[column + i] *= reciprocal;
            }

            for (int j = k + 1; j < Math.Min(band.Order, k + band.Upper + 1); j++)
            {
                int other = band.Index(0, j);
                Complex top = a[other + pivot];
                a[other + pivot] = a[other + k];
                a[other + k] = top;
                for (int i = k + 1; i < end; i++)
                {
                    a[other + i] -= a[column + i] * top;
                }
            }
        }
    }

    public static void Solve(Op op, Band band, ReadOnlySpan<Complex> a, ReadOnlySpan<int> pivots, Span<Complex> x)
    {
        if (op == Op.Adjoint)
        {
            SolveAdjoint(band, a, pivots, x);
            return;
        }

        for (int k = 0; k < x.Length; k++)
        {
            Complex top = x[pivots[k]];
            x[pivots[k]] = x[k];
            x[k] = top;
            for (int i = k + 1, column = band.Index(0, k), end = band.EndRow(k); i < end; i++)
            {
                x[i] -= a[column + i] * top;
            }
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            int column = band.Index(0, k);
            Complex solved = x[k] *= a[column + k];
            for (int i = band.FirstRow(k); i < k; i++)
            {
                x[i] -= a[column + i] * solved;
            }
        }
    }

    private static void SolveAdjoint(Band band, ReadOnlySpan<Complex> a, ReadOnlySpan<int> pivots, Span<Complex> x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            int column = band.Index(0, k);
            Complex sum = x[k];
            for (int i = band.FirstRow(k); i < k; i++)
            {
                sum -= Complex.Conjugate(a[column + i]) * x[i];
            }

            x[k] = sum * Complex.Conjugate(a[column + k]);
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            Complex sum = x[k];
            for (int i = k + 1, column = band.Index(0, k), end = band.EndRow(k); i < end; i++)
            {
                sum -= Complex.Conjugate(a[column + i]) * x[i];
            }

            x[k] = x[pivots[k]];
            x[pivots[k]] = sum;
        }
    }
}
