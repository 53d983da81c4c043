namespace LapackPseudo.Solver;

/// <summary>A matrix polynomial over memory that the caller owns: the coefficients in ascending powers, all in one band.</summary>
internal readonly ref struct Polynomial(Band band, Span<Complex> entries, Span<double> norms, Span<Complex> tails = default)
    : IPolynomialOperator
{
    public Band Band { get; } = band;

    public Span<Complex> Entries { get; } = entries;

    /// <summary>What rounding took from each entry, for a sum P + εΔ that is to be solved as it is meant; otherwise empty.</summary>
    public Span<Complex> Tails { get; } = tails;

    /// <summary>The Frobenius norms, as of the last <see cref="UpdateNorms"/>.</summary>
    public Span<double> Norms { get; } = norms;

    ReadOnlySpan<double> IPolynomialNorms.Norms => Norms;

    public bool IsReal => Vectors.IsReal(Entries);

    /// <summary>Whether a factorization costs little more than a product.</summary>
    public bool IsNarrow => Band.IsNarrow;

    /// <summary>The most nonzeros that a row can have.</summary>
    public int RowLength => Math.Min(Band.Width, Order);

    public bool IsTriangular => Band.Lower == 0 || Band.Upper == 0;

    public int Order => Band.Order;

    public int Degree => Norms.Length - 1;

    /// <summary>mn, the number of eigenvalues.</summary>
    public int Size => Order * Degree;

    public Span<Complex> this[int power] => Entries.Slice(power * Band.Length, Band.Length);

    public static Polynomial Take(Scratch.Frame frame, Band band, int degree, bool tails = false)
    {
        if ((double)band.Length * (degree + 1) > Limits.AlwaysFits)
        {
            Limits.RequireArray((double)band.Length * (degree + 1), "A perturbed polynomial");
        }

        int length = checked(band.Length * (degree + 1));
        return new(band, frame.Take<Complex>(length), frame.Take<double>(degree + 1), tails ? frame.Take<Complex>(length) : default);
    }

    /// <summary>Room for another polynomial that is stored as this one is.</summary>
    public Polynomial TakeLike(Scratch.Frame frame, bool tails = false) => Take(frame, Band, Degree, tails);

    public Span<Complex> Tail(int power) => Tails.IsEmpty ? default : Tails.Slice(power * Band.Length, Band.Length);

    /// <summary>One coefficient as a polynomial of degree 0.</summary>
    public Polynomial Coefficient(int power) => new(Band, this[power], Norms.Slice(power, 1), Tail(power));

    /// <summary>Adds factor · matrix to a coefficient, with no rounding error if there are tails.</summary>
    public void Add(int power, double factor, Span<Complex> matrix)
    {
        Span<Complex> heads = this[power], tails = Tail(power);
        if (tails.IsEmpty)
        {
            Vectors.AddScaled(factor, matrix, heads);
        }
        else
        {
            new ExtendedSpan(heads, tails).AddScaled(0, (Complex)factor, new(matrix, default));
        }

        Norms[power] = Vectors.Norm(heads);
    }

    public void UpdateNorms()
    {
        for (int j = 0; j <= Degree; j++)
        {
            Norms[j] = Vectors.Norm(this[j]);
        }
    }

    /// <summary>The same for every coefficient of a polynomial in the same band.</summary>
    public void Add(double factor, Polynomial other)
    {
        for (int j = 0; j <= Degree; j++)
        {
            Add(j, factor, other[j]);
        }
    }

    /// <summary>Copies the rounded entries into a polynomial whose band holds the nonzeros of this one.</summary>
    public void CopyTo(Polynomial destination)
    {
        Norms.CopyTo(destination.Norms);
        destination.Tails.Clear();
        for (int j = 0; j <= Degree; j++)
        {
            Band.Copy(this[j], destination.Band, destination[j]);
        }
    }

    /// <summary>The scaled P(z), stored in the polynomial's band.</summary>
    public void Evaluate(Complex z, Span<Complex> destination)
    {
        Span<Complex> powers = stackalloc Complex[Degree + 1];
        Powers.Fill(z, powers);
        Vectors.Scale(powers[0], this[0], destination);
        for (int j = 1; j <= Degree; j++)
        {
            Vectors.AddScaled(powers[j], this[j], destination);
        }
    }

    /// <summary>Whether every coefficient equals its transpose.</summary>
    public bool IsSymmetric()
    {
        bool symmetric = Band.Lower == Band.Upper;
        for (int power = 0; power <= Degree && symmetric; power++)
        {
            Span<Complex> a = this[power];
            for (int j = 0; j < Order && symmetric; j++)
            {
                for (int i = Band.FirstRow(j); i < j; i++)
                {
                    symmetric &= a[Band.Index(i, j)] == a[Band.Index(j, i)];
                }
            }
        }

        return symmetric;
    }

    public Nonzeros Nonzeros(int power) => new(Band, this[power]);

    /// <summary>destination = factor · A_power, in full.</summary>
    public void Expand(int power, Complex factor, MatrixView destination) => Band.Expand(this[power], factor, destination);

    /// <summary>The scaled P(z), in full.</summary>
    public void ExpandAt(Complex z, MatrixView destination, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> value = frame.Take<Complex>(Band.Length);
        Evaluate(z, value);
        Band.Expand(value, 1, destination);
    }

    public Factorization FactorCoefficient(int power, Scratch.Frame frame, Workspace workspace) => new(Band, this[power], frame, workspace);

    public Factorization FactorAt(Complex z, Scratch.Frame frame, Workspace workspace)
    {
        Span<Complex> value = frame.Take<Complex>(Band.Length);
        Evaluate(z, value);
        return new(Band, value, frame, workspace);
    }

    public void MultiplyAt(Complex z, ReadOnlySpan<Complex> x, Span<Complex> y, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> value = frame.Take<Complex>(Band.Length);
        Evaluate(z, value);
        Band.Multiply(Op.None, value, x, y);
    }

    public void MultiplyExtended(Complex z, MatrixView x, MatrixView y, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        new ExtendedMatrix(this, z, 0, frame).Multiply(Op.None, x, y, workspace);
    }

    public void Multiply(Op op, int power, MatrixView x, MatrixView y, Workspace workspace)
    {
        if (!Band.IsNarrow && Order > 4 && x.Columns > 1)
        {
            Products.Multiply(op, new(this[power], Order, Order), x, y, workspace);
            return;
        }

        for (int k = 0; k < x.Columns; k++)
        {
            Band.Multiply(op, this[power], x.Column(k), y.Column(k));
        }
    }
}
