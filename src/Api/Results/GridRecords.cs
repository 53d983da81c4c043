namespace LapackPseudo.Results;

/// <summary>The exact pseudospectrum as plain data.</summary>
internal static class GridRecords
{
    public static GridRecord ToGridRecord(this PseudospectrumGrid grid) => new(grid.X, grid.Y, grid.Values, grid.Levels);

    /// <summary>The result of <c>grid</c>, with the fields of <c>eig</c> if the eigenvalues are known. It is always unstructured.</summary>
    public static ResultRecord ToRecord(this PseudospectrumGrid grid)
    {
        var model = PerturbationModel.Weighted(grid.Model.Polynomial, grid.Model.Weights);
        ResultRecord record = grid.Eigensystem?.Sensitivity(model).ToRecord() ?? ResultRecords.Common("grid", model, grid.Lapack);

        // What an eigensystem warns of does not bear on the values.
        return record with
        {
            Command = "grid",
            Lapack = grid.Lapack.Description,
            Warnings = grid.Warnings,
            Engine = grid.Engine,
            FallbackCount = grid.FallbackCount,
            Grid = grid.ToGridRecord(),
        };
    }
}
