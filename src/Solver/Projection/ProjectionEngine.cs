namespace LapackPseudo.Solver;

/// <summary>
/// The perturbed spectra of a selection, from a reduced model. Every point is checked against the large problem, and a sample that
/// fails enlarges its own copy of the subspace.
/// </summary>
internal sealed class ProjectionEngine : IEngine
{
    /// <summary>How often the neighbourhood may be doubled, to hold the eigenvalues that can move into the selection.</summary>
    private const int MostDoublings = 2;

    /// <summary>See <see cref="Screen"/>.</summary>
    private const int ScreenedOneIn = 25, MostScreened = 1000;

    private readonly ImplicitFamily family;
    private readonly Surroundings around;
    private readonly ReducedModel planned;
    private readonly ProjectedSpectrum solver;
    private readonly Func<double, Workspace, ReducedGuess?>? guesses;

    /// <summary>See <see cref="Outsiders"/>. Where the members share their maps; otherwise each has its own.</summary>
    private readonly double outsiders;

    public ProjectionEngine(ImplicitFamily family, ReducedSelection selection, Workspace workspace)
    {
        this.family = family;
        for (int doublings = 0; ; doublings++)
        {
            (around, planned) = selection.Widened(doublings, workspace);
            solver = new(around, planned, family.SpectrumLength, workspace);
            if (doublings < MostDoublings && family is { SharesMaps: true, IsCurve: false } && !SeemsCovered(planned, workspace))
            {
                continue;
            }

            (double needed, outsiders) = Plan(ref planned, workspace);
            if (IsCovered(needed, outsiders) || doublings == MostDoublings)
            {
                break;
            }
        }

        guesses = GuessesIn(planned, workspace);
        if (guesses is not null && Screen(guesses, ref planned, workspace))
        {
            guesses = GuessesIn(planned, workspace);
        }
    }

    public string Name => "projection";

    public int Sweep(ArcSpectra spectra, Workspace workspace)
    {
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            double position = family.PositionOf(spectra.Arc.First + k);
            (LinearMap[] maps, StoredMatrix shares) = family.Member(position, workspace);
            ReducedModel first = family.SharesMaps ? planned : planned.Under(maps, workspace), model = first;
            Complex[] spectrum = guesses?.Invoke(position, workspace) is { } guess
                && solver.Check(guess, planned, shares, workspace) is { Shortfall: <= 1 } good
                ? good.Values
                : solver.Solve(ref model, shares, 1, workspace);
            double farthest = Farthest(spectrum);
            if (!IsCovered(farthest, family.SharesMaps ? outsiders : OutsideMovement(first, model, [shares], farthest, workspace)))
            {
                throw new NumericalException(
                    NumericalFailure.NoConvergence,
                    "This perturbation can bring in eigenvalues from far beyond the selection, which projection would miss. "
                        + "Choose a smaller epsilon, select more modes, or choose the dense solver.");
            }

            spectrum.CopyTo(spectra.Room(k));
            spectra.SetLength(k, spectrum.Length);
        }

