using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Finds det A and gᵀ adj(A) h for a small A = I + G, by elimination with complete pivoting on A with h beside it and gᵀ below.
/// The last pivot is never divided by, so A may be singular.
/// </summary>
internal readonly unsafe struct BorderedMatrix(int order, Scratch.Frame frame)
{
    private readonly Complex* entries = frame.Pointer<Complex>((order + 1) * (order + 1));

    /// <param name="columns">G, and gᵀ as one more row.</param>
    /// <param name="h">The last column.</param>
    /// <returns>
    /// Also the largest entry of A, and the product of all pivots but the last two, which is how much an error in A changes adj A.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Complex Form, Complex Determinant, double Largest, double Growth) Eliminate(MatrixView columns, ReadOnlySpan<Complex> h)
    {
        (int r, int stride) = (order, order + 1);
        Complex* a = entries;
        for (int j = 0; j < r; j++)
        {
            for (int i = 0; i <= r; i++)
            {
                a[i + (j * stride)] = columns[i, j];
            }

            a[j + (j * stride)] += 1;
            a[j + (r * stride)] = h[j];
        }

        a[r + (r * stride)] = default;
        (Complex product, double largest, double growth) = (Complex.One, 0, 1);
        for (; r > 1; r--, a += stride + 1)
        {
            Complex signed = MovePivotToFront(a, r, stride);
            (largest, growth, product) = (double.MaxNative(largest, signed.Abs1()), product.Abs1(), product * signed);
            Complex reciprocal = Complex.Conjugate(*a) * (1 / a->AbsSquared());
            for (Complex* column = a + stride; column <= a + (r * stride); column += stride)
            {
                Complex factor = *column * reciprocal;
                for (int i = 1; i <= r; i++)
                {
                    column[i] -= factor * a[i];
                }
            }
        }

        return (product * ((a[1] * a[stride]) - (a[0] * a[stride + 1])), product * a[0], largest, growth);
    }

    /// <summary>Returns the pivot, with the sign of the exchanges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex MovePivotToFront(Complex* a, int r, int stride)
    {
        // The first entry is kept unless another is twice as large, so a matrix near I needs no exchange.
        (int row, int column, double best) = (0, 0, 4 * a->AbsSquared());
        for (int j = 0; j < r; j++)
        {
            for (int i = 0; i < r; i++)
            {
                if (a[i + (j * stride)].AbsSquared() is var size && size > best)
                {
                    (row, column, best) = (i, j, size);
                }
            }
        }

        for (int k = 0; k <= r && row > 0; k++)
        {
            (a[k * stride], a[row + (k * stride)]) = (a[row + (k * stride)], a[k * stride]);
        }

        for (int k = 0; k <= r && column > 0; k++)
        {
            (a[k], a[k + (column * stride)]) = (a[k + (column * stride)], a[k]);
        }

        return (row > 0) == (column > 0) ? *a : -*a;
    }
}
