namespace LapackPseudo.Solver;

/// <summary>
/// Rows of very different sizes within A_0 or A_m alone, as a penalty for a boundary condition makes them. No fixed scaling evens
/// them out, and an error that is small beside the coefficient's norm would still wipe out its small rows. So a graded polynomial
/// is judged row by row, with the rows scaled anew for each modulus. The default value stands for one that is not graded.
/// </summary>
internal readonly ref struct Grading
{
    /// <summary>A milder spread costs at most six digits, as it does in any normwise method.</summary>
    private const double Steep = 1e6;

    private readonly Span<double> norms;
    private readonly int terms;

    public Grading(Polynomial p, Scratch.Frame frame)
    {
        terms = p.Degree + 1;
        norms = frame.Zeros<double>(p.Order * terms);
        for (int power = 0; power < terms; power++)
        {
            for (int j = 0; j < p.Order; j++)
            {
                Span<Complex> column = p.Band.Column(p[power], j);
                for (int i = 0, first = p.Band.FirstRow(j); i < column.Length; i++)
                {
                    ref double largest = ref norms[((first + i) * terms) + power];
                    largest = double.MaxNative(largest, column[i].Abs1());
                }
            }
        }

        IsGraded = IsSteep(p, 0) || IsSteep(p, p.Degree);
    }

    public bool IsGraded { get; }

    /// <summary>The size of a row in each coefficient.</summary>
    public ReadOnlySpan<double> Row(int row) => norms.Slice(row * terms, terms);

    /// <summary>The damped size of a row of P at the modulus r, before cancellation.</summary>
    public double SizeAt(int row, double r) => Math.Max(Powers.Sum(Row(row), r), 1e-300);

    /// <summary>Divides each row of a damped value of P by its size, if P is graded.</summary>
    public void ScaleRows(double r, Band band, Span<Complex> matrix, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> factors = frame.Take<double>(IsGraded ? band.Order : 0);
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = 1 / SizeAt(i, r);
        }

        for (int j = 0; j < factors.Length; j++)
        {
            for (int i = band.FirstRow(j); i < band.EndRow(j); i++)
            {
                matrix[band.Index(i, j)] *= factors[i];
            }
        }
    }

    /// <summary>Turns a left vector of the scaled rows into a unit one of P.</summary>
    public void Unscale(double r, Span<Complex> left)
    {
        for (int i = 0; i < left.Length && IsGraded; i++)
        {
            left[i] /= SizeAt(i, r);
        }

        Vectors.Normalize(left);
    }

    private bool IsSteep(Polynomial p, int power)
    {
        (double least, double largest) = (double.MaxValue, 0);
        for (int i = 0; i < p.Order; i++)
        {
            (least, largest) = (Row(i)[power] > 0 ? Math.Min(least, Row(i)[power]) : least, Math.Max(largest, Row(i)[power]));
        }

        return largest / least > Steep;
    }
}
