namespace LapackPseudo.Solver;

/// <summary>
/// Repairs the triplets that miss the goal, on P itself: inverse iteration gives the best vectors for the eigenvalue as it is,
/// and if that is not enough, Newton's step λ − yᴴP(λ)x / yᴴP′(λ)x moves the eigenvalue.
/// </summary>
internal static class Refinement
{
    private const int MaxSteps = 5;

    /// <param name="p">The polynomial.</param>
    /// <param name="residuals">Its residuals.</param>
    /// <param name="triplets">Measured triplets. Of a real polynomial, one of each conjugate pair.</param>
    /// <param name="real">Whether the conjugates are implied.</param>
    /// <param name="goal">The backward error to reach.</param>
    /// <param name="workspace">The thread's workspace.</param>
    public static void Improve(Polynomial p, Residuals residuals, Triplets triplets, bool real, double goal, Workspace workspace)
    {
        for (int k = 0; k < triplets.Count; k++)
        {
            if (triplets[k].Error > goal)
            {
                Improve(p, residuals, triplets, k, real, goal, workspace);
            }
        }
    }

    private static void Improve(Polynomial p, Residuals residuals, Triplets triplets, int k, bool real, double goal, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets best = triplets.Slice(k, 1), trial = best.TakeLike(frame, 1);
        Span<Complex> x = trial.Right.Data, y = trial.Left.Data, product = frame.Take<Complex>(p.Order);
        Span<Complex> value = frame.Take<Complex>(p.Band.Length);
        best.CopyTo(trial);
        Complex start = best[0].Value;
        for (int step = 0; step < MaxSteps; step++)
        {
            using Scratch.Frame inner = workspace.Open();
            if (!(Vectors.Norm(x) > 0.5))
            {
                SplitMix.FillStart(x, k);
            }

            p.Evaluate(trial[0].Value, value);
            new Factorization(p.Band, value, inner, workspace).InverseIteration(x, y);
            residuals.Measure(trial, workspace);
            if (trial[0].Error < best[0].Error)
            {
                trial.CopyTo(best);
            }

            if (best[0].Error <= goal)
            {
                return;
            }

            p.Band.Multiply(Op.None, value, x, product);
            Complex next = trial[0].Value - (Vectors.Dot(y, product) / trial[0].Slope);
            if (start != Complex.Zero && (next - start).Abs() <= Reach(triplets, k, real))
            {
                trial[0].Value = real && start.Imaginary == 0 ? next.Real : next;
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
    private static double Reach(Triplets triplets, int k, bool real)
    {
        Complex lambda = triplets[k].Value;
        double gap = double.PositiveInfinity;
        for (int i = 0; i < triplets.Count; i++)
        {
            gap = i == k ? gap : Math.Min(gap, (triplets[i].Value - lambda).Abs());
        }

        double reach = Math.Max(gap / 3, 1e-13 * lambda.Abs());
        return real && lambda.Imaginary != 0 ? Math.Min(reach, lambda.Imaginary / 2) : reach;
    }
}
