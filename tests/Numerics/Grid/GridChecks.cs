namespace LapackPseudo.Tests.Grid;

/// <summary>Compares values with one SVD for each point.</summary>
internal static class GridChecks
{
    /// <summary>Every value, or so many evenly spread, is within 1e-4 of the SVD's, apart from the rounding errors of both.</summary>
    public static void AssertAgrees(PerturbationModel model, PseudospectrumGrid grid, int most = int.MaxValue)
    {
        Complex[][,] p = Problems.Arrays(model.Polynomial);
        double[] norms = [.. p.Select(Truth.Norm)];
        Assert.Equal(grid.X.Count * grid.Y.Count, grid.Values.Length);
        for (int k = 0; k < grid.Values.Length; k += 1 + (grid.Values.Length / most))
        {
            (int row, int column) = Math.DivRem(k, grid.X.Count);
            var z = new Complex(grid.X[column], grid.Y[row]);
            double weight = Truth.RelativeValue([.. model.Weights.Select(w => new Complex[,] { { w } })], norms, z.Magnitude)[0, 0].Real;
            if (weight > 0)
            {
                AssertClose(Truth.SingularValues(Truth.RelativeValue(p, norms, z))[^1], grid[row, column] * weight, z);
            }
        }
    }

    /// <summary>For σ_min(P(z)) / Σ |z|^j ‖A_j‖.</summary>
    public static void AssertClose(double expected, double actual, Complex z) =>
        Assert.True(Math.Abs(actual - expected) <= (1e-4 * expected) + 1e-14, $"At {z}: {actual}, but the SVD gives {expected}.");

    public static PseudospectrumGrid AssertAgrees(PerturbationModel model, GridOptions options)
    {
        var grid = PseudospectrumGrid.Of(model, options);
        AssertAgrees(model, grid);
        return grid;
    }
}
