namespace LapackPseudo.Solver;

/// <summary>
/// The singular values of P(z) as a reduced model has them: those of V Q(z)⁻¹ Wᴴ, inverted. Q = WᴴPV is in balanced units, so the least
/// keep their digits in any units of the user.
/// </summary>
/// <param name="model">The projections.</param>
/// <param name="right">The <see cref="UserCoordinates.Triangle"/> of V.</param>
/// <param name="left">That of W.</param>
/// <param name="workspace">For all that is computed from it.</param>
internal sealed class ReducedLevels(ReducedModel model, StoredMatrix right, StoredMatrix left, Workspace workspace)
{
    private const int Probes = ProjectionSide.Probes, PowerSteps = 25;

    private readonly Dictionary<Complex, double[]> known = [];
    private (StoredMatrix Right, StoredMatrix Left)? probeProducts;

    public ReducedModel Model => model;

    public ReducedPolynomial Polynomial { get; } = new(model, new(0, model.Inverse.Polynomial.Degree + 1), workspace);

    public double Least(Complex z) => SingularValues(z).FirstOrDefault(double.PositiveInfinity);

    /// <summary>The least first.</summary>
    public double[] SingularValues(Complex z) =>
        known.TryGetValue(z, out double[]? values) ? values : known[z] = model.Dimension > 0 ? Compute(z) : [];

    /// <summary>‖Pᴴu − σv‖ ‖P(σ)⁻¹(Pv − σu)‖ / σ: about the relative error of σ.</summary>
    public double Doubt(Complex z)
    {
        using Scratch.Frame frame = workspace.Open();
        int d = model.Dimension;
        MatrixView value = Polynomial.At(z, 0, frame), v = frame.Matrix(d, 1), u = frame.Matrix(d, 1);
        if (LeastPair(Polynomial.Inner(value), v, u) is not { } sigma)
        {
            return double.PositiveInfinity;
        }

        (StoredMatrix onRight, StoredMatrix onLeft) = probeProducts ??= model.ProbeProducts(workspace);
        MatrixView r = SmallMatrices.Product(Op.None, value.Block(0, Probes, Probes, d), Op.None, v, frame, workspace);
        MatrixView s = SmallMatrices.Product(Op.Adjoint, value.Block(Probes, 0, d, Probes), Op.None, u, frame, workspace);
        Vectors.AddScaled(-sigma, SmallMatrices.Product(Op.None, onLeft, Op.None, u, frame, workspace).Data, r.Data);
        Vectors.AddScaled(-sigma, SmallMatrices.Product(Op.None, onRight, Op.None, v, frame, workspace).Data, s.Data);
        return r.Norm() * s.Norm() / sigma;
    }

    /// <summary>
    /// With P(z)⁻¹u and P(z)⁻ᴴv for its own least pair at the shift of this inverse. A projection can have a singular value below all
    /// of P. The true singular vectors do not remove it, but these make the model exact for the very loads that show it.
    /// </summary>
    public ReducedModel Corrected(ShiftedInverse inverse)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView v = frame.Matrix(model.Dimension, 1), u = frame.Matrix(model.Dimension, 1);
        if (LeastPair(Polynomial.Inner(Polynomial.At(inverse.Shift, 0, frame)), v, u) is null)
        {
            return model;
        }

        MatrixView x = frame.Matrix(model.Right.Length, 1), y = frame.Matrix(x.Rows, 1);
        model.Left.Lift(u, x, workspace);
        model.Right.Lift(v, y, workspace);
        inverse.Solve(Op.None, x, workspace);
        inverse.Solve(Op.Adjoint, y, workspace);
        return model.Enlarged(x, y, Tolerance.DependentCorrection, workspace);
    }

    private double[] Compute(Complex z)
    {
        using Scratch.Frame frame = workspace.Open();
        double[] values = new double[model.Dimension];
        MatrixView factors = Polynomial.Inner(Polynomial.At(z, 0, frame)), solved = frame.Matrix(values.Length, values.Length);
        Span<int> pivots = frame.Take<int>(values.Length);
        if (!workspace.Lapack.FactorLu(factors, pivots, workspace.Scratch))
        {
            return values;
        }

        left.View.CopyAdjointTo(solved);
        workspace.Lapack.SolveLu(Op.None, factors, pivots, solved, workspace.Scratch);
        MatrixView inverse = SmallMatrices.Product(Op.None, right, Op.None, solved, frame, workspace);
        return !inverse.IsFinite() ? values
            : workspace.Lapack.Svd(inverse, values, default, default, workspace.Scratch) ? [.. values.Select(value => 1 / value).Order()]
            : throw Failures.NoConvergence("The singular values of the projected polynomial");
    }

    /// <summary>σ, and the coordinates of its vectors, which have norm 1 in the user's units. Null if Q is singular.</summary>
    private double? LeastPair(MatrixView q, MatrixView v, MatrixView u)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView factors = frame.Copy(q), unit = frame.Matrix(q.Rows, 1);
        Span<int> pivots = frame.Take<int>(q.Rows);
        if (!workspace.Lapack.FactorLu(factors, pivots, workspace.Scratch))
        {
            return null;
        }

        double sigma = 0;
        SplitMix.FillStart(unit.Data, 0);
        for (int step = 0; step < PowerSteps; step++)
        {
            bool forward = step % 2 == 0;
            MatrixView next = forward ? v : u;
            workspace.Lapack.Multiply(Op.Adjoint, forward ? left : right, Op.None, unit, next);
            workspace.Lapack.SolveLu(forward ? Op.None : Op.Adjoint, factors, pivots, next, workspace.Scratch);
            workspace.Lapack.Multiply(Op.None, forward ? right : left, Op.None, next, unit);
            sigma = 1 / Vectors.Normalize(unit.Data);
            Vectors.Scale(sigma, next.Data, next.Data);
        }

        return double.IsNormal(sigma) ? sigma : null;
    }
}
