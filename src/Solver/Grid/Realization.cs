using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>The matrix C (aI + bT)⁻¹ D, with T upper triangular and its own a and b in each lane. Without C and D, both are I.</summary>
internal sealed unsafe class Realization
{
    private const int Height = PanelMatrix.Height;

    private readonly PanelMatrix? output, input;
    private readonly PanelMatrix offDiagonal;

    /// <summary>The diagonal blocks of T, one for each panel: T[i, j] is at i · Height + j % Height.</summary>
    private readonly Complex[] blocks;

    /// <summary>Overwrites t.</summary>
    private Realization(MatrixView c, MatrixView t, MatrixView d)
    {
        Size = t.Rows;
        blocks = new Complex[Size * Height];
        for (int j = 0; j < Size; j++)
        {
            int top = j - (j % Height);
            for (int i = top; i <= j; i++)
            {
                blocks[(i * Height) + j - top] = t[i, j];
            }

            t.Column(j)[top..].Clear();
        }

        offDiagonal = new(t);
        (output, input) = c.IsEmpty ? (null, null) : (new PanelMatrix(c), new PanelMatrix(d));
    }

    public int Size { get; }

    /// <summary>The matrix G, and JGᴴJ for ā and b̄, where the reversal J keeps the triangle upper. Overwrites t.</summary>
    public static (Realization Forward, Realization Adjoint) Pair(MatrixView c, MatrixView t, MatrixView d, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var adjoint = new Realization(Mirrored(d, frame), Mirrored(t, frame), Mirrored(c, frame));
        return (new(c, t, d), adjoint);
    }

    /// <summary>reciprocals[i] = 1 / (a + b T[i, i]).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InvertDiagonal<T>(Wide<T> a, Wide<T> b, Wide<T>* reciprocals)
        where T : unmanaged, ILanes<T>
    {
        fixed (Complex* t = blocks)
        {
            for (int i = 0; i < Size; i++)
            {
                reciprocals[i] = a.Plus(b, Wide<T>.All(t + (i * Height) + (i % Height))).Reciprocal();
            }
        }
    }

    /// <summary>y = C (aI + bT)⁻¹ D x. The state has room for <see cref="Size"/> entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(Wide<T> b, Wide<T>* reciprocals, Wide<T>* x, Wide<T>* state, Wide<T>* y)
        where T : unmanaged, ILanes<T>
    {
        input?.Multiply(x, state);
        Wide<T>* right = input is null ? x : state, solved = output is null ? y : state, sums = stackalloc Wide<T>[Height];
        fixed (Complex* t = blocks)
        {
            for (int top = (Size - 1) / Height * Height; top >= 0; top -= Height)
            {
                offDiagonal.MultiplyPanel(top, solved, sums);
                for (int j = Math.Min(Height, Size - top) - 1; j >= 0; j--)
                {
                    Wide<T> entry = solved[top + j] = right[top + j].Minus(b, sums[j]) * reciprocals[top + j];
                    for (int i = j - 1; i >= 0; i--)
                    {
                        sums[i] = sums[i].Plus(Wide<T>.All(t + ((top + i) * Height) + j), entry);
                    }
                }
            }
        }

        output?.Multiply(state, y);
    }

    /// <summary>JAᴴJ.</summary>
    private static MatrixView Mirrored(MatrixView a, Scratch.Frame frame)
    {
        MatrixView mirrored = frame.Matrix(a.Columns, a.Rows);
        a.CopyAdjointTo(mirrored);
        mirrored.Data.Reverse();
        return mirrored;
    }
}
