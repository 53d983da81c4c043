using System.Collections;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace LapackPseudo.Cluster;

/// <summary>The node of a rank, and the processors there on which it may run.</summary>
internal sealed partial record Affinity(ulong Node, BitArray Processors)
{
    private const int MaskBytes = 256;

    /// <summary>A third of six processors must count as two, also where rounding makes it slightly less.</summary>
    private const double RoundingMargin = 1e-9;

    /// <summary>The threads for this rank, and the ranks on its node. Every rank must call it.</summary>
    public static (int Threads, int RanksOnNode) Share(Communicator world)
    {
        byte[] mask = new byte[MaskBytes];
        if (!OperatingSystem.IsLinux() || GetAffinity(0, mask.Length, mask) != 0)
        {
            new BitArray(Math.Min(Environment.ProcessorCount, 8 * MaskBytes), true).CopyTo(mask, 0);
        }

        ulong node = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Environment.MachineName));
        Affinity[] all = Array.ConvertAll(
            world.Exchange([.. BitConverter.GetBytes(node), .. mask]),
            bytes => new Affinity(BitConverter.ToUInt64(bytes), new(bytes[sizeof(ulong)..])));
        return (all[world.Rank].Threads(all, Environment.ProcessorCount), all.Count(rank => rank.Node == node));
    }

    /// <summary>Each processor is split evenly among the ranks that may run on it.</summary>
    /// <param name="all">Those of all ranks, this one among them.</param>
    /// <param name="allowed">The processors that the runtime grants, which under a quota are fewer than those in the mask.</param>
    public int Threads(Affinity[] all, int allowed)
    {
        Affinity[] here = Array.FindAll(all, rank => rank.Node == Node);
        int[] mine = [.. Enumerable.Range(0, Processors.Length).Where(Processors.Get)];
        double share = mine.Average(processor => 1.0 / here.Count(rank => rank.Processors[processor]));
        return Math.Max(1, (int)((share * Math.Min(mine.Length, allowed)) + RoundingMargin));
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int process, nint length, Span<byte> mask);
}
