namespace LapackPseudo.Solver;

/// <summary>Chooses the iterates for each pass. The roughest go first, since their errors spoil the corrections of the rest.</summary>
internal struct CorrectionOrder
{
    private double lastWorst;
    private int lastRough;

    /// <summary>Marks the roughest of the unsettled, or all if that would leave only a few. False if one is out of range.</summary>
    public bool Choose(Iterates iterates, ReadOnlySpan<int> unsettled, Span<bool> marks)
    {
        (double worst, int rough) = (0, 0);
        foreach (int k in unsettled)
        {
            worst = Math.Max(worst, iterates[k].Error);
        }

        double limit = Math.Max(Tolerance.RoughMode, Tolerance.RoughestModes * worst);
        foreach (int k in unsettled)
        {
            rough += iterates[k].Error > limit ? 1 : 0;
        }

        // Rough modes that grow neither fewer nor better are held back by the errors of the others.
        bool all = rough == 0 || 4 * rough > 3 * unsettled.Length || (lastRough > 0 && rough >= lastRough && worst > lastWorst / 2);
        (lastWorst, lastRough) = (worst, all ? 0 : rough);
        marks.Clear();
        foreach (int k in unsettled)
        {
            marks[k] = all || iterates[k].Error > limit;
        }

        iterates.MarkCopies(marks);
        return double.IsFinite(worst);
    }
}
