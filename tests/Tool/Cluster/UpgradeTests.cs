using System.Text.Json.Nodes;
using LapackPseudo.Cluster;

namespace LapackPseudo.Tests.Cli.Cluster;

/// <summary>A release that chose another ε, pair or box. Its files are made by giving those as options, and then changing the facts.</summary>
public sealed class UpgradeTests : IDisposable
{
    private const string Curves = "pseudospectrum --example wing --samples 16", Grid = "grid --example wing --points 30";
    private const string Box = "--box=-3,1,-2,9";

    private readonly ScratchFolder folder = new();

    private string Checkpoint => folder["run.checkpoint"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Curves + " --vectors", "--epsilon=0.002", 1)]
    [InlineData(Curves + " --exact", "--epsilon=0.002", 3)]
    [InlineData(Curves, "--epsilon=0.002 --around -0.9+8.4i --around -0.9-8.4i", 1)]
    [InlineData(Curves, "--epsilon=0.002", 0)]
    [InlineData("random --example wing --samples 8", "--epsilon=0.002", 3)]
    [InlineData(Grid, Box, 2)]
    public void A_resumed_run_goes_on_with_the_choices_of_the_release_that_began_it(string line, string choices, int parts)
    {
        JsonNode whole = Tool.Json($"{line} {choices}", "--checkpoint", Checkpoint);
        Forgery.AsAnotherRelease(Checkpoint, parts, line == Grid ? [(Fact.Box, Fact.Automatic)] : []);
        (int exit, string output, string notes) = Tool.Run($"{line} --json --checkpoint", Checkpoint);
        Assert.True(exit == 0, notes);
        Assert.Contains($"It goes on with {choices.Split(' ')[0]},", notes);
        JsonNode resumed = JsonNode.Parse(output)!;
        Assert.All(
            ["epsilon", "eigenvalues", "curves", "spectra", "x", "y", "values", "levels", "nearness"],
            field => Assert.True(JsonNode.DeepEquals(whole[field], resumed[field]), field));
    }

    [Fact]
    public void Curves_are_found_under_other_numbers()
    {
        JsonNode whole = Tool.Json(Curves, "--checkpoint", Checkpoint);
        Forgery.AsAnotherRelease(Checkpoint, 3, (Fact.Around, "5,4"));
        Assert.True(JsonNode.DeepEquals(whole, Tool.Json(Curves, "--checkpoint", Checkpoint)));
    }

    [Fact]
    public void An_earlier_curve_about_another_eigenvalue_is_noticed()
    {
        Tool.Output($"{Curves} --around -0.9+8.4i --around 0.1+2.5i --checkpoint", Checkpoint);
        Forgery.AsAnotherRelease(Checkpoint, 3);
        Assert.Contains("does not reproduce", Tool.Failure(2, $"{Curves} --around -0.9-8.4i --around 0.1+2.5i --checkpoint", Checkpoint));
    }

    [Fact]
    public void An_eigenvalue_that_moves_out_of_sight_does_not_pass_for_any_other()
    {
        string[] files = Tool.Save(folder["input"], new Complex[,] { { -1, 0 }, { 0, -1 } }, new Complex[,] { { 1, 0 }, { 0, 1e-9 } });
        const string line = "pseudospectrum --epsilon 0.01 --samples 16 --around";
        Tool.Output($"{line} 1", [.. files, "--checkpoint", Checkpoint]);
        Forgery.AsAnotherRelease(Checkpoint, 1);
        Assert.Contains("does not reproduce", Tool.Failure(2, $"{line} 1e9", [.. files, "--checkpoint", Checkpoint]));
    }

    [Theory]
    [InlineData(Curves, Curves + " --epsilon 0.002", "--epsilon")]
    [InlineData(Curves, Curves + " --around all", "--around")]
    [InlineData(Grid, Grid + " " + Box, "the grid's extent")]
    [InlineData(Grid + " " + Box, Grid, "the grid's extent")]
    [InlineData(Grid + " " + Box, Grid + " --box=-3,1,-2,9.000000001", "--box")]
    public void What_the_user_gives_is_never_overruled(string begun, string asked, string cause)
    {
        Tool.Output($"{begun} --checkpoint", Checkpoint);
        Forgery.AsAnotherRelease(Checkpoint, 1);
        Assert.Contains($"differs in {cause}", Tool.Failure(2, $"{asked} --checkpoint", Checkpoint));
    }

    [Theory]
    [InlineData(Curves, "--epsilon=0.002", 1)]
    [InlineData(Grid, Box, 1)]
    [InlineData(Grid, Box, 2)]
    public void A_shard_that_is_run_again_is_told_the_option_that_makes_it_fit(string line, string choice, int again)
    {
        string older = folder.Shard($"{line} {choice}", $"{3 - again}/2", "older.json");
        Forgery.ShardAsAnotherRelease(older, line == Grid ? [(Fact.Box, Fact.Automatic)] : []);
        Assert.Contains($"Run shard {again}/2 again with {choice}.", Tool.Failure(2, "merge", older, folder.Shard(line, $"{again}/2", "new.json")));

        JsonNode merged = Tool.Json("merge", older, folder.Shard($"{line} {choice}", $"{again}/2", "new.json"));
        JsonNode whole = Tool.Json($"{line} {choice}");
        Assert.All(["curves", "x", "y", "values"], field => Assert.True(JsonNode.DeepEquals(whole[field], merged[field]), field));
    }
}
