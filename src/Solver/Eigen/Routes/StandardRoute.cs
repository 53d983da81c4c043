namespace LapackPseudo.Solver;

/// <summary>
/// The eigenproblem of B⁻¹A: ten to thirty times faster than QZ, but not backward stable, so callers check what it gives.
/// Where A_m is ill conditioned or singular, a Möbius transform puts another value of P in its place.
/// </summary>
internal static class StandardRoute
{
    /// <summary>The transforms in the order in which they are tried, with the size of B⁻¹A, relative to an identity, that is taken.</summary>
    private static readonly (double Sine, double Limit)[] Attempts = [(0, 300), (0.6, 300), (-0.8, 3000), (0, 1e6), (0.6, 1e6)];

    /// <summary>
    /// The eigenvalues that are not deflated, sorted, with predicted errors and both vectors or none. False if the route is not open.
    /// It splits nothing off, so it leaves longer Jordan chains at 0 or ∞, which would disturb their neighbours, to QZ.
    /// </summary>
    public static bool Solve(Polynomial p, Deflation deflation, Triplets result, Workspace workspace) =>
        Solve(p, Tropical.MeanRoot(p.Norms), Attempts, deflation, result, workspace);

    /// <summary>The same for a polynomial that is balanced for |z| = 1, and only if little is lost against QZ.</summary>
    public static bool SolveIfStable(Polynomial p, Deflation deflation, Triplets result, Workspace workspace) =>
        Solve(p, 1, Attempts.AsSpan(0, 3), deflation, result, workspace);

    /// <summary>It needs simple eigenvalues. On a handful it would save microseconds, and a JIT takes 40 ms to compile it.</summary>
    private static bool SuitsHyman(Polynomial p, Deflation deflation) =>
        p.Size > 8 && deflation.ZeroCount <= 1 && deflation.Count - deflation.ZeroCount <= 1;

    private static bool Solve(
        Polynomial p, double gamma, ReadOnlySpan<(double, double)> attempts, Deflation deflation, Triplets result, Workspace workspace)
    {
        Limits.RequireDense(p.Size, result.Right.IsEmpty ? 4 : 5);
        using Scratch.Frame frame = workspace.Open();
        var companion = new Companion(p, gamma, frame);
        if (result.Count == 0 || deflation.Infinite.Length > 1 || deflation.Zero.Length > 1 || companion.IsLopsided)
        {
            return false;
        }

        MatrixView a = frame.Matrix(p.Size, p.Size);
        foreach ((double sine, double limit) in attempts)
        {
            workspace.ThrowIfCancelled();
            using Scratch.Frame attempt = workspace.Open();
            int order = sine == 0 ? p.Order : p.Size; // Untransformed, B differs from I in its first block alone.
            MatrixView b = attempt.Matrix(order, order);
            Span<int> pivots = attempt.Take<int>(order);
            companion.FillA(a);
            companion.FillB(b);
            new Mobius(sine).Apply(a, b);
            if (workspace.Lapack.FactorLu(b, pivots, workspace.Scratch))
            {
                workspace.Lapack.SolveLu(Op.None, b, pivots, a.Block(0, 0, order, p.Size), workspace.Scratch);
                var form = new StandardForm(companion, new(sine), a, b, pivots);
                if (form.Growth < limit)
                {
                    Triplets all = deflation.Count > 0 ? result.TakeLike(attempt, p.Size) : result;
                    if (!(SuitsHyman(p, deflation) && form.SolveByHyman(all, workspace)) && !form.SolveByQr(all, workspace))
                    {
                        return false;
                    }

                    all.Sort(workspace);
                    all.Slice(deflation.ZeroCount, result.Count).CopyTo(result);
                    return double.IsFinite(result.WorstError());
                }
            }
        }

        return false;
    }
}
