namespace LapackPseudo.Solver;

/// <summary>
/// P in the units that suit one modulus: Q(μ) = D₁ P(2^Scale μ) D₂, with powers of two on the diagonals. At |μ| = 1 every row and
/// column of Q has a largest entry of about 1, whatever units P came in. There an error that is small in norm is small for each entry
/// that matters.
/// </summary>
internal ref struct Balanced
{
    private readonly Polynomial source;
    private readonly Assignment assignment;
    private readonly Span<int> rows, columns;
    private bool filled;

    /// <summary>Takes the memory. <see cref="MoveTo"/> or <see cref="Cover"/> fills it.</summary>
    public Balanced(Polynomial p, Scratch.Frame frame)
    {
        source = p;
        assignment = new(p, frame);
        rows = frame.Take<int>(p.Order);
        columns = frame.Take<int>(p.Order);
        Polynomial = p.TakeLike(frame, tails: !p.Tails.IsEmpty);
    }

    public Polynomial Polynomial { get; }

    public int Scale { get; private set; }

    /// <summary>log₂ of the diagonal of D₁.</summary>
    public readonly ReadOnlySpan<int> Rows => rows;

    /// <summary>log₂ of the diagonal of D₂.</summary>
    public readonly ReadOnlySpan<int> Columns => columns;

    /// <summary>x = 2^exponents · x up to a factor 2^−k that keeps it in range, and returns k.</summary>
    public static int Rescale(ReadOnlySpan<int> exponents, Span<Complex> x)
    {
        int largest = int.MinValue;
        for (int i = 0; i < x.Length; i++)
        {
            largest = x[i].Abs1() is var size and > 0 and < double.PositiveInfinity
                ? Math.Max(largest, Math.ILogB(size) + exponents[i])
                : largest;
        }

        largest = largest == int.MinValue ? 0 : largest;
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = x[i].ScaleB(exponents[i] - largest);
        }

        return largest;
    }

    /// <summary>Balances anew unless the present scale is near enough to |z|.</summary>
    /// <exception cref="NumericalException">The zero entries alone make the polynomial singular.</exception>
    public void Cover(Complex z, Workspace workspace)
    {
        if (!TryCover(z, workspace))
        {
            throw Failures.SingularPolynomial();
        }
    }

    /// <summary>False if the zero entries alone make the polynomial singular.</summary>
    public bool TryCover(Complex z, Workspace workspace)
    {
        double scale = Math.Clamp(Math.Log2(z.Abs()), -1100, 1100);
        return (filled && Math.Abs(scale - Scale) <= Math.Max(0.5, 5.0 / source.Degree)) || TryMoveTo((int)Math.Round(scale), workspace);
    }

    /// <exception cref="NumericalException">The zero entries alone make the polynomial singular.</exception>
    public void MoveTo(int scale, Workspace workspace)
    {
        if (!TryMoveTo(scale, workspace))
        {
            throw Failures.SingularPolynomial();
        }
    }

    /// <summary>False if the zero entries alone make the polynomial singular.</summary>
    public bool TryMoveTo(int scale, Workspace workspace)
    {
        assignment.Rows.Clear();
        if (!assignment.Solve(scale, workspace))
        {
            return false;
        }

        Centering.Apply(assignment, workspace);
        for (int i = 0; i < rows.Length; i++)
        {
            (rows[i], columns[i]) = ((int)Math.Round(assignment.Rows[i]), (int)Math.Round(assignment.Columns[i]));
        }

        (Scale, filled) = (scale, true);
        Apply(source, Polynomial);
        return true;
    }

    /// <summary>Writes another polynomial of the same band in these units.</summary>
    public readonly void Apply(Polynomial p, Polynomial destination)
    {
        for (int j = 0; j <= p.Degree; j++)
        {
            Apply(p[j], j * Scale, destination[j]);
            Apply(p.Tail(j), j * Scale, destination.Tail(j));
        }

        destination.UpdateNorms();
    }

    /// <summary>det P(z), balancing anew if need be.</summary>
    public Product Determinant(Extended z, Precision precision, Workspace workspace)
    {
        Cover(z.Head, workspace);
        using Scratch.Frame frame = workspace.Open();
        var value = new ExtendedMatrix(Polynomial, z.ScaleB(-Scale), 0, frame);
        return Unscale(new Factorization(value, precision, frame, workspace).Determinant());
    }

    /// <summary>Turns a determinant of Q into that of P.</summary>
    public readonly Product Unscale(Product determinant)
    {
        int exponent = determinant.Exponent;
        for (int i = 0; i < rows.Length; i++)
        {
            exponent -= rows[i] + columns[i];
        }

        return determinant with { Exponent = exponent };
    }

    /// <summary>
    /// Balances for z and writes the least singular vectors of Q there, by a step of inverse iteration in extended precision.
    /// Returns z in the units of Q, and that singular value.
    /// </summary>
    public (Complex Point, double Sigma) LeastSingularVectors(
        Complex z, int seed, scoped Span<Complex> right, scoped Span<Complex> left, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Cover(z, workspace);
        z = z.ScaleB(-Scale);
        SplitMix.FillStart(right, seed);
        var factors = new Factorization(new ExtendedMatrix(Polynomial, z, 0, frame), Precision.Extended, frame, workspace);
        return (z, factors.InverseIteration(right, left));
    }

    /// <summary>By how much an error in one of two unit vectors of Q can grow, relatively, as they become vectors of P.</summary>
    public readonly double Magnification(ReadOnlySpan<Complex> right, ReadOnlySpan<Complex> left) =>
        filled ? Math.Max(Magnification(columns, right), Magnification(rows, left)) : 1;

    /// <summary>Turns triplets of Q into triplets of P. Their residuals and backward errors are then out of date.</summary>
    public readonly void Unscale(Triplets triplets)
    {
        for (int k = 0; k < triplets.Count; k++)
        {
            ref Eigenvalue item = ref triplets[k];
            Span<Complex> x = triplets.Right.Column(k), y = triplets.Left.Column(k);
            int exponent = Rescale(columns, x) + Rescale(rows, y) + Scale;
            Complex value = item.Value.ScaleB(Scale);
            Product slope = new Product(Complex.One, -exponent).Times(item.Slope / (Vectors.Normalize(x) * Vectors.Normalize(y)));
            for (int j = 0; j < source.Degree; j++)
            {
                slope = slope.Times(Math.Max(1, item.Value.Abs()) / Math.Max(1, value.Abs()));
            }

            (item.Value, item.Slope) = (value, slope.Value);
            item.Tail = item.Tail.ScaleB(Scale);
            item.ErrorBound = Math.ScaleB(item.ErrorBound, Scale);
            item.EntrywiseShift = Math.ScaleB(item.EntrywiseShift, Scale);
        }
    }

    private static double Magnification(ReadOnlySpan<int> exponents, ReadOnlySpan<Complex> x)
    {
        (int possible, int actual) = (int.MinValue, int.MinValue / 2);
        for (int i = 0; i < x.Length; i++)
        {
            possible = Math.Max(possible, exponents[i]);
            actual = double.IsNormal(x[i].Abs1()) ? Math.Max(actual, exponents[i] + Math.ILogB(x[i].Abs1())) : actual;
        }

        return Math.ScaleB(1, possible - actual);
    }

    private readonly void Apply(Span<Complex> matrix, int exponent, Span<Complex> destination)
    {
        Band band = source.Band;
        destination.Clear();
        for (int j = 0; j < band.Order && !matrix.IsEmpty; j++)
        {
            for (int i = band.FirstRow(j), entry = band.Index(i, j); i < band.EndRow(j); i++, entry++)
            {
                if (matrix[entry] != Complex.Zero)
                {
                    destination[entry] = matrix[entry].ScaleB(rows[i] + columns[j] + exponent);
                }
            }
        }
    }
}
