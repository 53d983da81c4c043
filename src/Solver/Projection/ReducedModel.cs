namespace LapackPseudo.Solver;

/// <summary>
/// WᴴTV for the coefficients T of a large polynomial, and for the maps that a perturbation is made of. V holds right vectors and W left
/// ones, so an eigenvalue of the small problem errs by the product of the errors on the two sides. Immutable.
/// </summary>
internal sealed class ReducedModel
{
    /// <summary>Long vectors that are in flight at a time.</summary>
    private const int Batch = 24;

    private readonly LinearMap[] maps;
    private readonly StoredMatrix[] projected;

    private ReducedModel(ShiftedInverse inverse, ProjectionSide right, ProjectionSide left, LinearMap[] maps, StoredMatrix[] projected) =>
        (Inverse, Right, Left, this.maps, this.projected) = (inverse, right, left, maps, projected);

    public ShiftedInverse Inverse { get; }

    public ProjectionSide Right { get; }

    public ProjectionSide Left { get; }

    public int Dimension => Right.Count;

    /// <summary>The coefficients, and then the maps of the perturbation.</summary>
    public IReadOnlyList<LinearMap> Maps => maps;

    /// <summary>Each with a row and a column for every probe in front.</summary>
    public IReadOnlyList<StoredMatrix> Projected => projected;

    /// <summary>The norm of each, without the probes.</summary>
    public double[] Norms => field ??= Array.ConvertAll(projected, matrix => Inner(matrix).Norm());

    /// <summary>
    /// With no vectors yet; see <see cref="Seeds.Model"/> for the option. The right probes measure a left residual s, and the left ones
    /// measure P(σ)⁻¹r for a right residual r, in dual norms.
    /// </summary>
    public static ReducedModel Empty(ShiftedInverse inverse, bool extended, Workspace workspace)
    {
        SparsePolynomial p = inverse.Polynomial;
        double[]? rightSizes = Sizes(inverse, Op.None, workspace);
        double[]? leftSizes = Sizes(inverse, Op.Adjoint, workspace);
        StoredMatrix rightProbes = ProjectionSide.Gaussians(p.Order, 0), leftProbes = ProjectionSide.Gaussians(p.Order, 1);
        Weighted.Multiply(rightProbes, rightSizes);
        Weighted.Divide(leftProbes, rightSizes);
        inverse.Solve(Op.Adjoint, leftProbes, workspace);

        LinearMap[] maps = [.. Enumerable.Range(0, p.Degree + 1).Select(j => new CoefficientMap(p, j, extended || inverse.IsCareful))];
        StoredMatrix[] empty = Array.ConvertAll(maps, _ => new StoredMatrix(ProjectionSide.Probes, ProjectionSide.Probes));
        return new(inverse, new(rightProbes, rightSizes), new(leftProbes, leftSizes), maps, empty);
    }

    /// <summary>A projected matrix without the probes.</summary>
    public MatrixView Inner(MatrixView matrix) => matrix.Block(ProjectionSide.Probes, ProjectionSide.Probes, Dimension, Dimension);

    /// <summary>The products of the right probes with the right basis, and of the left ones with the left.</summary>
    public (StoredMatrix Right, StoredMatrix Left) ProbeProducts(Workspace workspace) =>
        (Right.ProbeProducts(workspace), Left.ProbeProducts(workspace));

    /// <summary>With these maps in place of those of an earlier perturbation.</summary>
    public ReducedModel Under(LinearMap[] perturbation, Workspace workspace)
    {
        int terms = Inverse.Polynomial.Degree + 1, size = ProjectionSide.Probes + Dimension;
        StoredMatrix[] added = Array.ConvertAll(perturbation, _ => new StoredMatrix(size, size));
        Fill(Right, Left, perturbation, added, known: null, workspace);
        return new(Inverse, Right, Left, [.. maps[..terms], .. perturbation], [.. projected[..terms], .. added]);
    }

