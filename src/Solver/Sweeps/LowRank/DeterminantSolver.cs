namespace LapackPseudo.Solver;

/// <summary>
/// All eigenvalues of one member to the last digit, where P is a narrow band and the perturbation has low rank. It forms no full matrix
/// but a sparse one, whose ranks tell how many eigenvalues are zero or infinite. <see cref="Weierstrass"/> encloses the rest. It uses
/// no eigenvector of P, so it can judge the partial fractions as an eigensolve would.
/// </summary>
internal static class DeterminantSolver
{
    /// <summary>Writes the spectrum and returns its length. Null if it does not apply, or if an eigenvalue does not settle.</summary>
    public static int? Solve(Family family, double position, Span<Complex> spectrum, Workspace workspace)
    {
        Polynomial p = family.Unperturbed;
        if (!p.IsNarrow || family.Band.IsNarrow || family.LowRank() is not { } form)
        {
            return null;
        }

        using Scratch.Frame frame = workspace.Open();
        LowRankUpdate update = form.At(p, position, frame, workspace);
        (int zeros, int count) = Start(update.Border(p, frame), family.Eigen, spectrum, workspace);
        var balanced = new Balanced(p, frame);
        return count <= p.Size && Weierstrass.Settle(ref balanced, update, spectrum[zeros..count], zeros, workspace) ? count : null;
    }

    /// <summary>
    /// Counts the zero and the finite eigenvalues. The starts lie just beside those of P, where P(z) has an inverse. One that comes from
    /// 0 or ∞ gets a guess of the right size.
    /// </summary>
    private static (int Zeros, int Finite) Start(Polynomial bordered, Decomposition eigen, Span<Complex> starts, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var deflation = new Deflation(bordered, Scaling.Of(bordered, workspace), frame, workspace);
        var tropical = new TropicalSpectrum(bordered, frame, workspace);
        int finite = bordered.Size - deflation.Count + deflation.ZeroCount;
        starts.Clear();
        for (int k = deflation.ZeroCount; k < Math.Min(finite, starts.Length); k++)
        {
            starts[k] = k < eigen.Count && eigen.Items[k].Value != Complex.Zero
                ? eigen.Items[k].Value
                : Complex.FromPolarCoordinates(Math.ScaleB(1, tropical.Scale(k, workspace)), 2.4 * k);
            starts[k] *= 1 + Complex.FromPolarCoordinates(Tolerance.SeparatedStarts, 2.4 * k);
        }

        return (deflation.ZeroCount, finite);
    }
}
