using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>One complex number in each lane, with real and imaginary parts apart.</summary>
internal readonly struct Wide<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator +(Wide<T> a, Wide<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator -(Wide<T> a, Wide<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator *(Wide<T> a, T b) => new(a.Re * b, a.Im * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator *(Wide<T> a, Wide<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Wide<T> All(Complex* value) => new(T.All(((double*)value)[0]), T.All(((double*)value)[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Select(T mask, Wide<T> ifSet, Wide<T> ifClear) =>
        new(T.Select(mask, ifSet.Re, ifClear.Re), T.Select(mask, ifSet.Im, ifClear.Im));

    /// <summary>this + a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> Plus(Wide<T> a, Wide<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, T.MultiplyAdd(a.Re, b.Re, Re)), T.MultiplyAdd(a.Im, b.Re, T.MultiplyAdd(a.Re, b.Im, Im)));

    /// <summary>this − a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> Minus(Wide<T> a, Wide<T> b) => new(
        T.MultiplyAdd(a.Im, b.Im, T.MultiplySubtract(a.Re, b.Re, Re)), T.MultiplySubtract(a.Im, b.Re, T.MultiplySubtract(a.Re, b.Im, Im)));

    /// <summary>this − a·b̄.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> MinusTimesConjugate(Wide<T> a, Wide<T> b) => new(
        T.MultiplySubtract(a.Im, b.Im, T.MultiplySubtract(a.Re, b.Re, Re)), T.MultiplySubtract(a.Im, b.Re, T.MultiplyAdd(a.Re, b.Im, Im)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AbsSquared() => T.MultiplyAdd(Re, Re, Im * Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Abs1() => T.Abs(Re) + T.Abs(Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> Reciprocal()
    {
        T scale = T.All(1) / AbsSquared();
        return new(Re * scale, T.MultiplySubtract(Im, scale, default));
    }
}

/// <summary>A value and its derivative in z.</summary>
internal readonly struct Dual<T>(Wide<T> value, Wide<T> slope)
    where T : unmanaged, ILanes<T>
{
    public readonly Wide<T> Value = value;
    public readonly Wide<T> Slope = slope;
}
