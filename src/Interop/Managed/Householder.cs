namespace LapackPseudo.Interop;

/// <summary>QR by reflectors I − τvvᴴ. Each v starts with 1, and its rest is stored below the diagonal.</summary>
internal static class Householder
{
    public static void Factor(MatrixView a, Span<Complex> tau, bool pivot)
    {
        for (int k = 0; k < tau.Length; k++)
        {
            if (pivot)
            {
                BringLargestColumnTo(a, k);
            }

            Span<Complex> column = a.Column(k)[k..];
            double norm = Vectors.Norm(column);
            if (norm < 1e-300)
            {
                tau[k] = Complex.Zero;
                continue;
            }

            double diagonal = -Math.CopySign(norm, column[0].Real);
            tau[k] = (diagonal - column[0]) / diagonal;
            Vectors.Scale(1 / (column[0] - diagonal), column[1..], column[1..]);
            column[0] = diagonal;
            Reflect(Complex.Conjugate(tau[k]), column[1..], a.Block(k, k + 1, a.Rows - k, a.Columns - k - 1));
        }
    }

    /// <summary>c = op(Q) c.</summary>
    public static void Apply(Op op, MatrixView factors, ReadOnlySpan<Complex> tau, MatrixView c)
    {
        for (int step = 0; step < tau.Length && !c.IsEmpty; step++)
        {
            int k = op == Op.None ? tau.Length - 1 - step : step;
            Reflect(op == Op.None ? tau[k] : Complex.Conjugate(tau[k]), factors.Column(k)[(k + 1)..], c.Block(k, 0, c.Rows - k, c.Columns));
        }
    }

    private static void Reflect(Complex tau, ReadOnlySpan<Complex> rest, MatrixView c)
    {
        for (int j = 0; j < c.Columns; j++)
        {
            Span<Complex> column = c.Column(j);
            Complex share = tau * (column[0] + Vectors.Dot(rest, column[1..]));
            column[0] -= share;
            Vectors.AddScaled(-share, rest, column[1..]);
        }
    }

    private static void BringLargestColumnTo(MatrixView a, int k)
    {
        (int best, double largest) = (k, 0);
        for (int j = k; j < a.Columns; j++)
        {
            double norm = Vectors.Norm(a.Column(j)[k..]);
            (best, largest) = norm > largest ? (j, norm) : (best, largest);
        }

        for (int i = 0; i < a.Rows; i++)
        {
            (a[i, k], a[i, best]) = (a[i, best], a[i, k]);
        }
    }
}
