using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Rough eigenvalues of a Hessenberg matrix, for a small part of the cost of the QR algorithm. Elimination without pivoting makes it
/// tridiagonal, and complex rotations make that diagonal. Neither is stable, so the results only start an iteration on the matrix itself.
/// </summary>
internal static class TridiagonalStarts
{
    private const int MaxSweeps = 30;

    /// <summary><paramref name="scale"/> is the size of a typical row. False at a breakdown.</summary>
    public static bool Find(MatrixView h, double scale, Span<Complex> values, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> couplings = frame.Take<Complex>(h.Rows - 1);
        Eliminate(h, values, couplings, workspace);
        for (int top = 0; top < couplings.Length; top++)
        {
            for (int sweep = 0; sweep < MaxSweeps && couplings[top].Abs1() > Tolerance.RoughCoupling * scale * scale; sweep++)
            {
                Sweep(values[top..], couplings[top..]);
            }
        }

        return Vectors.IsFinite(values);
    }

    /// <summary>Writes the diagonal of a similar tridiagonal matrix, and the products of the entries that face each other across it.</summary>
    private static void Eliminate(MatrixView h, Span<Complex> diagonal, Span<Complex> couplings, Workspace workspace)
    {
        // The adjoint has its rows as columns, and the conjugates of the eigenvalues.
        using Scratch.Frame frame = workspace.Open();
        int n = h.Rows;
        MatrixView a = frame.Matrix(n, n);
        h.CopyAdjointTo(a);
        for (int k = 0; k < n - 2; k++)
        {
            workspace.ThrowIfCancelled();
            Span<Complex> multipliers = a.Column(k)[(k + 2)..], next = a.Column(k + 1);
            Vectors.Scale(Reciprocal(a[k + 1, k]), multipliers, multipliers);
            Vectors.AddScaled(-a[k + 1, k + 1], multipliers, next[(k + 2)..]);
            Vectors.AddScaled(-a[k + 1, k + 2], multipliers, a.Column(k + 2)[(k + 2)..]);
            for (int j = k + 2; j < n; j++)
            {
                Vectors.AddScaled(multipliers[j - k - 2], a.Column(j)[(j - 1)..], next[(j - 1)..]);
            }
        }

        for (int k = 0; k < n; k++)
        {
            diagonal[k] = Complex.Conjugate(a[k, k]);
            if (k > 0)
            {
                couplings[k - 1] = Complex.Conjugate(a[k, k - 1] * a[k - 1, k]);
            }
        }
    }

    /// <summary>
    /// One step of the QL algorithm with Wilkinson's shift, in the form of Pal, Walker and Kahan that needs no square roots.
    /// B. N. Parlett, The Symmetric Eigenvalue Problem (1980), section 8.15.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(Span<Complex> diagonal, Span<Complex> couplings)
    {
        Complex shift = WilkinsonShift(diagonal[0], diagonal[1], couplings[0]);
        Complex gamma = diagonal[^1] - shift, pivot = gamma * gamma, sineSquared = default;
        for (int i = couplings.Length - 1; i >= 0; i--)
        {
            Complex sum = pivot + couplings[i], inverse = Reciprocal(sum), before = gamma;
            if (i + 1 < couplings.Length)
            {
                couplings[i + 1] = sineSquared * sum;
            }

            sineSquared = couplings[i] * inverse;
            Complex numerator = (pivot * (diagonal[i] - shift)) - (couplings[i] * before);
            gamma = numerator * inverse;
            diagonal[i + 1] = before + (diagonal[i] - gamma);
            pivot = gamma * (numerator * Reciprocal(pivot));
        }

        (couplings[0], diagonal[0]) = (sineSquared * pivot, shift + gamma);
    }

    /// <summary>The eigenvalue of the leading 2 × 2 block that is nearer to its first entry.</summary>
    private static Complex WilkinsonShift(Complex first, Complex second, Complex coupling)
    {
        Complex half = (second - first) * 0.5, root = Complex.Sqrt((half * half) + coupling);
        bool aligned = (half.Real * root.Real) + (half.Imaginary * root.Imaginary) >= 0;
        return first - (coupling * Reciprocal(aligned ? half + root : half - root));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Reciprocal(Complex z) => Complex.Conjugate(z) * (1 / z.AbsSquared());
}
