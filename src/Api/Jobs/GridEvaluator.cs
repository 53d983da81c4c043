namespace LapackPseudo;

/// <summary>g(z) = σ_min(P(z)) / ω(|z|) in the user's units. What its method factors once is factored at the first use.</summary>
internal sealed class GridEvaluator
{
    /// <summary>Points that a thread takes at a time.</summary>
    private const int Chunk = 64;

    /// <summary>A contour this near the limit of g at infinity lies too far out for a box to show it with the eigenvalues.</summary>
    private const double HighestShareOfLimit = 0.99;

    /// <summary>The box is placed for a level this much higher than the one drawn, so that the contour stays clear of its edge.</summary>
    private const double LevelMargin = 1.1;

    private readonly PerturbationModel model;
    private readonly Workers workers;
    private readonly bool isProjected;

    /// <summary>g of the polynomial or of its projection, and the units of z that it takes beside the solver's.</summary>
    private readonly Lazy<(LevelFunction Function, Normalization Units)> g;

    /// <param name="model">The weights.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="count">About how many points will be evaluated, which decides whether a factorization pays.</param>
    /// <param name="modulus">Their typical modulus, in the solver's units.</param>
    public GridEvaluator(PerturbationModel model, Workers workers, double count, double modulus)
    {
        (this.model, this.workers) = (model, workers);
        g = new(() => (Function(model, count, modulus), default));
    }

    /// <summary>By projection, for points in one box only.</summary>
    /// <param name="model">The weights.</param>
    /// <param name="options">The threads and the factorization.</param>
    /// <param name="count">About how many points will be evaluated.</param>
    /// <param name="box">In the user's units.</param>
    /// <param name="eigenvalues">How many of them are known to lie in it.</param>
    public GridEvaluator(PerturbationModel model, ComputeOptions options, double count, Window box, int eigenvalues)
    {
        (this.model, workers, isProjected) = (model, options.Workers(), true);
        g = new(() =>
        {
            Window window = box.ScaleB(-Exponent);
            var small = new MatrixPolynomial(workers.Run(workspace =>
                new ProjectedLevels(new(model.Polynomial.NormalizedSparse, options.SparseLibrary), window, workspace).Fit(eigenvalues)));
            double modulus = window.ScaleB(-small.Normalization.Variable).LargestCoordinate / 2;
            return (Function(PerturbationModel.Weighted(small, model.ScaledWeights), count, modulus), small.Normalization);
        });
    }

    /// <summary>The method that is tried first.</summary>
    public string Engine => g.Value.Function.Engine is var name && isProjected ? "projection" : name;

    private int Exponent => model.Polynomial.Normalization.Variable;

    /// <summary>About the value below which g is rounding error in a box.</summary>
    public double NoiseIn(Window box) => isProjected
        ? LevelFunction.Noise(model.Polynomial.NormalizedSparse, model.ScaledWeights, Math.ScaleB(box.LargestCoordinate, -Exponent))
        : LevelFunction.Noise(model.Admissible, Math.ScaleB(box.LargestCoordinate, -Exponent));

    /// <summary>As many as the memory holds beside the one factorization, which is made first.</summary>
    public Workers FittingWorkers() => workers.Fitting(Footprint.OfGrid(g.Value.Function.Admissible.Polynomial.Band));

    /// <summary>Returns the number of points that took an SVD.</summary>
    public int Evaluate(Complex[] points, Span<double> values, Workspace workspace) =>
        g.Value.Function.Evaluate(
            Array.ConvertAll(points, z => g.Value.Units.FromUser(model.Polynomial.Normalization.FromUser(z))), values, workspace);

    /// <summary>The same on all threads.</summary>
    public double[] ValuesAt(Complex[] points)
    {
        double[] values = new double[points.Length];
        Complex[][] chunks = [.. points.Chunk(Chunk)];
        FittingWorkers().For(chunks.Length, (k, workspace) => Evaluate(chunks[k], values.AsSpan(k * Chunk, chunks[k].Length), workspace));
        return values;
    }

    /// <summary>Widens a box around the eigenvalues, given in the solver's units, until it holds the highest bounded contour.</summary>
    public Window BoxAround(Window core, double[]? levels) => workers.Run(workspace =>
    {
        double? level = levels is null ? null : LevelToHold(levels, workspace);
        return AutomaticWindow.Around(core, level, g.Value.Function, workspace).ScaleB(Exponent);
    });

    private LevelFunction Function(PerturbationModel of, double count, double modulus) =>
        workers.Run(workspace => new LevelFunction(of.Admissible, MethodLadder.For(of.Polynomial.Normalized, count, modulus, workspace)));

    /// <summary>g tends to σ_min(A_m)/ω_m at infinity, so no box holds the contour of a level above that. Null if all are.</summary>
    private double? LevelToHold(double[] ascending, Workspace workspace)
    {
        Polynomial p = model.Admissible.Polynomial.View;
        double smallest = LeadingCoefficient.SmallestSingularValue(p, workspace);
        bool isRegular = smallest > Vectors.Epsilon * p.Order * p.Norms[^1];
        double limit = isRegular ? smallest / model.Admissible.Weights[^1] : 0;
        return Array.FindAll(ascending, level => level < HighestShareOfLimit * limit) is [.., double highest]
            ? Math.Min(LevelMargin * highest, (highest + limit) / 2)
            : null;
    }
}
