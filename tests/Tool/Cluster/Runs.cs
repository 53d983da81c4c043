namespace LapackPseudo.Tests.Cli.Cluster;

/// <summary>What the cluster tests share.</summary>
internal static class Runs
{
    private static readonly string[] Formats = ["json", "csv", "mat", "npz"];

    /// <summary>The options that save a result in every format, as NAME.json and so on.</summary>
    public static string[] Everywhere(this ScratchFolder folder, string name) =>
        [.. Formats.SelectMany(format => new[] { "--out", folder[$"{name}.{format}"] })];

    public static void AssertSameFiles(this ScratchFolder folder, string expected, string actual) =>
        Assert.All(Formats, format => Assert.Equal(
            File.ReadAllBytes(folder[$"{expected}.{format}"]), File.ReadAllBytes(folder[$"{actual}.{format}"])));

    /// <summary>Runs every shard, and returns their files.</summary>
    public static string[] Shards(this ScratchFolder folder, string line, int count, params string[] more) =>
        [.. Enumerable.Range(1, count).Select(number => folder.Shard(line, $"{number}/{count}", $"s{number}.json", more))];

    public static string Shard(this ScratchFolder folder, string line, string shard, string name, params string[] more)
    {
        Tool.Output($"{line} --shard {shard}", [.. more, "--out", folder[name]]);
        return folder[name];
    }

    /// <summary>A quadratic with an infinite eigenvalue, far from the solver's units, in files.</summary>
    public static string[] SaveQuadratic(this ScratchFolder folder) => Tool.Save(
        folder["input"],
        new Complex[,] { { 3e9, new(1e9, 2e9) }, { -1e9, 4e9 } },
        new Complex[,] { { 1e4, 0 }, { 2e4, -3e4 } },
        new Complex[,] { { 1, 0 }, { 0, 0 } });

    public static void Replace(string path, string old, string replacement)
    {
        string text = File.ReadAllText(path);
        Assert.Contains(old, text);
        File.WriteAllText(path, text.Replace(old, replacement, StringComparison.Ordinal));
    }

    /// <summary>Waits until a running process has written so much to a file.</summary>
    public static void AwaitLength(this System.Diagnostics.Process run, string path, long length)
    {
        while (!(File.Exists(path) && new FileInfo(path).Length >= length))
        {
            if (run.WaitForExit(2))
            {
                Assert.Fail("The run ended too soon. " + run.StandardError.ReadToEnd());
            }
        }
    }
}
