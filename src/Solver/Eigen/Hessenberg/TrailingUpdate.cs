using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// A reflection on both sides of A, written as A + p vᴴ + v wᵀ. Its three vectors are the columns of a matrix.
/// </summary>
internal readonly struct Reflection(int order, bool real, Scratch.Frame frame)
{
    public const int V = 0, P = 1, W = 2;

    public PlanarMatrix Vectors { get; } = new(order, 3, real, frame);
}

/// <summary>
/// One pass over some columns of A, from a row down. It applies the pending reflection, and multiplies the result by the v of the next
/// one from both sides: Av is added to a column of the sums, and vᴴA goes where w will be. So a step reads the matrix only once.
/// </summary>
internal readonly unsafe struct TrailingUpdate(
    PlanarMatrix a, int firstRow, int firstColumn, int columns, Reflection pending, Reflection next, double* sum) : IFieldKernel
{
    public bool IsReal => a.IsReal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        PlanarMatrix old = pending.Vectors, following = next.Vectors;
        double* v = old.Column(Reflection.V), p = old.Column(Reflection.P), nextV = following.Column(Reflection.V), y = sum;
        nint gap = a.Height;
        for (int j = firstColumn; j < firstColumn + columns; j++)
        {
            double* column = a.Column(j);
            Wide<T> vj = old.All<T>(j, Reflection.V), wj = old.All<T>(j, Reflection.W), nextVj = following.All<T>(j, Reflection.V);
            Wide<T> dot = default;
            for (nint i = firstRow; i < gap; i += T.Count)
            {
                Wide<T> entry = TField.AddConjugateProduct(TField.Load<T>(column + i, gap), vj, TField.Load<T>(p + i, gap));
                entry = TField.AddProduct(entry, wj, TField.Load<T>(v + i, gap));
                TField.Store(column + i, gap, entry);
                dot = TField.AddConjugateProduct(dot, TField.Load<T>(nextV + i, gap), entry);
                TField.Store(y + i, gap, TField.AddProduct(TField.Load<T>(y + i, gap), nextVj, entry));
            }

            following[j, Reflection.W] = TField.Sum(dot);
        }
    }
}
