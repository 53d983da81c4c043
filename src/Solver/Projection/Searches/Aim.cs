namespace LapackPseudo.Solver;

/// <summary>
/// A perturbation Δ_j = ω_j G_j/‖G_j‖ of size ε, with G_j the projection of e^{i(θ − j arg z)} y xᴴ. Every search on a selection has
/// its optimum among these, where y and x are the eigenvectors of P + εΔ at z.
/// </summary>
/// <param name="Left">y, of unit norm.</param>
/// <param name="Right">x, of unit norm.</param>
/// <param name="At">z, near which an eigenvalue is expected.</param>
/// <param name="Theta">θ.</param>
/// <param name="Epsilon">ε.</param>
internal sealed record Aim(Complex[] Left, Complex[] Right, Complex At, double Theta, double Epsilon);

/// <summary>A perturbation that does what a search wants, with the eigenvalue that shows it.</summary>
/// <param name="Aim">Its ε and θ are solved for.</param>
/// <param name="Factors">Δ_j is the projection of Factors[j] · y xᴴ.</param>
/// <param name="Point">The eigenvalue of P + εΔ.</param>
/// <param name="Score">What the search makes small.</param>
/// <param name="Next">The same with the eigenvectors at that point, which is better if it is not the same.</param>
internal sealed record Hit(Aim Aim, Complex[] Factors, Complex Point, double Score, Aim Next);

/// <summary>The family of one <see cref="Aim"/> on a reduced model, which grows until the points that matter are accurate.</summary>
internal sealed class AimedFamily
{
    /// <summary>A witness has its eigenvalue to 10⁻⁸, also after a long way.</summary>
    private const double ForwardGoal = 1e-12;

    private readonly Surroundings around;
    private readonly OuterPerturbation perturbation;
    private readonly Workspace workspace;
    private readonly int seeds;

    public AimedFamily(Surroundings around, ReducedModel plain, ImplicitAdmissible admissible, Aim aim, Workspace workspace)
    {
        (this.around, this.workspace, Aim, seeds) = (around, workspace, aim, plain.Dimension);
        perturbation = new(admissible.Weights, admissible.Project(aim.Left, aim.Right, workspace));
        Model = plain.Under(perturbation.Maps, workspace);
    }

    public Aim Aim { get; }

    public ReducedModel Model { get; private set; }

    public StoredMatrix Shares(double epsilon, double theta) => perturbation.Shares(epsilon, perturbation.Phases(theta, Aim.At));

    /// <summary>The reduced polynomial of one member, and its eigenvalues.</summary>
    public (ReducedPolynomial Polynomial, Complex[] Values) Member(double epsilon, double theta)
    {
        workspace.ThrowIfCancelled();
        var q = new ReducedPolynomial(Model, Shares(epsilon, theta), workspace);
        return (q, around.Values(q));
    }

    /// <summary>Whether the points are accurate in the large problem. If they are not, the model has grown, and they must be found again.</summary>
    public bool Confirm(ReducedPolynomial q, params ReducedPoint[] points)
    {
        (ReducedPoint, double Shortfall)[] judged = Array.ConvertAll(
            points, point => (point, around.Shortfall(q, point, ForwardGoal, workspace)));
        if (Array.TrueForAll(judged, each => each.Shortfall <= 1))
        {
            Array.ForEach(points, point => around.RequireDigits(q, point, workspace));
            return true;
        }

        Model = Enlargement.Toward(q, judged, seeds, workspace);
        return false;
    }

    /// <summary>The slope of a point, for vectors of unit norm.</summary>
    public double Slope(ReducedPoint point) =>
        point.Slope.Abs() / Model.Right.NormOf(point.Right, workspace) / Model.Left.NormOf(point.Left, workspace);

    /// <summary>Records a solution.</summary>
    /// <param name="epsilon">Its ε.</param>
    /// <param name="theta">Its θ.</param>
    /// <param name="z">The eigenvalue that it shows.</param>
    /// <param name="point">The vectors there.</param>
    /// <param name="score">Its score.</param>
    /// <param name="direction">Where the next perturbation should push the eigenvalue; null to keep the phase of this one.</param>
    public Hit HitAt(double epsilon, double theta, Complex z, ReducedPoint point, double score, Complex? direction)
    {
        Complex[] x = new Complex[Aim.Right.Length], y = new Complex[x.Length];
        Model.Right.Lift(new(point.Right, point.Right.Length, 1), new(x, x.Length, 1), workspace);
        Model.Left.Lift(new(point.Left, point.Left.Length, 1), new(y, y.Length, 1), workspace);
        Vectors.Normalize(x);
        Vectors.Normalize(y);

        // Both get the phases of the old vectors, so that they can be blended, and θ takes up the difference.
        (Complex turnX, Complex turnY) = (Vectors.Dot(x, Aim.Right).Phase(), Vectors.Dot(y, Aim.Left).Phase());
        Vectors.Scale(turnX, x, x);
        Vectors.Scale(turnY, y, y);
        double next = direction is { } push ? (-push * point.Slope * turnX * Complex.Conjugate(turnY)).Phase : theta;
        Complex[] factors = [.. perturbation.Phases(theta, Aim.At).Select((phase, j) => perturbation.Factor(j, phase))];
        return new(Aim with { Epsilon = epsilon, Theta = theta }, factors, z, score, new(y, x, z, next, epsilon));
    }
}
