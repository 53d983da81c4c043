namespace LapackPseudo.Solver;

/// <summary>What condition numbers and backward errors need of a polynomial, however it is stored.</summary>
internal interface IPolynomialNorms
{
    int Order { get; }

    int Degree { get; }

    /// <summary>The Frobenius norms of the coefficients.</summary>
    ReadOnlySpan<double> Norms { get; }

    bool IsReal { get; }
}

/// <summary>
/// A polynomial that is cheap to factor at any point: products with it, and solves.
/// Hot code takes it as a type parameter, so that each storage gets loops of its own and nothing is boxed.
/// </summary>
internal interface IPolynomialOperator : IPolynomialNorms
{
    /// <summary>y = op(A_power) x.</summary>
    void Multiply(Op op, int power, MatrixView x, MatrixView y, Workspace workspace);

    /// <summary>y = P(z) x, scaled.</summary>
    void MultiplyAt(Complex z, ReadOnlySpan<Complex> x, Span<Complex> y, Workspace workspace);

    /// <summary>y = P(z) x, not scaled, in extended precision and rounded once.</summary>
    void MultiplyExtended(Complex z, MatrixView x, MatrixView y, Workspace workspace);

    /// <summary>The factors of the scaled P(z), held in the frame.</summary>
    Factorization FactorAt(Complex z, Scratch.Frame frame, Workspace workspace);
}

/// <summary>What follows from those operations, for every storage.</summary>
internal static class PolynomialOperators
{
    /// <summary>The scaled Σ |z|^j ‖A_j‖, against which backward errors are measured.</summary>
    public static double NormAt<T>(this T p, Complex z)
        where T : IPolynomialNorms, allows ref struct => Powers.Sum(p.Norms, z.Abs());

    /// <summary>The scaled Σ j |z|^{j−1} ‖A_j‖.</summary>
    public static double DerivativeNormAt<T>(this T p, Complex z)
        where T : IPolynomialNorms, allows ref struct
    {
        Span<Complex> powers = stackalloc Complex[p.Degree + 1];
        Powers.Fill(z, powers);
        double sum = 0;
        for (int j = 1; j <= p.Degree; j++)
        {
            sum += j * powers[j - 1].Abs() * p.Norms[j];
        }

        return sum;
    }

    /// <summary>y = P′(z) x, or a higher derivative, scaled.</summary>
    public static void MultiplyDerivative<T>(this T p, Complex z, MatrixView x, MatrixView y, Workspace workspace, int order = 1)
        where T : IPolynomialOperator, allows ref struct
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView term = frame.Matrix(p.Order, x.Columns);
        Span<Complex> powers = frame.Take<Complex>(p.Degree + 1);
        Powers.Fill(z, powers);
        y.Clear();
        for (int j = order; j <= p.Degree; j++)
        {
            p.Multiply(Op.None, j, x, term, workspace);
            Vectors.AddScaled(Powers.FallingFactorial(j, order) * powers[j - order], term.Data, y.Data);
        }
    }

    /// <summary>Column k of y is the scaled op(P(z_k)) times that of x.</summary>
    public static void MultiplyEach<T>(this T p, Op op, ReadOnlySpan<Complex> points, MatrixView x, MatrixView y, Workspace workspace)
        where T : IPolynomialOperator, allows ref struct
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView term = frame.Matrix(p.Order, points.Length), powers = frame.Matrix(p.Degree + 1, points.Length);
        for (int k = 0; k < points.Length; k++)
        {
            Powers.Fill(op == Op.None ? points[k] : Complex.Conjugate(points[k]), powers.Column(k));
        }

        y.Clear();
        for (int j = 0; j <= p.Degree; j++)
        {
            p.Multiply(op, j, x, term, workspace);
            for (int k = 0; k < points.Length; k++)
            {
                Vectors.AddScaled(powers[j, k], term.Column(k), y.Column(k));
            }
        }
    }

    /// <summary>An upper bound on the backward error σ_min(P(z)) / Σ |z|^j ‖A_j‖ of z, sharp where that is small.</summary>
    public static double BackwardError<T>(this T p, Complex z, Workspace workspace)
        where T : IPolynomialOperator, allows ref struct
    {
        using Scratch.Frame frame = workspace.Open();
        double norm = p.NormAt(z);
        return norm == 0 ? 0 : p.FactorAt(z, frame, workspace).SmallestSingularValue() / norm;
    }
}
