namespace LapackPseudo.Solver;

/// <summary>One step by <see cref="EigenSolver"/>, whose triplets then take the indices and phases that continue the last step.</summary>
internal readonly ref struct FreshStep(ModeHistory history, ModeSet next, ModeUnits units, Workspace workspace)
{
    private bool IsFirst => history.Count == 0;

    /// <summary>Fills the next set, and chooses the units anew.</summary>
    /// <exception cref="NumericalException">The polynomial is singular, or no method converges.</exception>
    public void Take(Polynomial p)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets found = EigenSolver.Solve(p, Demands.Usual, Triplets.Take(frame, p.Order, p.Size), workspace, out _);
        units.Choose(p, workspace);
        Triplets before = LastModes(frame);
        Span<int> indexOf = frame.Take<int>(found.Count);
        for (int k = 0; k < found.Count; k++)
        {
            indexOf[k] = k;
        }

        if (!IsFirst && found.Count > 0)
        {
            new ModeMatching(history[0], before, found, units, workspace).Match(p, indexOf);
        }

        Store(before, found, indexOf, frame);
        JoinCopies();
        Lanes.Run(new ModePhases(history[0], next, units, IsFirst));
    }

    private static bool AreCopies(in Eigenvalue a, in Eigenvalue b) =>
        !a.IsSimple && (a.Value - b.Value).Abs() <= a.ValueBound + b.ValueBound + Multiplicity.Resolution(a.EntrywiseShift);

    private static int Nearest(Triplets found, ReadOnlySpan<bool> free, Complex value)
    {
        int nearest = free.IndexOf(true);
        for (int k = nearest + 1; k < found.Count; k++)
        {
            nearest = free[k] && (found[k].Value - value).Abs1() < (found[nearest].Value - value).Abs1() ? k : nearest;
        }

        return nearest;
    }

    /// <summary>The last step in the present units. Before the first, every index is vacant.</summary>
    private Triplets LastModes(Scratch.Frame frame)
    {
        var before = Triplets.Take(frame, next.Order, next.Count);
        if (IsFirst)
        {
            before.Right.Clear();
            before.Left.Clear();
            return before;
        }

        history[0].Export(before);
        foreach (ref Eigenvalue item in before.Items)
        {
            item.Value = item.Value.ScaleB(history[0].Normalization.Variable - next.Normalization.Variable);
        }

        return before;
    }

    private void Store(Triplets before, Triplets found, ReadOnlySpan<int> indexOf, Scratch.Frame frame)
    {
        for (int index = 0; index < next.Count; index++)
        {
            if (!indexOf.Contains(index))
            {
                before[index] = new() { Value = before[index].Value };
                next.Import(index, before.Slice(index, 1), index);
                next[index].IsVacant = true;
            }
        }

        Span<int> mirrorOf = Mirrors(found, indexOf, frame);
        for (int k = 0; k < found.Count; k++)
        {
            if (!next.IsReal || found[k].Value.Imaginary >= 0)
            {
                next.Import(indexOf[k], found.Slice(k, 1), mirrorOf[k]);
            }
        }
    }

    private void JoinCopies()
    {
        for (int index = 0; index < next.Count; index++)
        {
            ref FollowedMode mode = ref next[index];
            for (int other = 0; other < index && mode.FirstCopy == index && next.IsMoving(index) && !mode.Eigenvalue.IsSimple; other++)
            {
                if (next.IsMoving(other) && next.IsOnAxis(other) == next.IsOnAxis(index)
                    && AreCopies(next[other].Eigenvalue, mode.Eigenvalue))
                {
                    mode.FirstCopy = next[other].FirstCopy;
                }
            }
        }
    }

    /// <summary>
    /// For each triplet above the axis of a real P, the index that its conjugate takes; for any other its own. Pairs of the last step
    /// stay together, since the values alone do not pair the copies of a multiple eigenvalue.
    /// </summary>
    private Span<int> Mirrors(Triplets found, ReadOnlySpan<int> indexOf, Scratch.Frame frame)
    {
        Span<int> mirrorOf = frame.Take<int>(found.Count);
        Span<bool> free = frame.Take<bool>(found.Count);
        indexOf.CopyTo(mirrorOf);
        for (int k = 0; k < found.Count; k++)
        {
            free[k] = found[k].Value.Imaginary < 0;
        }

        for (int k = 0; k < found.Count && next.IsReal && !IsFirst; k++)
        {
            if (found[k].Value.Imaginary > 0 && indexOf.IndexOf(history[0][indexOf[k]].Mirror) is >= 0 and var former && free[former])
            {
                (mirrorOf[k], free[former]) = (indexOf[former], false);
            }
        }

        for (int k = 0; k < found.Count && next.IsReal; k++)
        {
            if (found[k].Value.Imaginary > 0 && mirrorOf[k] == indexOf[k])
            {
                int nearest = Nearest(found, free, Complex.Conjugate(found[k].Value));
                (mirrorOf[k], free[nearest]) = (indexOf[nearest], false);
            }
        }

        return mirrorOf;
    }
}
