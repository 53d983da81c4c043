using MathNet.Numerics.LinearAlgebra;

namespace LapackPseudo;

/// <summary>P(z) = A0 + A1 z + … + Am z^m, with square coefficients in ascending powers, as polyeig takes them. Immutable.</summary>
/// <remarks>
/// The coefficients are copied, and sparse or banded ones are stored as such. Every way to make a polynomial throws
/// <see cref="ArgumentException"/> unless there are at least two coefficients, all square, of one order, and finite.
/// </remarks>
public sealed class MatrixPolynomial
{
    private readonly IPolynomialNorms given;
    private readonly Lazy<StoredPolynomial> stored, normalized;
    private readonly Lazy<SparsePolynomial> sparse, normalizedSparse;

    /// <summary>From complex arrays, indexed [row, column].</summary>
    public MatrixPolynomial(params Complex[][,] coefficients)
        : this(CoefficientStorage.Store(Coefficients.Of(coefficients, a => Coefficients.OfArray(a, entry => entry))))
    {
    }

    /// <summary>From real arrays, indexed [row, column].</summary>
    public MatrixPolynomial(params double[][,] coefficients)
        : this(CoefficientStorage.Store(Coefficients.Of(coefficients, a => Coefficients.OfArray(a, entry => entry))))
    {
    }

    /// <summary>From either storage. The other one is made when it is first needed.</summary>
    internal MatrixPolynomial(IPolynomialNorms given)
    {
        (this.given, IsReal, Normalization) = (given, given.IsReal, Normalization.Of(given.Norms));
        stored = new(() => given as StoredPolynomial ?? ToBand());
        sparse = new(() => given as SparsePolynomial ?? SparsePolynomial.Of(Stored));
        normalized = new(Normalize);
        normalizedSparse = new(() => Normalization.Apply(Sparse));
    }

    /// <summary>n, the number of rows of each coefficient.</summary>
    public int Order => given.Order;

    /// <summary>m, the highest power.</summary>
    public int Degree => given.Degree;

    /// <summary>Whether every entry is real.</summary>
    public bool IsReal { get; }

    /// <summary>Whether the coefficients were given as large sparse matrices, whose band may be too large to store.</summary>
    internal bool IsSparse => given is SparsePolynomial;

    internal ReadOnlySpan<double> Norms => given.Norms;

    /// <summary>The coefficients as they were given, in a band.</summary>
    internal StoredPolynomial Stored => stored.Value;

    /// <summary>The same by compressed columns.</summary>
    internal SparsePolynomial Sparse => sparse.Value;

    internal Normalization Normalization { get; }

    /// <summary>The polynomial in the solver's units.</summary>
    internal StoredPolynomial Normalized => normalized.Value;

    internal SparsePolynomial NormalizedSparse => normalizedSparse.Value;

    /// <summary>An entry of the coefficient of z^power; rows and columns count from 0.</summary>
    public Complex this[int power, int row, int column]
    {
        get
        {
            Require.Index(power, Degree + 1);
            Require.Index(row, Order);
            Require.Index(column, Order);
            return IsSparse ? Sparse[power][row, column]
                : Stored.Band.Contains(row, column) ? Stored.View[power][Stored.Band.Index(row, column)]
                : Complex.Zero;
        }
    }

    /// <summary>From Math.NET matrices, dense or sparse.</summary>
    public static MatrixPolynomial FromMatrices(params Matrix<Complex>[] coefficients) =>
        FromCoefficients(Coefficients.Of(coefficients, a => Coefficients.OfMatrix(a, entry => entry)));

    /// <summary>From real Math.NET matrices, dense or sparse.</summary>
    public static MatrixPolynomial FromMatrices(params Matrix<double>[] coefficients) =>
        FromCoefficients(Coefficients.Of(coefficients, a => Coefficients.OfMatrix(a, entry => entry)));

    /// <summary>From A0 to Am one after another, each column by column.</summary>
    public static MatrixPolynomial FromColumnMajor(int order, ReadOnlySpan<Complex> coefficients) =>
        FromCoefficients(Coefficients.OfColumnMajor(order, coefficients.ToArray()));

    /// <summary>From real A0 to Am one after another, each column by column.</summary>
    public static MatrixPolynomial FromColumnMajor(int order, ReadOnlySpan<double> coefficients) =>
        FromCoefficients(Coefficients.OfColumnMajor(order, Array.ConvertAll(coefficients.ToArray(), entry => (Complex)entry)));

