namespace LapackPseudo.Solver;

/// <summary>
/// The global minimum of g on a boundary, and where it is attained: null for infinity.
/// N. A. Bruinsma and M. Steinbuch, A fast algorithm to compute the H∞-norm of a transfer function matrix, Systems Control Lett. 14
/// (1990).
/// </summary>
internal readonly record struct UnstructuredRadius(double Value, Extended? Point)
{
    /// <summary>
    /// The level-set method. Local descent from the most exposed eigenvalues
    /// comes first, so that one eigenproblem usually suffices: the one which shows that nothing lies lower.
    /// For a system that is not stable, that proof is left out.
    /// </summary>
    public static UnstructuredRadius Find(
        Admissible admissible, Decomposition eigen, Boundary boundary, Verdict verdict, Workspace workspace)
    {
        var search = new CurveSearch(admissible, eigen, workspace);
        double atInfinity = boundary is Line ? LimitAtInfinity.ValueOf(admissible, eigen, workspace) : double.PositiveInfinity;
        if (atInfinity == 0)
        {
            return new(0, null);
        }

        IEnumerable<double> shadows = eigen.Items
            .OrderBy(item => Math.Abs(boundary.Offset(item.Value)) / ConditionNumber.Unstructured(admissible.Weights, item))
            .Take(24).Select(item => boundary.ParameterOf(item.Value));
        CurvePoint best = search.Lowest(boundary, shadows.Append(0).Append(1).Distinct(), double.PositiveInfinity)
            ?? new(1, double.PositiveInfinity);
        double nearest = eigen.Items.Select(item => (item.Value - boundary.At(best.T)).Abs()).DefaultIfEmpty(1).Min();
        best = search.Descend(boundary, best.T, boundary.Width(nearest));
        UnstructuredRadius narrow = verdict.NarrowValleys.Select(point => new UnstructuredRadius(search.At(point), point))
            .Append(new(double.PositiveInfinity, null)).MinBy(valley => valley.Value);
        for (int round = 0; round < 100; round++)
        {
            double level = Math.Min(best.Height - search.ErrorAt(boundary.At(best.T), best.Height), Math.Min(atInfinity, narrow.Value))
                * (1 - Tolerance.GlobalMinimum);
            if (level <= 0 || !verdict.IsStable || search.Below(boundary, level, best.T) is not { } lower)
            {
                bool escapes = best.Height > atInfinity * (1 - (Tolerance.GlobalMinimum / 2))
                    && Math.Abs(best.T) > 100 * eigen.LargestModulus;
                UnstructuredRadius found = escapes || best.Height > atInfinity * (1 + Tolerance.GlobalMinimum)
                    ? new(atInfinity, null)
                    : new(best.Height, boundary.At(best.T));
                return narrow.Value < found.Value ? narrow : found;
            }

            best = lower;
        }

        throw new NumericalException(NumericalFailure.NoConvergence, "The level-set iteration for the stability radius did not converge.");
    }
}
