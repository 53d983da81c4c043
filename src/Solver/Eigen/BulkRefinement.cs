namespace LapackPseudo.Solver;

/// <summary>
/// One Newton step for many triplets at once, by matrix products and with no LU. The triplets themselves expand P(z)⁻¹, so with
/// r_i = P(λ_i)x_i the step is λ_i ← λ_i − y_iᴴr_i / d_i and x_i ← x_i − Σ_{k≠i} x_k y_kᴴr_i / (d_k (λ_i − λ_k)); likewise on the left.
/// </summary>
internal static class BulkRefinement
{
    private const int Batch = 128;

    /// <summary>
    /// Moves the triplets that miss the goal to the front and returns their number; or 0 if an LU for each would be cheaper.
    /// </summary>
    public static int GatherMisses(Polynomial p, Triplets triplets, double goal, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets spare = triplets.TakeLike(frame, 1);
        int misses = 0;
        for (int k = 0; k < triplets.Count && !p.IsNarrow; k++)
        {
            if (triplets[k].Error > goal)
            {
                triplets.Slice(k, 1).CopyTo(spare);
                triplets.Move(misses, k);
                spare.CopyTo(triplets.Slice(misses++, 1));
            }
        }

        return misses > 2 * p.Degree ? misses : 0;
    }

    /// <summary>Improves the first <paramref name="count"/> of all the measured triplets. A step that does not help is not taken.</summary>
    public static void Improve(Polynomial p, Residuals<Polynomial> residuals, Triplets all, int count, bool real, Workspace workspace)
    {
        for (int first = 0; first < count; first += Batch)
        {
            using Scratch.Frame frame = workspace.Open();
            Triplets old = all.Slice(first, Math.Min(Batch, count - first)), trial = old.TakeLike(frame, old.Count);
            Span<bool> valid = frame.Take<bool>(old.Count);
            valid.Fill(true);
            old.CopyTo(trial);
            Step(Op.Adjoint, p.Degree, residuals, all, first, trial, valid, workspace);
            Step(Op.None, p.Degree, residuals, all, first, trial, valid, workspace);
            for (int i = 0; i < old.Count; i++)
            {
                if (real && old[i].Value.Imaginary == 0)
                {
                    Conjugates.MakeReal(trial.Slice(i, 1), Complex.One);
                }

                Vectors.Normalize(trial.Right.Column(i));
                Vectors.Normalize(trial.Left.Column(i));
            }

            residuals.Measure(trial, workspace);
            for (int i = 0; i < old.Count; i++)
            {
                if (valid[i] && trial[i].Error < old[i].Error)
                {
                    trial.Slice(i, 1).CopyTo(old.Slice(i, 1));
                }
            }
        }
    }

    /// <summary>Corrects the vectors of one side; the right side goes last, since it also moves the eigenvalues.</summary>
    private static void Step(
        Op side, int degree, Residuals<Polynomial> residuals, Triplets all, int first, Triplets trial, Span<bool> valid, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        bool right = side == Op.None;
        MatrixView residual = frame.Matrix(all.Right.Rows, trial.Count), shares = frame.Matrix(all.Count, trial.Count);
        Span<double> scales = frame.Take<double>(all.Count);
        for (int k = 0; k < all.Count; k++)
        {
            scales[k] = Math.Pow(Math.Max(1, all[k].Value.Abs()), degree);
        }

        residuals.Evaluate(side, trial, residual, workspace);
        Products.Multiply(Op.Adjoint, right ? all.Left : all.Right, residual, shares, workspace);
        for (int i = 0; i < trial.Count; i++)
        {
            int own = first + i;
            Complex shift = right ? shares[own, i] / all[own].Slope : Complex.Zero;
            for (int k = 0; k < all.Count; k++)
            {
                Complex gap = all[own].Value - all[k].Value, divisor = all[k].Slope * gap * (scales[k] / scales[own]);
                shares[k, i] *= k == own ? 0 : (right ? Complex.Conjugate(divisor) : divisor) * (-1 / divisor.AbsSquared());
                valid[i] &= k == own
                    || (shares[k, i].Abs1() <= Tolerance.FirstOrderStep && shift.Abs1() <= Tolerance.FirstOrderStep * gap.Abs1());
            }

            trial[i].Value -= shift;
        }

        Products.Multiply(Op.None, right ? all.Right : all.Left, shares, right ? trial.Right : trial.Left, workspace, accumulate: true);
    }
}
