using System.Collections;
using System.IO.Hashing;
using System.Text;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Cluster;

/// <summary>The node of a rank, and the processors there on which it may run.</summary>
internal sealed record Seat(ulong Node, BitArray Processors)
{
    private const int MaskBytes = 256;

    /// <summary>The threads for this rank. Every rank must call it.</summary>
    public static int Threads(Communicator world)
    {
        byte[] mask = new byte[MaskBytes];
        if (!CLibrary.TryGetAffinity(mask))
        {
            new BitArray(Math.Min(Environment.ProcessorCount, 8 * MaskBytes), true).CopyTo(mask, 0);
        }

        ulong node = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Environment.MachineName));
        Seat[] all = Array.ConvertAll(
            world.Exchange([.. BitConverter.GetBytes(node), .. mask]),
            seat => new Seat(BitConverter.ToUInt64(seat), new(seat[sizeof(ulong)..])));
        return all[world.Rank].Threads(all, Environment.ProcessorCount);
    }

    /// <summary>Each processor is split evenly among the ranks that may run on it.</summary>
    /// <param name="all">The seats of all ranks, this one among them.</param>
    /// <param name="allowed">The processors that the runtime grants, which under a quota are fewer than those of the seat.</param>
    public int Threads(Seat[] all, int allowed)
    {
        Seat[] here = Array.FindAll(all, seat => seat.Node == Node);
        int[] mine = [.. Enumerable.Range(0, Processors.Length).Where(Processors.Get)];
        double share = mine.Average(processor => 1.0 / here.Count(seat => seat.Processors[processor]));
        return Math.Max(1, (int)((share * Math.Min(mine.Length, allowed)) + 1e-9));
    }
}
