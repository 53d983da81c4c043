namespace LapackPseudo.Solver;

/// <summary>Samples of a box, for projection. The maps are the E_kj, so one reduced model serves all samples at any rank.</summary>
internal sealed class ProjectedBox(
    ReducedSelection selection, int spectrumLength, ParameterBox box, BoxSamples samples, double epsilon, int? eigenvalue)
    : ImplicitFamily(selection, spectrumLength, epsilon, samples.Count)
{
    /// <summary>The inside of a box takes more trials than a curve does.</summary>
    private const int TrialsInside = 8;

    private readonly LinearMap[] maps = MapsOf(box, selection);

    public override int? Eigenvalue => eigenvalue;

    public override bool IsCurve => false;

    public override bool SharesMaps => true;

    public override int Passes => samples.CornerCount + TrialsInside;

    /// <summary>Samples are cheap here, so many go in an arc.</summary>
    public override double SampleCost => Costs.Eigensolve(100);

    public static LinearMap[] MapsOf(ParameterBox box, ReducedSelection selection) => Array.ConvertAll<(int Parameter, int Power), LinearMap>(
        box.Terms, term => new CoefficientMap(box.Changes[term.Parameter], term.Power, selection.IsCareful));

    /// <summary>The share of each map in each power, at a point of the box.</summary>
    public static StoredMatrix SharesOf(ParameterBox box, double[] point, double epsilon)
    {
        var shares = new StoredMatrix(box.Terms.Length, box.Degree + 1);
        foreach ((int map, (int k, int power)) in box.Terms.Index())
        {
            shares[map, power] = point[k] * epsilon * box.Tolerances[k];
        }

        return shares;
    }

    /// <summary>A model with the maps of a box, as a small polynomial with small E_k.</summary>
    public static BoxProblem Reduce(ReducedModel model, ParameterBox box, (Complex Target, int Count)? selection)
    {
        var band = Band.Full(model.Dimension);
        var polynomial = new StoredPolynomial(band, box.Degree);
        for (int j = 0; j <= box.Degree; j++)
        {
            Inner(j).CopyTo(polynomial.View[j]);
        }

        polynomial.View.UpdateNorms();
        SparsePolynomial[] changes = [.. Enumerable.Range(0, box.Count).Select(k => new SparsePolynomial(
            [.. Enumerable.Range(0, box.Degree + 1).Select(j => SparseAssembly.FromBand(
                band, Array.IndexOf(box.Terms, (k, j)) is >= 0 and var map ? Inner(box.Degree + 1 + map) : new Complex[band.Length]))]))];
        return new(polynomial, new(changes, box.Tolerances), selection);

        Complex[] Inner(int map) => StoredMatrix.Of(model.Inner(model.Projected[map])).Data;
    }

    public override Func<double, Workspace, ReducedGuess?>? Guesses(ReducedModel model, Complex target, Workspace workspace)
    {
        var cells = new ModalCells(Reduce(model, box, null), Epsilon, Samples, target, SpectrumLength, workspace);
        return (position, own) => cells.Solve(Array.ConvertAll(samples[(int)position], share => share * Epsilon), own);
    }

    public override (LinearMap[] Maps, StoredMatrix Shares) Member(double position, Workspace workspace) =>
        (maps, SharesOf(box, samples[(int)position], Epsilon));

    public override (LinearMap[] Maps, StoredMatrix Shares) Trial(int trial, Workspace workspace) =>
        (maps, SharesOf(box, samples.Trial(trial), Epsilon));
}
