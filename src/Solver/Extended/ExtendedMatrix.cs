namespace LapackPseudo.Solver;

/// <summary>The value of a polynomial, or of a derivative, in twice the working precision.</summary>
internal readonly ref struct ExtendedMatrix
{
    /// <summary>A zero matrix.</summary>
    public ExtendedMatrix(Band band, Scratch.Frame frame)
    {
        Band = band;
        Entries = ExtendedSpan.Zeros(band.Length, frame);
    }

    /// <summary>Nothing guards the powers of z against overflow, so p should be balanced for |z|.</summary>
    public ExtendedMatrix(Polynomial p, Extended z, int derivative, Scratch.Frame frame)
        : this(p.Band, frame)
    {
        Extended power = Complex.One;
        for (int j = derivative; j <= p.Degree; j++, power *= z)
        {
            Extended factor = power * (Complex)Powers.FallingFactorial(j, derivative);
            Entries.AddScaled(0, factor, new(p[j], p.Tail(j)));
        }
    }

    public Band Band { get; }

    public ExtendedSpan Entries { get; }

    /// <summary>y = op(this) x, rounded once at the end.</summary>
    public void Multiply(Op op, MatrixView x, MatrixView y, Workspace workspace)
    {
        for (int k = 0; k < x.Columns; k++)
        {
            Span<Complex> product = y.Column(k);
            product.Clear();
            if (op == Op.None)
            {
                AddProduct(x.Column(k), product, workspace);
                continue;
            }

            ExtendedSpan from = new(x.Column(k), default);
            for (int j = 0; j < Band.Order; j++)
            {
                product[j] = from.Dot(Band.FirstRow(j), Entries.Column(Band, j)).Head;
            }
        }
    }

    /// <summary>y += this · x, rounded once at the end.</summary>
    public void AddProduct(Span<Complex> x, Span<Complex> y, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        ExtendedSpan from = new(x, default), to = ExtendedSpan.Over(y, frame);
        for (int j = 0; j < Band.Order; j++)
        {
            to.AddScaled(Band.FirstRow(j), from[j], Entries.Column(Band, j));
        }
    }

    /// <summary>y = op(this) x in working precision.</summary>
    public void MultiplyRounded(Op op, ReadOnlySpan<Complex> x, Span<Complex> y) => Band.Multiply(op, Entries.Heads, x, y);
}
