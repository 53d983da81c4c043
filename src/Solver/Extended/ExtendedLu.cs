using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Elimination with partial pivoting in twice the working precision, for a balanced matrix that rounding would make singular.
/// It costs a few times LAPACK's on a full matrix, and skips the zeros of a sparse one.
/// </summary>
internal readonly ref struct ExtendedLu
{
    private readonly Band band;

    /// <summary>The diagonal holds the reciprocals of the pivots.</summary>
    private readonly ExtendedSpan factors;
    private readonly Span<int> pivots;

    /// <summary>The negated multipliers of one step, filled up with zeros to whole vectors.</summary>
    private readonly ExtendedSpan padded;

    public ExtendedLu(ExtendedMatrix matrix, Scratch.Frame frame, Workspace workspace)
    {
        Band shape = matrix.Band;
        band = new(shape.Order, shape.Lower, shape.Lower + shape.Upper); // Row exchanges widen the upper part.
        factors = ExtendedSpan.Zeros(band.Length + ExtendedKernels.Widest, frame);
        padded = ExtendedSpan.Take(band.Lower + ExtendedKernels.Widest, frame);
        pivots = frame.Take<int>(band.Order);
        shape.Copy(matrix.Entries.Heads, band, factors.Heads);
        shape.Copy(matrix.Entries.Tails, band, factors.Tails);
        Determinant = Product.One;
        for (int k = 0; k < band.Order; k++)
        {
            workspace.ThrowIfCancelled();
            Determinant = Determinant.Times(Eliminate(k));
        }
    }

    public bool IsEmpty => factors.Heads.IsEmpty;

    public Product Determinant { get; }

    /// <summary>x = op(A)⁻¹ x.</summary>
    public void Solve(Op op, Span<Complex> x, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        if (op == Op.None)
        {
            Solve(ExtendedSpan.Over(x, frame));
        }
        else
        {
            SolveAdjoint(ExtendedSpan.Over(x, frame));
        }
    }

    /// <summary>x = A⁻¹ x.</summary>
    public void Solve(ExtendedSpan x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            x.Exchange(k, pivots[k]);
            x.AddScaled(k + 1, -x[k], Below(k));
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            x[k] *= factors[band.Index(k, k)];
            x.AddScaled(band.FirstRow(k), -x[k], Above(k));
        }
    }

    private ExtendedSpan Below(int k) => factors.Slice(band.Index(k + 1, k), band.EndRow(k) - k - 1);

    private ExtendedSpan Above(int k) => factors.Slice(band.Index(band.FirstRow(k), k), k - band.FirstRow(k));

    /// <summary>Clears column k, and returns what that contributes to the determinant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Eliminate(int k)
    {
        int column = band.Index(0, k), pivot = k, last = k;
        for (int i = k + 1; i < band.EndRow(k); i++)
        {
            pivot = factors.Heads[column + i].Abs1() > factors.Heads[column + pivot].Abs1() ? i : pivot;
            last = factors[column + i].IsZero ? last : i;
        }

        Extended value = factors[column + pivot];
        Extended reciprocal = (value.Head.Abs1() < SafeRange.LeastNorm ? (Complex)Tolerance.ExtendedZeroPivot : value).Reciprocal();
        pivots[k] = pivot;
        factors[column + pivot] = factors[column + k];
        factors[column + k] = reciprocal;
        int columns = Math.Min(band.Order - k - 1, band.Upper), count = last - k;
        for (int j = k + 1; j <= k + columns && pivot != k; j++)
        {
            factors.Exchange(band.Index(k, j), band.Index(pivot, j));
        }

        ExtendedSpan multipliers = padded.Slice(0, (count + ExtendedKernels.Widest - 1) & -ExtendedKernels.Widest);
        for (int i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = i < count ? -(factors[column + k + 1 + i] *= reciprocal) : default;
        }

        if (count > 0)
        {
            int first = band.Index(k, k + 1);
            factors.Slice(first, factors.Length - first).AddToColumns(multipliers, band.Index(0, 1) - band.Index(0, 0), columns);
        }

        return pivot == k ? value.Head : -value.Head;
    }

    private void SolveAdjoint(ExtendedSpan x)
    {
        for (int k = 0; k < x.Length; k++)
        {
            x[k] = (x[k] + -x.Dot(band.FirstRow(k), Above(k))) * factors[band.Index(k, k)].Conjugate();
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            x[k] += -x.Dot(k + 1, Below(k));
            x.Exchange(k, pivots[k]);
        }
    }
}
