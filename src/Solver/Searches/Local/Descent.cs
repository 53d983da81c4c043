namespace LapackPseudo.Solver;

/// <summary>Where a local search begins.</summary>
/// <param name="Goal">What it looks for.</param>
/// <param name="Point">Where.</param>
/// <param name="Distance">The distance in the plane that it may expect to cover.</param>
/// <param name="Trust">The change that it may expect to need.</param>
/// <param name="Seed">If not 0, the seed of a first push that breaks symmetries, which Newton's method would keep for ever.</param>
internal sealed record Start(Goal Goal, Complex Point, double Distance, double Trust, int Seed = 0)
{
    /// <summary>The change to begin with; null for none.</summary>
    public Complex[]? From { get; init; }
}

/// <summary>A change that meets the goal of its start at a point. It is not checked yet.</summary>
internal sealed record Candidate(Start Start, Complex[] Change, double Size, Complex Point, Reduction Reduced);

/// <summary>
/// The local search. Newton's method finds a change that meets the goal. Then each step heads for the smallest solution of the
/// linearized conditions and returns to the goal by Newton's method, so every iterate is an upper bound.
/// The step lengths are those of J. Barzilai and J. M. Borwein, Two-point step size gradient methods, IMA J. Numer. Anal. 8 (1988).
/// </summary>
internal sealed class Descent(Admissible admissible, Arithmetic arithmetic, Workspace workspace)
{
    /// <summary>Bounds on a step, as multiples of the one that the linearized conditions ask for.</summary>
    private const double ShortestStep = 1e-3, LongestStep = 30;

    /// <summary>Null if Newton's method fails, or passes the ceiling.</summary>
    public Candidate? MeetGoal(Start start, double ceiling)
    {
        using Scratch.Frame frame = workspace.Open();
        int n = admissible.Polynomial.Order;
        Complex[] change = start.From?.ToArray() ?? new Complex[Change.Length(admissible)];
        Complex[][] vectors = new Complex[Math.Min(n, start.Goal.Order)][];
        for (int a = 0; a < vectors.Length; a++)
        {
            SplitMix.FillStart(vectors[a] = new Complex[n], a);
        }

        Polynomial q = admissible.Take(frame, tails: arithmetic == Arithmetic.Extended);
        Change.Apply(admissible, change, q);
        var units = PointUnits.Of(admissible, change, start.Point, arithmetic, workspace);
        var reduced = Reduction.At(q, start.Point, Reduction.Scaled(vectors, units?.Columns), units, workspace);
        if (start.Seed != 0)
        {
            var random = new SplitMix(1, start.Seed);
            var mix = new Block(random.NextGaussian(), random.NextGaussian(), random.NextGaussian(), random.NextGaussian());
            Span<Complex> push = frame.Take<Complex>(change.Length);
            Change.Gradient(admissible, start.Point, Reduction.Combine(reduced.Left, mix), reduced.Right, push, workspace);
            Vectors.AddScaled(Math.Min(start.Trust, ceiling) / 2 / Math.Max(Change.Size(admissible, push), SafeRange.Small), push, change);
        }

        return Restore(new(start, change, 0, start.Point, reduced), 60, ceiling);
    }

    /// <summary>If it is finite, a descent ends once ten more steps like the last would not get below it.</summary>
    public double ToBeat { get; init; } = double.PositiveInfinity;

    /// <summary>Takes at most so many steps, each cut until the size falls.</summary>
    public Candidate Shrink(Candidate current, int steps)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> direction = frame.Take<Complex>(current.Change.Length), previous = frame.Take<Complex>(current.Change.Length);
        double length = 1;
        for (int step = 0; step < steps; step++)
        {
            double promised = Aim(current, direction);
            if (!(promised < current.Size * (1 - Tolerance.DescentGain)))
            {
                break;
            }

            if (step > 0)
            {
                Vectors.AddScaled(-1, direction, previous);
                double ratio = 1 + (Vectors.Dot(previous, direction).Real / Vectors.Dot(previous, previous).Real);
                length = Math.Clamp(length * (ratio > 0 ? ratio : 2), ShortestStep, LongestStep);
            }

            Candidate? next = null;
            for (int attempt = 0; attempt < 8 && !(next?.Size < current.Size); attempt++)
            {
                length /= attempt == 0 ? 1 : 3;
                Complex[] trial = [.. current.Change];
                Vectors.AddScaled(length, direction, trial);
                Change.Clip(admissible, trial, length > 1 ? promised : current.Size);
                next = Restore(current with { Change = trial }, 10, 2 * current.Size);
            }

            if (!(next?.Size < current.Size))
            {
                break;
            }

            (double gain, current) = (current.Size - next.Size, next);
            direction.CopyTo(previous);
            if (current.Size - (10 * gain) > ToBeat)
            {
                break;
            }
        }

