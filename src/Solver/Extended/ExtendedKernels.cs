using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>
/// The arithmetic of <see cref="Extended.Factor"/> on two or four numbers at a time. Processors with vectors that wide fuse their
/// multiply-adds, as it requires. Each method returns how many numbers it has done, and leaves the rest to its caller.
/// </summary>
internal static unsafe class ExtendedKernels
{
    /// <summary>The most numbers that are taken at a time. Fewer do not repay the setting up.</summary>
    public const int Widest = Lanes.Widest / 2;

    /// <summary>What multiplies by i, once the parts are swapped.</summary>
    private static ReadOnlySpan<double> Signs => [-1, 1, -1, 1, -1, 1, -1, 1];

    /// <summary>destination += factor · x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int AddScaled(in Extended factor, in ExtendedSpan x, in ExtendedSpan destination) =>
        x.Length < Widest ? 0
        : Vector512.IsHardwareAccelerated ? AddScaled<Lanes512>(factor, x, destination)
        : Vector256.IsHardwareAccelerated ? AddScaled<Lanes256>(factor, x, destination)
        : 0;

    /// <summary>
    /// In so many columns, a stride apart, adds the first entry times x to the entries below it. Returns how many columns it has done.
    /// The length of x is a multiple of <see cref="Widest"/>; it may end in zeros, and reach beyond a column.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int AddToColumns(in ExtendedSpan x, in ExtendedSpan matrix, int stride, int columns) =>
        Vector512.IsHardwareAccelerated ? AddToColumns<Lanes512>(x, matrix, stride, columns)
        : Vector256.IsHardwareAccelerated ? AddToColumns<Lanes256>(x, matrix, stride, columns)
        : 0;

    /// <summary>yᴴx.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Dot(in ExtendedSpan y, in ExtendedSpan x, out Extended sum)
    {
        sum = default;
        return y.Length < 4 * Widest ? 0
            : Vector512.IsHardwareAccelerated ? Dot<Lanes512>(y, x, ref sum)
            : Vector256.IsHardwareAccelerated ? Dot<Lanes256>(y, x, ref sum)
            : 0;
    }

    [MethodImpl(AggressiveOptimization)]
    private static int AddScaled<T>(in Extended factor, in ExtendedSpan x, in ExtendedSpan destination)
        where T : unmanaged, ILanes<T>
    {
        (Complex head, Complex tail, int count) = (factor.Head, factor.Tail, x.Length & -(T.Count / 2));
        fixed (Complex* heads = x.Heads, tails = x.Tails, sumHeads = destination.Heads, sumTails = destination.Tails)
        {
            AddScaled<T>(&head, &tail, heads, tails, sumHeads, sumTails, count);
        }

        return count;
    }

    [MethodImpl(AggressiveOptimization)]
    private static int AddToColumns<T>(in ExtendedSpan x, in ExtendedSpan matrix, int stride, int columns)
        where T : unmanaged, ILanes<T>
    {
        ExtendedSpan reached = matrix.Slice(0, ((columns - 1) * stride) + x.Length + 1);
        fixed (Complex* heads = x.Heads, tails = x.Tails, sumHeads = reached.Heads, sumTails = reached.Tails)
        {
            for (int top = 0; top < columns * stride; top += stride)
            {
                if (sumHeads[top].Real != 0 || sumHeads[top].Imaginary != 0)
                {
                    AddScaled<T>(sumHeads + top, sumTails + top, heads, tails, sumHeads + top + 1, sumTails + top + 1, x.Length);
                }
            }
        }

        return columns;
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddScaled<T>(
        Complex* factorHead, Complex* factorTail, Complex* heads, Complex* tails, Complex* sumHeads, Complex* sumTails, int count)
        where T : unmanaged, ILanes<T>
    {
        (Wide<T> head, Wide<T> tail) = (Wide<T>.All(factorHead), Wide<T>.All(factorTail));
        T signs = Unsafe.As<double, T>(ref MemoryMarshal.GetReference(Signs));
        Pairs<T> real = new(head.Re, tail.Re), imaginary = new(head.Im * signs, tail.Im * signs);
        for (nint i = 0; i < count; i += T.Count / 2)
        {
            var term = Pairs<T>.Load(heads, tails, i);
            Pairs<T> sum = new Pairs<T>(*(T*)(sumHeads + i), *(T*)(sumTails + i)).Plus(real, term).Plus(imaginary, term.Swapped).Normalized;
            *(T*)(sumHeads + i) = sum.High;
            *(T*)(sumTails + i) = sum.Low;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static int Dot<T>(in ExtendedSpan y, in ExtendedSpan x, ref Extended sum)
        where T : unmanaged, ILanes<T>
    {
        (int step, int i) = (T.Count / 2, 0);
        Pairs<T> straight = default, crossed = default;
        fixed (Complex* leftHeads = y.Heads, leftTails = y.Tails, heads = x.Heads, tails = x.Tails)
        {
            for (int end = y.Length - step; i <= end; i += step)
            {
                Pairs<T> left = Pairs<T>.Load(leftHeads, leftTails, i), right = Pairs<T>.Load(heads, tails, i);
                straight = straight.Plus(left, right).Normalized;
                crossed = crossed.Plus(left, right.Swapped).Normalized;
            }
        }

        // The real part is the sum of all straight lanes, and the imaginary one the alternating sum of the crossed.
        T signs = Unsafe.As<double, T>(ref MemoryMarshal.GetReference(Signs)), isOdd = T.Greater(signs, default);
        Pairs<T> real = straight.Plus(new(T.All(1), default), straight.Swapped).Normalized;
        Pairs<T> imaginary = crossed.Swapped.Plus(new(T.All(-1), default), crossed).Normalized;
        T high = T.Select(isOdd, imaginary.High, real.High), low = T.Select(isOdd, imaginary.Low, real.Low);
        for (int k = 0; k < step; k++)
        {
            sum += Extended.Load(ref ((Complex*)&high)[k], ref ((Complex*)&low)[k]);
        }

        return i;
    }

    /// <summary>In each lane a real number, the sum of two.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Pairs<T>(T high, T low)
        where T : unmanaged, ILanes<T>
    {
        public readonly T High = high, Low = low;

        public Pairs<T> Swapped { [MethodImpl(AggressiveInlining)] get => new(T.SwapPairs(High), T.SwapPairs(Low)); }

        /// <summary>With the low part below the last digit of the high one.</summary>
        public Pairs<T> Normalized { [MethodImpl(AggressiveInlining)] get => TwoSum(High, Low); }

        [MethodImpl(AggressiveInlining)]
        public static Pairs<T> Load(Complex* heads, Complex* tails, nint index) =>
            new(*(T*)(heads + index), tails is null ? default : *(T*)(tails + index));

        /// <summary>this + a·b, not normalized.</summary>
        [MethodImpl(AggressiveInlining)]
        public Pairs<T> Plus(Pairs<T> a, Pairs<T> b)
        {
            T product = a.High * b.High, excess = T.MultiplySubtract(a.High, b.High, product);
            excess = T.MultiplySubtract(a.Low, b.High, T.MultiplySubtract(a.High, b.Low, excess));
            Pairs<T> sum = TwoSum(High, product);
            return new(sum.High, Low + (sum.Low - excess));
        }

        [MethodImpl(AggressiveInlining)]
        private static Pairs<T> TwoSum(T a, T b)
        {
            T sum = a + b, share = sum - a;
            return new(sum, (a - (sum - share)) + (b - share));
        }
    }
}
