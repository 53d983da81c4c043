namespace LapackPseudo.Interop;

/// <summary>Gaussian elimination with partial pivoting, in LAPACK's storage.</summary>
internal static class Elimination
{
    public static bool Factor(MatrixView a, Span<int> pivots)
    {
        bool regular = true;
        for (int k = 0; k < a.Rows; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < a.Rows; i++)
            {
                pivot = a[i, k].Abs1() > a[pivot, k].Abs1() ? i : pivot;
            }

            pivots[k] = pivot;
            if (a[pivot, k] == Complex.Zero)
            {
                regular = false;
                continue;
            }

            for (int j = 0; j < a.Columns; j++)
            {
                (a[k, j], a[pivot, j]) = (a[pivot, j], a[k, j]);
            }

            Span<Complex> multipliers = a.Column(k)[(k + 1)..];
            Vectors.Scale(1 / a[k, k], multipliers, multipliers);
            for (int j = k + 1; j < a.Columns; j++)
            {
                Vectors.AddScaled(-a[k, j], multipliers, a.Column(j)[(k + 1)..]);
            }
        }

        return regular;
    }

    public static void Solve(Op op, MatrixView factors, ReadOnlySpan<int> pivots, Span<Complex> x)
    {
        int n = x.Length;
        if (op == Op.None)
        {
            for (int k = 0; k < n; k++)
            {
                (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
            }

            for (int k = 0; k < n; k++)
            {
                Vectors.AddScaled(-x[k], factors.Column(k)[(k + 1)..], x[(k + 1)..]);
            }

            for (int k = n - 1; k >= 0; k--)
            {
                x[k] /= factors[k, k];
                Vectors.AddScaled(-x[k], factors.Column(k)[..k], x);
            }

            return;
        }

        for (int k = 0; k < n; k++)
        {
            x[k] = (x[k] - Vectors.Dot(factors.Column(k)[..k], x)) / Complex.Conjugate(factors[k, k]);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            x[k] -= Vectors.Dot(factors.Column(k)[(k + 1)..], x[(k + 1)..]);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            (x[k], x[pivots[k]]) = (x[pivots[k]], x[k]);
        }
    }
}
