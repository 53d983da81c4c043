using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LapackPseudo.Solver;

/// <summary>
/// A complex number in twice the working precision: the unevaluated sum of two. An operation errs by about 2⁻¹⁰⁴ times the size
/// of its operands. T. J. Dekker, A floating-point technique for extending the available precision, Numer. Math. 18 (1971).
/// </summary>
internal readonly struct Extended
{
    private readonly Vector128<double> high, low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extended(Vector128<double> high, Vector128<double> low)
    {
        this.high = high;
        this.low = low;
    }

    /// <summary>The nearest number in working precision.</summary>
    public Complex Head => Unsafe.BitCast<Vector128<double>, Complex>(high);

    /// <summary>What <see cref="Head"/> leaves over.</summary>
    public Complex Tail => Unsafe.BitCast<Vector128<double>, Complex>(low);

    public bool IsZero => high == Vector128<double>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Extended(Complex value) => new(Unsafe.BitCast<Complex, Vector128<double>>(value), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator -(Extended a) => new(-a.high, -a.low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator +(Extended a, Extended b)
    {
        Extended sum = TwoSum(a.high, b.high);
        return TwoSum(sum.high, sum.low + a.low + b.low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator *(Extended a, Extended b) => new Factor(a).TimesPlus(b, default);

    /// <summary>A number whose parts are stored apart. The tail must be below the last digit of the head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended Load(ref Complex head, ref Complex tail) =>
        new(Unsafe.As<Complex, Vector128<double>>(ref head), Unsafe.As<Complex, Vector128<double>>(ref tail));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended Load(ref Complex head) => new(Unsafe.As<Complex, Vector128<double>>(ref head), default);

    public static void Round(ReadOnlySpan<Extended> x, Span<Complex> destination)
    {
        for (int i = 0; i < x.Length; i++)
        {
            destination[i] = x[i].Head;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref Complex head, ref Complex tail)
    {
        Unsafe.As<Complex, Vector128<double>>(ref head) = high;
        Unsafe.As<Complex, Vector128<double>>(ref tail) = low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extended Conjugate() => new(high * Vector128.Create(1.0, -1.0), low * Vector128.Create(1.0, -1.0));

    public Extended ScaleB(int exponent) => (Extended)Head.ScaleB(exponent) + Tail.ScaleB(exponent);

    /// <summary>One Newton step from the reciprocal in working precision.</summary>
    public Extended Reciprocal()
    {
        Extended rough = 1 / Head;
        return rough + (rough * new Factor(-this).TimesPlus(rough, Complex.One));
    }

    /// <summary>Knuth's sum without rounding error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended TwoSum(Vector128<double> a, Vector128<double> b)
    {
        Vector128<double> sum = a + b, share = sum - a;
        return new(sum, (a - (sum - share)) + (b - share));
    }

    /// <summary>A number a + ib laid out for multiplying: (a, a) takes x, and (−b, b) takes x with its parts swapped.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal readonly struct Factor(Extended value)
    {
        private readonly Vector128<double> real = Vector128.Create(value.high[0]), realLow = Vector128.Create(value.low[0]);
        private readonly Vector128<double> imaginary = Vector128.Create(-value.high[1], value.high[1]);
        private readonly Vector128<double> imaginaryLow = Vector128.Create(-value.low[1], value.low[1]);

        /// <summary>this · x + addend. A fused multiply-add gives the rounding error of each product exactly.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Extended TimesPlus(Extended x, Extended addend)
        {
            Vector128<double> swapped = Vectors.Swap(x.high), straight = real * x.high, crossed = imaginary * swapped;
            Vector128<double> errors =
                Vector128.FusedMultiplyAdd(real, x.high, -straight) + Vector128.FusedMultiplyAdd(imaginary, swapped, -crossed);
            Vector128<double> tails = (real * x.low) + (realLow * x.high) + (imaginary * Vectors.Swap(x.low)) + (imaginaryLow * swapped);
            Extended product = TwoSum(straight, crossed), sum = TwoSum(product.high, addend.high);
            return TwoSum(sum.high, errors + tails + product.low + sum.low + addend.low);
        }
    }
}
