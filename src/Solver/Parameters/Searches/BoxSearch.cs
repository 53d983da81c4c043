namespace LapackPseudo.Solver;

/// <summary>What a search of a box found.</summary>
/// <param name="Hit">The smallest one; null if there was none.</param>
/// <param name="Cleared">The size of a box in which there is none.</param>
internal sealed record BoxOutcome(BoxHit? Hit, double Cleared);

/// <summary>
/// The smallest box in which a goal is met. Rays from the centre and local descents give a first hit. Then the box of its size is cut
/// into cells, until each is cleared or leads to a smaller hit, or until a budget of work is spent.
/// </summary>
internal sealed class BoxSearch(BoxGoal goal, Workers workers, Action<double> progress)
{
    /// <summary>How many hits of the rays are followed downhill.</summary>
    private const int Descents = 4;

    /// <summary>Cells are examined so many at a time, whatever the number of threads.</summary>
    private const int Batch = 16;

    /// <summary>The rays end at this multiple of the box in which first-order theory holds.</summary>
    private const double Horizon = 1e8;

    private BoxHit? best;

    /// <summary>The box around the centre that one snapshot clears; and that, or another length for it if it is 0.</summary>
    private double inner, scale;

    private int Parameters => goal.Problem.Box.Count;

    /// <summary>What is left to clear.</summary>
    private double Limit => best is null ? Horizon * scale : (1 - Tolerance.BoxBound) * best.Epsilon;

    /// <summary>
    /// In snapshots: about a minute for one parameter, where the cells are few, twenty seconds for two or three, and less where they
    /// prove nothing or cannot fill the box.
    /// </summary>
    private int Budget => (int)Math.Max(
        4 * Batch, (!goal.GivesBound || inner == 0 || goal.Problem.Selection is not null || Parameters > 3 ? 1e10 : Parameters == 1 ? 2e11 : 6e10) / goal.Problem.SnapshotCost);

    /// <summary>The first hit alone.</summary>
    public BoxHit? Estimate()
    {
        double[][] rays = workers.Run(Start);
        List<BoxHit> hits = [];
        for (double size = scale, last = Limit; size <= last; size *= size < 4096 * scale ? 2 : 8)
        {
            var found = new BoxHit?[rays.Length];
            double[] halves = [.. rays[0].Select(_ => size / 2)];
            workers.For(rays.Length, (r, workspace) => found[r] =
                goal.Problem.At(Array.ConvertAll(rays[r], share => size * share), workspace) is { } snapshot
                    ? goal.From(snapshot, halves, double.PositiveInfinity, workspace)
                    : null);

            // One more round, since a ray that hits a little later may lie beside a deeper minimum.
            hits.AddRange(found.OfType<BoxHit>());
            (rays, last) = ([.. rays.Where((_, r) => found[r] is null)], hits.Count > 0 ? Math.Min(last, 2 * size) : last);
            last = rays.Length > 0 ? last : 0;
        }

        Improve([.. hits.OrderBy(hit => hit.Epsilon).Take(Descents)]);
        return best;
    }

    public BoxOutcome Find()
    {
        Estimate();
        double cleared = Math.Max(inner, Clear());
        return new(best, best is not null && cleared >= Limit ? best.Epsilon : cleared);
    }

    /// <summary>Finds the scale, and returns the rays: the promising corners, the other corners, and the axes.</summary>
    private double[][] Start(Workspace workspace)
    {
        Snapshot centre = goal.Problem.At(new double[Parameters], workspace) ?? throw Failures.NoConvergence("The eigensolve of a search");
        (double low, double high) = (-40, 40);
        for (int halving = 0; halving < 10; halving++)
        {
            double size = Math.Pow(2, (low + high) / 2);
            bool isClear = goal.Obstacle(centre, [.. centre.Shares.Select(_ => size)], workspace) is null;
            (inner, low, high) = isClear ? (size, (low + high) / 2, high) : (inner, low, (low + high) / 2);
        }

        scale = inner > 0 ? inner : FirstOrderSize(centre);
        var corners = new UniformSamples(Parameters, 1, seed: 0);
        IEnumerable<double[]> axes = Enumerable.Range(0, Parameters <= 8 ? 2 * Parameters : 0)
            .Select(ray => centre.Shares.Select((_, k) => k == ray / 2 ? 1.0 - (2 * (ray % 2)) : 0).ToArray());
        return [.. goal.Directions(centre).Concat(Enumerable.Range(0, corners.CornerCount).Select(corners.Trial)).Concat(axes)
            .DistinctBy(ray => string.Join(',', ray.Select(Math.Sign)))];
    }

