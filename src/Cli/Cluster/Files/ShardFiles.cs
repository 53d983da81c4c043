namespace LapackPseudo.Cli.Cluster;

/// <summary>The files of all shards of one run. Shard 1 begins with the <see cref="Snapshot"/>; the others hold only parts.</summary>
internal sealed class ShardFiles
{
    private const string Kind = "shard";
    private const int MostNamed = 20;

    private readonly Entry[] shards;
    private readonly CancellationToken cancellation;

    /// <summary>Reads every file through, so that whatever is wrong is named before anything is written.</summary>
    /// <exception cref="InvalidDataException">A shard is damaged, missing, doubled or of another run.</exception>
    public ShardFiles(string[] paths, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        shards = [.. paths.Select(Inspect).OrderBy(entry => entry.Shard.Number)];
        RequireOneRun();
        RequireEachOnce();
        if (Array.Find(shards, entry => !entry.IsSound) is { } damaged)
        {
            throw Damaged(damaged);
        }
    }

    public static void Write(Stream stream, Shard shard, Snapshot run, PartSource source)
    {
        var writer = RecordWriter.Begin(stream, new(Kind, shard, run.Identity));
        if (shard.Number == 1)
        {
            run.Write(writer.Write);
        }

        source(shard.Of(run.Work), part => writer.Write(part));
        writer.Close();
    }

    /// <summary>Plans the work again, and returns it with the source of all its parts.</summary>
    public (Snapshot Run, PartSource Source) Open(ComputeOptions options)
    {
        Entry first = shards[0];
        using FileStream stream = File.OpenRead(first.Path);
        var reader = new RecordReader(stream, Kind, first.Path);
        var run = Snapshot.Read(() => reader.Next() ?? throw Damaged(first), options);
        return run.Identity.Difference(Identity.Of(run.Work), Identity.Version, Identity.Lapack) is { } difference
            ? throw new InvalidDataException(
                $"'{first.Path}' cannot be merged here: it {difference}. Use version {run.Identity[Identity.Version]} of lapackpseudo.")
            : (run, (_, sink) => Array.ForEach(shards, entry => ReadParts(entry, entry.Shard.Of(run.Work).Count, sink)));
    }

    private static InvalidDataException Damaged(Entry entry) =>
        new($"'{entry.Path}' is cut short or damaged. Run shard {entry.Shard} again.");

    private Entry Inspect(string path)
    {
        using FileStream stream = File.Exists(path)
            ? File.OpenRead(path)
            : throw new FileNotFoundException($"{path}: there is no such file.");
        RecordReader reader = stream.CanSeek ? new(stream, Kind, path) : throw new IOException($"'{path}' is not a regular file.");
        int records = reader.Skip(cancellation);
        return new(path, reader.Header.Shard, reader.Header.Identity, records, reader.IsClosed);
    }

    /// <summary>The parts are the last records of a file.</summary>
    private void ReadParts(Entry entry, int count, Action<byte[]> sink)
    {
        if (entry.Shard.Number == 1 ? entry.Records < count : entry.Records != count)
        {
            throw Damaged(entry);
        }

        using FileStream stream = File.OpenRead(entry.Path);
        var reader = new RecordReader(stream, Kind, entry.Path);
        for (int left = entry.Records; left > 0; left--)
        {
            cancellation.ThrowIfCancellationRequested();
            byte[] record = reader.Next() ?? throw Damaged(entry);
            if (left <= count)
            {
                sink(record);
            }
        }
    }

    private void RequireOneRun()
    {
        Entry first = shards[0];
        foreach (Entry entry in shards)
        {
            (int count, int expected) = (entry.Shard.Count, first.Shard.Count);
            string? difference = entry.Identity.Difference(first.Identity)
                ?? (count == expected ? null : $"differs in the COUNT of --shard ({count}, not {expected})");
            if (difference is not null)
            {
                throw new InvalidDataException($"'{entry.Path}' does not belong with '{first.Path}': it {difference}.");
            }
        }
    }

    private void RequireEachOnce()
    {
        foreach ((Entry one, Entry next) in shards.Zip(shards.Skip(1)))
        {
            if (one.Shard == next.Shard)
            {
                throw new InvalidDataException($"Shard {one.Shard} is given twice: as '{one.Path}' and as '{next.Path}'.");
            }
        }

        int count = shards[0].Shard.Count;
        int[] missing = [.. Enumerable.Range(1, count).Except(shards.Select(entry => entry.Shard.Number))];
        if (missing.Length > 0)
        {
            string named = string.Join(", ", missing.Take(MostNamed).Select(number => new Shard(number, count)));
            throw new InvalidDataException(missing.Length == 1
                ? $"Shard {named} is missing."
                : $"Shards {named}{(missing.Length > MostNamed ? $" and {missing.Length - MostNamed} more" : "")} are missing.");
        }
    }

    private sealed record Entry(string Path, Shard Shard, Identity Identity, int Records, bool IsSound);
}
