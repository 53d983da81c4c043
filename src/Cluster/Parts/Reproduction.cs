namespace LapackPseudo.Cluster;

/// <summary>
/// Whether the arcs that another release saved belong to the curves of a job. Its facts name a curve's eigenvalue by an index, and
/// releases may number eigenvalues differently. So arcs are computed again, and must move each curve's eigenvalue to the same place.
/// </summary>
internal static class Reproduction
{
    /// <summary>Each curve that is checked must be planned. So of those whose index agrees, only the last few are.</summary>
    private const int LastCurves = 8;

    /// <summary>The perturbations of two different eigenvalues do not move one of them alike to within this share of its way.</summary>
    private const double SameShift = 0.01;

    /// <summary>Two eigensolvers may differ by this much in a point, relatively, however little it has moved.</summary>
    private const double SamePoint = 1e-9;

    /// <param name="job">The curves as they would be continued.</param>
    /// <param name="around">The saved indices of their eigenvalues.</param>
    /// <param name="held">The arcs that were saved.</param>
    /// <param name="parts">Their records.</param>
    public static bool Holds(SweepJob job, int[] around, PartRange held, IEnumerable<byte[]> parts)
    {
        int arcsPerCurve = job.ArcCount / job.Eigenvalues.Count, lastCurve = (held.End - 1) / arcsPerCurve;
        (int Index, byte[] Part)[] samples = [.. held.Indices.Zip(parts).Where(each => IsChecked(each.First))];
        int next = 0;
        bool agrees = true;
        job.Run([.. samples.Select(sample => sample.Index)], arc =>
        {
            SweepArc saved = PartFormat.DecodeArc(samples[next++].Part, job.SpectrumLength);
            agrees &= (arc.Curve, arc.First, arc.Count) == (saved.Curve, saved.First, saved.Count)
                && MoveAlike(job.Sensitivity.Eigensystem.Values, job.Eigenvalues[arc.Curve], arc[0].ToArray(), saved[0].ToArray());
        });
        return agrees;

        bool IsChecked(int index)
        {
            int curve = index / arcsPerCurve;
            bool isLastOfCurve = index == held.End - 1 || (index + 1) % arcsPerCurve == 0;
            return isLastOfCurve && (curve > lastCurve - LastCurves || around[curve] != job.Eigenvalues[curve]);
        }
    }

    /// <summary>If the eigenvalue has gone far, the point nearest to it is another's, whose way is from that other one.</summary>
    private static bool MoveAlike(IReadOnlyList<Complex> eigenvalues, int index, Complex[] ours, Complex[] theirs)
    {
        if (ours.Length == 0)
        {
            return theirs.Length == 0;
        }

        Complex moved = ours.MinBy(z => (z - eigenvalues[index]).Magnitude);
        double tolerance = (SameShift * eigenvalues.Min(z => (moved - z).Magnitude)) + (SamePoint * moved.Magnitude);
        return Array.Exists(theirs, z => (z - moved).Magnitude <= tolerance);
    }
}
