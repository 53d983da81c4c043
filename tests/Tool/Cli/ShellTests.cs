using LapackPseudo.Cli.Shell;
using LapackPseudo.Tests.Cli.Cluster;

namespace LapackPseudo.Tests.Cli;

public sealed class ShellTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_list_of_files_takes_wildcards()
    {
        string[] files = folder.SaveQuadratic();
        Assert.Equal(Tool.Output("eig --json", files), Tool.Output("eig --json", Path.Join(folder["in*"], "A?.mtx")));

        string[] shards = folder.Shards("random --example wing --samples 4", 2);
        Assert.Equal(Tool.Output("merge --json", shards), Tool.Output("merge --json", folder["s*.json"]));
        Assert.Contains("is an input", Tool.Failure(2, "merge", folder["s*.json"], "--out", shards[1]));

        Tool.Output("merge", folder["s*.json"], "--out", folder["merged.json"]);
        Tool.Output("plot", folder["m*.json"], "--plot", folder["merged.html"]);
    }

    [Theory]
    [InlineData("shard-*.json")]
    [InlineData("absent/*.json")]
    [InlineData("*/*/")]
    public void A_wildcard_that_matches_nothing_is_named(string pattern) =>
        Assert.Contains($"{folder[pattern]}: there is no such file", Tool.Failure(2, "merge", folder[pattern]));

    [Fact]
    public void Coefficients_in_the_order_of_a_wildcard_are_refused()
    {
        Array.ForEach(["K", "C", "M"], name => File.WriteAllText(folder[$"{name}.csv"], "1,2\n3,4\n"));
        Assert.Contains("alphabetical order", Tool.Failure(2, "eig", folder["*.csv"]));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=0", true)]
    [InlineData("OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=1", false)]
    [InlineData("SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=0", true)]
    [InlineData("SLURM_NTASKS=8 SLURM_PROCID=0", false)]
    [InlineData("PMI_SIZE=1 PMI_RANK=0 SLURM_STEP_NUM_TASKS=8", false)]
    public void The_first_of_several_launched_copies_warns(string environment, bool warns)
    {
        var variables = environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[^1]);
        Assert.Equal(warns, LaunchedCopies.Warning(variables.GetValueOrDefault) is not null);
    }
}
