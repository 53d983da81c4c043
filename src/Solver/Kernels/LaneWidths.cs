using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

// The runtime's own interface over its vector types is not public, so each width is adapted here.
// The JIT does not fold a negation into a multiply-add, hence the x86 instructions by name.

internal readonly struct Lanes512(Vector512<double> v) : ILanes<Lanes512>
{
    private readonly Vector512<double> v = v;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 All(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplySubtract(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a.v, b.v, c.v) : Vector512.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes512 a) => Vector512.Sum(a.v);
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SwapPairs(Lanes512 a) => new(Vector512.Shuffle(a.v, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6)));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Greater(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes512 mask) => mask.v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static Lanes512 Select(Lanes512 mask, Lanes512 ifSet, Lanes512 ifClear) => new(Vector512.ConditionalSelect(mask.v, ifSet.v, ifClear.v));
}

internal readonly struct Lanes256(Vector256<double> v) : ILanes<Lanes256>
{
    private readonly Vector256<double> v = v;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 All(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplySubtract(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector256.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes256 a) => Vector256.Sum(a.v);
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SwapPairs(Lanes256 a) => new(Vector256.Shuffle(a.v, Vector256.Create(1L, 0, 3, 2)));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Greater(Lanes256 a, Lanes256 b) => new(Vector256.GreaterThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes256 mask) => mask.v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static Lanes256 Select(Lanes256 mask, Lanes256 ifSet, Lanes256 ifClear) => new(Vector256.ConditionalSelect(mask.v, ifSet.v, ifClear.v));
}

internal readonly struct Lanes128(Vector128<double> v) : ILanes<Lanes128>
{
    private readonly Vector128<double> v = v;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 All(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplySubtract(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector128.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes128 a) => Vector128.Sum(a.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 SwapPairs(Lanes128 a) => new(Vectors.Swap(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Greater(Lanes128 a, Lanes128 b) => new(Vector128.GreaterThan(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes128 mask) => mask.v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static Lanes128 Select(Lanes128 mask, Lanes128 ifSet, Lanes128 ifClear) => new(Vector128.ConditionalSelect(mask.v, ifSet.v, ifClear.v));
}

internal readonly struct Lanes64(double v) : ILanes<Lanes64>
{
    private readonly double v = v;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)] public static Lanes64 operator +(Lanes64 a, Lanes64 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator -(Lanes64 a, Lanes64 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator *(Lanes64 a, Lanes64 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator /(Lanes64 a, Lanes64 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes64 All(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 MultiplyAdd(Lanes64 a, Lanes64 b, Lanes64 c) => new((a.v * b.v) + c.v);
    [MethodImpl(AggressiveInlining)] public static Lanes64 MultiplySubtract(Lanes64 a, Lanes64 b, Lanes64 c) => new(c.v - (a.v * b.v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes64 a) => a.v;
    [MethodImpl(AggressiveInlining)] public static Lanes64 SwapPairs(Lanes64 a) => a;
    [MethodImpl(AggressiveInlining)] public static Lanes64 Abs(Lanes64 a) => new(Math.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes64 Sqrt(Lanes64 a) => new(Math.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes64 Greater(Lanes64 a, Lanes64 b) => new(a.v > b.v ? 1 : 0);
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes64 mask) => mask.v != 0;
    [MethodImpl(AggressiveInlining)] public static Lanes64 Select(Lanes64 mask, Lanes64 ifSet, Lanes64 ifClear) => mask.v != 0 ? ifSet : ifClear;
}
