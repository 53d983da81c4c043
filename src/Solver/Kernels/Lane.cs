using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>One lane of a vector or a <see cref="Wide{T}"/> that lies in memory.</summary>
internal static unsafe class Lane
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Get<T>(T* vector, int lane)
        where T : unmanaged, ILanes<T> => ((double*)vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set<T>(T* vector, int lane, double value)
        where T : unmanaged, ILanes<T> => ((double*)vector)[lane] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSet<T>(T mask, int lane)
        where T : unmanaged, ILanes<T> => Get(&mask, lane) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Get<T>(Wide<T>* wide, int lane)
        where T : unmanaged, ILanes<T> => new(((double*)wide)[lane], ((double*)wide)[T.Count + lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set<T>(Wide<T>* wide, int lane, Complex value)
        where T : unmanaged, ILanes<T> => (((double*)wide)[lane], ((double*)wide)[T.Count + lane]) = (value.Real, value.Imaginary);

    /// <summary>Writes the vector in each lane as a column, for as many lanes as there are columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyToColumns<T>(Wide<T>* vectors, MatrixView columns)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < columns.Columns; lane++)
        {
            Span<Complex> column = columns.Column(lane);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = Get(vectors + i, lane);
            }
        }
    }
}
