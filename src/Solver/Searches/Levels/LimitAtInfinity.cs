namespace LapackPseudo.Solver;

/// <summary>
/// The limit of g(z) = σ_min(P(z)) / ω(|z|) for large z. With P(z)⁻¹ ≈ z^k L and ω_s the last weight that is not zero,
/// g ≈ 1 / (ω_s ‖L‖ |z|^{s+k}). So the Jordan structure at infinity decides whether it vanishes, grows or has a limit.
/// </summary>
/// <param name="Value">The limit, which may be 0 or infinite.</param>
/// <param name="Power">s.</param>
/// <param name="Left">If the limit is positive and finite, u for the least change −σ u vᴴ of A_s that adds an infinite eigenvalue.</param>
/// <param name="Right">v.</param>
internal sealed record LimitAtInfinity(double Value, int Power, Complex[] Left, Complex[] Right)
{
    /// <summary>The value alone. On a large problem the vectors would take ten times as long.</summary>
    public static double ValueOf(Admissible admissible, Decomposition eigen, Workspace workspace) =>
        Effort.IsLarge(admissible) && eigen.InfiniteCount == 0 && admissible.Weights[^1] is var weight and > 0
            ? SingularValues.Smallest(admissible.Polynomial.View.Coefficient(admissible.LastPerturbed), Complex.Zero, workspace) / weight
            : Of(admissible, eigen, workspace).Value;

    public static LimitAtInfinity Of(Admissible admissible, Decomposition eigen, Workspace workspace)
    {
        Polynomial p = admissible.Polynomial.View;
        int power = admissible.LastPerturbed;
        Complex[] u = new Complex[p.Order], v = new Complex[p.Order];
        double sigma = eigen.InfiniteCount > 0 ? OfSingularLead(p, power, u, v, workspace)
            : power < p.Degree ? double.PositiveInfinity
            : SingularValues.Smallest(p.Coefficient(power), Complex.Zero, u, v, workspace);
        return new(sigma / admissible.Weights[power], power, u, v);
    }

    private static double OfSingularLead(Polynomial p, int power, Complex[] u, Complex[] v, Workspace workspace)
    {
        if (power == p.Degree)
        {
            return 0;
        }

        using Scratch.Frame frame = workspace.Open();
        int n = p.Order;
        bool even = Scaling.Of(p, workspace).IsEven;
        Balanced balanced = even ? default : Deflation.BalanceAtEnd(p, atZero: false, frame, workspace);
        MatrixView leading = frame.Matrix(n, n), images = frame.Matrix(n, n), sourcesAdjoint = frame.Matrix(n, n);
        int growth = RowReduction.InverseAtInfinity(even ? p : balanced.Polynomial, leading, workspace);
        if (power + growth != 0)
        {
            return power + growth > 0 ? 0 : double.PositiveInfinity;
        }

        for (int j = 0; j < n && !even; j++)
        {
            for (int i = 0; i < n; i++)
            {
                leading[i, j] = leading[i, j].ScaleB(balanced.Columns[i] + balanced.Rows[j] - (growth * balanced.Scale));
            }
        }

        Span<double> values = frame.Take<double>(n);
        if (!workspace.Lapack.Svd(leading, values, images, sourcesAdjoint, workspace.Scratch))
        {
            throw Failures.NoConvergence("The singular values at infinity");
        }

        images.Column(0).CopyTo(v);
        sourcesAdjoint.Block(0, 0, 1, n).CopyAdjointTo(new(u, n, 1));
        return 1 / values[0];
    }
}
