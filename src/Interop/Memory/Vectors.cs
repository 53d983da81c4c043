using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LapackPseudo.Interop;

/// <summary>Level-one arithmetic on complex spans. BLAS has no portable way to return a complex number.</summary>
internal static class Vectors
{
    /// <summary>2⁻⁵², the spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AbsSquared(this Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>|Re z| + |Im z|: a cheap size that cannot overflow or underflow early.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs1(this Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs(this Complex z)
    {
        double squared = z.AbsSquared();
        return squared is > 1e-280 and < 1e280 ? Math.Sqrt(squared) : Complex.Abs(z);
    }

    /// <summary>e^{i arg z}, with arg 0 = 0.</summary>
    public static Complex Phase(this Complex z) => z == Complex.Zero ? Complex.One : z / z.Abs();

    public static Complex ScaleB(this Complex z, int exponent) => new(Math.ScaleB(z.Real, exponent), Math.ScaleB(z.Imaginary, exponent));

    public static bool IsReal(ReadOnlySpan<Complex> x)
    {
        ReadOnlySpan<Vector<double>> wide = MemoryMarshal.Cast<Complex, Vector<double>>(x);
        Vector<double> imaginary = Vector.AsVectorDouble(-(Vector<long>.Indices & Vector<long>.One));
        foreach (Vector<double> parts in wide)
        {
            if ((parts & imaginary) != Vector<double>.Zero)
            {
                return false;
            }
        }

        foreach (Complex z in x[(wide.Length * Vector<double>.Count / 2)..])
        {
            if (z.Imaginary != 0)
            {
                return false;
            }
        }

        return true;
    }

    public static bool IsFinite(ReadOnlySpan<Complex> x)
    {
        foreach (double part in MemoryMarshal.Cast<Complex, double>(x))
        {
            if (!double.IsFinite(part))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The 2-norm, free of overflow and underflow.</summary>
    public static double Norm(ReadOnlySpan<Complex> x)
    {
        Vector128<double> squares = default;
        foreach (Vector128<double> z in Pairs(x))
        {
            squares += z * z;
        }

        double sum = Vector128.Sum(squares);
        return sum is > 1e-280 and < 1e280 ? Math.Sqrt(sum) : RescaledNorm(MemoryMarshal.Cast<Complex, double>(x));
    }

    /// <summary>Scales x to unit norm, unless it is zero, and returns the norm that it had.</summary>
    public static double Normalize(Span<Complex> x)
    {
        double norm = Norm(x);
        if (norm > 1e-300)
        {
            Scale(1 / norm, x, x);
        }

        return norm;
    }

    /// <summary>yᴴx.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x)
    {
        ReadOnlySpan<Vector128<double>> a = Pairs(y), b = Pairs(x)[..a.Length];
        Vector128<double> straight = default, crossed = default;
        for (int i = 0; i < a.Length; i++)
        {
            straight += a[i] * b[i];
            crossed += a[i] * Swap(b[i]);
        }

        return new(straight[0] + straight[1], crossed[0] - crossed[1]);
    }

    /// <summary>destination += factor · x.</summary>
    public static void AddScaled(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> destination)
    {
        ReadOnlySpan<Vector128<double>> a = Pairs(x);
        Span<Vector128<double>> b = MemoryMarshal.Cast<Complex, Vector128<double>>(destination)[..a.Length];
        Vector128<double> real = Vector128.Create(factor.Real), imaginary = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int i = Vector256.IsHardwareAccelerated ? InTwos(real, imaginary, a, b, adds: true) : 0; i < a.Length; i++)
        {
            b[i] += (real * a[i]) + (imaginary * Swap(a[i]));
        }
    }

    /// <summary>destination = factor · x.</summary>
    public static void Scale(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> destination)
    {
        ReadOnlySpan<Vector128<double>> a = Pairs(x);
        Span<Vector128<double>> b = MemoryMarshal.Cast<Complex, Vector128<double>>(destination)[..a.Length];
        Vector128<double> real = Vector128.Create(factor.Real), imaginary = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int i = Vector256.IsHardwareAccelerated ? InTwos(real, imaginary, a, b, adds: false) : 0; i < a.Length; i++)
        {
            b[i] = (real * a[i]) + (imaginary * Swap(a[i]));
        }
    }

    /// <summary>destination_i = conj(a_i) x_i.</summary>
    public static void MultiplyConjugate(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x, Span<Complex> destination)
    {
        ReadOnlySpan<Vector128<double>> b = Pairs(x)[..a.Length];
        Span<Vector128<double>> c = MemoryMarshal.Cast<Complex, Vector128<double>>(destination)[..a.Length];
        Vector128<double> signs = Vector128.Create(1.0, -1.0);
        for (int i = 0; i < a.Length; i++)
        {
            c[i] = (a[i].Real * b[i]) + (a[i].Imaginary * signs * Swap(b[i]));
        }
    }

    /// <summary>destination_i += a_i x_i.</summary>
    public static void AddProducts(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x, Span<Complex> destination)
    {
        ReadOnlySpan<Vector128<double>> b = Pairs(x)[..a.Length];
        Span<Vector128<double>> c = MemoryMarshal.Cast<Complex, Vector128<double>>(destination)[..a.Length];
        Vector128<double> signs = Vector128.Create(-1.0, 1.0);
        for (int i = 0; i < a.Length; i++)
        {
            c[i] += (a[i].Real * b[i]) + (a[i].Imaginary * signs * Swap(b[i]));
        }
    }

    public static void Conjugate(ReadOnlySpan<Complex> x, Span<Complex> destination)
    {
        for (int i = 0; i < x.Length; i++)
        {
            destination[i] = Complex.Conjugate(x[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector128<double>> Pairs(ReadOnlySpan<Complex> x) => MemoryMarshal.Cast<Complex, Vector128<double>>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Swap(Vector128<double> z) => Vector128.Shuffle(z, Vector128.Create(1L, 0L));

    /// <summary>Scales two numbers at a time, with the same rounding as one at a time. Returns how many it has done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int InTwos(
        Vector128<double> real, Vector128<double> imaginary, ReadOnlySpan<Vector128<double>> x, Span<Vector128<double>> destination, bool adds)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<Vector128<double>, Vector256<double>>(x);
        Span<Vector256<double>> b = MemoryMarshal.Cast<Vector128<double>, Vector256<double>>(destination)[..a.Length];
        Vector256<double> straight = Vector256.Create(real), crossed = Vector256.Create(imaginary);
        for (int i = 0; i < a.Length; i++)
        {
            Vector256<double> product = (straight * a[i]) + (crossed * Vector256.Shuffle(a[i], Vector256.Create(1L, 0L, 3L, 2L)));
            b[i] = adds ? b[i] + product : product;
        }

        return 2 * a.Length;
    }

    private static double RescaledNorm(ReadOnlySpan<double> parts)
    {
        double largest = 0, sum = 0;
        foreach (double part in parts)
        {
            largest = Math.Max(largest, Math.Abs(part));
        }

        if (largest == 0 || !double.IsFinite(largest))
        {
            return largest;
        }

        foreach (double part in parts)
        {
            sum += part / largest * (part / largest);
        }

        return largest * Math.Sqrt(sum);
    }
}
