namespace LapackPseudo.Cli.Cluster;

/// <summary>
/// Which rank computes which part. Runs of consecutive parts go round the ranks, so that all work near the place where rank 0
/// is writing; what is left after the last whole round is split evenly.
/// </summary>
internal readonly record struct Deal(PartRange Range, int RunLength, int Ranks)
{
    public Deal(Work work, PartRange range, int ranks)
        : this(range, work.RunLength(Outbox.Capacity), ranks)
    {
    }

    public int Owner(int part)
    {
        long offset = part - Range.First, left = Range.Count % ((long)RunLength * Ranks), dealt = Range.Count - left;
        return (int)(offset < dealt ? offset / RunLength % Ranks : (offset - dealt) * Ranks / left);
    }

    public int[] PartsOf(int rank)
    {
        Deal deal = this;
        return [.. Range.Indices.Where(part => deal.Owner(part) == rank)];
    }
}
