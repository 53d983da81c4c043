namespace LapackPseudo.Solver;

/// <summary>
/// The determinant of a triangular polynomial is the product of its diagonal. Nonnormal ones are often singular to working
/// precision in A_0 or A_m, where deflation by rank would invent zero and infinite eigenvalues.
/// </summary>
internal static class TriangularRoute
{
    public static bool Suits(Polynomial p, Workspace workspace) => p.Order > 1 && (p.Band.Lower == 0 || p.Band.Upper == 0)
        && (Deflation.MayBeSingular(p, 0, workspace) || Deflation.MayBeSingular(p, p.Degree, workspace));

    /// <summary>Writes the finite eigenvalues and returns their count.</summary>
    public static int Solve(Polynomial p, Grading grading, Span<Complex> spectrum, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var scalar = Polynomial.Take(frame, Band.Full(1), p.Degree);
        int count = 0;
        for (int i = 0; i < p.Order; i++)
        {
            for (int j = 0; j <= p.Degree; j++)
            {
                Complex entry = p[j][p.Band.Index(i, i)];
                scalar[j][0] = entry.Abs1() > 4 * Vectors.Epsilon * grading.Row(i)[j] ? entry : Complex.Zero;
            }

            scalar.UpdateNorms();
            count += SpectrumSolver.Qz(scalar, spectrum[count..], workspace);
        }

        return count;
    }
}
