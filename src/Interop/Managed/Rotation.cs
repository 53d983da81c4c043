using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LapackPseudo.Interop;

/// <summary>The plane rotation (x, y) → (c x + s y, c y − s̄ x).</summary>
internal readonly record struct Rotation(double Cosine, Complex Sine)
{
    /// <summary>The rotation that makes y zero.</summary>
    public static Rotation Annihilating(Complex x, Complex y)
    {
        double norm = new Complex(x.Abs(), y.Abs()).Abs();
        return y == Complex.Zero ? new(1, Complex.Zero) : new(x.Abs() / norm, x.Phase() * (Complex.Conjugate(y) / norm));
    }

    /// <summary>Rotates rows x and y in the columns from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public void ApplyToRows(MatrixView a, int x, int y, int first, int last)
    {
        if (first <= last)
        {
            Apply(ref a[x, first], ref a[y, first], last - first + 1, a.Stride);
        }
    }

    /// <summary>Rotates columns x and y in the rows from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public void ApplyToColumns(MatrixView a, int x, int y, int first, int last)
    {
        if (first <= last && !a.IsEmpty)
        {
            Apply(ref MemoryMarshal.GetReference(a.Column(x)[first..(last + 1)]), ref a[first, y], last - first + 1, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ref Complex x, ref Complex y, int count, nint stride)
    {
        Vector128<double> c = Vector128.Create(Cosine), real = Vector128.Create(Sine.Real);
        Vector128<double> imaginary = Vector128.Create(-Sine.Imaginary, Sine.Imaginary);
        for (nint i = 0; i < count * stride; i += stride)
        {
            ref Vector128<double> p = ref Unsafe.As<Complex, Vector128<double>>(ref Unsafe.Add(ref x, i));
            ref Vector128<double> q = ref Unsafe.As<Complex, Vector128<double>>(ref Unsafe.Add(ref y, i));
            (Vector128<double> u, Vector128<double> v) = (p, q);
            p = (c * u) + (real * v) + (imaginary * Vectors.Swap(v));
            q = (c * v) - (real * u) + (imaginary * Vectors.Swap(u));
        }
    }
}
