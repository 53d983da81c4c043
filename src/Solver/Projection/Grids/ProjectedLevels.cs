namespace LapackPseudo.Solver;

/// <summary>
/// A small polynomial WᴴPV whose least singular value is that of a large one throughout a window. V and W begin with the eigenvectors
/// around the window, and gain the singular vectors of the worst points until fresh points agree, and all earlier ones too.
/// N. Aliyev, P. Benner, E. Mengi, P. Schwerdtner and M. Voigt, Large-scale computation of L∞-norms by a greedy subspace method,
/// SIAM J. Matrix Anal. Appl. 38 (2017).
/// </summary>
internal sealed class ProjectedLevels(Factorizer factorizer, Window window, Workspace workspace)
{
    private const int MostMisses = 80, MostEigenvalues = 400, CandidatesOnASide = 12, Margin = 30, MostCorrections = 8;

    /// <summary>The highest points of the mesh from which to seek the summit, and the steps of each search.</summary>
    private const int Climbs = 4, Halvings = 5;

    private readonly List<Check> checks = [];
    private readonly UserCoordinates right = new(workspace), left = new(workspace);
    private SplitMix random = new(0, 0);

    /// <summary>The norms of the coefficients in the units of the bases.</summary>
    private double[]? balancedNorms;

    /// <summary>So many fresh points in a row must agree. Each costs a factorization, so a small model can afford more.</summary>
    private int Agreements => Math.Clamp(100_000 / factorizer.Polynomial.Order, 6, 30);

    /// <summary>That of the circle around the window.</summary>
    private double Radius => double.Hypot(window.Right - window.Left, window.Top - window.Bottom) / 2;

    /// <summary>A length that is small beside the window.</summary>
    private double Step => Math.Min(window.Right - window.Left, window.Top - window.Bottom) / 100;

    /// <summary>The small polynomial, given about how many eigenvalues the window holds.</summary>
    /// <exception cref="NumericalException">The window holds too many eigenvalues, or fresh points never agree.</exception>
    public StoredPolynomial Fit(int expected)
    {
        int count = Math.Min(Math.Max(8, (3 * expected / 2) + 2), factorizer.Polynomial.Order * factorizer.Polynomial.Degree);
        var found = Neighbourhood.Find(factorizer, window.Centre, count, careful: false, workspace);
        using ShiftedInverse inverse = found.Inverse;
        ReducedLevels q = Levels(Seeds.Model(AllAround(found, count), Radius, extended: false, workspace));
        for ((int agreed, int misses) = (0, 0); q.Model.Dimension < factorizer.Polynomial.Order && NextPoint(q, agreed) is { } z;)
        {
            if (misses == MostMisses)
            {
                throw new NumericalException(
                    NumericalFailure.NoConvergence, $"A subspace of dimension {q.Model.Dimension} does not give the grid to 1e-3. Choose a smaller box.");
            }

            // What has agreed counts for a larger subspace only if that has the same levels: it may have a spurious dip.
            (ReducedLevels before, (q, bool agrees)) = (q, CheckAt(q, z));
            bool counts = agrees && (q == before || Mesh().All(point => IsNear(q.Least(point), before.Least(point), checks[^1].Noise, 1)));
            (agreed, misses) = counts ? (agreed + 1, misses) : (0, misses + 1);
        }

        return InUserUnits(q.Model);
    }

    private static bool IsNear(double value, double truth, double noise, double margin) =>
        Math.Abs(value - truth) <= (Tolerance.ProjectedLevel / margin * truth) + noise;