        return current;
    }

    /// <summary>Newton's method, which overwrites the change that it is given.</summary>
    public Candidate? Restore(Candidate guess, int iterations, double ceiling)
    {
        using Scratch.Frame frame = workspace.Open();
        (Start start, Complex[] change, _, Complex z, Reduction reduced) = guess;
        Polynomial q = admissible.Take(frame, tails: arithmetic == Arithmetic.Extended);
        double before = double.PositiveInfinity;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            Change.Apply(admissible, change, q);
            PointUnits? units = iteration == 0 ? PointUnits.Of(admissible, change, z, arithmetic, workspace) : reduced.Units;
            reduced = iteration == 0 && arithmetic == Arithmetic.Extended ? reduced with { Units = units } : reduced;
            z = Move(start, z, start.Goal.Step(reduced.Predict(q, z, workspace)));
            Condition[] conditions = [];
            double residual = 0, unsettled = double.PositiveInfinity, size = Change.Size(admissible, change);
            (double scale, double ofChange, Complex step) = (0, 0, Complex.Zero);
            for (int inner = 0; inner < 4 && unsettled > Math.Max(residual / 8, Tolerance.PointSettled * scale); inner++)
            {
                reduced = Reduction.At(q, z = Move(start, z, step), reduced.Right, units, workspace);
                (scale, ofChange) = TermSizes(reduced, z, change, size);
                (step, conditions) = (start.Goal.Step(reduced), start.Goal.Conditions(reduced, z));
                (residual, unsettled) = (conditions.Max(condition => Math.Abs(condition.Residual)), start.Goal.Unsettled(reduced, z));
            }

            if (!double.IsFinite(residual + unsettled) || size > ceiling)
            {
                return null;
            }

            // Rounding error has no known level on a badly scaled problem, but it shows as a correction that stops shrinking.
            bool small = residual <= Tolerance.GoalResidual * scale && unsettled <= Tolerance.GoalStep * scale;
            if (small && (residual <= Tolerance.GoalBesideChange * ofChange || residual > before / 4))
            {
                return new(start, change, size, Move(start, z, step), reduced);
            }

            using Scratch.Frame inside = workspace.Open();
            double limit = Math.Max(Math.Min(start.Trust, ceiling / 4), size / 2);
            double moved = new LinearizedConditions(admissible, reduced, z, conditions, inside, workspace).Correct(change, limit);
            if (!double.IsFinite(moved)
                || (!small && residual > before / 2 && moved <= Tolerance.LeastStep * size && unsettled <= residual))
            {
                return null;
            }

            before = residual;
        }

        return null;
    }

    private static Complex Move(Start start, Complex z, Complex step) => !Complex.IsFinite(step) || step == Complex.Zero
        ? z
        : z + (step * Math.Min(1, Math.Max(start.Distance, z.Abs() / 2) / step.Abs()));

    /// <summary>The size of the terms of T that are subject to rounding, and of those that the change adds.</summary>
    private (double All, double OfChange) TermSizes(Reduction reduced, Complex z, Complex[] change, double size)
    {
        Polynomial p = admissible.Polynomial.View;
        if (arithmetic == Arithmetic.Plain)
        {
            return (p.NormAt(z) + (size * admissible.WeightAt(z)), size * admissible.WeightAt(z));
        }

        using Scratch.Frame frame = workspace.Open();
        Polynomial added = admissible.Take(frame);
        for (int j = 0; j <= p.Degree; j++)
        {
            Vectors.Scale(admissible.Weights[j], Change.Part(admissible, change, j), added[j]);
        }

        (double ofP, double ofChange) = (0, 0);
        for (int k = 0; k < reduced.Right.Length * reduced.Right.Length; k++)
        {
            (Complex[] y, Complex[] x) = (reduced.Left[k / reduced.Right.Length], reduced.Right[k % reduced.Right.Length]);
            ofP += Entrywise.Terms(p, z, y, x, workspace);
            ofChange += Entrywise.Terms(added, z, y, x, workspace);
        }

        double ofPoint = z == Powers.Infinity ? 0 : z.Abs() * reduced.Slope.Norm / 16;
        return (arithmetic == Arithmetic.Extended ? (Tolerance.ExtendedBesideWorking * ofP) + ofChange + ofPoint : 4 * (ofP + ofChange), ofChange);
    }

    private double Aim(Candidate current, Span<Complex> direction)
    {
        using Scratch.Frame frame = workspace.Open();
        Condition[] conditions = current.Start.Goal.Conditions(current.Reduced, current.Point);
        Vectors.Scale(-1, current.Change, direction);
        return new LinearizedConditions(admissible, current.Reduced, current.Point, conditions, frame, workspace).Smallest(
            current.Change, direction);
    }
}
