using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>
/// The exact unstructured pseudospectra on a grid: z lies in the ε-pseudospectrum when g(z) = σ_min(P(z)) / ω(|z|) is at most ε. Immutable.
/// </summary>
/// <remarks>Each σ_min has a relative error below 1e-4, or 1e-3 by projection, apart from rounding errors of up to 1e-13 Σ |z|^j ‖A_j‖.</remarks>
public sealed class PseudospectrumGrid
{
    internal PseudospectrumGrid(
        GridPlan plan, Eigensystem? eigensystem, double[] values, double[] levels, EngineRecord engine, List<string> warnings)
    {
        (Model, Eigensystem, Lapack) = (plan.Model, eigensystem, plan.Lapack);
        (X, Y, Values, Levels) = (plan.X.AsReadOnly(), plan.Y.AsReadOnly(), values, levels.AsReadOnly());
        (Engine, FallbackCount, Warnings) = (engine.Name, engine.FallbackCount, warnings.AsReadOnly());
    }

    /// <summary>The real parts, ascending.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The imaginary parts, ascending.</summary>
    public IReadOnlyList<double> Y { get; }

    /// <summary>All values, row by row. Where ω(|z|) = 0, the value is 0 at an eigenvalue and otherwise infinite.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The values of ε to draw, ascending.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>The method that was tried first: <c>schur</c>, <c>cholesky</c>, <c>bisection</c>, <c>qr</c>, <c>svd</c> or <c>projection</c>.</summary>
    public string Engine { get; }

    /// <summary>The number of points that failed the checks of every faster method, and took an SVD each.</summary>
    public int FallbackCount { get; }

    /// <summary>The LAPACK that was used.</summary>
    public LapackLibrary Lapack { get; }

    /// <summary>What a user of the result should know, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal PerturbationModel Model { get; }

    internal Eigensystem? Eigensystem { get; }

    /// <summary>g(X[column] + i Y[row]).</summary>
    public double this[int row, int column] => Values.Span[(Require.Index(row, Y.Count) * X.Count) + Require.Index(column, X.Count)];

    /// <summary>Computes the grid under a model's weights. Its structures play no part, and get a warning.</summary>
    /// <exception cref="ArithmeticException">No box is given, and the eigenvalues that would place it cannot be computed.</exception>
    public static PseudospectrumGrid Of(PerturbationModel model, GridOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return GridJob.Of(model, options ?? new()).Run();
    }

    /// <summary>Computes the classical pseudospectra of one matrix: g(z) = σ_min(A − zI).</summary>
    public static PseudospectrumGrid OfMatrix(Complex[,] matrix, GridOptions? options = null) =>
        Of(PerturbationModel.Weighted(MatrixPolynomial.FromMatrix(matrix), [1, 0]), options);
}
