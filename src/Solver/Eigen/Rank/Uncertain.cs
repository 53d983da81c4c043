using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LapackPseudo.Solver;

/// <summary>
/// A number computed from stored entries, with what their rounding leaves open. Beside its value in extended precision it carries
/// its derivatives along four random changes of the entries, each by a unit of its own rounding. No choice of units alters their ratio.
/// The idea is that of J. Vignes, A stochastic arithmetic for reliable scientific computation, Math. Comput. Simulation 35 (1993).
/// </summary>
internal struct Uncertain
{
    /// <summary>
    /// A value must exceed its noise this many times to count. Rounding rarely comes near that, and an eigenvalue whose entrywise
    /// condition number is 10¹⁴ still passes.
    /// </summary>
    private const double Margin = 22;

    /// <summary>With fewer, the noise would now and then come out ten times too small by chance.</summary>
    private const int Samples = 4;

    public Extended Value;
    private Derivatives noise;

    /// <summary>The largest term that went into the value. It matters where the derivatives cancel identically.</summary>
    private double largestTerm;

    public static Uncertain One => new() { Value = Complex.One, largestTerm = 1 };

    public readonly bool IsAbsent => largestTerm == 0;

    public readonly bool IsSignificant => Value.Head.Abs() > Threshold;

    private readonly double Threshold => (Margin / Math.Sqrt(Samples) * noise.Norm) + (Tolerance.EliminationNoise * largestTerm);

    /// <summary>
    /// Equal entries were rounded alike, as all along a uniform mesh, so their errors add up where independent ones would cancel.
    /// Most of the change therefore depends on the digits of the entry, and the rest on its position.
    /// </summary>
    public static Uncertain Stored(Complex entry, long position)
    {
        const long mantissa = (1L << 52) - 1;
        var byDigits = new SplitMix(
            BitConverter.DoubleToInt64Bits(entry.Real) & mantissa, BitConverter.DoubleToInt64Bits(entry.Imaginary) & mantissa);
        var byPosition = new SplitMix(-1, position);
        Complex unit = entry * (Vectors.Epsilon / 2);
        Span<double> draws = stackalloc double[2 * Samples];
        for (int k = 0; k < Samples; k++)
        {
            (draws[k], draws[Samples + k]) = (Draw(), Draw());
        }

        var stored = Exact(entry);
        stored.noise = stored.noise.Plus(unit, new(Vector256.Create<double>(draws), Vector256.Create<double>(draws[Samples..])));
        return stored;

        double Draw() => byDigits.NextUniform() + (byPosition.NextUniform() / 2);
    }

    /// <summary>An exact number.</summary>
    public static Uncertain Exact(Extended value) => new() { Value = value, largestTerm = value.Head.Abs1() };

    /// <summary>destination += factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(in Uncertain factor, ReadOnlySpan<Uncertain> x, Span<Uncertain> destination)
    {
        (Complex scale, double size, double largest) = (factor.Value.Head, factor.Value.Head.Abs1(), factor.largestTerm);
        (Extended.Factor multiplier, Derivatives noise) = (new(factor.Value), factor.noise);
        for (int i = 0; i < x.Length; i++)
        {
            if (!x[i].IsAbsent)
            {
                ref Uncertain sum = ref destination[i];
                Complex term = x[i].Value.Head;
                sum.Value = multiplier.TimesPlus(x[i].Value, sum.Value);
                sum.noise = sum.noise.Plus(term, noise).Plus(scale, x[i].noise);
                sum.largestTerm = double.MaxNative(sum.largestTerm, double.MaxNative(size * x[i].largestTerm, largest * term.Abs1()));
            }
        }
    }

    /// <summary>The size, lessened if fewer than eight digits of it are known; 0 unless it is so many times a significant one.</summary>
    public readonly double Merit(double caution)
    {
        if (IsAbsent)
        {
            return 0;
        }

        (double size, double threshold) = (Value.Head.Abs(), Threshold);
        return size <= caution * threshold ? 0 : size * Math.Min(1, Tolerance.WellKnownPivot * size / threshold);
    }

    /// <summary>−this / divisor.</summary>
    public readonly Uncertain NegatedOver(in Uncertain divisor)
    {
        Extended reciprocal = -divisor.Value.Reciprocal(), ratio = Value * reciprocal;
        return new()
        {
            Value = ratio,
            noise = default(Derivatives).Plus(reciprocal.Head, noise.Plus(ratio.Head, divisor.noise)),
            largestTerm = Math.Max(largestTerm, ratio.Head.Abs1() * divisor.largestTerm) * reciprocal.Head.Abs1(),
        };
    }

    /// <summary>A complex number for each sample.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 8)]
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Derivatives(Vector256<double> real, Vector256<double> imaginary)
    {
        private readonly Vector256<double> real = real, imaginary = imaginary;

        public double Norm => Vectors.Norm(MemoryMarshal.Cast<Derivatives, Complex>(new ReadOnlySpan<Derivatives>(in this)));

        /// <summary>this + factor · x.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Derivatives Plus(Complex factor, Derivatives x) => new(
            real + ((factor.Real * x.real) - (factor.Imaginary * x.imaginary)),
            imaginary + ((factor.Real * x.imaginary) + (factor.Imaginary * x.real)));
    }
}
