using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;

namespace LapackPseudo.Solver;

/// <summary>
/// Numbers that are stored as doubles or as floats. A register of type T holds twice as many floats, so their products take half the
/// time. The compiler keeps one branch of each member.
/// </summary>
internal static unsafe class Stored<T, TNumber>
    where T : unmanaged, ILanes<T>
    where TNumber : unmanaged, IFloatingPoint<TNumber>
{
    /// <summary>The numbers in a register.</summary>
    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => sizeof(T) / sizeof(TNumber);
    }

    /// <summary>A register full of one number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T All(TNumber* number) =>
        typeof(TNumber) == typeof(double) ? T.All(*(double*)number)
        : sizeof(T) == 64 ? BitCast<Vector512<float>, T>(Vector512.Create(*(float*)number))
        : sizeof(T) == 32 ? BitCast<Vector256<float>, T>(Vector256.Create(*(float*)number))
        : sizeof(T) == 16 ? BitCast<Vector128<float>, T>(Vector128.Create(*(float*)number))
        : BitCast<Vector64<float>, T>(Vector64.Create(*(float*)number));

    /// <summary>a·b + c for registers of these numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T MultiplyAdd(T a, T b, T c) =>
        typeof(TNumber) == typeof(double) ? T.MultiplyAdd(a, b, c)
        : sizeof(T) == 64 ? BitCast<Vector512<float>, T>(Vector512.MultiplyAddEstimate(Floats512(a), Floats512(b), Floats512(c)))
        : sizeof(T) == 32 ? BitCast<Vector256<float>, T>(Vector256.MultiplyAddEstimate(Floats256(a), Floats256(b), Floats256(c)))
        : sizeof(T) == 16 ? BitCast<Vector128<float>, T>(Vector128.MultiplyAddEstimate(Floats128(a), Floats128(b), Floats128(c)))
        : BitCast<Vector64<float>, T>(Vector64.MultiplyAddEstimate(Floats64(a), Floats64(b), Floats64(c)));

    /// <summary>As many numbers as T has lanes, as doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Load(TNumber* numbers) =>
        typeof(TNumber) == typeof(double) ? *(T*)numbers
        : sizeof(T) == 64 ? BitCast<Vector512<double>, T>(Vector512.WidenLower(Vector256.Load((float*)numbers).ToVector512Unsafe()))
        : sizeof(T) == 32 ? BitCast<Vector256<double>, T>(Vector256.WidenLower(Vector128.Load((float*)numbers).ToVector256Unsafe()))
        : sizeof(T) == 16 ? BitCast<Vector128<double>, T>(Vector128.WidenLower(Vector128.CreateScalar(*(double*)numbers).AsSingle()))
        : T.All(*(float*)numbers);

    /// <summary>Writes the doubles in the lanes, rounded.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(TNumber* numbers, T lanes)
    {
        if (typeof(TNumber) == typeof(double))
        {
            *(T*)numbers = lanes;
        }
        else if (sizeof(T) == 64)
        {
            Vector512.Narrow(Floats512(lanes).AsDouble(), default).GetLower().Store((float*)numbers);
        }
        else if (sizeof(T) == 32)
        {
            Vector256.Narrow(Floats256(lanes).AsDouble(), default).GetLower().Store((float*)numbers);
        }
        else if (sizeof(T) == 16)
        {
            *(double*)numbers = Vector128.Narrow(Floats128(lanes).AsDouble(), default).AsDouble().ToScalar();
        }
        else
        {
            *(float*)numbers = (float)T.Sum(lanes);
        }
    }

    [MethodImpl(AggressiveInlining)] private static Vector512<float> Floats512(T a) => BitCast<T, Vector512<float>>(a);
    [MethodImpl(AggressiveInlining)] private static Vector256<float> Floats256(T a) => BitCast<T, Vector256<float>>(a);
    [MethodImpl(AggressiveInlining)] private static Vector128<float> Floats128(T a) => BitCast<T, Vector128<float>>(a);
    [MethodImpl(AggressiveInlining)] private static Vector64<float> Floats64(T a) => BitCast<T, Vector64<float>>(a);
}
