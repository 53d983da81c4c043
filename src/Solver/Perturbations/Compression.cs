namespace LapackPseudo.Solver;

/// <summary>
/// Structures that only transpose and conjugate keep y xᴴ within the span of the real and imaginary parts of x and y. With a real
/// orthonormal basis B of that span, Proj(y xᴴ) = B Proj(ŷ x̂ᴴ) Bᵀ, where ŷ and x̂ are the coordinates, at most four.
/// </summary>
internal sealed class Compression
{
    public const int Order = 4;

    private readonly Subspace[] subspaces;

    private Compression(Admissible admissible)
    {
        Powers = [.. Enumerable.Range(0, admissible.Weights.Length).Where(j => admissible.Weights[j] > 0)];
        subspaces = Array.ConvertAll(admissible.Subspaces, subspace => subspace.Compressed);
    }

    /// <summary>Those that have a weight.</summary>
    public int[] Powers { get; }

    /// <summary>Null if a structure has any other tie, or zeros.</summary>
    public static Compression? Of(Admissible admissible) =>
        admissible.Subspaces.Where((_, j) => admissible.Weights[j] > 0).All(subspace => subspace.IsMirror) ? new(admissible) : null;

    /// <summary>Writes B, filled up with zero columns, and the two columns ŷ and x̂. Returns the dimension of the span.</summary>
    public static int Span(ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, MatrixView basis, MatrixView coordinates)
    {
        for (int i = 0; i < x.Length; i++)
        {
            (basis[i, 0], basis[i, 1], basis[i, 2], basis[i, 3]) = (y[i].Real, y[i].Imaginary, x[i].Real, x[i].Imaginary);
        }

        Span<double> floors = stackalloc double[Order];
        for (int k = 0; k < Order; k++)
        {
            floors[k] = 2 * Vectors.Epsilon * Vectors.Norm(basis.Column(k));
        }

        var r = new MatrixView(stackalloc Complex[Order * Order], Order, Order);
        int dimension = SmallMatrices.GramSchmidt(basis, floors, x.Length, r);
        basis.ColumnRange(dimension, Order - dimension).Clear();
        for (int i = 0; i < Order; i++)
        {
            (coordinates[i, 0], coordinates[i, 1]) = (new(r[i, 0].Real, r[i, 1].Real), new(r[i, 2].Real, r[i, 3].Real));
        }

        return dimension;
    }

    /// <summary>A bound on the rank of a projection: one tie adds one image of y xᴴ, and two add three.</summary>
    public int Rank(int power) => Math.Min(Order, 1 << BitOperations.PopCount((uint)subspaces[power].Ties));

    /// <summary>Writes G/‖G‖ for the projection G of phase · ŷ x̂ᴴ, or zero if G vanishes.</summary>
    public void Project(int power, Complex phase, MatrixView coordinates, double vanishing, MatrixView destination, Workspace workspace)
    {
        destination.Clear();
        subspaces[power].AddNormalizedOuter(
            1, phase, coordinates.Column(0), coordinates.Column(1), vanishing, Band.Full(Order), destination.Data, workspace);
    }
}
