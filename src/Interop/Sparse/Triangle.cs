using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace LapackPseudo.Interop;

/// <summary>A sparse lower triangular matrix T by rows. The last entry of each row is the reciprocal of the diagonal one.</summary>
internal sealed unsafe class Triangle(int order, int count, bool isReal)
{
    /// <summary>The entries are asked for so many places before their turn, since the processor stops looking ahead at each page.</summary>
    private const int Ahead = 512;

    public int[] Starts { get; } = new int[order + 1];

    public int[] Indices { get; } = HugePages.Uninitialized<int>(count);

    /// <summary>For a complex matrix the two parts alternate.</summary>
    public double[] Values { get; } = HugePages.Uninitialized<double>(isReal ? count : 2 * count);

    public bool IsReal => isReal;

    /// <summary>Puts the reciprocals in place of a diagonal that was written as it is.</summary>
    public void InvertDiagonal()
    {
        foreach (int end in Starts.AsSpan(1))
        {
            if (isReal)
            {
                Values[end - 1] = 1 / Values[end - 1];
                continue;
            }

            Complex reciprocal = 1 / new Complex(Values[(2 * end) - 2], Values[(2 * end) - 1]);
            (Values[(2 * end) - 2], Values[(2 * end) - 1]) = (reciprocal.Real, reciprocal.Imaginary);
        }
    }

    /// <summary>x = T⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveForward(Lanes* x)
    {
        int[] starts = Starts;
        fixed (int* indices = Indices)
        fixed (double* values = Values)
        {
            for (int i = 0; i + 1 < starts.Length; i++)
            {
                (nint k, nint last) = (starts[i], starts[i + 1] - 1);
                Lanes first = default, second = default, crossFirst = default, crossSecond = default;
                for (; k < last && isReal; k++)
                {
                    Lanes* known = x + (2 * (nint)indices[k]);
                    first = Vector.MultiplyAddEstimate(new(values[k]), known[0], first);
                    second = Vector.MultiplyAddEstimate(new(values[k]), known[1], second);
                }

                for (; k < last; k++)
                {
                    Cache.Prefetch(values + (2 * k) + Ahead);
                    Cache.Prefetch(indices + k + Ahead);
                    Lanes* known = x + (2 * (nint)indices[k]);
                    Lanes real = new(values[2 * k]), imaginary = new(values[(2 * k) + 1]), a = known[0], b = known[1];
                    first = Vector.MultiplyAddEstimate(real, a, first);
                    second = Vector.MultiplyAddEstimate(real, b, second);
                    crossFirst = Vector.MultiplyAddEstimate(imaginary, b, crossFirst);
                    crossSecond = Vector.MultiplyAddEstimate(imaginary, a, crossSecond);
                }

                Lanes* own = x + (2 * (nint)i);
                (own[0], own[1]) = Times(values, last, own[0] - (first - crossFirst), own[1] - (second + crossSecond));
            }
        }
    }

    /// <summary>x = T⁻ᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveBackward(Lanes* x)
    {
        int[] starts = Starts;
        fixed (int* indices = Indices)
        fixed (double* values = Values)
        {
            for (int i = starts.Length - 2; i >= 0; i--)
            {
                // Downwards within the row too, so that the matrix is read as one stream.
                (nint k, nint first) = (starts[i + 1] - 1, starts[i]);
                Lanes* own = x + (2 * (nint)i);
                (Lanes a, Lanes b) = Times(values, k--, own[0], own[1]);
                (own[0], own[1]) = (a, b);
                Lanes minusA = -a, minusB = -b;
                for (; k >= first && isReal; k--)
                {
                    Lanes* open = x + (2 * (nint)indices[k]);
                    open[0] = Vector.MultiplyAddEstimate(new(values[k]), minusA, open[0]);
                    open[1] = Vector.MultiplyAddEstimate(new(values[k]), minusB, open[1]);
                }

                for (; k >= first; k--)
                {
                    Cache.Prefetch(values + (2 * k) - Ahead);
                    Cache.Prefetch(indices + k - Ahead);
                    Lanes* open = x + (2 * (nint)indices[k]);
                    Lanes real = new(values[2 * k]), imaginary = new(values[(2 * k) + 1]);
                    open[0] = Vector.MultiplyAddEstimate(imaginary, b, Vector.MultiplyAddEstimate(real, minusA, open[0]));
                    open[1] = Vector.MultiplyAddEstimate(imaginary, minusA, Vector.MultiplyAddEstimate(real, minusB, open[1]));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Lanes, Lanes) Times(double* values, nint entry, Lanes a, Lanes b) => isReal
        ? (a * values[entry], b * values[entry])
        : ((a * values[2 * entry]) - (b * values[(2 * entry) + 1]), (b * values[2 * entry]) + (a * values[(2 * entry) + 1]));
}
