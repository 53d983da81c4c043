namespace LapackPseudo;

/// <summary>The finite eigenvalues of a matrix polynomial, or a selection of them, with their vectors. Immutable.</summary>
/// <remarks>
/// Eigenvalues ascend by modulus, then by real part, and then descend by imaginary part. Those of a real polynomial are exactly real
/// or exactly conjugate. The vectors have unit norm, the largest entry of x is real and positive, and so is yᴴP′(λ)x.
/// A result of the sparse solver keeps its factorization, for sweeps and searches, until it is collected.
/// </remarks>
public sealed class Eigensystem
{
    internal Eigensystem(MatrixPolynomial polynomial, Decomposition decomposition, LapackLibrary lapack, SelectionSource? source = null)
    {
        (Polynomial, Decomposition, Lapack, Source) = (polynomial, decomposition, lapack, source);
        Complex[] values = new Complex[decomposition.Count];
        double[] backwardErrors = new double[values.Length], bounds = new double[values.Length];
        double?[] conditions = new double?[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            Eigenvalue item = decomposition.Items[k];
            values[k] = item.Value;
            backwardErrors[k] = item.BackwardError(decomposition.Polynomial);
            bounds[k] = polynomial.Normalization.ToUser(item.ValueBound);
            conditions[k] = item.EntrywiseCondition;
        }

        polynomial.Normalization.ToUser(values);
        Values = values.AsReadOnly();
        BackwardErrors = backwardErrors.AsReadOnly();
        ErrorBounds = bounds.AsReadOnly();
        EntrywiseConditionNumbers = conditions.AsReadOnly();
        Warnings = EigenvalueWarnings.Of(this);
    }

    /// <summary>The polynomial that was solved.</summary>
    public MatrixPolynomial Polynomial { get; }

    /// <summary>The finite eigenvalues, each as often as its algebraic multiplicity.</summary>
    public IReadOnlyList<Complex> Values { get; }

    /// <summary>The number of infinite eigenvalues. A selection does not count them, and has 0.</summary>
    public int InfiniteCount => Decomposition.InfiniteCount.GetValueOrDefault();

    /// <summary>For each eigenvalue, max(‖P(λ)x‖, ‖yᴴP(λ)‖) / Σ |λ|^j ‖A_j‖, with Frobenius norms of the coefficients.</summary>
    public IReadOnlyList<double> BackwardErrors { get; }

    /// <summary>
    /// For each eigenvalue, a bound on its distance from the exact eigenvalue of the stored entries. For a simple one whose entrywise
    /// condition number is up to 10¹⁴, it is at most 10⁻¹⁰ |λ|.
    /// </summary>
    public IReadOnlyList<double> ErrorBounds { get; }

    /// <summary>
    /// For each eigenvalue, |y|ᵀ(Σ |λ|^j |A_j|)|x| / |λ yᴴP′(λ)x|: its relative change for each unit of relative change in every entry.
    /// No change of units alters it. Null for an eigenvalue that is zero or not simple.
    /// </summary>
    public IReadOnlyList<double?> EntrywiseConditionNumbers { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The LAPACK that was used.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>The route that gave the result: <c>triangular</c>, <c>band</c>, <c>standard</c>, <c>qz</c> or <c>krylov</c>.</summary>
    public string Engine => Decomposition.Route switch
    {
        Route.Triangular => "triangular",
        Route.Band => "band",
        Route.Standard => "standard",
        Route.Krylov => "krylov",
        _ => "qz",
    };

    /// <summary>Which eigenvalues these are, and the solver that found them; null if they are all the finite ones.</summary>
    public Selection? Selection => Source?.Selection;

    /// <summary>The library that made the sparse factorization, with its version; null if there was none.</summary>
    internal string? Factorization => Source?.Neighbourhood?.Inverse.Library;

    internal SelectionSource? Source { get; }

    /// <summary>Whether every backward error, and every error bound that can be, is as small as promised.</summary>
    internal bool KeepsPromises =>
        Array.TrueForAll(Decomposition.Items, item => MeetsBound(item) && !EigenvalueWarnings.MissesTenDigits(item));

    /// <summary>The same triplets in the solver's units.</summary>
    internal Decomposition Decomposition { get; }

    /// <summary>x with P(λ)x = 0.</summary>
    public ReadOnlyMemory<Complex> RightVector(int index) => Decomposition.Right(Require.Index(index, Values.Count));

    /// <summary>y with yᴴP(λ) = 0.</summary>
    public ReadOnlyMemory<Complex> LeftVector(int index) => Decomposition.Left(Require.Index(index, Values.Count));

    /// <summary>Whether the eigenvalue stands apart from all others by more than the rounding of the entries can move it.</summary>
    public bool IsSimple(int index) => Decomposition.Items[Require.Index(index, Values.Count)].IsSimple;

    /// <summary>In a selection, how often this eigenvalue is listed; its copies follow each other. Otherwise null.</summary>
    public int? Multiplicity(int index) =>
        Decomposition.Items[Require.Index(index, Values.Count)].Copies is > 0 and var copies ? copies : null;

    /// <summary>Whether both backward errors, with 2-norms of the coefficients, are at most max(n, 10)·2⁻⁵².</summary>
    public bool IsAccurate(int index) => MeetsBound(Decomposition.Items[Require.Index(index, Values.Count)]);

    /// <summary>The index of the eigenvalue nearest to a point.</summary>
    /// <exception cref="ArithmeticException">There is no finite eigenvalue.</exception>
    public int Nearest(Complex point)
    {
        if (!Complex.IsFinite(point))
        {
            throw new InvalidInputException($"The point must be finite, but is {Require.Text(point)}.");
        }

        return Values.Count > 0
            ? Enumerable.Range(0, Values.Count).MinBy(k => (Values[k] - point).Abs())
            : throw new NumericalException(NumericalFailure.NoEigenvalue, "The polynomial has no finite eigenvalue.");
    }

    /// <summary>Computes the condition numbers and the most sensitive pair under a model that was made for this polynomial.</summary>
    public Sensitivity Sensitivity(PerturbationModel model, ComputeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Polynomial == Polynomial
            ? new(this, model, options ?? new())
            : throw new InvalidInputException("The perturbation model was made for another polynomial.", nameof(model));
    }

    internal (Complex[,] Vectors, Complex[] Values, double[] ConditionNumbers) AsPolyeig()
    {
        Complex[,] vectors = new Complex[Polynomial.Order, Values.Count];
        double[] conditions = new double[Values.Count];
        IPolynomialNorms p = Decomposition.Polynomial;
        Complex[] terms = new Complex[p.Degree + 1];
        for (int k = 0; k < Values.Count; k++)
        {
            Eigenvalue item = Decomposition.Items[k];
            Powers.Fill(item.Value, terms);
            for (int j = 0; j < terms.Length; j++)
            {
                terms[j] *= p.Norms[j];
            }

            double chord = double.Hypot(1, Values[k].Abs());
            conditions[k] = item.IsSimple
                ? Polynomial.Normalization.ToUser(Vectors.Norm(terms) / item.Slope.Real) / chord / chord
                : double.PositiveInfinity;
            ReadOnlySpan<Complex> x = RightVector(k).Span;
            for (int i = 0; i < x.Length; i++)
            {
                vectors[i, k] = x[i];
            }
        }

        return (vectors, [.. Values], conditions);
    }

    private bool MeetsBound(Eigenvalue item) => item.Error <= NormwiseError.Bound(Polynomial.Order);
}
