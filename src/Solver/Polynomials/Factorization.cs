namespace LapackPseudo.Solver;

/// <summary>The arithmetic of a factorization.</summary>
internal enum Precision
{
    Working,
    Extended,
}

/// <summary>
/// The LU factors of a matrix, full or banded, for inverse iteration. A pivot far below rounding level is raised,
/// so a singular matrix gives its null vectors and no infinity.
/// </summary>
internal readonly ref struct Factorization
{
    private readonly Band band;
    private readonly Span<Complex> factors;
    private readonly Span<int> pivots;
    private readonly ExtendedLu extended;
    private readonly Workspace workspace;

    /// <summary>Factors a copy of the matrix, which is held in the frame.</summary>
    public Factorization(Band shape, Span<Complex> matrix, Scratch.Frame frame, Workspace workspace)
    {
        int n = shape.Order;
        this.workspace = workspace;
        band = new(n, shape.Lower, shape.Lower + shape.Upper); // Row exchanges widen the upper part.
        factors = frame.Take<Complex>(band.Length);
        pivots = frame.Take<int>(n);
        shape.Copy(matrix, band, factors);

        double norm = Vectors.Norm(matrix);
        double least = double.IsFinite(norm)
            ? Math.Max(Tolerance.LeastPivot * Vectors.Epsilon * norm, SafeRange.LeastNorm)
            : throw new PrecisionOverflowException("A matrix overflowed before its LU factorization.");
        if (UsesLapack)
        {
            workspace.Lapack.FactorLu(new(factors, n, n), pivots, workspace.Scratch);
            for (int k = 0; k < n; k++)
            {
                ref Complex pivot = ref factors[band.Index(k, k)];
                pivot = pivot.Abs1() < least ? least : pivot;
            }
        }
        else
        {
            BandLu.Factor(band, factors, pivots, least);
        }
    }

    /// <summary>Factors a balanced matrix, either rounded or as it is.</summary>
    public Factorization(ExtendedMatrix matrix, Precision precision, Scratch.Frame frame, Workspace workspace)
    {
        if (precision == Precision.Working)
        {
            this = new(matrix.Band, matrix.Entries.Heads, frame, workspace);
            return;
        }

        (band, this.workspace) = (matrix.Band, workspace);
        extended = new(matrix, frame, workspace);
    }

    private bool UsesLapack => !band.IsNarrow && band.Order > 8 && band.Lower > 0;

    /// <summary>x = op(A)⁻¹ x.</summary>
    public void Solve(Op op, Span<Complex> x) => Solve(op, x, double.PositiveInfinity);

    /// <summary>
    /// Turns the start in <paramref name="right"/> into the singular vectors of the smallest singular value,
    /// and returns an upper bound on that value, or 0 if it is below the range of the iteration.
    /// </summary>
    public double InverseIteration(Span<Complex> right, Span<Complex> left)
    {
        Step(Op.Adjoint, right, left);
        Step(Op.None, left, right);
        return Step(Op.Adjoint, right, left);
    }

    /// <summary>An upper bound, sharp if the smallest singular value stands apart.</summary>
    public double SmallestSingularValue()
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> right = frame.Take<Complex>(band.Order);
        SplitMix.FillStart(right, 0);
        return InverseIteration(right, frame.Take<Complex>(band.Order));
    }

    public Product Determinant()
    {
        if (!extended.IsEmpty)
        {
            return extended.Determinant;
        }

        Product product = Product.One;
        for (int k = 0; k < band.Order; k++)
        {
            Complex diagonal = UsesLapack ? factors[band.Index(k, k)] : 1 / factors[band.Index(k, k)];
            product = product.Times(pivots[k] == k ? diagonal : -diagonal);
        }

        return product;
    }

    private double Step(Op op, ReadOnlySpan<Complex> from, Span<Complex> to)
    {
        from.CopyTo(to);
        bool unscaled = Solve(op, to, SafeRange.LargestFactor);
        double growth = Vectors.Normalize(to);
        return unscaled && double.IsFinite(growth) ? 1 / growth : 0;
    }

    private bool Solve(Op op, Span<Complex> x, double ceiling)
    {
        if (!extended.IsEmpty)
        {
            extended.Solve(op, x, workspace);
            return true;
        }

        if (!UsesLapack)
        {
            return BandLu.Solve(op, band, factors, pivots, x, ceiling);
        }

        workspace.Lapack.SolveLu(op, new(factors, x.Length, x.Length), pivots, new(x, x.Length, 1), workspace.Scratch);
        return true;
    }
}
