using System.Runtime.Intrinsics;

namespace LapackPseudo.Solver;

/// <summary>A vector of doubles, one problem in each lane. Kernels are written once against this, for every width.</summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(double value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a·b, fused where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract double Sum(T a);

    /// <summary>Exchanges the lanes of each pair, which are the parts of a complex number as it is stored. One lane has no pair.</summary>
    static abstract T SwapPairs(T a);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    /// <summary>A mask of the lanes in which a &gt; b.</summary>
    static abstract T Greater(T a, T b);

    static abstract bool Any(T mask);

    static abstract T Select(T mask, T ifSet, T ifClear);
}

/// <summary>A computation that is generic over the vector width.</summary>
internal interface IKernel
{
    void Run<T>()
        where T : unmanaged, ILanes<T>;
}

/// <summary>Chooses the widest vectors that the processor accelerates.</summary>
internal static class Lanes
{
    /// <summary>Arrays that kernels read by vectors are padded to a multiple of this.</summary>
    public const int Widest = 8;

    public static int Bits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64;

    public static int Pad(int count) => (count + Widest - 1) & -Widest;

    public static void Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
        {
            kernel.Run<Lanes512>();
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            kernel.Run<Lanes256>();
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            kernel.Run<Lanes128>();
        }
        else
        {
            kernel.Run<Lanes64>();
        }
    }
}
