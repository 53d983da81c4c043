namespace LapackPseudo.Solver;

/// <summary>Given a family of perturbations and an arc of its samples, fills in the spectra. Immutable, so threads share it.</summary>
internal abstract class Engine(Family family)
{
    public abstract string Name { get; }

    protected Family Family { get; } = family;

    /// <summary>Fills the spectra of spectra.Arc and returns how many of them came from the fallback, QZ.</summary>
    public abstract int Sweep(ArcSpectra spectra, Workspace workspace);

    protected void SolveByQz(ArcSpectra spectra, int k, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.Admissible.Take(frame);
        Family.Fill(spectra.Arc.First + k, q, workspace);
        spectra.SetLength(k, SpectrumSolver.Qz(q, spectra.Room(k), workspace));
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
            SolveByQz(spectra, k, workspace);
        }

        return 0;
    }
}

/// <summary>The fastest safe eigensolve at every sample, for families that no tracking engine can take.</summary>
internal sealed class DirectEngine(Family family) : Engine(family)
{
    public override string Name => "direct";

    public override int Sweep(ArcSpectra spectra, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.Admissible.Take(frame), solved = Family.Admissible.Take(frame);
        int fallbacks = 0;
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            workspace.ThrowIfCancelled();
            Family.Fill(spectra.Arc.First + k, q, workspace);

            // A real perturbation of a real eigenvalue only changes sign as θ goes round.
            if (k > 0 && AreEqual(q, solved))
            {
                spectra[k - 1].CopyTo(spectra.Room(k));
                spectra.SetLength(k, spectra[k - 1].Length);
                continue;
            }

            q.CopyTo(solved);
            spectra.SetLength(k, SpectrumSolver.Fastest(q, spectra.Room(k), workspace, out Route route));
            fallbacks += route == Route.Qz ? 1 : 0;
        }

        return fallbacks;
    }

    private static bool AreEqual(Polynomial a, Polynomial b)
    {
        for (int i = 0; i < a.Entries.Length; i++)
        {
            if ((a.Entries[i] - b.Entries[i]).Abs1() > 4 * Vectors.Epsilon * a.Entries[i].Abs1())
            {
                return false;
            }
        }

        return true;
    }
}
