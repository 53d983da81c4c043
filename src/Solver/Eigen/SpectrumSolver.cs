namespace LapackPseudo.Solver;

/// <summary>The finite eigenvalues alone, with a backward error well below 10⁻¹³: what a sweep needs at one angle.</summary>
internal static class SpectrumSolver
{
    /// <summary>A predicted backward error up to this needs no check and no second solve.</summary>
    public const double Trusted = 64 * Vectors.Epsilon;

    /// <summary>Up to this the prediction, a worst case, is put to the test.</summary>
    private const double Testable = 1e-10;

    /// <summary>What each tested eigenvalue must meet. The rest are not tested, hence the wide margin.</summary>
    private const double Passed = 4e-15;

    private const int Tests = 8;

    /// <summary>By QZ. Returns the count.</summary>
    public static int Qz(Polynomial p, Span<Complex> spectrum, Workspace workspace) => Solve(p, false, spectrum, workspace, out _);

    /// <summary>By the standard route where that is safe, and otherwise by QZ. Returns the count.</summary>
    public static int Fastest(Polynomial p, Span<Complex> spectrum, Workspace workspace, out Route route) =>
        Solve(p, true, spectrum, workspace, out route);

    private static int Solve(Polynomial given, bool tryStandard, Span<Complex> spectrum, Workspace workspace, out Route route)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = new Equilibration(given, frame).Result;
        var grading = new Grading(p, frame);
        if (TriangularRoute.Suits(p, workspace))
        {
            route = Route.Triangular;
            return TriangularRoute.Solve(p, grading, spectrum, workspace);
        }

        var deflation = new Deflation(p, grading, frame, workspace);
        var found = new Triplets(frame.Take<Eigenvalue>(p.Size - deflation.Count), default, default);
        bool standard = tryStandard && StandardRoute.Solve(p, deflation, found, workspace) && IsAccurate(p, found, workspace);
        route = standard ? Route.Standard : Route.Qz;
        if (!standard)
        {
            ScalingLadder.Solve(p, deflation, default, Trusted, found, workspace);
        }

        int count = deflation.ZeroCount;
        spectrum[..count].Clear();
        foreach (ref readonly Eigenvalue item in found.KeepFinite().Items)
        {
            spectrum[count++] = item.Value;
        }

        return count;
    }

    private static bool IsAccurate(Polynomial p, Triplets found, Workspace workspace)
    {
        if (found.WorstError() is var predicted and (<= Trusted or > Testable))
        {
            return predicted <= Trusted;
        }

        // The error of this route varies smoothly with |λ|, so the tests are spread over the moduli, both ends included.
        int tests = Math.Min(found.Count, found.Count <= 4 * Tests ? found.Count : Tests);
        for (int test = 0; test < tests; test++)
        {
            int k = tests == 1 ? 0 : test * (found.Count - 1) / (tests - 1);
            if (!(Factorization.BackwardError(p, found[k].Value, workspace) <= Passed))
            {
                return false;
            }
        }

        return true;
    }
}
