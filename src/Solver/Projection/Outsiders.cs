namespace LapackPseudo.Solver;

/// <summary>
/// How far a perturbation can move the eigenvalues that a reduced model leaves out. No residual shows one of those, however near it comes.
/// On the complement of the subspace, P(σ)⁻¹ is P(σ)⁻¹ − V (WᴴP(σ)V)⁻¹ Wᴴ. The spectral radius of its product with εΔ is about the largest
/// movement there, as a share of the distance from the shift.
/// </summary>
internal static class Outsiders
{
    private const int Steps = 4;

    /// <summary>That radius, by a power iteration for each of some members of one family.</summary>
    /// <param name="model">With the maps of the family.</param>
    /// <param name="members">The shares of the maps, and a point of the selection's edge at which to take εΔ.</param>
    /// <param name="workspace">For the work.</param>
    public static double Movement(ReducedModel model, IReadOnlyList<(StoredMatrix Shares, Complex At)> members, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var q = new ReducedPolynomial(model, new(0, members[0].Shares.Columns), workspace);
        MatrixView factors = q.Inner(q.At(model.Inverse.Shift, 0, frame));
        Span<int> pivots = frame.Take<int>(model.Dimension);
        if (model.Dimension == model.Right.Length)
        {
            return 0;
        }

        if (!workspace.Lapack.FactorLu(factors, pivots, workspace.Scratch))
        {
            return double.PositiveInfinity;
        }

        MatrixView x = frame.Matrix(model.Right.Length, members.Count), loads = frame.Matrix(x.Rows, x.Columns);
        double[,] growth = new double[Steps + 1, x.Columns];
        model.Inverse.FillRandom(Op.None, loads, -1);
        for (int step = 0; step <= Steps; step++)
        {
            if (step > 0)
            {
                Perturb(model, members, x, loads, workspace);
            }

            loads.CopyTo(x);
            model.Inverse.Solve(Op.None, x, workspace);
            MatrixView inside = frame.Copy(
                model.Left.Test(loads, model.Dimension, workspace).View.Block(ProjectionSide.Probes, 0, model.Dimension, x.Columns));
            workspace.Lapack.SolveLu(Op.None, factors, pivots, inside, workspace.Scratch);
            model.Right.Lift(inside, loads, workspace);
            for (int k = 0; k < x.Columns; k++)
            {
                Vectors.AddScaled(-1, loads.Column(k), x.Column(k));
                growth[step, k] = Weighted.Norm(x.Column(k), model.Right.Sizes);
                Vectors.Scale(1 / Math.Max(growth[step, k], SafeRange.LeastFactor), x.Column(k), x.Column(k));
            }
        }

        // Over two steps, since a skew perturbation swaps two vectors that may be in different units.
        return Enumerable.Range(0, members.Count).Max(k => Math.Sqrt(growth[Steps - 1, k] * growth[Steps, k]));
    }

    private static void Perturb(
        ReducedModel model, IReadOnlyList<(StoredMatrix Shares, Complex At)> members, MatrixView x, MatrixView loads, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView product = frame.Matrix(x.Rows, x.Columns);
        loads.Clear();
        foreach ((int t, LinearMap map) in model.Maps.Skip(members[0].Shares.Columns).Index())
        {
            product.Clear();
            map.AddProduct(Op.None, x, product, workspace);
            for (int k = 0; k < x.Columns; k++)
            {
                Vectors.AddScaled(OuterPerturbation.ShareAt(members[k].Shares, t, members[k].At), product.Column(k), loads.Column(k));
            }
        }
    }
}