        return 0;
    }

    /// <summary>
    /// Fits the model to the family. Returns a distance from the target that no sample should pass, and the movement outside.
    /// </summary>
    private (double Needed, double Outsiders) Plan(ref ReducedModel model, Workspace workspace)
    {
        (ReducedModel plain, ReducedModel first, double needed, StoredMatrix[] members) = (model, model, 0, []);
        for (int trial = 0, passed = 0; passed < family.Passes && trial < Math.Max(family.Samples, family.SharesMaps ? family.Passes : 0); trial++)
        {
            (LinearMap[] maps, StoredMatrix shares) = family.Trial(trial, workspace);
            model = family.SharesMaps && trial > 0 ? model : first = plain.Under(maps, workspace);
            int before = model.Dimension;
            Complex[] spectrum = solver.Solve(ref model, shares, family.SharesMaps ? ProjectedSpectrum.Margin : 1, workspace);
            passed = model.Dimension == before || !family.SharesMaps ? passed + 1 : 0;
            needed = Math.Max(needed, Needed(spectrum));
            members = family.SharesMaps ? [.. members, shares] : [shares];
        }

        double outside = OutsideMovement(first, model, members, needed, workspace);
        model = family.SharesMaps ? model : plain;
        return (needed, outside);
    }

    /// <summary>The plan for a box is long, so two rough trials tell beforehand whether it would have to begin again.</summary>
    private bool SeemsCovered(ReducedModel plain, Workspace workspace)
    {
        (LinearMap[] maps, StoredMatrix shares) = family.Trial(0, workspace);
        StoredMatrix[] members = [shares, family.Trial(1, workspace).Shares];
        ReducedModel model = plain.Under(maps, workspace);
        double needed = 0;
        foreach (StoredMatrix member in members)
        {
            needed = Math.Max(needed, Needed(solver.Solve(ref model, member, Tolerance.RoughModel, workspace)));
        }

        return IsCovered(needed, OutsideMovement(model, model, members, needed, workspace));
    }

    /// <summary>A model of the whole space has no residuals by which to check a guess.</summary>
    private Func<double, Workspace, ReducedGuess?>? GuessesIn(ReducedModel model, Workspace workspace) =>
        model.Dimension < model.Right.Length ? family.Guesses(model, around.Found.Target, workspace) : null;

    /// <summary>
    /// A sample that the model misses costs as much as a hundred guesses. So some of the samples are guessed beforehand, and the model
    /// is fitted to the worst of them. Returns whether it has grown.
    /// </summary>
    private bool Screen(Func<double, Workspace, ReducedGuess?> guessAt, ref ReducedModel model, Workspace workspace)
    {
        List<(StoredMatrix Shares, double Shortfall)> misses = [];
        int stride = Math.Max(ScreenedOneIn, family.Samples / MostScreened), first = model.Dimension;
        for (int sample = stride - 1; sample < family.Samples; sample += stride)
        {
            StoredMatrix shares = family.Member(family.PositionOf(sample), workspace).Shares;
            if (guessAt(family.PositionOf(sample), workspace) is { } guess
                && solver.Check(guess, model, shares, workspace).Shortfall is > 0.5 and var shortfall)
            {
                misses.Add((shares, shortfall));
            }
        }

        misses.Sort((a, b) => b.Shortfall.CompareTo(a.Shortfall));
        for (int k = 0, passed = 0; k < misses.Count && passed < family.Passes; k++)
        {
            int before = model.Dimension;
            solver.Solve(ref model, misses[k].Shares, ProjectedSpectrum.Margin, workspace);
            passed = model.Dimension == before ? passed + 1 : 0;
        }

        return model.Dimension > first;
    }

    /// <summary>How far a spectrum reaches from the target, with room for as much movement again.</summary>
    private double Needed(Complex[] spectrum) =>
        Farthest(spectrum) + Math.Min(Farthest(spectrum), 2 * spectrum.Select(around.Movement).DefaultIfEmpty().Max());

    private double Farthest(Complex[] spectrum) => spectrum.Select(z => (z - around.Found.Target).Abs()).DefaultIfEmpty().Max();

    /// <summary>Whether no eigenvalue without vectors here can come within this distance of the target.</summary>
    private bool IsCovered(double distance, double movement) =>
        (distance + (movement * (around.Found.Inverse.Shift - around.Found.Target).Abs())) / around.Found.Covered <= 1 - movement;

    /// <summary>Outside the first subspace, which is cheap; or, if that is too much, outside the enlarged one.</summary>
    private double OutsideMovement(ReducedModel first, ReducedModel enlarged, StoredMatrix[] shares, double distance, Workspace workspace)
    {
        Complex target = around.Found.Target, outwards = Math.Min(distance, around.Found.Covered) * target.Phase();
        (StoredMatrix, Complex)[] members =
            [.. Enumerable.Range(0, Math.Clamp(family.Passes, 4, 8))
                .Select(k => (shares[k % shares.Length], target + (outwards * Powers.Raise(Complex.ImaginaryOne, k))))];
        double movement = Outsiders.Movement(first, members, workspace);
        return IsCovered(distance, movement) || enlarged == first
            ? movement
            : Math.Min(movement, Outsiders.Movement(enlarged, members, workspace));
    }
}
