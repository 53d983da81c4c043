namespace LapackPseudo.Interop;

/// <summary>
/// The single-shift QZ algorithm of Moler and Stewart on a − zb, where b is upper triangular. If q or z is given,
/// the pencil ends in Schur form and they are multiplied by the transformations.
/// </summary>
internal ref struct Qz(MatrixView a, MatrixView b, MatrixView q, MatrixView z)
{
    private const int SweepsPerEigenvalue = 60;

    private readonly MatrixView a = a, b = b, q = q, z = z;

    /// <summary>The first row and the last column that rotations must reach.</summary>
    private int top, end = a.Rows - 1;

    public bool Solve(Span<Complex> alpha, Span<Complex> beta)
    {
        ReduceToHessenberg();
        double tinyA = Vectors.Epsilon * a.Norm() / a.Rows, tinyB = Vectors.Epsilon * b.Norm() / a.Rows;
        for (int last = a.Rows - 1, sweeps = 0, total = 0; last >= 0;)
        {
            int first = last;
            while (first > 0 && a[first, first - 1].Abs1() > Math.Max(
                Vectors.Epsilon * (a[first, first].Abs1() + a[first - 1, first - 1].Abs1()) / 2, sweeps > 10 ? tinyA : 0))
            {
                first--;
            }

            if (first > 0)
            {
                a[first, first - 1] = Complex.Zero;
            }

            (top, end) = q.IsEmpty && z.IsEmpty ? (first, last) : (top, end);
            if (first == last)
            {
                (alpha[last], beta[last]) = (a[last, last], b[last, last]);
                (last, sweeps) = (last - 1, 0);
            }
            else if (!SplitOffInfinite(first, last, tinyB))
            {
                if (++total > SweepsPerEigenvalue * a.Rows)
                {
                    return false;
                }

                Sweep(first, last, Shift(last, ++sweeps));
            }
        }

        return true;
    }

    private readonly void ReduceToHessenberg()
    {
        for (int j = 0; j < b.Columns; j++)
        {
            b.Column(j)[(j + 1)..].Clear();
        }

        for (int j = 0; j < a.Columns - 2; j++)
        {
            for (int i = a.Rows - 1; i > j + 1; i--)
            {
                if (a[i, j] != Complex.Zero)
                {
                    RotateRows(i - 1, Rotation.Annihilating(a[i - 1, j], a[i, j]), j);
                    a[i, j] = Complex.Zero;
                    RestoreTriangle(i, a.Rows - 1);
                }
            }
        }
    }

    /// <summary>Chases a zero on the diagonal of b, if there is one, to the end of the block, where it splits off.</summary>
    private readonly bool SplitOffInfinite(int first, int last, double tiny)
    {
        int zero = last;
        while (zero >= first && b[zero, zero].Abs1() > tiny)
        {
            zero--;
        }

        if (zero < first)
        {
            return false;
        }

        b[zero, zero] = Complex.Zero;
        for (int k = zero; k < last; k++)
        {
            RotateRows(k, Rotation.Annihilating(b[k, k + 1], b[k + 1, k + 1]), Math.Max(k - 1, first));
            b[k + 1, k + 1] = Complex.Zero;
            if (k > first)
            {
                RotateColumns(k, Rotation.Annihilating(a[k + 1, k], a[k + 1, k - 1]), k + 1);
                a[k + 1, k - 1] = Complex.Zero;
            }
        }

        RotateColumns(last, Rotation.Annihilating(a[last, last], a[last, last - 1]), last);
        a[last, last - 1] = Complex.Zero;
        return true;
    }

    /// <summary>Wilkinson's shift; every tenth sweep an odd one, which breaks the cycles of permutation matrices.</summary>
    private readonly Complex Shift(int k, int sweep)
    {
        Complex u = b[k - 1, k] / b[k, k];
        Complex m00 = a[k - 1, k - 1] / b[k - 1, k - 1], m10 = a[k, k - 1] / b[k - 1, k - 1];
        Complex m01 = (a[k - 1, k] / b[k, k]) - (u * m00), m11 = (a[k, k] / b[k, k]) - (u * m10);
        if (sweep % 10 == 0)
        {
            return m11 + Complex.FromPolarCoordinates(m10.Abs(), sweep);
        }

        Complex half = (m00 - m11) / 2, root = Complex.Sqrt((half * half) + (m01 * m10));
        Complex larger = (half + root).Abs1() >= (half - root).Abs1() ? half + root : half - root;
        return larger == Complex.Zero ? m11 : m11 - (m01 * m10 / larger);
    }

    private readonly void Sweep(int first, int last, Complex shift)
    {
        RotateRows(first, Rotation.Annihilating(a[first, first] - (shift * b[first, first]), a[first + 1, first]), first);
        for (int k = first + 1; k <= last; k++)
        {
            RestoreTriangle(k, Math.Min(k + 1, last));
            if (k < last)
            {
                RotateRows(k, Rotation.Annihilating(a[k, k - 1], a[k + 1, k - 1]), k - 1);
                a[k + 1, k - 1] = Complex.Zero;
            }
        }
    }

    private readonly void RestoreTriangle(int k, int lastRow)
    {
        RotateColumns(k, Rotation.Annihilating(b[k, k], b[k, k - 1]), lastRow);
        b[k, k - 1] = Complex.Zero;
    }

    /// <summary>Rotates rows k and k + 1.</summary>
    private readonly void RotateRows(int k, Rotation rotation, int firstColumn)
    {
        rotation.ApplyToRows(a, k, k + 1, firstColumn, end);
        rotation.ApplyToRows(b, k, k + 1, k, end);
        (rotation with { Sine = Complex.Conjugate(rotation.Sine) }).ApplyToColumns(q, k, k + 1, 0, q.Rows - 1);
    }

    /// <summary>Rotates columns k and k − 1.</summary>
    private readonly void RotateColumns(int k, Rotation rotation, int lastRow)
    {
        rotation.ApplyToColumns(a, k, k - 1, top, lastRow);
        rotation.ApplyToColumns(b, k, k - 1, top, k);
        rotation.ApplyToColumns(z, k, k - 1, 0, z.Rows - 1);
    }
}