    /// <summary>The size at which some mode moves by a small share of its modulus, and at most the tolerance.</summary>
    private static double FirstOrderSize(Snapshot centre)
    {
        var unit = new CellCouplings(centre, [.. centre.Shares.Select(_ => 1.0)]);
        return centre.Watched.Select(i => centre.Items[i].Value.Abs() / (unit.Movement(i, 1) + unit.Movement(i, Complex.ImaginaryOne)))
            .Where(double.IsNormal).Append(1).Min() / 64;
    }

    private void Improve(BoxHit[] hits)
    {
        workers.For(hits.Length, (k, workspace) => hits[k] = goal.Descend(hits[k], workspace));
        best = hits.Prepend(best).OfType<BoxHit>().MinBy(hit => hit.Epsilon);
    }

    /// <summary>
    /// Returns the size up to which all cells are cleared. The first half of the budget goes to the largest cells, which spreads the
    /// snapshots over the box, and the second to the innermost, which raises that size.
    /// </summary>
    private double Clear()
    {
        var open = new PriorityQueue<Cell, double>([(Cell.Around(Parameters, Limit), 0)]);
        (double undecided, bool spreads) = (double.PositiveInfinity, true);
        for (int spent = 0, onRim = 0; spent < Budget && open.Count > 0;)
        {
            if (spreads && goal.GivesBound && spent >= Budget / 2)
            {
                (spreads, open) = (false, new(open.UnorderedItems.Select(item => (item.Element, item.Element.Nearest))));
            }

            List<Cell> cells = [];
            while (cells.Count < Batch && open.TryDequeue(out Cell? cell, out _))
            {
                // Where a whole face meets the goal at once, as when a damper vanishes, there is no end to the cells on the rim.
                if (cell.Within(Limit) is { } part && part.Farthest > inner)
                {
                    bool isLeft = part.Nearest > (1 - Tolerance.Rim) * Limit && ++onRim > Budget / 8 && Parameters > 1;
                    undecided = isLeft ? Math.Min(undecided, part.Nearest) : undecided;
                    cells.AddRange(isLeft ? [] : [part]);
                }
            }

            (BoxHit? Hit, int? Cut)[] findings = new (BoxHit?, int?)[cells.Count];
            workers.For(cells.Count, (c, workspace) => findings[c] = Examine(cells[c], workspace));
            Improve([.. findings.Select(finding => finding.Hit).OfType<BoxHit>().Where(hit => hit.Epsilon < Limit).OrderBy(hit => hit.Epsilon).Take(1)]);
            foreach ((Cell cell, (_, int? cut)) in cells.Zip(findings))
            {
                if (cut is { } k && cell.Halves[k] > Tolerance.SmallestCell * (cell.Farthest + scale))
                {
                    open.EnqueueRange(cell.Cut(k).Select(half => (half, spreads ? half.Fineness(scale) : half.Nearest)));
                }
                else if (cut is not null)
                {
                    undecided = Math.Min(undecided, cell.Nearest);
                }
            }

            spent += cells.Count;
            progress(Math.Min(1, (double)spent / Budget));
        }

        return open.UnorderedItems.Select(item => item.Element.Nearest).Append(undecided).Append(Limit).Min();
    }

    /// <summary>Any hit that the centre of a cell leads to, and along which parameter to cut it unless it is cleared.</summary>
    private (BoxHit? Hit, int? Cut) Examine(Cell cell, Workspace workspace)
    {
        double[] halves = cell.Halves;
        int widest = Array.IndexOf(halves, halves.Max());
        if (goal.Problem.At(cell.Centre, workspace) is not { } snapshot)
        {
            return (null, widest);
        }

        BoxHit? hit = goal.From(snapshot, halves, Limit, workspace);
        if (goal.Obstacle(snapshot, halves, workspace) is not { } obstacle)
        {
            return (hit, null);
        }

        double[] left = [.. halves.Select((half, k) => Parameters == 1 ? 0 : obstacle([.. halves[..k], half / 2, .. halves[(k + 1)..]]))];
        return (hit, left.Min() < 0.98 * left[widest] ? Array.IndexOf(left, left.Min()) : widest);
    }
}
