namespace LapackPseudo.Solver;

/// <summary>An engine for a family in band storage, which finds all eigenvalues of each member.</summary>
internal abstract class Engine(Family family) : IEngine
{
    public abstract string Name { get; }

    protected Family Family { get; } = family;

    public abstract int Sweep(ArcSpectra spectra, Workspace workspace);

    /// <summary>Solves one sample by itself, with QZ. An engine may first try a cheaper way that is as safe.</summary>
    protected virtual void SolveAlone(ArcSpectra spectra, int k, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.At(Family.PositionOf(spectra.Arc.First + k), frame, workspace);
        spectra.SetLength(k, Family.Solve(q, qzOnly: true, spectra.Room(k), workspace, out _));
    }
}

/// <summary>QZ at every sample: the general engine, and the reference for the others.</summary>
internal sealed class QzEngine(Family family) : Engine(family)
{
    public override string Name => "qz";

    public override int Sweep(ArcSpectra spectra, Workspace workspace)
    {
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            SolveAlone(spectra, k, workspace);
        }

        return 0;
    }
}
