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

/// <summary>Complex numbers as kernels read them: two aligned arrays, padded to whole vectors.</summary>
internal readonly unsafe struct SplitArray(int count, Scratch.Frame frame)
{
    private readonly double* re = frame.Pointer<double>(Lanes.Pad(count));
    private readonly double* im = frame.Pointer<double>(Lanes.Pad(count));

    public Complex this[int k]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(re[k], im[k]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (re[k], im[k]) = (value.Real, value.Imaginary);
    }

    public static SplitArray Of(ReadOnlySpan<Complex> values, Scratch.Frame frame)
    {
        var array = new SplitArray(values.Length, frame);
        for (int k = 0; k < values.Length; k++)
        {
            array[k] = values[k];
        }

        array.Pad(values.Length);
        return array;
    }

    /// <summary>Repeats the last of the used entries up to a whole vector, so that idle lanes compute something harmless.</summary>
    public void Pad(int used)
    {
        for (int k = used; k < Lanes.Pad(used); k++)
        {
            this[k] = this[used - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wide<T> Load<T>(int k)
        where T : unmanaged, ILanes<T> => new(*(T*)(re + k), *(T*)(im + k));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(int k, Wide<T> value)
        where T : unmanaged, ILanes<T>
    {
        *(T*)(re + k) = value.Re;
        *(T*)(im + k) = value.Im;
    }
}
