using System.Text.Json.Nodes;

namespace LapackPseudo.Tests.Cli.Cluster;

public sealed class ShardTests : IDisposable
{
    private const string Sweep = "pseudospectrum --example random:4 --samples 40";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Sweep, 1)]
    [InlineData(Sweep, 3)]
    [InlineData("pseudospectrum --example wing --samples 3", 7)]
    [InlineData("pseudospectrum --example wing --weights ones --exact", 2)]
    [InlineData("pseudospectrum --example random:6 --structure auto+symmetric+real --around all --samples 70", 5)]
    [InlineData("pseudospectrum --example spring:20 --structure auto+tridiagonal+real --weights 1,0,2 --samples 30", 2)]
    [InlineData("pseudospectrum --example random:5 --engine qz --epsilon 0.1 --lapack managed", 4)]
    [InlineData("random --example spring:20 --structure tridiagonal --samples 150 --seed -9007199254740993", 4)]
    [InlineData("grid --example wing --points 41", 3)]
    [InlineData("grid --example random:30 --points 30 --levels 0.01,0.001 --structure symmetric", 2)]
    [InlineData("grid --example spring:20 --points 9 --box=-3,0.1,-1,2", 4)]
    public void Merged_shards_equal_one_run_in_every_format(string line, int count)
    {
        string summary = Tool.Output(line, folder.Everywhere("whole"));
        string[] shards = folder.Shards(line, count);
        string merge = line.Contains("managed", StringComparison.Ordinal) ? "merge --lapack managed" : "merge";
        string merged = Tool.Output(merge, [.. shards.Reverse(), .. folder.Everywhere("merged")]);
        folder.AssertSameFiles("whole", "merged");
        Assert.Equal(summary.Split("Wrote")[0], merged.Split("Wrote")[0]);
    }

    [Theory]
    [InlineData("pseudospectrum")]
    [InlineData("random --samples 20")]
    [InlineData("grid --points 30")]
    public void Merging_needs_no_input_file(string line)
    {
        string[] inputs = folder.SaveQuadratic();
        string whole = Tool.Output(line + " --json", [.. inputs, "--plot", folder["whole.png"]]);
        string[] shards = folder.Shards(line, 2, inputs);
        Directory.Delete(folder["input"], recursive: true);
        Assert.Equal(whole, Tool.Output("merge --json", [.. shards, "--plot", folder["merged.png"]]));
        Assert.Equal(File.ReadAllBytes(folder["whole.png"]), File.ReadAllBytes(folder["merged.png"]));
    }

    [Theory]
    [InlineData("pseudospectrum --samples 20 --exact")]
    [InlineData("pseudospectrum --samples 20 --near 0 --count 4 --vectors")]
    [InlineData("random --samples 20")]
    [InlineData("grid --points 30")]
    public void Merging_puts_back_the_rows_that_were_dropped(string line)
    {
        string[] files = Tool.Save(
            folder["input"],
            new Complex[,] { { 3, 0, -1 }, { 0, 0, 0 }, { -1, 0, 2 } },
            new Complex[,] { { 1, 0, 0 }, { 0, 0, 0 }, { 0, 0, 2 } });
        string[] model = ["--stiffness", files[0], "--mass", files[1], "--rayleigh", "0.1,0.01"];
        string summary = Tool.Output(line, [.. model, .. folder.Everywhere("whole")]);
        string[] shards = folder.Shards(line, 2, model);
        string merged = Tool.Output("merge", [.. shards, .. folder.Everywhere("merged")]);
        folder.AssertSameFiles("whole", "merged");
        Assert.Equal(summary.Split("Wrote")[0], merged.Split("Wrote")[0]);
        Assert.DoesNotContain("droppedRows", File.ReadAllText(folder["merged.json"]));
        Assert.Equal(3, LapackPseudo.Cluster.ClusterJob.Merge(shards).Record.Problem.Order);
    }

    [Fact]
    public void A_result_names_the_LAPACK_of_its_shards()
    {
        string[] shards = folder.Shards(Sweep + " --lapack managed", 2);
        JsonNode whole = Tool.Json(Sweep + " --lapack managed"), merged = Tool.Json("merge", shards);
        Assert.All(["lapack", "epsilon", "curves"], name => Assert.True(JsonNode.DeepEquals(whole[name], merged[name]), name));
    }

    [Fact]
    public void A_shard_is_JSON_but_no_result()
    {
        string shard = folder.Shard(Sweep, "1/1", "s.json");
        Assert.Equal(File.ReadAllText(shard), Tool.Output(Sweep + " --shard 1/1 --json"));
        Assert.Equal(
            ["format", "version", "shard", "run", "records"],
            JsonNode.Parse(File.ReadAllText(shard))!.AsObject().Select(field => field.Key));
        Assert.Contains("merge", Tool.Failure(2, "plot", shard, "--plot", folder["p.png"]));
    }

    [Fact]
    public void Missing_and_doubled_shards_are_named()
    {
        string[] shards = folder.Shards(Sweep, 4);
        Assert.Contains("Shard 3/4 is missing", Refusal(shards[0], shards[1], shards[3]));
        Assert.Contains("Shards 1/4, 4/4 are missing", Refusal(shards[1], shards[2]));
        File.Copy(shards[1], folder["copy.json"]);
        Assert.Contains(
            $"Shard 2/4 is given twice: as '{shards[1]}' and as '{folder["copy.json"]}'", Refusal([.. shards, folder["copy.json"]]));
    }

    [Theory]
    [InlineData(Sweep, "pseudospectrum --example random:4:2 --samples 40", "the input polynomial")]
    [InlineData(Sweep, "pseudospectrum --example random:4 --samples 41", "--samples (41, not 40)")]
    [InlineData(Sweep, "random --example random:4 --samples 40", "the command (random, not pseudospectrum)")]
    [InlineData(Sweep, Sweep + " --epsilon 0.5", "--epsilon (0.5, not")]
    [InlineData(Sweep, Sweep + " --weights ones", "--weights (1,1,1, not")]
    [InlineData(Sweep, Sweep + " --structure real", "--structure")]
    [InlineData(Sweep, Sweep + " --engine qz", "--engine (qz, not auto)")]
    [InlineData(Sweep, Sweep + " --around all", "--around")]
    [InlineData("random --example wing", "random --example wing --seed 2", "--seed (2, not 1)")]
    [InlineData("grid --example wing --points 9", "grid --example wing --points 9 --box=0,1,0,1", "--box")]
    public void A_shard_of_another_run_is_named_with_what_differs(string line, string other, string cause)
    {
        string first = folder.Shard(line, "1/2", "a.json"), second = folder.Shard(other, "2/2", "b.json");
        Assert.Contains($"'{second}' does not belong with '{first}': it differs in {cause}", Refusal(second, first));
    }

    [Fact]
    public void Another_count_eigensystem_or_format_is_refused()
    {
        string[] shards = folder.Shards(Sweep, 2);
        Assert.Contains("number of shards (3, not 2)", Refusal(shards[0], folder.Shard(Sweep, "2/3", "third.json")));
        Runs.Replace(shards[1], "\"eigensystem\":\"", "\"eigensystem\":\"0");
        Assert.Contains("differs in the eigensystem", Refusal(shards));
        Runs.Replace(shards[1], "\"version\":2", "\"version\":3");
        Assert.Contains($"'{shards[1]}' is a shard of format version 3", Refusal(shards));
        Tool.Output(Sweep, "--out", shards[1]);
        Assert.Contains($"'{shards[1]}' is not a shard", Refusal(shards));
    }

    [Fact]
    public void No_damage_to_a_shard_gets_into_a_result()
    {
        string[] shards = folder.Shards("random --example wing --samples 6", 2);
        var random = new Random(1);
        foreach (string path in shards)
        {
            byte[] sound = File.ReadAllBytes(path);
            string[] lines = File.ReadAllLines(path);
            for (int trial = 0; trial < 60; trial++)
            {
                (byte[] changed, int place) = ([.. sound], random.Next(sound.Length));
                changed[place] ^= 0x40;
                File.WriteAllBytes(path, trial % 2 == 0 ? changed : sound[..place]);
                Assert.Contains(path, Refusal(shards));
            }

            File.WriteAllLines(path, [.. lines[..^3], .. lines[^2..]]);
            Assert.Contains(path, Refusal(shards));
            File.WriteAllBytes(path, sound);
        }
    }

    [Theory]
    [InlineData("--shard 0/2 --json", "from 1 to 2")]
    [InlineData("--shard 3/2 --json", "from 1 to 2")]
    [InlineData("--shard 1/0 --json", "COUNT")]
    [InlineData("--shard 2 --json", "K/COUNT")]
    [InlineData("--shard 1/2", "--out FILE.json")]
    [InlineData("--shard 1/2 --out s.mat", "merge")]
    [InlineData("--shard 1/2 --json --plot s.png", "merge")]
    public void Misuse_is_explained(string options, string message) => Assert.Contains(message, Tool.Failure(2, $"{Sweep} {options}"));

    private string Refusal(params string[] shards)
    {
        string message = Tool.Failure(2, "merge", [.. shards, "--out", folder["merged.json"]]);
        Assert.DoesNotContain(folder.Names, name => name == "merged.json" || name.StartsWith('.'));
        return message;
    }
}
