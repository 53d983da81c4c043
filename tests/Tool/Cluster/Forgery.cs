using LapackPseudo.Cluster;

namespace LapackPseudo.Tests.Cli.Cluster;

/// <summary>Makes files with sound checksums that this program would not write.</summary>
internal static class Forgery
{
    /// <summary>A checkpoint with the facts of one file and the first part of another.</summary>
    public static void AsAnotherRelease(string path, string facts, string parts)
    {
        using FileStream first = File.OpenRead(facts), second = File.OpenRead(parts), forged = File.Create(path);
        Header header = new RecordReader(first, Header.CheckpointKind, facts).Header;
        var writer = RecordWriter.Begin(forged, header with { Identity = header.Identity.With(Fact.Program, "0.9.0") });
        writer.Write(new RecordReader(second, Header.CheckpointKind, parts).Next());
    }

    /// <summary>Makes a checkpoint that of another release, with other facts, and keeps so many of its parts.</summary>
    public static void AsAnotherRelease(string path, int parts, params (string Name, string Value)[] facts) =>
        Rewrite(path, Header.CheckpointKind, records => records.RemoveRange(parts, records.Count - parts), [(Fact.Program, "0.9.0"), .. facts]);

    public static void ShardAsAnotherRelease(string path, params (string Name, string Value)[] facts) =>
        Rewrite(path, Header.ShardKind, _ => { }, [(Fact.Program, "0.9.0"), .. facts]);

    /// <summary>Writes a shard again with its records changed.</summary>
    public static void Rewrite(string path, Action<List<byte[]>> change) => Rewrite(path, Header.ShardKind, change, []);

    private static void Rewrite(string path, string kind, Action<List<byte[]>> change, (string Name, string Value)[] facts)
    {
        var reader = new RecordReader(new MemoryStream(File.ReadAllBytes(path)), kind, path);
        List<byte[]> records = [];
        while (reader.Next() is { } record)
        {
            records.Add(record);
        }

        change(records);
        using FileStream forged = File.Create(path);
        Identity run = facts.Aggregate(reader.Header.Identity, (identity, fact) => identity.With(fact.Name, fact.Value));
        var writer = RecordWriter.Begin(forged, reader.Header with { Identity = run });
        records.ForEach(record => writer.Write(record));
        if (kind == Header.ShardKind)
        {
            writer.Close();
        }
    }
}
