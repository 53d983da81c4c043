namespace LapackPseudo.Solver;

/// <summary>A point of a box at which a goal is met.</summary>
/// <param name="Shares">The point.</param>
/// <param name="Point">The eigenvalue that meets it, or <see cref="Powers.Infinity"/>.</param>
/// <param name="Gradient">Steps δ with Σ g_k δ_k = 0 keep it met, to first order. Null if that is not known.</param>
internal sealed record BoxHit(double[] Shares, Complex Point, Complex[]? Gradient)
{
    public double Epsilon => ParameterBox.SizeOf(Shares);

    /// <summary>Whether any smaller step this way meets the goal too, as a negative mass on a massless node does.</summary>
    public bool IsAtOnce { get; init; }
}

/// <summary>What a <see cref="BoxSearch"/> looks for. Immutable.</summary>
internal abstract class BoxGoal(BoxProblem problem)
{
    private const int MostSteps = 80;

    public BoxProblem Problem => problem;

    /// <summary>Whether a cell that is cleared is proved to hold no hit, which is worth more work.</summary>
    public abstract bool GivesBound { get; }

    /// <summary>Corners of the box of size 1 towards which the goal is soon met, to first order.</summary>
    public abstract IEnumerable<double[]> Directions(Snapshot centre);

    /// <summary>A hit that the snapshot leads to, if it promises one within the cell around it and below the bound.</summary>
    public abstract BoxHit? From(Snapshot snapshot, double[] halves, double bound, Workspace workspace);

    /// <summary>Null if the cell around the snapshot holds no hit. Otherwise a measure of what is in the way, for any smaller cell.</summary>
    public abstract Func<double[], double>? Obstacle(Snapshot snapshot, double[] halves, Workspace workspace);

    /// <summary>Slides a hit to a local minimum of ε, by linear programs in a trust region.</summary>
    public BoxHit Descend(BoxHit hit, Workspace workspace)
    {
        double[] radii = [.. hit.Shares.Select(_ => hit.Epsilon)], last = new double[radii.Length];
        for (int count = 0; count < MostSteps && hit is { IsAtOnce: false, Gradient: { } gradient }; count++)
        {
            if (new LinearCondition(gradient) is not { IsUsable: true } tangent)
            {
                break;
            }

            double[] trial = tangent.Lowest(hit.Shares, radii), step = [.. trial.Zip(hit.Shares, (to, from) => to - from)];
            if (!(ParameterBox.SizeOf(trial) < (1 - Tolerance.BoxGain) * hit.Epsilon))
            {
                break;
            }

            if (Restore(trial, hit, workspace) is { } next && next.Epsilon < hit.Epsilon)
            {
                // A parameter that turns back has passed its best value.
                radii = [.. radii.Select((radius, k) => step[k] * last[k] < 0 ? radius / 2 : radius)];
                (hit, last) = (next, step);
            }
            else
            {
                radii = Array.ConvertAll(radii, radius => Math.Min(radius, ParameterBox.SizeOf(step) / 3));
            }
        }

        return hit;
    }

    /// <summary>The corner of the box of size 1 that moves a point with this gradient farthest along a direction.</summary>
    protected static double[] Corner(Complex[] gradient, Complex direction) =>
        Array.ConvertAll(Along(gradient, direction), g => double.CopySign(1, g.Real));

    /// <summary>The real parts of a gradient along a direction.</summary>
    protected static Complex[] Along(Complex[] gradient, Complex direction) =>
        Array.ConvertAll(gradient, g => (Complex)(Complex.Conjugate(direction) * g).Real);

    /// <summary>The hit beside a point to which an earlier hit has slid; null if there is none.</summary>
    protected abstract BoxHit? Restore(double[] trial, BoxHit from, Workspace workspace);
}
