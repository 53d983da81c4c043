using LapackPseudo.Cli.Arguments;

namespace LapackPseudo.Cli.Cluster;

/// <summary>Shard Number of Count, counted from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 1_000_000;

    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text)
    {
        if (text.Split('/') is not [var number, var count])
        {
            throw Values.Invalid("--shard", "K/COUNT, such as 3/10", text);
        }

        long total = Values.Integer("The COUNT of --shard K/COUNT", count, 1, Most);
        return new((int)Values.Integer("The K of --shard K/COUNT", number, 1, total), (int)total);
    }

    /// <summary>Consecutive parts, so that a shard plans few curves. With more shards than parts, some are empty.</summary>
    public PartRange Of(Work work) => new((int)((Number - 1L) * work.PartCount / Count), (int)((long)Number * work.PartCount / Count));

    public override string ToString() => $"{Number}/{Count}";
}
