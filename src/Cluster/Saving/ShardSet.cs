using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>The files of all shards of one run.</summary>
internal sealed class ShardSet
{
    private const int MostNamed = 20;

    private readonly ShardFile[] shards;
    private readonly ComputeOptions compute;
    private readonly Reporter reporter;

    /// <summary>Reads every file through, so that whatever is wrong is named before anything is written.</summary>
    /// <exception cref="InvalidDataException">A shard is damaged, missing, doubled or of another run.</exception>
    public ShardSet(IReadOnlyList<string> paths, ComputeOptions compute, Reporter reporter)
    {
        (this.compute, this.reporter) = (compute, reporter);
        shards = paths.Count > 0
            ? [.. paths.Select(path => new ShardFile(path, compute.CancellationToken)).OrderBy(file => file.Shard.Number)]
            : throw new InvalidInputException("Name at least one shard.");
        Array.ForEach(shards, RequireSameRun);
        RequireEachOnce();
        if (Array.Find(shards, file => !file.IsSound) is { } damaged)
        {
            throw damaged.Damaged();
        }
    }

    private Identity Run => shards[0].Header.Identity;

    public void Merge(ResultSink sink)
    {
        Preamble preamble = Run.Format == Version1.Number ? Version1Preamble.Read(shards[0], compute) : Preamble.Read(shards[0]);
        NoteRounding();
        var old = new Lazy<Func<int, byte[], byte[]>>(() => Version1.PartUpgrade(preamble, compute));
        Assembler.Write(preamble.Run, preamble.Head, () => preamble.Model.Value, compute, ReadParts, sink);

        void ReadParts(Action<byte[]> add)
        {
            foreach (ShardFile file in shards)
            {
                foreach ((int index, byte[] part) in file.Parts())
                {
                    add(file.Header.Identity.Format == Version1.Number ? old.Value(index, part) : part);
                }
            }
        }
    }

    private void NoteRounding()
    {
        if (Run.Format == Version1.Number)
        {
            reporter.Note("Shard 1 is of an earlier release, so the eigenvalues are computed again, and may differ in their last digits.");
        }

        if (Array.Exists(shards, file => !file.Header.Identity.IsSameRelease(Run)))
        {
            reporter.Note("The shards are of different releases, so the result may differ in its last digits from that of a single run.");
        }

        if (Run[Fact.Lapack] != (compute.Lapack ?? LapackLibrary.Default).Description)
        {
            reporter.Note($"The shards ran on another LAPACK ({Run[Fact.Lapack]}), so what merge adds may differ in its last digits.");
        }
    }

    private void RequireSameRun(ShardFile file)
    {
        (int count, int expected) = (file.Shard.Count, shards[0].Shard.Count);
        string? difference = file.Header.Identity.Difference(Run, reporter)
            ?? (count == expected ? null : $"differs in the number of shards ({count}, not {expected})");
        if (difference is not null)
        {
            throw new InvalidDataException($"'{file.Path}' does not belong with '{shards[0].Path}': it {difference}.{Remedy(file)}");
        }
    }

    /// <summary>If a shard was run again by this release, which chose another ε or box for the same problem, how to make it fit.</summary>
    private string Remedy(ShardFile file)
    {
        (ShardFile again, ShardFile older) = file.Header.Identity.IsThisRelease ? (file, shards[0]) : (shards[0], file);
        (Identity ours, Identity theirs) = (again.Header.Identity, older.Header.Identity);
        string curves = ours[Fact.Around] == theirs[Fact.Around]
            ? ""
            : $", and {reporter.OptionPrefix}around for the eigenvalues {theirs[Fact.Around]}";
        return ours.IsThisRelease && !theirs.IsThisRelease
            && ours.Difference(theirs, reporter, Fact.Epsilon, Fact.Around, Fact.Extent, Fact.Parts) is null
            && theirs.ChoiceAgainst(ours, reporter) is { } option
            ? $" They are of different releases. Run shard {again.Shard} again with {option}{curves}."
            : "";
    }

    private void RequireEachOnce()
    {
        foreach ((ShardFile one, ShardFile next) in shards.Zip(shards.Skip(1)))
        {
            if (one.Shard == next.Shard)
            {
                throw new InvalidDataException($"Shard {one.Shard} is given twice: as '{one.Path}' and as '{next.Path}'.");
            }
        }

        int count = shards[0].Shard.Count;
        int[] missing = [.. Enumerable.Range(1, count).Except(shards.Select(file => file.Shard.Number))];
        if (missing.Length > 0)
        {
            string named = string.Join(", ", missing.Take(MostNamed).Select(number => new Shard(number, count)));
            throw new InvalidDataException(missing.Length == 1
                ? $"Shard {named} is missing."
                : $"Shards {named}{(missing.Length > MostNamed ? $" and {missing.Length - MostNamed} more" : "")} are missing.");
        }
    }
}
