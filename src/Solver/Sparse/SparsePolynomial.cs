namespace LapackPseudo.Solver;

/// <summary>A matrix polynomial with sparse coefficients. Immutable.</summary>
internal sealed class SparsePolynomial(SparseMatrix[] coefficients) : IPolynomialNorms
{
    private readonly double[] norms = Array.ConvertAll(coefficients, a => a.Norm());

    public int Order => coefficients[0].Order;

    public int Degree => coefficients.Length - 1;

    public ReadOnlySpan<double> Norms => norms;

    /// <summary>The norm of the largest column of each coefficient, which is a lower bound on its 2-norm.</summary>
    public double[] ColumnNorms => field ??= Array.ConvertAll(coefficients, a => Enumerable.Range(0, Order).Max(a.ColumnNorm));

    /// <summary>The polynomial with the moduli of these entries.</summary>
    public SparsePolynomial Moduli => field ??= new(Array.ConvertAll(coefficients, a => a.Moduli()));

    public bool IsReal => Array.TrueForAll(coefficients, a => a.IsReal);

    /// <summary>Whether P(z)ᵀ = P(z), so that the conjugate of a right eigenvector is a left one.</summary>
    public bool IsSymmetric => Array.TrueForAll(coefficients, a => a.IsSymmetric);

    /// <summary>The nonzeros of all coefficients.</summary>
    public long Count => coefficients.Sum(a => (long)a.Count);

    public Band Band => coefficients.Select(a => a.Band).Aggregate((a, b) => a.Union(b));

    public SparseMatrix this[int power] => coefficients[power];

    public static SparsePolynomial Of(StoredPolynomial p) =>
        new([.. Enumerable.Range(0, p.Degree + 1).Select(power => SparseAssembly.FromBand(p.Band, p.View[power]))]);

    /// <summary>
    /// The least |z| at which some power changes a typical entry of the lowest coefficient by this share. No units and no penalties alter it,
    /// as they would a ratio of norms. Where the coefficients have no position in common, the solver's unit stands in.
    /// </summary>
    public double TypicalModulus(double share)
    {
        int lowest = Math.Max(0, Array.FindIndex(coefficients, a => a.Count > 0));
        double least = double.PositiveInfinity;
        for (int j = lowest + 1; j <= Degree; j++)
        {
            SparseMatrix a = coefficients[j];
            double[] ratios = [.. Enumerable.Range(0, Order).Where(column => a.Starts[column] < a.Starts[column + 1]).Select(column =>
            {
                int row = a.Find(column, column) >= 0 ? column : a.Rows[a.Starts[column]];
                return coefficients[lowest][row, column].Abs() / a[row, column].Abs();
            }).Where(double.IsNormal)];
            Array.Sort(ratios);
            least = ratios.Length > 0 ? Math.Min(least, Math.Pow(share * ratios[ratios.Length / 2], 1.0 / (j - lowest))) : least;
        }

        return double.IsNormal(least) ? least : Math.Sqrt(share);
    }

    public StoredPolynomial ToBand()
    {
        var stored = new StoredPolynomial(Band, Degree);
        for (int j = 0; j <= Degree; j++)
        {
            coefficients[j].CopyTo(stored.Band, stored.View[j]);
        }

        stored.View.UpdateNorms();
        return stored;
    }

    /// <summary>y = op(A_power) x, in extended precision and rounded once if that is asked for.</summary>
    public void Multiply(Op op, int power, MatrixView x, MatrixView y, bool extended, Workspace workspace)
    {
        if (!extended)
        {
            y.Clear();
            coefficients[power].AddProduct(op, x, y);
            return;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Extended> sums = frame.Take<Extended>(Order);
        for (int k = 0; k < x.Columns; k++)
        {
            sums.Clear();
            coefficients[power].AddProduct(op, Complex.One, x.Column(k), sums);
            Extended.Round(sums, y.Column(k));
        }
    }

    /// <summary>y = P′(z) x, scaled, with the products in extended precision.</summary>
    public void MultiplyDerivative(Complex z, MatrixView x, MatrixView y, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Extended> sums = frame.Take<Extended>(Order);
        Span<Complex> powers = frame.Take<Complex>(Degree + 1);
        Powers.Fill(z, powers);
        for (int k = 0; k < x.Columns; k++)
        {
            sums.Clear();
            for (int j = 1; j <= Degree; j++)
            {
                coefficients[j].AddProduct(Op.None, j * powers[j - 1], x.Column(k), sums);
            }

            Extended.Round(sums, y.Column(k));
        }
    }

    /// <summary>sums += op(P(z)) x, not scaled.</summary>
    public void AddProductAt(Op op, Complex z, ReadOnlySpan<Complex> x, Span<Extended> sums)
    {
        Extended power = Complex.One;
        for (int j = 0; j <= Degree; j++, power *= op == Op.None ? z : Complex.Conjugate(z))
        {
            coefficients[j].AddProduct(op, power, x, sums);
        }
    }

    /// <summary>y = op(P(z)) x, not scaled, in extended precision and rounded once.</summary>
    public void MultiplyAt(Op op, Complex z, ReadOnlySpan<Complex> x, Span<Complex> y, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        Span<Extended> sums = frame.Zeros<Extended>(Order);
        AddProductAt(op, z, x, sums);
        Extended.Round(sums, y);
    }
}
