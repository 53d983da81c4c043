using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LapackPseudo.Solver;

/// <summary>
/// The numbers that a matrix holds. A kernel is written once in <see cref="Wide{T}"/>, and for real ones the compiler drops
/// the imaginary parts.
/// </summary>
internal unsafe interface IField
{
    /// <summary>The doubles in one number.</summary>
    static abstract int Parts { get; }

    /// <summary>Number k of an array of them, in every lane.</summary>
    static abstract Wide<T> All<T>(double* numbers, nint k)
        where T : unmanaged, ILanes<T>;

    /// <summary>Adjacent numbers, whose imaginary parts lie a gap after the real ones.</summary>
    static abstract Wide<T> Load<T>(double* parts, nint gap)
        where T : unmanaged, ILanes<T>;

    static abstract void Store<T>(double* parts, nint gap, Wide<T> value)
        where T : unmanaged, ILanes<T>;

    /// <summary>The sum of the lanes.</summary>
    static abstract Complex Sum<T>(Wide<T> value)
        where T : unmanaged, ILanes<T>;

    /// <summary>sum + factor · x. The factor is in the field; the others may be complex.</summary>
    static abstract Wide<T> AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x)
        where T : unmanaged, ILanes<T>;

    /// <summary>sum + conj(factor) · x.</summary>
    static abstract Wide<T> AddConjugateProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x)
        where T : unmanaged, ILanes<T>;
}

internal readonly unsafe struct RealField : IField
{
    public static int Parts => 1;

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.All<T>(double* numbers, nint k) => new(T.All(numbers[k]), default);

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.Load<T>(double* parts, nint gap) => new(*(T*)parts, default);

    [MethodImpl(AggressiveInlining)]
    static void IField.Store<T>(double* parts, nint gap, Wide<T> value) => *(T*)parts = value.Re;

    [MethodImpl(AggressiveInlining)]
    static Complex IField.Sum<T>(Wide<T> value) => new(T.Sum(value.Re), 0);

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x) =>
        new(T.MultiplyAdd(factor.Re, x.Re, sum.Re), T.MultiplyAdd(factor.Re, x.Im, sum.Im));

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.AddConjugateProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x) =>
        new(T.MultiplyAdd(factor.Re, x.Re, sum.Re), T.MultiplyAdd(factor.Re, x.Im, sum.Im));
}

internal readonly unsafe struct ComplexField : IField
{
    public static int Parts => 2;

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.All<T>(double* numbers, nint k) => Wide<T>.All((Complex*)numbers + k);

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.Load<T>(double* parts, nint gap) => new(*(T*)parts, *(T*)(parts + gap));

    [MethodImpl(AggressiveInlining)]
    static void IField.Store<T>(double* parts, nint gap, Wide<T> value)
    {
        *(T*)parts = value.Re;
        *(T*)(parts + gap) = value.Im;
    }

    [MethodImpl(AggressiveInlining)]
    static Complex IField.Sum<T>(Wide<T> value) => new(T.Sum(value.Re), T.Sum(value.Im));

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x) => sum.Plus(factor, x);

    [MethodImpl(AggressiveInlining)]
    static Wide<T> IField.AddConjugateProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x) => new(
        T.MultiplyAdd(factor.Im, x.Im, T.MultiplyAdd(factor.Re, x.Re, sum.Re)),
        T.MultiplySubtract(factor.Im, x.Re, T.MultiplyAdd(factor.Re, x.Im, sum.Im)));
}
