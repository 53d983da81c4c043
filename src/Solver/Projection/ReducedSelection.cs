namespace LapackPseudo.Solver;

/// <summary>The reduced models that the sweeps of one selection start from. Each is made once, by the first thread that needs it.</summary>
internal sealed class ReducedSelection(Decomposition modes, Neighbourhood found)
{
    private readonly List<(Surroundings Around, ReducedModel Model)> made = [];

    /// <summary>Whether products need extended precision.</summary>
    public bool IsCareful => found.Inverse.IsCareful;

    /// <summary>The model on the vectors of the selection's own neighbourhood, or of one whose count was doubled so often.</summary>
    public (Surroundings Around, ReducedModel Model) Widened(int doublings, Workspace workspace)
    {
        lock (made)
        {
            while (made.Count <= doublings)
            {
                Neighbourhood wider = made.Count == 0 ? found : found.Again(2 * made[^1].Around.Found.VectorCount, workspace);
                var around = new Surroundings(modes, wider);
                made.Add(made.Count > 0 && wider.VectorCount <= made[^1].Around.Found.VectorCount
                    ? made[^1]
                    : (around, around.FirstModel(extended: false, workspace)));
            }

            return made[doublings];
        }
    }
}
