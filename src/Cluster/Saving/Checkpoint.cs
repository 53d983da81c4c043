using System.Diagnostics;
using LapackPseudo.Files;

namespace LapackPseudo.Cluster;

/// <summary>
/// The parts that a run has finished, in order, in a file that only grows. Whenever the run is killed, the file is a sound
/// beginning and at most one torn line, which the next run cuts off. The file is locked while it is open.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Kind = Header.CheckpointKind;

    /// <summary>Every record reaches the system at once, which is enough against a kill; this is against the loss of the node.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly string path;
    private readonly NamedFileStream file;
    private readonly bool isNew;
    private bool isUsed;
    private int format, saved;
    private ulong nextSeed;

    public Checkpoint(string path)
    {
        (this.path, isNew) = (path, !Path.Exists(path));
        try
        {
            file = new(new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "It is a folder." : error.Message;
            throw new IOException($"Cannot use '{path}' as the checkpoint. {cause}", error);
        }

        if (!file.CanSeek)
        {
            file.Dispose();
            throw new IOException($"Cannot use '{path}' as the checkpoint. It is not a regular file.");
        }
    }

    /// <summary>Begins the file, or finds what it holds. Returns the work that continues it, with its facts.</summary>
    /// <exception cref="InvalidDataException">The file is not this run's. It is left as it is.</exception>
    public (Work Work, Identity Run) Recover(Work work, Identity run, Shard shard, Reporter reporter)
    {
        var header = new Header(Kind, shard, run);
        if (IsBeginningOf(header.ToLine()))
        {
            (file.Position, isUsed) = (0, true);
            RecordWriter.Begin(file, header);
            file.Sync();
        }

        var reader = new RecordReader(file, Kind, path);
        var resumption = new Resumption(path, reader.Header, reporter);
        resumption.RequireSameRun(work, header);
        saved = reader.Skip(work.Options.CancellationToken);
        (work, run) = resumption.Continue(work, run, saved, Parts(work.Options.CancellationToken));
        file.SetLength(reader.SoundLength);
        (format, nextSeed) = (reader.Header.Identity.Format, reader.Seed);
        return (work, run);
    }

    /// <summary>After <see cref="Recover"/>: a source that takes from the file what it has, and adds the rest to it as that arrives.</summary>
    public PartSource Before(PartSource rest, Work work) => (range, sink) =>
    {
        Func<int, byte[], byte[]>? upgrade = format == Version1.Number && work is GridWork grid ? Version1.BlockUpgrade(grid.Plan) : null;
        foreach ((int index, byte[] part) in range.Indices.Zip(Parts(work.Options.CancellationToken)))
        {
            sink(upgrade?.Invoke(index, part) ?? part);
        }

        file.Seek(0, SeekOrigin.End);
        var writer = new RecordWriter(file, nextSeed);
        var sinceSync = Stopwatch.StartNew();
        try
        {
            rest(range with { First = range.First + saved }, Save);
        }
        finally
        {
            file.Sync();
        }

        void Save(byte[] part)
        {
            writer.Write(upgrade is null ? part : Version1.BlockDowngrade(part));
            if (sinceSync.Elapsed > SyncInterval)
            {
                file.Sync();
                sinceSync.Restart();
            }

            sink(part);
        }
    };

    /// <summary>A run that failed before it began leaves no empty file.</summary>
    public void Dispose()
    {
        file.Dispose();
        if (isNew && !isUsed)
        {
            File.Delete(path);
        }
    }

    private IEnumerable<byte[]> Parts(CancellationToken cancellation)
    {
        var reader = new RecordReader(file, Kind, path);
        for (int k = 0; k < saved; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return reader.Next() ?? throw new IOException($"The checkpoint '{path}' changed while it was read.");
        }
    }

    /// <summary>Whether the file is empty, or was torn within this first line.</summary>
    private bool IsBeginningOf(byte[] line)
    {
        byte[] held = new byte[line.Length + 1];
        return line.AsSpan().StartsWith(held.AsSpan(0, file.ReadAtLeast(held, held.Length, throwOnEndOfStream: false)));
    }
}
