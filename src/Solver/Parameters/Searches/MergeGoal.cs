namespace LapackPseudo.Solver;

/// <summary>
/// Two modes that meet. The square of their difference is smooth there, though neither eigenvalue is, so Newton's method finds its zero.
/// </summary>
/// <param name="problem">Its parameters may split a multiple mode.</param>
/// <param name="modes">The eigenvalues at the centre. The copies of a multiple one are one mode, and their meeting again does not count.</param>
internal sealed class MergeGoal(BoxProblem problem, Eigenvalue[] modes) : BoxGoal(problem)
{
    private const int MostSteps = 30, Candidates = 6, StepsBack = 12;

    /// <summary>Each multiple mode, with its distance from the next mode.</summary>
    private readonly (Complex Value, double Gap)[] multiples = [.. modes.Where(mode => mode.Copies > 1).Select(mode => mode.Value).Distinct()
        .Select(z => (z, modes.Select(mode => (mode.Value - z).Abs()).Where(gap => gap > 0).DefaultIfEmpty(double.PositiveInfinity).Min()))];

    public override bool GivesBound => false;

    /// <summary>The corners that close the gaps of the pairs that meet first, to first order.</summary>
    public static IEnumerable<double[]> ClosingCorners(Snapshot centre, CellCouplings unit) => Pairs(centre)
        .OrderByDescending(pair => Apart(centre, pair) is var apart ? unit.Movement(pair.I, apart.Phase(), pair.J) / apart.Abs() : 0)
        .Take(Candidates).Select(pair => Corner(Combined(centre, pair, -1), -Apart(centre, pair)));

    public override IEnumerable<double[]> Directions(Snapshot centre) =>
        ClosingCorners(centre, new(centre, [.. centre.Shares.Select(_ => 1.0)]));

    public override BoxHit? From(Snapshot snapshot, double[] halves, double bound, Workspace workspace)
    {
        var cell = new CellCouplings(snapshot, halves);
        (double best, (int, int) chosen) = (bound, (-1, -1));
        foreach ((int I, int J) pair in Pairs(snapshot))
        {
            Complex apart = Apart(snapshot, pair);
            if (4 * cell.Movement(pair.I, apart.Phase(), pair.J) >= apart.Abs() && !AreOneMode(snapshot, pair)
                && new LinearCondition(Combined(snapshot, pair, -1)) is { IsUsable: true } condition
                && condition.Solve(-apart / 2) is var (step, left) && left <= apart.Abs() / 8
                && step.Zip(halves).All(each => Math.Abs(each.First) <= 2 * each.Second)
                && ParameterBox.SizeOf(Sum(snapshot.Shares, step, 1)) is var size && size < best)
            {
                (best, chosen) = (size, pair);
            }
        }

        return best < bound && Meet(snapshot, chosen, workspace) is { } hit && hit.Epsilon < bound && !IsReunion(hit, workspace) ? hit : null;
    }

    /// <summary>Two modes stay apart if their gap is more than their own movement and the pushes of all others. That is an estimate.</summary>
    public override Func<double[], double>? Obstacle(Snapshot snapshot, double[] halves, Workspace workspace)
    {
        var cell = new CellCouplings(snapshot, halves);
        Dictionary<int, double> pushes = snapshot.Watched.ToDictionary(i => i, i => Pushes(cell, i));
        (double worst, (int I, int J) suspect) = (1, (-1, -1));
        foreach ((int I, int J) pair in Pairs(snapshot))
        {
            if (Closing(cell, pair, pushes[pair.I] + pushes[pair.J]) is var share && !(share < worst) && !AreOneMode(snapshot, pair))
            {
                (worst, suspect) = (share, pair);
            }
        }

        return suspect.I < 0 ? null : smaller => new CellCouplings(snapshot, smaller) is var part
            ? Closing(part, suspect, Pushes(part, suspect.I) + Pushes(part, suspect.J))
            : 0;

        double Closing(CellCouplings within, (int I, int J) pair, double pushed) =>
            (within.Movement(pair.I, Apart(snapshot, pair).Phase(), pair.J) + pushed) / Apart(snapshot, pair).Abs();

        static double Pushes(CellCouplings within, int i) => Enumerable.Range(0, within.Order).Sum(j => within.Push(i, j));
    }

    protected override BoxHit? Restore(double[] trial, BoxHit from, Workspace workspace) =>
        Problem.At(trial, workspace) is { } snapshot && Nearest(snapshot, from.Point) is { } pair
            ? Meet(snapshot, pair, workspace)
            : null;

    /// <summary>Of the watched eigenvalues.</summary>
    private static IEnumerable<(int I, int J)> Pairs(Snapshot snapshot)
    {
        List<int> distinct = WithoutTwins(snapshot, snapshot.Watched);
        return distinct.SelectMany((i, place) => distinct.Skip(place + 1).Select(j => (i, j)));
    }

    private static Complex Apart(Snapshot snapshot, (int I, int J) pair) => snapshot.Items[pair.I].Value - snapshot.Items[pair.J].Value;

    private static Complex Middle(Snapshot snapshot, (int I, int J) pair) => snapshot.Items[pair.J].Value + (Apart(snapshot, pair) / 2);

    /// <summary>The gradient of λ_I ± λ_J.</summary>
    private static Complex[] Combined(Snapshot snapshot, (int I, int J) pair, double sign) =>
        Array.ConvertAll(snapshot.Couplings, coupling => coupling[pair.I, pair.I] + (sign * coupling[pair.J, pair.J]));

