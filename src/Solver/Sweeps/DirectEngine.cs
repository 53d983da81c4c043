namespace LapackPseudo.Solver;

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
