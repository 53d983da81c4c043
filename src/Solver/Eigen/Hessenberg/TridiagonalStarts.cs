using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Rough eigenvalues of a Hessenberg matrix, for a small part of the cost of the QR algorithm. Elimination makes it
/// tridiagonal, and complex rotations make that diagonal. Neither is stable, so the results only start an iteration on the matrix itself.
/// </summary>
internal static class TridiagonalStarts
{
    private const int MaxSweeps = 30;

    /// <summary><paramref name="scale"/> is the size of a typical row. False at a breakdown.</summary>
    public static bool Find(PlanarMatrix h, double scale, Span<Complex> values, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> couplings = frame.Take<Complex>(h.Columns - 1);
        Fields.Run(new Tridiagonalization(h, values, couplings, workspace));
        for (int top = 0; top < couplings.Length; top++)
        {
            for (int sweep = 0; sweep < MaxSweeps && couplings[top].Abs1() > Tolerance.RoughCoupling * scale * scale; sweep++)
            {
                Sweep(values[top..], couplings[top..]);
            }
        }

        return Vectors.IsFinite(values);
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