    private static double[] Sum(double[] shares, double[] step, double factor) => [.. shares.Zip(step, (s, d) => s + (factor * d))];

    private static Complex Dot(IEnumerable<Complex> gradient, double[] step) => gradient.Zip(step, (g, d) => g * d).Aggregate(Complex.Add);

    /// <summary>The two eigenvalues nearest to a point; null if there are fewer.</summary>
    private static (int I, int J)? Nearest(Snapshot snapshot, Complex z) => WithoutTwins(
        snapshot, Enumerable.Range(0, snapshot.Items.Length).OrderBy(k => (snapshot.Items[k].Value - z).Abs()), most: 2) is [int i, int j]
        ? (i, j)
        : null;

    /// <summary>Twins lie together and move together, as the copies of a mode do under parameters that keep its symmetry.</summary>
    private static List<int> WithoutTwins(Snapshot snapshot, IEnumerable<int> indices, int most = int.MaxValue)
    {
        List<int> kept = [];
        foreach (int i in indices.TakeWhile(_ => kept.Count < most))
        {
            bool isTwin = kept.Exists(j => Apart(snapshot, (i, j)).Abs() <= Tolerance.MetModes * snapshot.Items[i].Value.Abs()
                && snapshot.Gradient(i) is var own
                && own.Zip(snapshot.Gradient(j), (a, b) => (a - b).Abs()).Sum() <= Tolerance.SharpGradient * own.Sum(Vectors.Abs));
            kept.AddRange(isTwin ? [] : [i]);
        }

        return kept;
    }

    /// <summary>
    /// Whether the middle of the two goes back to a multiple mode, to first order. That of two different modes goes back to halfway between them.
    /// </summary>
    private bool AreOneMode(Snapshot snapshot, (int I, int J) pair) => multiples.Length > 0
        && Middle(snapshot, pair) - (Dot(Combined(snapshot, pair, 1), snapshot.Shares) / 2) is var origin
        && Array.Exists(multiples, mode => (mode.Value - origin).Abs() < mode.Gap / 4);

    /// <summary>The same far from the centre: both eigenvalues of a hit are followed back to it.</summary>
    private bool IsReunion(BoxHit hit, Workspace workspace)
    {
        Complex[] expected = [hit.Point, hit.Point];
        for (int step = StepsBack - 1; step >= 0 && multiples.Length > 0; step--)
        {
            // The first steps are short, since the two part as the root of the distance.
            (double at, double next) = (Share(step), Share(step - 1));
            if (Problem.At(Sum(hit.Shares, hit.Shares, at - 1), workspace) is not { } snapshot)
            {
                return false;
            }

            IEnumerable<int> all = Enumerable.Range(0, snapshot.Items.Length);
            (int first, int second) = step == StepsBack - 1 && Nearest(snapshot, hit.Point) is { } pair ? pair
                : (all.MinBy(k => (snapshot.Items[k].Value - expected[0]).Abs()), all.MinBy(k => (snapshot.Items[k].Value - expected[1]).Abs()));
            expected = Array.ConvertAll([first, second], k => snapshot.Items[k].Value + (step > 0 ? (next - at) * Dot(snapshot.Gradient(k), hit.Shares) : 0));
        }

        return Array.Exists(multiples, mode => Array.TrueForAll(expected, z => (z - mode.Value).Abs() < mode.Gap / 4));

        static double Share(int step) => 1 - Math.Pow(1 - ((double)step / StepsBack), 2);
    }

    private BoxHit? Meet(Snapshot snapshot, (int I, int J) pair, Workspace workspace)
    {
        (double scale, double before) = (Math.Max(Middle(snapshot, pair).Abs(), Apart(snapshot, pair).Abs()), double.PositiveInfinity);
        Complex[]? normal = null;
        for (int count = 0; ; count++)
        {
            (Complex apart, Complex middle) = (Apart(snapshot, pair), Middle(snapshot, pair));
            (Complex[] one, Complex[] other, double gap) = (snapshot.Gradient(pair.I), snapshot.Gradient(pair.J), apart.Abs());
            Complex[] gradient = [.. one.Zip(other, (a, b) => 2 * apart * (a - b))];
            normal = gap > Tolerance.SharpGradient * scale ? gradient : normal;
            bool stalls = count == MostSteps || gap > 0.8 * before;

            // Rounding may hold two branches of a root apart, although a tiny step of the parameters would close their gap.
            double reach = Tolerance.MetModes / 16 * ParameterBox.SizeOf(snapshot.Shares) * one.Zip(other, (a, b) => (a - b).Abs()).Sum();
            double met = stalls ? Math.Max(Tolerance.MetModes * scale, double.MinNumber(reach, Tolerance.SharpGradient * scale)) : Tolerance.MetModes / 16 * scale;
            if (gap <= met)
            {
                return new(snapshot.Shares, middle, normal);
            }

            if ((stalls && (count > 1 || gap > before)) || new LinearCondition(gradient) is not { IsUsable: true } condition)
            {
                return null;
            }

            // Modes that cross without acting on each other make a double zero, at which Newton's steps are half of what is needed.
            double[] step = Sum(new double[one.Length], condition.Solve(-apart * apart).Step, Math.Abs((gap / before) - 0.5) < 0.03 ? 2 : 1);
            Complex expected = middle + (Dot(one.Zip(other, Complex.Add), step) / 2);
            if (Problem.At(Sum(snapshot.Shares, step, 1), workspace) is not { } next || Nearest(next, expected) is not { } moved)
            {
                return null;
            }

            (snapshot, pair, before) = (next, moved, gap);
        }
    }
}
