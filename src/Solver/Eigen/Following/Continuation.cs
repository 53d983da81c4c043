namespace LapackPseudo.Solver;

/// <summary>
/// One step with no eigensolve: predicts the modes from the last steps, corrects those that miss the goals until none does, and
/// certifies the result. Every eigenvalue must stay what it was: simple, multiple, zero or infinite.
/// </summary>
internal readonly ref struct Continuation(
    Polynomial p, ModeHistory history, ModeSet next, ModeUnits units, Workspace workspace, Span<bool> succeeded) : IKernel
{
    /// <summary>The corrections converge quadratically, so a mode that needs more is not converging.</summary>
    private const int MostPasses = 16;

    /// <summary>So many corrections of every mode cost about as much as a fresh solve.</summary>
    private const int MostCorrections = 5;

    private readonly Polynomial p = p;
    private readonly Span<bool> succeeded = succeeded;

    /// <summary>Fills the next set. False if it cannot, and the set is then worthless.</summary>
    public static bool Take(Polynomial p, ModeHistory history, ModeSet next, ModeUnits units, Workspace workspace)
    {
        bool succeeded = false;
        Lanes.Run(new Continuation(p, history, next, units, workspace, new(ref succeeded)));
        return succeeded;
    }

    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using Scratch.Frame frame = workspace.Open();
        succeeded[0] = ContinueEnds(frame, out Background background) && ContinueModes<T>(background, p.IsSymmetric());
    }

    private static Span<int> Marked(ReadOnlySpan<bool> marks, Span<int> list)
    {
        int count = 0;
        for (int k = 0; k < marks.Length; k++)
        {
            list[count] = k;
            count += marks[k] ? 1 : 0;
        }

        return list[..count];
    }

    /// <summary>Fills the indices that are zero or vacant. False unless P still has those eigenvalues at 0 and ∞.</summary>
    private bool ContinueEnds(Scratch.Frame frame, out Background background)
    {
        (ModeSet last, int zeros, int vacant) = (history[0], 0, 0);
        for (int index = 0; index < next.Count; index++)
        {
            next[index] = new() { Mirror = last[index].Mirror, IsConjugate = last[index].IsConjugate, FirstCopy = last[index].FirstCopy };
            zeros += last.IsZero(index) ? 1 : 0;
            if (last[index].IsVacant)
            {
                next.KeepVacant(index, last);
                vacant++;
            }
        }

        background = new(p.Order, zeros + vacant, frame);
        using Scratch.Frame inner = workspace.Open();
        Polynomial q = zeros + vacant > 0 ? units.Balance(p, inner) : default;
        return (vacant == 0 || MasslessRows.Account(q, next.Count - vacant, ref background, workspace))
            && (zeros == 0 || new ZeroModes(last, next, units, workspace).Continue(p, q, zeros, ref background));
    }

    /// <summary>Fills the other indices. If P is taken as symmetric, only the right vectors are corrected.</summary>
    private bool ContinueModes<T>(Background background, bool symmetric)
        where T : unmanaged, ILanes<T>
    {
        using Scratch.Frame frame = workspace.Open();
        if (!Predict<T>(symmetric, frame, out Iterates iterates))
        {
            return false;
        }

        var copies = new ModeCopies<T>(iterates, history[0], units, frame, workspace);
        var residuals = new ModeResiduals<T>(p, iterates, copies, units, frame);
        var bounds = new ModeBounds<T>(p, iterates, residuals, background, frame, workspace);
        var copyBounds = new CopyBounds<T>(p, iterates, residuals, copies, workspace);
        if (!(Converge(iterates, residuals, copies, background, bounds) && copyBounds.Certify()))
        {
            return false;
        }

        if (symmetric && !copyBounds.ContinueLeft())
        {
            return ContinueModes<T>(background, symmetric: false);
        }

        bounds.Record();
        return new ModePhases(history[0], next, units, isFirst: false).Continue<T>(symmetric) && bounds.Certify();
    }

    /// <summary>False if an eigenvalue was not simple, and yet has no copy to continue with.</summary>
    private bool Predict<T>(bool symmetric, Scratch.Frame frame, out Iterates iterates)
        where T : unmanaged, ILanes<T>
    {
        var room = new Iterates(next, frame.Take<Iterate>(next.Count), symmetric);
        var extrapolation = new Extrapolation<T>(history, next, frame);
        (ModeSet last, int count, bool whole) = (history[0], 0, true);
        for (int head = 0; head < next.Count; head++)
        {
            if (!last.IsMoving(head) || last[head].FirstCopy != head)
            {
                continue;
            }

            (int first, bool simple) = (count, last[head].Eigenvalue.IsSimple);
            for (int index = head; index < (simple ? head + 1 : next.Count); index++)
            {
                if (last.IsMoving(index) && last[index].FirstCopy == head)
                {
                    Complex value = extrapolation.Predict(index, room.Sides);
                    room[count++] = new() { Index = index, IsOnAxis = next.IsOnAxis(index), Value = value, LastChange = Iterate.Unknown };
                }
            }

            whole &= simple || count > first + 1;
            foreach (ref Iterate copy in room.Items[first..count])
            {
                (copy.First, copy.Copies) = (first, count - first);
            }
        }

        iterates = new(next, room.Items[..count], symmetric);
        return whole;
    }

    private bool Converge<T>(
        Iterates iterates, ModeResiduals<T> residuals, ModeCopies<T> copies, Background background, ModeBounds<T> bounds)
        where T : unmanaged, ILanes<T>
    {
        using Scratch.Frame frame = workspace.Open();
        var correction = new ModeCorrection<T>(iterates, residuals, copies, background, units, frame);
        var clusters = new ModeClusters<T>(iterates, residuals, units, frame, workspace);
        Span<int> list = frame.Take<int>(iterates.Count);
        Span<bool> changed = frame.Take<bool>(iterates.Count);
        changed.Fill(true);
        CorrectionOrder order = default;
        for (int pass = 0, corrections = 0; ; pass++)
        {
            Span<int> chosen = Marked(changed, list);
            copies.Align(changed);
            residuals.Measure(chosen);
            correction.Invalidate(chosen);
            int unsettled = bounds.ListUnsettled(list);
            if (unsettled == 0)
            {
                return true;
            }

            if (pass == MostPasses || corrections >= MostCorrections * iterates.Count
                || !order.Choose(iterates, list[..unsettled], changed))
            {
                return false;
            }

            chosen = Marked(changed, list);
            correction.Apply(chosen, clusters);
            corrections += chosen.Length;
            if (!clusters.Resolve(changed))
            {
                return false;
            }
        }
    }
}