    /// <summary>From the nonzero entries. Rows and columns count from 0, and values at one position add up.</summary>
    public static MatrixPolynomial FromEntries(
        int order, int degree, IEnumerable<(int Power, int Row, int Column, Complex Value)> entries) =>
        FromCoefficients(Coefficients.OfEntries(order, degree, entries));

    /// <summary>A − zI, whose eigenvalues are those of A. Under the weights 1, 0 its pseudospectra are the classical ones of A.</summary>
    public static MatrixPolynomial FromMatrix(Complex[,] matrix) =>
        FromMatrix(Coefficients.Of([matrix], a => Coefficients.OfArray(a, entry => entry))[0]);

    /// <summary>The Frobenius norm of the coefficient of z^power.</summary>
    public double Norm(int power) => Norms[Require.Index(power, Degree + 1)];

    /// <summary>Computes the finite eigenvalues with their right and left vectors.</summary>
    /// <exception cref="ArithmeticException">The polynomial is singular (det P(z) = 0 for all z), or no method converges.</exception>
    public Eigensystem Eigensystem(ComputeOptions? options = null)
    {
        options ??= new();
        Decomposition decomposition;
        try
        {
            decomposition = options.Workers().Run(workspace => new AllEigenvalues(Normalized).Solve(workspace), shared: true);
        }
        catch (NumericalException failure) when (failure.Failure == NumericalFailure.SingularPolynomial)
        {
            throw SingularCause.Explain(this, failure, options.CancellationToken);
        }

        options.Progress?.Report(1);
        return new(this, decomposition, options.Lapack ?? LapackLibrary.Default);
    }

    /// <summary>
    /// Computes only the eigenvalues nearest to a point, with their vectors, at any size. Condition numbers, sweeps and searches that
    /// start from the result concern those modes alone. A multiple eigenvalue that is not defective counts there as one mode.
    /// </summary>
    /// <exception cref="ArithmeticException">The polynomial is singular, or not even the nearest eigenvalue converges.</exception>
    /// <exception cref="InsufficientMemoryException">The factorization will not fit.</exception>
    public Eigensystem Modes(Selection selection, ComputeOptions? options = null) => SelectionJob.Run(this, selection, options ?? new());

    /// <summary>The counterpart of <c>[X, e, s] = polyeig(A0, …, Am)</c>, for the finite eigenvalues.</summary>
    /// <returns>
    /// Unit right eigenvectors as columns, the eigenvalues, and their condition numbers in the chordal metric,
    /// √(Σ |λ|^{2j} ‖A_j‖²) / ((1 + |λ|²) |yᴴP′(λ)x|), which are infinite for a multiple eigenvalue.
    /// </returns>
    /// <exception cref="ArithmeticException">The polynomial is singular (det P(z) = 0 for all z), or no method converges.</exception>
    public (Complex[,] Vectors, Complex[] Values, double[] ConditionNumbers) Polyeig(ComputeOptions? options = null) =>
        Eigensystem(options).AsPolyeig();

    internal static MatrixPolynomial FromCoefficients(IReadOnlyList<CoefficientData> coefficients) =>
        new(CoefficientStorage.Store(coefficients));

    internal static MatrixPolynomial FromMatrix(CoefficientData matrix) =>
        FromCoefficients([matrix, Coefficients.MinusIdentity(matrix.Rows)]);

    /// <summary>Appends the nonzeros of one column to a list, by ascending row.</summary>
    internal void AddNonzeros(int power, int column, List<(int Row, Complex Value)> nonzeros)
    {
        if (IsSparse)
        {
            SparseMatrix a = Sparse[power];
            for (int k = a.Starts[column]; k < a.Starts[column + 1]; k++)
            {
                nonzeros.Add((a.Rows[k], a[k]));
            }

            return;
        }

        for (int row = Stored.Band.FirstRow(column); row < Stored.Band.EndRow(column); row++)
        {
            if (Stored.View[power][Stored.Band.Index(row, column)] is var value && value != Complex.Zero)
            {
                nonzeros.Add((row, value));
            }
        }
    }

    private StoredPolynomial ToBand()
    {
        Require.DenseSize(Order, Degree);
        return Sparse.ToBand();
    }

    private StoredPolynomial Normalize()
    {
        var copy = new StoredPolynomial(Stored.Band, Degree);
        Normalization.Apply(Stored.View, copy.View);
        return copy;
    }
}
