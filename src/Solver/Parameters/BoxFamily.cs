namespace LapackPseudo.Solver;

/// <summary>Samples of a box, for the engines that find all eigenvalues. An outline has corners, so each of its samples starts afresh.</summary>
internal sealed class BoxFamily : Family
{
    private readonly ParameterBox box;
    private readonly BoxSamples samples;

    public BoxFamily(
        Decomposition eigen, StoredPolynomial unperturbed, ParameterBox box, BoxSamples samples, double epsilon, int? eigenvalue)
        : base(eigen, unperturbed, epsilon, samples.Count)
    {
        (this.box, this.samples, Eigenvalue, Band) = (box, samples, eigenvalue, box.BandWith(unperturbed.Band));
        using var workspace = new Workspace(new ManagedLapack());
        ForwardDemands = ForwardAccuracy.Needed(
            eigen, k => epsilon * new ModeDerivatives(box, eigen.Triplets.Slice(k, 1), workspace).ConditionNumber(), own: null);
    }

    public override Band Band { get; }

    public override int? Eigenvalue { get; }

    public override ReadOnlySpan<double> Weights => box.Weights;

    /// <summary>A sample may leave out a mass, or take one away.</summary>
    public override bool AreMembersAlike => false;

    public override LowRankForm? LowRank() => BoxForm.Of(box, samples, Epsilon);

    public override void AddPerturbation(double position, Polynomial q, Workspace workspace) =>
        box.AddTo(q, Array.ConvertAll(samples[(int)position], share => share * Epsilon), workspace);
}
