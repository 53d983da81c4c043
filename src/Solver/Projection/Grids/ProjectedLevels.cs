namespace LapackPseudo.Solver;

/// <summary>
/// A small polynomial WᴴPV whose least singular value is that of a large one throughout a window. V and W begin with the eigenvectors
/// around the window, and gain the singular vectors of the worst points until fresh points agree. N. Aliyev, P. Benner, E. Mengi,
/// P. Schwerdtner and M. Voigt, Large-scale computation of L∞-norms by a greedy subspace method, SIAM J. Matrix Anal. Appl. 38 (2017).
/// </summary>
internal sealed class ProjectedLevels(Factorizer factorizer, Window window, Workspace workspace)
{
    private const int MostMisses = 80, MostEigenvalues = 400, CandidatesOnASide = 12, Margin = 30;

    private readonly List<Complex> checkedPoints = [];
    private SplitMix random = new(0, 0);

    /// <summary>So many fresh points in a row must agree. Each costs a factorization, so a small model can afford more.</summary>
    private int Agreements => Math.Clamp(100_000 / factorizer.Polynomial.Order, 6, 30);

    /// <summary>That of the circle around the window.</summary>
    private double Radius => double.Hypot(window.Right - window.Left, window.Top - window.Bottom) / 2;

    /// <summary>The small polynomial, given about how many eigenvalues the window holds.</summary>
    /// <exception cref="NumericalException">The window holds too many eigenvalues, or fresh points never agree.</exception>
    public StoredPolynomial Fit(int expected)
    {
        int count = Math.Min(Math.Max(8, (3 * expected / 2) + 2), factorizer.Polynomial.Order * factorizer.Polynomial.Degree);
        var found = Neighbourhood.Find(factorizer, window.Centre, count, careful: false, workspace);
        using ShiftedInverse inverse = found.Inverse;
        ReducedModel model = Seeds.Model(AllAround(found, count), Radius, inUserUnits: true, extended: false, workspace);
        for ((int agreed, int misses) = (0, 0); agreed < Agreements && model.Dimension < factorizer.Polynomial.Order;)
        {
            var q = new ReducedPolynomial(model, new(0, factorizer.Polynomial.Degree + 1), workspace);
            Complex z = (model.Dimension > 0 ? agreed % 3 : 2) switch { 0 => MostDoubtful(q), 1 => HighestUnchecked(q), _ => RandomPoint() };
            checkedPoints.Add(misses < MostMisses ? z : throw new NumericalException(
                NumericalFailure.NoConvergence, $"A subspace of dimension {model.Dimension} does not give the grid to 1e-3. Choose a smaller box."));
            var truth = LeastSingularPairs.At(factorizer, z, workspace);
            bool agrees = Agrees(q, z, truth.Values, 1);

            // The vectors are paid for, so they are taken also where they only add a margin.
            model = Agrees(q, z, truth.Values, Margin) ? model : model.Enlarged(truth.Right, truth.Left, Tolerance.DependentSeed, workspace);
            (agreed, misses) = agrees ? (agreed + 1, misses) : (0, misses + 1);
        }

        var small = new StoredPolynomial(Band.Full(model.Dimension), factorizer.Polynomial.Degree);
        for (int j = 0; j <= small.Degree; j++)
        {
            model.Projected[j].View.Block(ProjectionSide.Probes, ProjectionSide.Probes, small.Order, small.Order)
                .CopyTo(new(small.View[j], small.Order, small.Order));
        }

        small.View.UpdateNorms();
        return small;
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

    /// <summary>A singular vector that the subspace lacks altogether leaves no residual. It takes over where the others are highest.</summary>
    private Complex HighestUnchecked(ReducedPolynomial q) =>
        Mesh().MaxBy(z => Least(q, z) * checkedPoints.Min(done => (done - z).Abs()));

    private Complex RandomPoint() => window.Centre
        + new Complex(random.NextUniform() * (window.Right - window.Left) / 2, random.NextUniform() * (window.Top - window.Bottom) / 2);

    /// <summary>
    /// The least singular value must agree. The next few must be there too, if they are low enough to be the least somewhere else:
    /// that of a nonnormal part far away hardly changes over the window, and takes over on ridges that no check would hit.
    /// </summary>
    private bool Agrees(ReducedPolynomial q, Complex z, double[] truth, double margin)
    {
        double noise = Tolerance.GridNoise * factorizer.Polynomial.NormAt(z) * Powers.ScaleFactor(z, factorizer.Polynomial.Degree);
        double[] own = [.. SingularValues(q, z), .. truth.Select(_ => double.PositiveInfinity)];
        double lacking = truth.Where((value, k) => own[k] > ((1 + (Tolerance.NextLevels / margin)) * value) + noise).FirstOrDefault(double.PositiveInfinity);
        return truth is [] || (Math.Abs(own[0] - truth[0]) <= (Tolerance.ProjectedLevel / margin * truth[0]) + noise
            && !(double.IsFinite(lacking) && Mesh().Any(point => 1.5 * Least(q, point) > lacking)));
    }

    private double Least(ReducedPolynomial q, Complex z) => SingularValues(q, z).FirstOrDefault(double.PositiveInfinity);

    /// <summary>The least first; none if they do not converge.</summary>
    private double[] SingularValues(ReducedPolynomial q, Complex z)
    {
        using Scratch.Frame frame = workspace.Open();
        double[] values = new double[q.Model.Dimension];
        return values.Length > 0 && workspace.Lapack.Svd(q.Inner(q.At(z, 0, frame)), values, default, default, workspace.Scratch)
            ? [.. values.Order()]
            : [];
    }

    /// <summary>
    /// The point with the largest residuals, on a coarse mesh and beside the eigenvalues of the small polynomial, which may be spurious.
    /// </summary>
    private Complex MostDoubtful(ReducedPolynomial q)
    {
        double step = Math.Min(window.Right - window.Left, window.Top - window.Bottom) / 100;
        Complex shift = window.Centre + Complex.FromPolarCoordinates(window.Size / 5, 0.7);
        (StoredMatrix onRight, StoredMatrix onLeft) = q.Model.ProbeProducts(workspace);
        return q.Values(shift, Math.Max(shift.Abs(), window.Size)).Select(z => z + step).Where(window.Contains).Concat(Mesh())
            .Where(z => !checkedPoints.Exists(done => (done - z).Abs() < step / 2))
            .DefaultIfEmpty(RandomPoint()).MaxBy(z => Doubt(q, z, onRight, onLeft));
    }

    /// <summary>‖Pᴴu − σv‖ ‖P(σ)⁻¹(Pv − σu)‖ / σ: about the relative error of σ.</summary>
    private double Doubt(ReducedPolynomial q, Complex z, StoredMatrix onRight, StoredMatrix onLeft)
    {
        const int probes = ProjectionSide.Probes;
        using Scratch.Frame frame = workspace.Open();
        int d = q.Model.Dimension;
        MatrixView value = q.At(z, 0, frame), v = frame.Matrix(d, 1), u = frame.Matrix(d, 1);
        SplitMix.FillStart(u.Data, 0);
        q.NullVectors(q.Inner(value), v.Data, u.Data, steps: 25);
        MatrixView r = SmallMatrices.Product(Op.None, value.ColumnRange(probes, d), Op.None, v, frame, workspace);
        MatrixView s = SmallMatrices.Product(Op.Adjoint, value.Block(probes, 0, d, probes), Op.None, u, frame, workspace);
        double sigma = Vectors.Norm(r.Data[probes..]);
        Vectors.AddScaled(-sigma, SmallMatrices.Product(Op.None, onLeft, Op.None, u, frame, workspace).Data, r.Data);
        Vectors.AddScaled(-sigma, SmallMatrices.Product(Op.None, onRight, Op.None, v, frame, workspace).Data, s.Data);
        return Vectors.Norm(r.Data[..probes]) * s.Norm() / sigma;
    }
}
