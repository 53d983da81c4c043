namespace LapackPseudo.Solver;

/// <summary>Perturbations of a large polynomial, each a combination of a few maps.</summary>
internal abstract class ImplicitFamily(ReducedSelection selection, int spectrumLength, double epsilon, int samples) : IFamily
{
    public double Epsilon => epsilon;

    public int Samples => samples;

    public int SpectrumLength => spectrumLength;

    public virtual int? Eigenvalue => null;

    public virtual bool IsCurve => Eigenvalue is not null;

    /// <summary>Whether all members have the same maps, so that one reduced model can serve them.</summary>
    public virtual bool SharesMaps => IsCurve;

    /// <summary>Planning ends when so many trials in a row have passed.</summary>
    public virtual int Passes => 3;

    /// <summary>Every sample is worth an arc of its own.</summary>
    public virtual double SampleCost => double.PositiveInfinity;

    public double PositionOf(int sample) => IsCurve ? 2 * Math.PI * sample / Samples : sample;

    public IEngine Plan(bool qzOnly, Workers workers, Workspace workspace) => new ProjectionEngine(this, selection, workspace);

    /// <summary>The maps, and the share of each in each εΔ_j.</summary>
    public abstract (LinearMap[] Maps, StoredMatrix Shares) Member(double position, Workspace workspace);

    /// <summary>For a planned model, a quicker way to the triplets of a member than an eigensolve; null if there is none.</summary>
    public virtual Func<double, Workspace, ReducedGuess?>? Guesses(ReducedModel model, Complex target, Workspace workspace) => null;

    /// <summary>The members on which an engine is planned. On a curve, each is at a fresh angle.</summary>
    public virtual (LinearMap[] Maps, StoredMatrix Shares) Trial(int trial, Workspace workspace)
    {
        const double goldenAngle = 2.399963229728653;
        return Member(IsCurve ? goldenAngle * trial : trial, workspace);
    }
}

/// <summary>As <see cref="MaximalPerturbation"/>.</summary>
internal sealed class ImplicitMaximal(
    ReducedSelection selection, Decomposition modes, ImplicitAdmissible admissible, int index, double epsilon, int samples)
    : ImplicitFamily(selection, modes.Count, epsilon, samples)
{
    private readonly Lock gate = new();
    private OuterPerturbation? perturbation;

    public override int? Eigenvalue => index;

    public override (LinearMap[] Maps, StoredMatrix Shares) Member(double position, Workspace workspace)
    {
        lock (gate)
        {
            perturbation ??= Create(workspace);
        }

        return (perturbation.Maps, perturbation.Shares(Epsilon, perturbation.Phases(position, modes.Items[index].Value)));
    }

    private OuterPerturbation Create(Workspace workspace)
    {
        double condition = ConditionNumber.Structured(admissible, modes, index, workspace);
        return new(
            admissible.Weights, admissible.Project(modes.Left(index).ToArray(), modes.Right(index).ToArray(), workspace),
            [.. admissible.Weights.Select((weight, power) => ConditionNumber.Vanishing(modes, index, condition, weight, power))]);
    }
}

/// <summary>As <see cref="RandomPerturbation"/>, with the same matrices for the same seed.</summary>
internal sealed class ImplicitRandom(
    ReducedSelection selection, int spectrumLength, ImplicitAdmissible admissible, long seed, double epsilon, int samples)
    : ImplicitFamily(selection, spectrumLength, epsilon, samples)
{
    public override (LinearMap[] Maps, StoredMatrix Shares) Member(double position, Workspace workspace)
    {
        var random = new SplitMix(seed, (long)position);
        var projections = new TurningProjection?[admissible.Weights.Length];
        for (int j = 0; j < projections.Length; j++)
        {
            Complex[] x = new Complex[admissible.Polynomial.Order], y = new Complex[x.Length];
            RandomPerturbation.Draw(ref random, y, x);
            projections[j] = admissible.Weights[j] > 0 ? admissible.Subspaces[j].Project(y, x, workspace) : null;
        }

        var perturbation = new OuterPerturbation(admissible.Weights, projections);
        return (perturbation.Maps, perturbation.Shares(Epsilon, perturbation.Phases(0, Complex.One)));
    }
}
