using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>Work on items that do not depend on each other. A batch writes only what belongs to its own items.</summary>
internal interface IBatchWork
{
    void Run(int first, int count, Workspace workspace);
}

/// <summary>Shares work on spans among threads. The batches depend on the problem alone, so the number of threads changes no bit.</summary>
internal static unsafe class Batches
{
    /// <summary>Fewer multiply-adds than these are done before another thread has woken.</summary>
    private const double WorthSharing = 2e6;

    /// <summary>Runs items 0 to count − 1, in batches of one size. <paramref name="cost"/> is the multiply-adds for an item.</summary>
    public static void InBatches<TWork>(this Workspace workspace, int count, int size, double cost, TWork work)
        where TWork : IBatchWork, allows ref struct
    {
        if (workspace.Team is { Threads: > 1 } team && count > size && count * cost >= WorthSharing)
        {
            Share<TWork>(team, count, size, (nint)Unsafe.AsPointer(ref work));
            return;
        }

        for (int first = 0; first < count; first += size)
        {
            workspace.ThrowIfCancelled();
            work.Run(first, Math.Min(size, count - first), workspace);
        }
    }

    /// <summary>The work stays on the caller's stack, where the collector tracks its spans, until every thread has finished.</summary>
    private static void Share<TWork>(Workers team, int count, int size, nint work)
        where TWork : IBatchWork, allows ref struct => team.For(
            (count + size - 1) / size,
            (batch, workspace) => Unsafe.AsRef<TWork>((void*)work).Run(batch * size, Math.Min(size, count - (batch * size)), workspace));
}
