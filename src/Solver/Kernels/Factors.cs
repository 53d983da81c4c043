using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The entries of a matrix as factors of complex numbers. A kernel is written once for real and for complex ones.</summary>
internal unsafe interface IFactor
{
    /// <summary>The doubles in one packed entry.</summary>
    static abstract int Parts { get; }

    /// <summary>Entry k of a packed array, in every lane.</summary>
    static abstract Wide<T> All<T>(double* entries, nint k)
        where T : unmanaged, ILanes<T>;

    /// <summary>sum + factor · x.</summary>
    static abstract Wide<T> AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x)
        where T : unmanaged, ILanes<T>;
}

internal readonly unsafe struct RealFactor : IFactor
{
    public static int Parts => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> All<T>(double* entries, nint k)
        where T : unmanaged, ILanes<T> => new(T.All(entries[k]), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x)
        where T : unmanaged, ILanes<T> => new(T.MultiplyAdd(factor.Re, x.Re, sum.Re), T.MultiplyAdd(factor.Re, x.Im, sum.Im));
}

internal readonly unsafe struct ComplexFactor : IFactor
{
    public static int Parts => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> All<T>(double* entries, nint k)
        where T : unmanaged, ILanes<T> => Wide<T>.All((Complex*)entries + k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> AddProduct<T>(Wide<T> sum, Wide<T> factor, Wide<T> x)
        where T : unmanaged, ILanes<T> => sum.Plus(factor, x);
}
