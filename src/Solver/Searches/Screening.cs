namespace LapackPseudo.Solver;

/// <summary>
/// Tries the starts of a large search on a <see cref="Congruence"/> each, where a step costs far less, so that only the best has to be
/// run in full. A congruence may flatter a start or hide its best way, so it is enlarged as the descent goes on.
/// </summary>
/// <param name="admissible">Its structures only transpose and conjugate.</param>
/// <param name="eigen">The eigenvalues and vectors of P.</param>
/// <param name="ceiling">A change beyond this is given up.</param>
/// <param name="shrink">The local search, for at most so many steps.</param>
internal sealed class Screening(Admissible admissible, Decomposition eigen, double ceiling, Func<Descent, Candidate, int, Candidate> shrink)
{
    /// <summary>Every start gets the first enlargements, and the finalists the later ones. After each, the descent takes so many steps.</summary>
    private const int FirstRounds = 3, Finalists = 2, LaterRounds = 32, Steps = 8;

    /// <summary>The best start, with the change that it has come to; null if none has met its goal.</summary>
    public Start? Best(Start[] starts, Workers workers)
    {
        List<Trial> trials = Multistart.Each(starts, workers, (start, workspace) =>
            Refine(Run(Congruence.Near(start.Point, admissible, eigen, workspace), start, workspace), FirstRounds, workspace));
        Trial[] finalists = [.. trials.OrderBy(trial => trial.Found.Size).Take(Finalists)];
        trials = Multistart.Each(finalists, workers, (trial, workspace) => Refine(trial, LaterRounds, workspace));
        return trials.MinBy(trial => trial.Found.Size) is { } best
            ? Resumed(best.Found, workers.Run(workspace => best.Congruence.Lift(best.Found.Change, workspace)))
            : null;
    }

    private static Start Resumed(Candidate found, Complex[] change) => found.Start with { Point = found.Point, Seed = 0, From = change };

    private Trial? Run(Congruence congruence, Start start, Workspace workspace)
    {
        var descent = new Descent(congruence.Small, Arithmetic.Plain, workspace);
        return descent.MeetGoal(start, ceiling) is { } met ? new(congruence, shrink(descent, met, Steps)) : null;
    }

    private Trial? Refine(Trial? trial, int rounds, Workspace workspace)
    {
        for (int round = 0; round < rounds && trial is var (congruence, found); round++)
        {
            Congruence larger = congruence.Enlarged(found, workspace);
            trial = Run(larger, Resumed(found, congruence.Carry(found.Change, larger, workspace)), workspace) ?? trial;
            if (Math.Abs(trial.Found.Size - found.Size) <= Tolerance.ScreenedSize * found.Size)
            {
                break;
            }
        }

        return trial;
    }

    private sealed record Trial(Congruence Congruence, Candidate Found);
}
