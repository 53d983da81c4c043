using System.Diagnostics;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Cluster;

/// <summary>
/// The parts that a run has finished, in order, in a file that only grows. Whenever the run is killed, the file is a sound
/// beginning and at most one torn line, which the next run cuts off. The file is locked while it is open.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string Kind = "checkpoint";

    /// <summary>Every record reaches the system at once, which is enough against a kill; this is against the loss of the node.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly string path;
    private readonly FileStream file;
    private readonly bool isNew;
    private bool isUsed;

    public Checkpoint(string path)
    {
        (this.path, isNew) = (path, !Path.Exists(path));
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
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

    /// <summary>Returns a source that takes from the file what it has, and adds the rest to it as that arrives.</summary>
    /// <exception cref="InvalidDataException">The file is not this run's. It is left as it is.</exception>
    public PartSource Resume(Shard shard, Identity identity, PartSource rest, Terminal terminal)
    {
        var header = new Header(Kind, shard, identity);
        (int saved, ulong seed) = Recover(header, terminal);
        return (range, sink) =>
        {
            var reader = new RecordReader(file, Kind, path);
            for (int k = 0; k < saved; k++)
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                sink(reader.Next() ?? throw new IOException($"The checkpoint '{path}' changed while it was read."));
            }

            file.Seek(0, SeekOrigin.End);
            var writer = new RecordWriter(file, seed);
            var sinceSync = Stopwatch.StartNew();
            rest(range with { First = range.First + saved }, part =>
            {
                writer.Write(part);
                if (sinceSync.Elapsed > SyncInterval)
                {
                    file.Flush(flushToDisk: true);
                    sinceSync.Restart();
                }

                sink(part);
            });
        };
    }

    /// <summary>A run that failed before it began leaves no empty file.</summary>
    public void Dispose()
    {
        file.Dispose();
        if (isNew && !isUsed)
        {
            File.Delete(path);
        }
    }

    private (int Saved, ulong Seed) Recover(Header header, Terminal terminal)
    {
        if (IsBeginningOf(header.ToLine()))
        {
            (file.Position, isUsed) = (0, true);
            RecordWriter.Begin(file, header);
            file.Flush(flushToDisk: true);
        }

        var reader = new RecordReader(file, Kind, path);
        string? difference = reader.Header.Identity.Difference(header.Identity)
            ?? (reader.Header.Shard == header.Shard ? null : $"differs in --shard ({reader.Header.Shard}, not {header.Shard})");
        if (difference is not null)
        {
            throw new InvalidDataException(
                $"The checkpoint '{path}' belongs to another run: it {difference}. Name another file, or remove it.");
        }

        int saved = reader.Skip(terminal.Cancellation);
        file.SetLength(reader.SoundLength);
        if (saved > 0)
        {
            terminal.Note($"note: Resuming from '{path}', which holds {saved} finished {(saved == 1 ? "part" : "parts")}.");
        }

        return (saved, reader.Seed);
    }

    /// <summary>Whether the file is empty, or was torn within this first line.</summary>
    private bool IsBeginningOf(byte[] line)
    {
        byte[] held = new byte[line.Length + 1];
        return line.AsSpan().StartsWith(held.AsSpan(0, file.ReadAtLeast(held, held.Length, throwOnEndOfStream: false)));
    }
}
