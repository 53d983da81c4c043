using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>Lets LAPACK's real routines work inside complex matrices: a real column takes the first half of a complex one.</summary>
internal static class RealForm
{
    public static int Stride(MatrixView a) => 2 * a.Stride;

    /// <summary>Moves the real parts to the front of each column, and returns the leading dimension of the real matrix.</summary>
    public static int Pack(MatrixView a)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Span<double> column = Parts(a, j);
            for (int i = 0; i < a.Rows; i++)
            {
                column[i] = column[2 * i];
            }
        }

        return Stride(a);
    }

    /// <summary>Undoes <see cref="Pack"/>.</summary>
    public static void Unpack(MatrixView a)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            Expand(a, j, pair: false);
        }
    }

    /// <summary>
    /// Expands a real eigendecomposition, in which a conjugate pair shares two columns: the real and the imaginary part.
    /// False if the eigenvalues do not pair up.
    /// </summary>
    public static bool Unpack(
        ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, Span<Complex> values, MatrixView left, MatrixView right)
    {
        for (int k = 0; k < values.Length; k++)
        {
            bool pair = imaginary[k] != 0;
            if (pair && !(imaginary[k] > 0 && k + 1 < values.Length && imaginary[k + 1] < 0))
            {
                return false;
            }

            Expand(left, k, pair);
            Expand(right, k, pair);
            values[k] = new(real[k], imaginary[k]);
            if (pair)
            {
                values[k + 1] = Complex.Conjugate(values[k]);
                k++;
            }
        }

        return true;
    }

    private static void Expand(MatrixView vectors, int k, bool pair)
    {
        if (vectors.IsEmpty)
        {
            return;
        }

        Span<double> real = Parts(vectors, k), imaginary = pair ? Parts(vectors, k + 1) : default;
        for (int i = vectors.Rows - 1; i >= 0; i--)
        {
            vectors[i, k] = new(real[i], pair ? imaginary[i] : 0);
        }

        if (pair)
        {
            Vectors.Conjugate(vectors.Column(k), vectors.Column(k + 1));
        }
    }

    private static Span<double> Parts(MatrixView a, int column) => MemoryMarshal.Cast<Complex, double>(a.Column(column));
}
