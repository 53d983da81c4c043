namespace LapackPseudo.Solver;

/// <summary>A matrix polynomial over memory that the caller owns: the coefficients in ascending powers, all in one band.</summary>
internal readonly ref struct Polynomial(Band band, Span<Complex> entries, Span<double> norms)
{
    public Band Band { get; } = band;

    public Span<Complex> Entries { get; } = entries;

    /// <summary>The Frobenius norms, as of the last <see cref="UpdateNorms"/>.</summary>
    public Span<double> Norms { get; } = norms;

    public int Order => Band.Order;

    public int Degree => Norms.Length - 1;

    /// <summary>mn, the number of eigenvalues.</summary>
    public int Size => Order * Degree;

    public Span<Complex> this[int power] => Entries.Slice(power * Band.Length, Band.Length);

    public static Polynomial Take(Scratch.Frame frame, Band band, int degree) =>
        new(band, frame.Take<Complex>(checked(band.Length * (degree + 1))), frame.Take<double>(degree + 1));

    public void UpdateNorms()
    {
        for (int j = 0; j <= Degree; j++)
        {
            Norms[j] = Vectors.Norm(this[j]);
        }
    }

    /// <summary>Copies into a polynomial whose band holds the nonzeros of this one.</summary>
    public void CopyTo(Polynomial destination)
    {
        Norms.CopyTo(destination.Norms);
        for (int j = 0; j <= Degree; j++)
        {
            Band.Copy(this[j], destination.Band, destination[j]);
        }
    }

    /// <summary>The damped Σ |z|^j ‖A_j‖, against which backward errors are measured.</summary>
    public double NormAt(Complex z) => Powers.Sum(Norms, z.Abs());

    /// <summary>The damped P(z), stored in the polynomial's band.</summary>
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

    /// <summary>y = op(A_power) x.</summary>
    public void Multiply(Op op, int power, MatrixView x, MatrixView y, Workspace workspace)
    {
        if (!Band.IsNarrow && Order > 4)
        {
            workspace.Lapack.MultiplySquare(op, new(this[power], Order, Order), x, y, workspace.Scratch);
            return;
        }

        for (int k = 0; k < x.Columns; k++)
        {
            Band.Multiply(op, this[power], x.Column(k), y.Column(k));
        }
    }
}
