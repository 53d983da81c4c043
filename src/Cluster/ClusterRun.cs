using LapackPseudo.Files;
using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>
/// Decides where the parts of some work come from: a shard narrows them, a checkpoint supplies those that are done,
/// and the ranks or this process compute the rest.
/// </summary>
internal sealed class ClusterRun : IDisposable
{
    private readonly Checkpoint? checkpoint;
    private readonly MpiSession? mpi;
    private readonly Reporter reporter;

    /// <summary>
    /// Locks the checkpoint, before any work, and removes what a killed run had written of the results. It must be none of their files.
    /// </summary>
    public ClusterRun(string? checkpointPath, string[] results, MpiSession? mpi, Reporter reporter)
    {
        (this.mpi, this.reporter) = (mpi, reporter);
        if (checkpointPath is null)
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(checkpointPath))
        {
            throw new InvalidInputException($"{reporter.OptionPrefix}checkpoint must be the name of a file, not '{checkpointPath}'.");
        }

        checkpoint = Array.Exists(results, path => FileIdentity.AreSame(path, checkpointPath))
            ? throw new InvalidInputException($"'{checkpointPath}' cannot be both the checkpoint and a result.")
            : new(checkpointPath);
        Array.ForEach(results, TemporaryFiles.RemoveAbandoned);
    }

    public void Write(Work work, ResultSink sink)
    {
        (work, Identity run, PartSource source) = Start(work, Shard.Whole);
        Assembler.Write(run, work.Head(), () => work.Model, work.Options, add => source(Shard.Whole.Of(work.PartCount), add), sink);
    }

    /// <param name="work">All the work, of which the shard is a share.</param>
    /// <param name="shard">Which share.</param>
    /// <param name="stream">Where it goes.</param>
    /// <param name="describe">Adds to the head of the result what is known of the input.</param>
    public void WriteShard(Work work, Shard shard, Stream stream, Func<ResultRecord, ResultRecord>? describe = null)
    {
        (work, Identity run, PartSource source) = Start(work, shard);
        var writer = RecordWriter.Begin(stream, new(Header.ShardKind, shard, run));
        if (shard.Number == 1)
        {
            ResultRecord head = work.Head();
            Preamble.Write(describe?.Invoke(head) ?? head, work.Model.Polynomial, writer.Write);
        }

        source(shard.Of(work.PartCount), part => writer.Write(part));
        writer.Close();
    }

    public void Dispose() => checkpoint?.Dispose();

    /// <summary>A checkpoint of another release has the work planned again, with the ε, the curves or the box that it was begun with.</summary>
    private (Work Work, Identity Run, PartSource Source) Start(Work work, Shard shard)
    {
        var run = Identity.Of(work);
        if (checkpoint is null)
        {
            return (work, run, Compute);
        }

        (work, run) = checkpoint.Recover(work, run, shard, reporter);
        return (work, run, checkpoint.Before(Compute, work));

        void Compute(PartRange range, Action<byte[]> sink)
        {
            if (range.Count == 0)
            {
                return;
            }

            if (mpi is null || mpi.Root.Factorization.IsInUse || !work.GainsFromRanks)
            {
                work.Compute([.. range.Indices], sink);
            }
            else
            {
                mpi.Root.Gather(work, run, range, sink);
            }
        }
    }
}
