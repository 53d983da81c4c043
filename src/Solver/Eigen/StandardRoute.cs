namespace LapackPseudo.Solver;

/// <summary>The QR algorithm on B⁻¹A: about ten times faster than QZ, but not backward stable, so callers check what it gives.</summary>
internal static class StandardRoute
{
    /// <summary>Beyond this size of B⁻¹A, relative to an identity, the attempt would be wasted.</summary>
    private const double Hopeless = 1e6;

    /// <summary>All mn eigenvalues, with predicted errors, and both vectors or none. False if the route is not open.</summary>
    public static bool Solve(Polynomial p, Triplets result, Workspace workspace)
    {
        (int n, int size, bool vectors) = (p.Order, p.Size, !result.Right.IsEmpty);
        Limits.RequireDense(size, vectors ? 4 : 2);
        using Scratch.Frame frame = workspace.Open();
        var companion = new Companion(p, Tropical.MeanRoot(p.Norms), frame);
        MatrixView a = frame.Matrix(size, size), lead = frame.Matrix(n, n);
        Span<int> pivots = frame.Take<int>(n);
        companion.FillA(a);
        companion.FillB(lead);
        if (!workspace.Lapack.FactorLu(lead, pivots, workspace.Scratch))
        {
            return false;
        }

        workspace.Lapack.SolveLu(Op.None, lead, pivots, a.Block(0, 0, n, size), workspace.Scratch);
        double growth = Math.Max(1, a.Norm() / Math.Sqrt(size));
        Span<Complex> values = frame.Take<Complex>(size);
        MatrixView left = vectors ? frame.Matrix(size, size) : default, right = vectors ? frame.Matrix(size, size) : default;
        bool solved = growth < Hopeless && (vectors
            ? workspace.Lapack.Eigen(a, values, left, right, workspace.Scratch)
            : workspace.Lapack.Eigenvalues(a, values, workspace.Scratch));
        workspace.ThrowIfCancelled();
        if (!solved)
        {
            return false;
        }

        if (vectors)
        {
            left.Block(0, 0, n, size).CopyTo(result.Left);
            workspace.Lapack.SolveLu(Op.Adjoint, lead, pivots, result.Left, workspace.Scratch);
        }

        for (int k = 0; k < size; k++)
        {
            Complex lambda = values[k] * companion.Gamma;
            result[k] = new() { Value = lambda, Error = Vectors.Epsilon * growth * companion.Growth(lambda) };
            if (vectors)
            {
                companion.ExtractRight(lambda, right.Column(k), result.Right.Column(k));
                Vectors.Normalize(result.Left.Column(k));
            }
        }

        return true;
    }
}