    private static double BalancedNorm(SparseMatrix a, double[] rows, double[] columns)
    {
        double squares = 0;
        for (int j = 0; j < a.Order; j++)
        {
            for (int k = a.Starts[j]; k < a.Starts[j + 1]; k++)
            {
                squares += (rows[a.Rows[k]] * a[k] * columns[j]).AbsSquared();
            }
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Every eigenvalue in the circle around the window. A check at some points could never find the dip of one that is missing.</summary>
    private Neighbourhood AllAround(Neighbourhood found, int count)
    {
        while (found.Radius < Radius && !(found.Count < count && found.Covered >= Radius))
        {
            count = found.Count >= count && count < MostEigenvalues
                ? (int)Math.Min(MostEigenvalues, found.Count * Math.Clamp(1.3 * Radius / found.Radius, 1.5, 4))
                : throw new NumericalException(
                    NumericalFailure.NoConvergence,
                    $"The sparse solver finds {found.Count} eigenvalues around the box, and there are more. Choose a smaller box.");
            found = found.Again(count, workspace);
        }

        return found;
    }

    private IEnumerable<Complex> Mesh() => Window.Axis(window.Left, window.Right, CandidatesOnASide)
        .SelectMany(real => Window.Axis(window.Bottom, window.Top, CandidatesOnASide).Select(imaginary => new Complex(real, imaginary)));

    private ReducedLevels Levels(ReducedModel model) => new(model, right.Triangle(model.Right), left.Triangle(model.Left), workspace);

    /// <summary>After enough fresh points, any earlier one that the subspace misses now. Null if there is none.</summary>
    private Complex? NextPoint(ReducedLevels q, int agreed) => agreed == Agreements
        ? checks.Where(check => !Agrees(q, check, 1)).Select(check => (Complex?)check.Point).FirstOrDefault()
        : (q.Model.Dimension > 0 ? agreed % 3 : 2) switch { 0 => MostDoubtful(q), 1 => HighestUnchecked(q), _ => RandomPoint() };

    /// <summary>Factors P at a point. Returns the model with what that adds to it, and whether it agreed without.</summary>
    private (ReducedLevels Larger, bool Agrees) CheckAt(ReducedLevels q, Complex z)
    {
        using ShiftedInverse? inverse = factorizer.At(z, workspace);
        var truth = LeastSingularPairs.Of(inverse, factorizer.Polynomial.Order, workspace);
        var check = new Check(z, truth.Values, Noise(q.Model, z, truth));
        checks.Add(check);
        bool agrees = Agrees(q, check, 1);

        // The vectors are paid for, so they are taken also where they only add a margin.
        if (!Agrees(q, check, Margin))
        {
            q = Levels(q.Model.Enlarged(truth.Right, truth.Left, Tolerance.DependentSeed, workspace));
        }

        for (int k = 0; k < MostCorrections && truth.Values is [var least, ..] && !IsNear(q.Least(z), least, check.Noise, 1); k++)
        {
            q = Levels(q.Corrected(inverse!));
        }

        return (q, agrees);
    }

    /// <summary>WᴴPV for bases that are orthonormal in the user's units.</summary>
    private StoredPolynomial InUserUnits(ReducedModel model)
    {
        var small = new StoredPolynomial(Band.Full(model.Dimension), factorizer.Polynomial.Degree);
        (StoredMatrix onRight, StoredMatrix onLeft) = (right.Orthonormalizer(model.Right), left.Orthonormalizer(model.Left));
        for (int j = 0; j <= small.Degree; j++)
        {
            MatrixView balanced = model.Inner(model.Projected[j]);
            StoredMatrix half = StoredMatrix.Product(Op.None, balanced, Op.None, onRight, workspace);
            workspace.Lapack.Multiply(Op.Adjoint, onLeft, Op.None, half, new(small.View[j], small.Order, small.Order));
        }

        small.View.UpdateNorms();
        return small;
    }

    /// <summary>
    /// A singular vector that the subspace lacks altogether leaves no residual. It takes over where the others are highest, and so does a
    /// spurious one. That may be on the crest of a ridge alone, which runs between the points of the mesh.
    /// </summary>
    private Complex HighestUnchecked(ReducedLevels q)
    {
        Complex summit = Mesh().OrderByDescending(q.Least).Take(Climbs).Select(z => Climb(q, z)).MaxBy(q.Least);
        return IsChecked(summit) ? Mesh().MaxBy(z => q.Least(z) * checks.Min(done => (done.Point - z).Abs())) : summit;
    }

    /// <summary>Uphill along the axes, by steps that begin at half the width of the mesh and are halved.</summary>
    private Complex Climb(ReducedLevels q, Complex z)
    {
        (double across, double up) = ((window.Right - window.Left) / (CandidatesOnASide - 1), (window.Top - window.Bottom) / (CandidatesOnASide - 1));
        for (int k = 0; k < Halvings; k++)
        {
            (across, up) = (across / 2, up / 2);
            z = new[] { z, z - across, z + across, z - new Complex(0, up), z + new Complex(0, up) }
                .Select(next => new Complex(Math.Clamp(next.Real, window.Left, window.Right), Math.Clamp(next.Imaginary, window.Bottom, window.Top)))
                .MaxBy(q.Least);
        }

        return z;
    }

    private bool IsChecked(Complex z) => checks.Exists(done => (done.Point - z).Abs() < Step / 2);

    private Complex RandomPoint() => window.Centre
        + new Complex(random.NextUniform() * (window.Right - window.Left) / 2, random.NextUniform() * (window.Top - window.Bottom) / 2);

    /// <summary>
    /// The least singular value must agree. The next few must be there too, if they are low enough to be the least somewhere else:
    /// that of a nonnormal part far away hardly changes over the window, and takes over on ridges that no check would hit.
    /// </summary>
    private bool Agrees(ReducedLevels q, Check check, double margin)
    {
        (Complex z, double[] truth, double noise) = check;
        double[] own = [.. q.SingularValues(z), .. truth.Select(_ => double.PositiveInfinity)];
        double lacking = truth.Where((value, k) => own[k] > ((1 + (Tolerance.NextLevels / margin)) * value) + noise).FirstOrDefault(double.PositiveInfinity);
        return truth is [] || (IsNear(own[0], truth[0], noise, margin) && !(double.IsFinite(lacking) && Mesh().Any(point => 1.5 * q.Least(point) > lacking)));
    }

    /// <summary>
    /// What rounding leaves of σ_min: that of the norm in balanced units, between its two vectors. The norm in the user's units would
    /// excuse a subspace that lacks digits which are there to be had.
    /// </summary>
    private double Noise(ReducedModel model, Complex z, LeastSingularPairs truth)
    {
        SparsePolynomial p = factorizer.Polynomial;
        double norm = p.NormAt(z);
        if (truth.Values is not [] && (model.Left.Sizes, model.Right.Sizes) is ({ } rows, { } columns))
        {
            balancedNorms ??= [.. Enumerable.Range(0, p.Degree + 1).Select(j => BalancedNorm(p[j], rows, columns))];
            double vectors = Weighted.Norm(truth.Left.Column(0), rows) * Weighted.Norm(truth.Right.Column(0), columns);
            norm = double.MinNumber(norm, vectors * Powers.Sum(balancedNorms, z.Abs()));
        }

        return Tolerance.GridNoise * norm * Powers.ScaleFactor(z, p.Degree);
    }

    /// <summary>
    /// The point with the largest residuals, on a coarse mesh and beside the eigenvalues of the small polynomial, which may be spurious.
    /// </summary>
    private Complex MostDoubtful(ReducedLevels q)
    {
        Complex shift = window.Centre + Complex.FromPolarCoordinates(window.Size / 5, 0.7);
        return q.Polynomial.Values(shift, Math.Max(shift.Abs(), window.Size)).Select(z => z + Step).Where(window.Contains).Concat(Mesh())
            .Where(z => !IsChecked(z))
            .DefaultIfEmpty(RandomPoint()).MaxBy(q.Doubt);
    }

    /// <summary>A point at which P was factored, its least singular values, and their rounding error.</summary>
    private sealed record Check(Complex Point, double[] Truth, double Noise);
}
