namespace LapackPseudo.Solver;

/// <summary>All eigenvalues, by <see cref="EigenSolver"/>, in memory of their own.</summary>
internal sealed class AllEigenvalues(StoredPolynomial polynomial)
{
    /// <exception cref="NumericalException">The polynomial is singular, or no method converges.</exception>
    public Decomposition Solve(Workspace workspace) => Solve(polynomial.View, polynomial, workspace);

    /// <summary>The same for a polynomial in scratch memory. The result names a lasting one of its shape instead.</summary>
    public static Decomposition Solve(Polynomial p, IPolynomialNorms lasting, Workspace workspace)
    {
        (int n, int size) = (p.Order, p.Size);
        Limits.RequireArray(2.0 * n * size, $"The set of eigenvectors of order {n} and degree {p.Degree}");
        var items = new Eigenvalue[size];
        Complex[] rights = new Complex[n * size], lefts = new Complex[n * size];
        var room = new Triplets(items, new(rights, n, size), new(lefts, n, size));
        int count = EigenSolver.Solve(p, Demands.Usual, room, workspace, out Route route).Count;
        return new(lasting, items[..count], rights, lefts, size - count, route);
    }
}