    /// <summary>With more right and left vectors, which are overwritten. Random ones make up for a side that gains fewer.</summary>
    public ReducedModel Enlarged(MatrixView x, MatrixView y, double negligible, Workspace workspace)
    {
        ProjectionSide right = Right.With(x, negligible, workspace), left = Left.With(y, negligible, workspace);
        right = Padded(right, Op.None, left.Count, workspace);
        left = Padded(left, Op.Adjoint, right.Count, workspace);
        int size = ProjectionSide.Probes + right.Count;
        StoredMatrix[] larger = Array.ConvertAll(projected, matrix => matrix.Enlarged(size, size));
        Fill(right, left, maps, larger, Dimension, workspace);
        return new(Inverse, right, left, maps, larger);
    }

    /// <summary>From responses to random loads. The eigenvectors will not do: a local mode is rounding error nearly everywhere.</summary>
    private static double[]? Sizes(ShiftedInverse inverse, Op op, Workspace workspace)
    {
        if (inverse.Units(op) is not { } units)
        {
            return null;
        }

        using Scratch.Frame frame = workspace.Open();
        MatrixView samples = frame.Matrix(units.Length, 4);
        inverse.FillRandom(op, samples, 0);
        inverse.Solve(op, samples, workspace);
        return Weighted.Sizes(samples, units);
    }

    /// <summary>Computes all but the block of the vectors that are known; with none given, all but the unused block between the probes.</summary>
    private static void Fill(
        ProjectionSide right, ProjectionSide left, LinearMap[] maps, StoredMatrix[] projected, int? known, Workspace workspace)
    {
        int first = ProjectionSide.Probes + (known ?? 0), end = ProjectionSide.Probes + right.Count;
        for (int t = 0; t < maps.Length; t++)
        {
            if (maps[t].Factors is var (u, z))
            {
                StoredMatrix rows = left.Test(StoredMatrix.Of(u), left.Count, workspace);
                StoredMatrix columns = right.Test(StoredMatrix.Of(z), right.Count, workspace);
                workspace.Lapack.Multiply(Op.None, rows, Op.Adjoint, columns, projected[t]);
            }
        }

        int[] others = [.. Enumerable.Range(0, maps.Length).Where(t => maps[t].Factors is null)];
        for (int start = first; start < end && others.Length > 0; start += Batch)
        {
            using Scratch.Frame frame = workspace.Open();
            MatrixView vectors = frame.Matrix(right.Length, Math.Min(Batch, end - start));
            MatrixView products = frame.Matrix(right.Length, vectors.Columns);
            right.CopyTo(start, vectors);
            foreach (int t in others)
            {
                left.Test(Product(maps[t], Op.None, vectors, products, workspace), left.Count, workspace)
                    .View.CopyTo(projected[t].View.ColumnRange(start, vectors.Columns));
            }

            left.CopyTo(start, vectors);
            foreach (int t in others)
            {
                right.Test(Product(maps[t], Op.Adjoint, vectors, products, workspace), known ?? 0, workspace)
                    .View.CopyAdjointTo(projected[t].View.Block(start, 0, vectors.Columns, first));
            }
        }
    }

    private static MatrixView Product(LinearMap map, Op op, MatrixView x, MatrixView destination, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        destination.Clear();
        map.AddProduct(op, x, destination, workspace);
        return destination;
    }

    /// <summary>Smooth vectors first, and rough ones if those add nothing.</summary>
    private ProjectionSide Padded(ProjectionSide side, Op op, int count, Workspace workspace)
    {
        for (int attempt = 0; side.Count < count; attempt++)
        {
            using Scratch.Frame frame = workspace.Open();
            MatrixView random = frame.Matrix(side.Length, count - side.Count);
            Inverse.FillRandom(op, random, -1 - side.Count - ((long)attempt << 32));
            if (attempt == 0)
            {
                Inverse.Solve(op, random, workspace);
            }

            side = attempt < 4 ? side.With(random, attempt == 0 ? Tolerance.DependentCorrection : 0, workspace)
                : throw Failures.NoConvergence("The enlargement of the subspace");
        }

        return side;
    }
}
