using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// f(z) = det of a diagonal block of P(z), differentiated along with its elimination, one z in each lane.
/// Both kernels are backward stable, so a converged root is an eigenvalue of a nearby polynomial.
/// </summary>
internal readonly unsafe ref struct BandDeterminant(Polynomial p, int first, int order) : INewton
{
    private readonly Polynomial p = p;

    public BandDeterminant(Polynomial p)
        : this(p, 0, p.Order)
    {
    }

    public void Corrections(SplitArray points, int count, SplitArray corrections, Workspace workspace)
    {
        fixed (Complex* entries = p.Entries)
        {
            var block = new BandBlock(entries + p.Band.Index(first, first), p.Band, order, p.Degree);
            if (p.Band.Lower == 1 && p.Band.Upper == 1)
            {
                Lanes.Run(new TridiagonalKernel(block, points, count, corrections, workspace));
            }
            else
            {
                Lanes.Run(new EliminationKernel(block, points, count, corrections, workspace));
            }
        }
    }
}

/// <summary>A diagonal block of a pinned polynomial, whose entries are evaluated at one z in each lane.</summary>
internal readonly unsafe struct BandBlock(Complex* corner, Band band, int order, int degree)
{
    public readonly Complex* Corner = corner;
    public readonly int Order = order, Degree = degree, Lower = Math.Min(band.Lower, order - 1), Upper = Math.Min(band.Upper, order - 1);

    /// <summary>The distances from an entry to the one on its right, and to the same one in the next coefficient.</summary>
    public readonly nint NextColumn = band.Index(0, 1) - band.Index(0, 0), NextPower = band.Length;

    /// <summary>Horner's rule for an entry and its derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Evaluate<T>(Complex* entry, nint nextPower, int degree, Wide<T> z)
        where T : unmanaged, ILanes<T>
    {
        Complex* coefficient = entry + (degree * nextPower);
        Wide<T> slope = Wide<T>.All(coefficient), value = Wide<T>.All(coefficient -= nextPower).Plus(slope, z);
        while (coefficient != entry)
        {
            slope = value.Plus(slope, z);
            value = Wide<T>.All(coefficient -= nextPower).Plus(value, z);
        }

        return new(value, slope);
    }
}

/// <summary>The three-term recurrence d_k = a_k d_{k−1} − b_k c_k d_{k−2} of the leading minors, which needs no pivoting.</summary>
internal readonly unsafe struct TridiagonalKernel(BandBlock block, SplitArray points, int count, SplitArray corrections, Workspace workspace)
    : IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        (int degree, nint nextPower, nint nextColumn) = (block.Degree, block.NextPower, block.NextColumn);
        for (int k = 0; k < count; k += T.Count)
        {
            workspace.ThrowIfCancelled();
            Wide<T> z = points.Load<T>(k);
            Complex* diagonal = block.Corner;
            Dual<T> corner = BandBlock.Evaluate(diagonal, nextPower, degree, z);
            Wide<T> minor = corner.Value, slope = corner.Slope, before = new(T.All(1), default), slopeBefore = default;
            for (int row = 1; row < block.Order; row++)
            {
                diagonal += nextColumn + 1;
                Dual<T> b = BandBlock.Evaluate(diagonal - 1, nextPower, degree, z);
                Dual<T> c = BandBlock.Evaluate(diagonal - nextColumn, nextPower, degree, z);
                Wide<T> product = b.Value * c.Value, productSlope = (b.Value * c.Slope).Plus(b.Slope, c.Value);
                Dual<T> a = BandBlock.Evaluate(diagonal, nextPower, degree, z);
                Wide<T> next = (a.Value * minor).Minus(product, before);
                Wide<T> nextSlope = (a.Slope * minor).Minus(productSlope, before).Minus(product, slopeBefore).Plus(a.Value, slope);
                before = minor;
                slopeBefore = slope;
                minor = next;
                slope = nextSlope;
                if (row % 4 == 0)
                {
                    T scale = T.All(1) / (before.Abs1() + slopeBefore.Abs1() + minor.Abs1());
                    minor *= scale;
                    slope *= scale;
                    before *= scale;
                    slopeBefore *= scale;
                }
            }

            // An overflow or underflow on the way ends here as NaN, which fails the iteration.
            T unit = T.All(1) / slope.Abs1();
            corrections.Store(k, minor * unit * (slope * unit).Reciprocal());
        }
    }
}
