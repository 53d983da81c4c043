using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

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
