namespace LapackPseudo.Solver;

/// <summary>
/// Repairs the triplets that miss the goal, on P itself: inverse iteration gives the best vectors for the eigenvalue as it is,
/// and if that is not enough, Newton's step λ − yᴴP(λ)x / yᴴP′(λ)x moves the eigenvalue.
/// A certified one moves only within its error bound.
/// </summary>
internal readonly ref struct Refinement<T>(T p, Residuals<T> residuals, bool real, double goal, bool certified)
    where T : IPolynomialOperator, allows ref struct
{
    private const int MaxSteps = 5;

    private readonly T p = p;
    private readonly Residuals<T> residuals = residuals;

    /// <summary>Improves measured triplets, which are folded if the polynomial is real.</summary>
    public void Improve(Triplets triplets, Workspace workspace)
    {
        for (int k = 0; k < triplets.Count; k++)
        {
            if (triplets[k].Error > goal)
            {
                Improve(triplets, k, workspace);
            }
        }
    }

    private void Improve(Triplets triplets, int k, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets best = triplets.Slice(k, 1), trial = best.TakeLike(frame, 1);
        Span<Complex> x = trial.Right.Data, y = trial.Left.Data, product = frame.Take<Complex>(p.Order);
        best.CopyTo(trial);
        (Complex start, double bound) = (best[0].Value, best[0].ValueBound);
        for (int step = 0; step < MaxSteps; step++)
        {
            using Scratch.Frame inner = workspace.Open();
            if (!(Vectors.Norm(x) > 0.5))
            {
                SplitMix.FillStart(x, k);
            }

            p.FactorAt(trial[0].Value, inner, workspace).InverseIteration(x, y);
            residuals.Measure(trial, workspace);
            if (trial[0].Error < best[0].Error)
            {
                trial.CopyTo(best);
            }

            if (best[0].Error <= goal)
            {
                return;
            }

            p.MultiplyAt(trial[0].Value, x, product, workspace);
            Complex next = trial[0].Value - (Vectors.Dot(y, product) / trial[0].Slope);
            if (start != Complex.Zero && (next - start).Abs() <= Math.Min(FarthestMove(triplets, k), certified ? bound : double.MaxValue))
            {
                trial[0].Value = real && start.Imaginary == 0 ? next.Real : next;
                (trial[0].Tail, trial[0].ErrorBound) = (Complex.Zero, bound + (trial[0].Value - start).Abs());
            }
            else if (step > 0)
            {
                return;
            }
        }
    }

    /// <summary>
    /// How far an eigenvalue may move: a third of the way to a neighbour, so that two never meet at one root.
    /// Inside a multiple eigenvalue the neighbours are within rounding error, and no such care is needed.
    /// </summary>
    private double FarthestMove(Triplets triplets, int k)
    {
        Complex lambda = triplets[k].Value;
        double gap = double.PositiveInfinity;
        for (int i = 0; i < triplets.Count; i++)
        {
            gap = i == k ? gap : Math.Min(gap, (triplets[i].Value - lambda).Abs());
        }

        double farthest = Math.Max(gap / 3, Tolerance.WithinMultiple * lambda.Abs());
        return real && lambda.Imaginary != 0 ? Math.Min(farthest, lambda.Imaginary / 2) : farthest;
    }
}
