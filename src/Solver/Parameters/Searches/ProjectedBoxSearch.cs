namespace LapackPseudo.Solver;

/// <summary>
/// A <see cref="BoxSearch"/> for a selection of a large polynomial. It runs on a reduced model, which is enlarged at the corners of the box
/// and then at each hit, until the eigenvalues of a hit are those of the large problem.
/// </summary>
internal sealed class ProjectedBoxSearch
{
    private const int MostRounds = 8;

    private readonly ParameterBox box;
    private readonly Func<BoxProblem, BoxGoal> goalOf;
    private readonly Workers workers;
    private readonly ProjectedSpectrum spectrum;
    private readonly (Complex Target, int Count) selected;
    private ReducedModel model;

    public ProjectedBoxSearch(ReducedSelection selection, ParameterBox box, Func<BoxProblem, BoxGoal> goalOf, Workers workers)
    {
        (this.box, this.goalOf, this.workers) = (box, goalOf, workers);
        (spectrum, model, selected) = workers.Run(workspace =>
        {
            // Searches go far, so the modes beyond the selection are taken in from the start.
            (Surroundings around, ReducedModel first) = selection.Widened(1, workspace);
            return (new ProjectedSpectrum(around, first, around.Modes.Count, workspace),
                WithResponses(first, ProjectedBox.MapsOf(box, selection), workspace), (around.Found.Target, around.Modes.Count));
        });
    }

    /// <exception cref="NumericalException">No subspace holds the modes at a hit.</exception>
    public BoxOutcome Find(Action<double> progress)
    {
        double size = new BoxSearch(Goal(), workers, progress).Estimate()?.Epsilon ?? 1;
        var corners = new UniformSamples(box.Count, 1, seed: 0);
        for (int corner = 0; corner < corners.CornerCount; corner++)
        {
            TryToEnlarge(Array.ConvertAll(corners.Trial(corner), share => size * share));
        }

        for (int round = 0; round < MostRounds; round++)
        {
            BoxOutcome outcome = new BoxSearch(Goal(), workers, progress).Find();
            BoxHit? hit = outcome.Hit;
            while (hit is not null && Enlarge(hit.Shares, margin: 1))
            {
                hit = Beside(hit);
            }

            // A hit that has moved far, or is gone, says that the model misled the search.
            if (outcome.Hit is null || hit?.Epsilon <= (1 + Tolerance.RoughHit) * outcome.Hit.Epsilon)
            {
                return new(hit, outcome.Cleared == outcome.Hit?.Epsilon ? hit!.Epsilon : Math.Min(outcome.Cleared, hit?.Epsilon ?? double.MaxValue));
            }
        }

        throw Failures.NoConvergence("The search of the box on a subspace");
    }

    /// <summary>With P(σ)⁻¹E times a smooth vector for each map. That holds a far mode which a local parameter can pull into the selection.</summary>
    private static ReducedModel WithResponses(ReducedModel model, LinearMap[] maps, Workspace workspace)
    {
        return model.Under(maps, workspace).Enlarged(Responses(Op.None), Responses(Op.Adjoint), Tolerance.DependentSeed, workspace);

        StoredMatrix Responses(Op op)
        {
            StoredMatrix smooth = new(model.Right.Length, 1), responses = new(smooth.Rows, maps.Length);
            model.Inverse.FillRandom(op, smooth, 0);
            model.Inverse.Solve(op, smooth, workspace);
            for (int map = 0; map < maps.Length; map++)
            {
                maps[map].AddProduct(op, smooth, responses.View.ColumnRange(map, 1), workspace);
            }

            model.Inverse.Solve(op, responses, workspace);
            return responses;
        }
    }

    /// <summary>A corner that no subspace holds need not matter, as the hit may lie elsewhere.</summary>
    private void TryToEnlarge(double[] shares)
    {
        try
        {
            Enlarge(shares, Tolerance.RoughModel);
        }
        catch (NumericalException)
        {
        }
    }

    /// <summary>Returns whether the model had to grow.</summary>
    private bool Enlarge(double[] shares, double margin) => workers.Run(workspace =>
    {
        (ReducedModel before, ReducedModel after) = (model, model);
        spectrum.Solve(ref after, ProjectedBox.SharesOf(box, shares, 1), margin, workspace);
        model = after;
        return after != before;
    });

    /// <summary>The same hit in a model that has grown.</summary>
    private BoxHit? Beside(BoxHit hit) => workers.Run(workspace =>
    {
        BoxGoal goal = Goal();
        for (double beyond = Tolerance.RoughHit / 256; beyond <= 4 * Tolerance.RoughHit; beyond *= 4)
        {
            double[] halves = [.. hit.Shares.Select(_ => 4 * Tolerance.RoughHit * hit.Epsilon)];
            if (goal.Problem.At(Array.ConvertAll(hit.Shares, share => (1 + beyond) * share), workspace) is { } snapshot
                && goal.From(snapshot, halves, double.PositiveInfinity, workspace) is { } near)
            {
                return goal.Descend(near, workspace);
            }
        }

        return null;
    });

    private BoxGoal Goal() => goalOf(ProjectedBox.Reduce(model, box, selected));
}
