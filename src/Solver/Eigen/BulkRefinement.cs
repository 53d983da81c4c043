using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// One Newton step for many triplets at once, by matrix products and with no LU. The triplets themselves expand P(z)⁻¹, so with
/// r_i = P(λ_i)x_i the step is λ_i ← λ_i − y_iᴴr_i / d_i and x_i ← x_i − Σ_{k≠i} x_k y_kᴴr_i / (d_k (λ_i − λ_k)); likewise on the left.
/// </summary>
internal readonly ref struct BulkRefinement : IBatchWork
{
    private const int Batch = 64;

    private readonly Residuals<Polynomial> residuals;
    private readonly Triplets all, trials;
    private readonly ResidualVectors measured;
    private readonly ReadOnlySpan<int> misses;
    private readonly bool real;

    /// <summary>max(1, |λ|)^m for each triplet, by which its slope and its residuals are scaled.</summary>
    private readonly Span<double> scales;

    private BulkRefinement(
        Polynomial p, Residuals<Polynomial> residuals, Triplets all, ResidualVectors measured, ReadOnlySpan<int> misses, bool real,
        Scratch.Frame frame)
    {
        this.residuals = residuals;
        this.all = all;
        this.measured = measured;
        this.misses = misses;
        this.real = real;
        trials = all.TakeLike(frame, misses.Length);
        scales = frame.Take<double>(all.Count);
        for (int k = 0; k < all.Count; k++)
        {
            scales[k] = Powers.ScaleFactor(all[k].Value, p.Degree);
        }
    }

    /// <summary>
    /// Improves the triplets that miss the goal, unless an LU for each would be cheaper. All are measured, and stand at the front of
    /// the room, folded if P is real. A step that does not help is not taken.
    /// </summary>
    public static void Improve(
        Polynomial p, Residuals<Polynomial> residuals, Triplets room, ResidualVectors measured, double goal, bool real, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int folded = measured.Right.Columns, count = 0;
        Span<int> misses = frame.Take<int>(folded);
        for (int k = 0; k < folded; k++)
        {
            misses[count] = k;
            count += room[k].Error > goal ? 1 : 0;
        }

        if (p.IsNarrow || count <= 2 * p.Degree)
        {
            return;
        }

        Triplets all = real ? Conjugates.Unfold(room, folded) : room;
        var step = new BulkRefinement(p, residuals, all, measured, misses[..count], real, frame);
        workspace.InBatches(count, Batch, 6.0 * p.Order * p.Size, step);
        for (int i = 0; i < count; i++)
        {
            if (step.trials[i].Error < all[misses[i]].Error)
            {
                step.trials.CopyOne(i, all, misses[i]);
            }
        }
    }

    /// <summary>Writes measured trials. One whose step is beyond the first order gets an infinite error.</summary>
    public void Run(int first, int count, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets batch = trials.Slice(first, count);
        ReadOnlySpan<int> own = misses.Slice(first, count);
        Span<bool> failed = frame.Zeros<bool>(count);
        for (int i = 0; i < count; i++)
        {
            all.CopyOne(own[i], batch, i);
        }

        Step(Op.None, own, batch, failed, workspace);
        if (!residuals.IsSymmetric)
        {
            Step(Op.Adjoint, own, batch, failed, workspace);
        }

        for (int i = 0; i < count; i++)
        {
            if (real && all[own[i]].Value.Imaginary == 0)
            {
                Conjugates.MakeReal(batch.Slice(i, 1), Complex.One);
            }
        }

        batch.Normalize(residuals.IsSymmetric);
        residuals.Measure(batch, workspace);
        for (int i = 0; i < count; i++)
        {
            batch[i].Error = failed[i] ? double.PositiveInfinity : batch[i].Error;
        }
    }

    /// <summary>Corrects the vectors of one side, and with the right ones the eigenvalues.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Op side, ReadOnlySpan<int> own, Triplets batch, Span<bool> failed, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        bool right = side == Op.None;
        MatrixView residual = frame.Matrix(all.Right.Rows, batch.Count), shares = frame.Matrix(all.Count, batch.Count);
        for (int i = 0; i < batch.Count; i++)
        {
            (right ? measured.Right : measured.Left).Column(own[i]).CopyTo(residual.Column(i));
        }

        Products.Multiply(Op.Adjoint, right ? all.Left : all.Right, residual, shares, workspace);
        for (int i = 0; i < batch.Count; i++)
        {
            Complex shift = right ? shares[own[i], i] / all[own[i]].Slope : Complex.Zero;
            failed[i] |= !DivideByGaps(shares.Column(i), own[i], shift.Abs1(), right);
            batch[i].Value -= shift;
        }

        Products.Multiply(Op.None, right ? all.Right : all.Left, shares, right ? batch.Right : batch.Left, workspace, accumulate: true);
    }

    /// <summary>Turns y_kᴴr into the multiple of x_k that is added. False if that, or the shift of λ, is too long a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DivideByGaps(Span<Complex> shares, int own, double shift, bool right)
    {
        (Complex value, bool valid) = (all[own].Value, true);
        shares[own] = 0;
        for (int k = 0; k < shares.Length; k++)
        {
            if (k != own)
            {
                Complex gap = value - all[k].Value, divisor = all[k].Slope * gap * (scales[k] / scales[own]);
                shares[k] *= (right ? Complex.Conjugate(divisor) : divisor) * (-1 / divisor.AbsSquared());
                valid &= shares[k].Abs1() <= Tolerance.FirstOrderStep && shift <= Tolerance.FirstOrderStep * gap.Abs1();
            }
        }

        return valid;
    }
}
