namespace LapackPseudo.Solver;

/// <summary>
/// Enlarges a reduced model by P(σ)⁻¹ times the residuals R and S of the points that are not yet accurate. Their errors are about the
/// diagonal of SᴴP(σ)⁻¹R, so its leading singular vectors are the combinations that gain most, and they come in matching pairs.
/// </summary>
internal static class Enlargement
{
    /// <summary>Directions that are weaker than this, beside the strongest, wait for a later round.</summary>
    private const double Weak = 1e-3;

    /// <summary>No point weighs more than so many that just miss their goal, so that a spurious one cannot crowd out the rest.</summary>
    private const double HeaviestPoint = 100;

    /// <summary>The small problem costs the cube of the dimension.</summary>
    private const int MostAdded = 600;

    /// <param name="q">The perturbed polynomial.</param>
    /// <param name="points">Its points, each with the factor by which it misses its goal.</param>
    /// <param name="seeds">The dimension that the model began with.</param>
    /// <param name="workspace">For the work.</param>
    /// <exception cref="NumericalException">It cannot grow.</exception>
    public static ReducedModel Toward(
        ReducedPolynomial q, IReadOnlyList<(ReducedPoint Point, double Shortfall)> points, int seeds, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (ReducedModel model, int count) = (q.Model, points.Count);
        MatrixView corrections = frame.Matrix(model.Right.Length, count), s = frame.Matrix(corrections.Rows, count);
        Residuals(q, Op.None, points, corrections, workspace);
        Residuals(q, Op.Adjoint, points, s, workspace);
        model.Inverse.Solve(Op.None, corrections, workspace);
        for (int k = 0; k < count; k++)
        {
            double weight = Math.Sqrt(double.MinNumber(points[k].Shortfall, HeaviestPoint));
            Span<Complex> correction = corrections.Column(k);
            Vectors.Scale(weight / Math.Max(Weighted.Norm(correction, model.Right.Sizes), SafeRange.LeastFactor), correction, correction);
            Vectors.Scale(
                weight / Math.Max(Weighted.DualNorm(s.Column(k), model.Right.Sizes), SafeRange.LeastFactor), s.Column(k), s.Column(k));
        }

        MatrixView u = frame.Matrix(count, count), vh = frame.Matrix(count, count);
        double[] gains = new double[count];
        ReducedModel larger = model;
        if (model.Dimension < seeds + MostAdded
            && workspace.Lapack.Svd(SmallMatrices.Product(Op.Adjoint, s, Op.None, corrections, frame, workspace), gains, u, vh, workspace.Scratch))
        {
            int added = gains.Count(gain => gain >= Weak * gains[0]);
            MatrixView x = SmallMatrices.Product(Op.None, corrections, Op.Adjoint, vh.Block(0, 0, added, count), frame, workspace);
            MatrixView y = SmallMatrices.Product(Op.None, s, Op.None, u.ColumnRange(0, added), frame, workspace);
            model.Inverse.Solve(Op.Adjoint, y, workspace);
            larger = model.Enlarged(x, y, Tolerance.DependentCorrection, workspace);
        }

        return larger.Dimension > model.Dimension ? larger : throw new NumericalException(
            NumericalFailure.NoConvergence,
            $"A subspace of dimension {model.Dimension} does not hold the perturbed modes. The perturbation carries them too far from the selection.");
    }

    private static void Residuals(
        ReducedPolynomial q, Op op, IReadOnlyList<(ReducedPoint Point, double Shortfall)> points, MatrixView residuals, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView coordinates = frame.Matrix(q.Model.Dimension, points.Count), vectors = frame.Matrix(residuals.Rows, points.Count);
        for (int k = 0; k < points.Count; k++)
        {
            (op == Op.None ? points[k].Point.Right : points[k].Point.Left).CopyTo(coordinates.Column(k));
        }

        (op == Op.None ? q.Model.Right : q.Model.Left).Lift(coordinates, vectors, workspace);
        q.MultiplyLarge(op, [.. points.Select(each => each.Point.Value)], vectors, residuals);
    }
}
