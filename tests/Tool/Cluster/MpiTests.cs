using System.Diagnostics;
using static LapackPseudo.Tests.Cli.Cluster.Mpirun;

namespace LapackPseudo.Tests.Cli.Cluster;

public sealed class OpenMpiTests() : MpiTests(OpenMpi, "Open MPI", "libmpich.so.12");

public sealed class MpichTests() : MpiTests(Mpich, "MPICH", "libmpi.so.40");

/// <summary>Real jobs, under each family of MPI.</summary>
public abstract class MpiTests(string mpi, string name, string otherLibrary) : IDisposable
{
    /// <summary>It would run for hours, so only a job that ends early passes.</summary>
    private const string Endless = "random --example spring:12 --samples 1e8 --out r.json";

    private readonly ScratchFolder folder = new();

    public void Dispose()
    {
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData("pseudospectrum --example random:8 --structure toeplitz --around all", 3)]
    [InlineData("random --example spring:30 --samples 2", 3)]
    [InlineData("grid --example random:12 --points 60", 2)]
    public void The_result_is_that_of_one_process(string line, int ranks)
    {
        (_, string error) = Succeed(mpi, folder, Ranks(ranks, line, folder.Everywhere("shared")));
        Tool.Output(line, folder.Everywhere("whole"));
        folder.AssertSameFiles("whole", "shared");
        Assert.Contains($"Ran on {name}", error);
        Assert.Contains($"Ranks: {ranks}; processors of rank 0: {Math.Max(1, Environment.ProcessorCount / ranks)}.", error);
    }

    [Fact]
    public void Only_rank_0_reads_and_prints()
    {
        const string line = "pseudospectrum --samples 20000 --json";
        string[] inputs = folder.SaveQuadratic();
        Assert.Equal(Tool.Output(line, inputs), Succeed(mpi, folder, Ranks(1, line, inputs), Ranks(1, line, "absent.mtx")).Output);
    }

    [Fact]
    public void Ranks_finish_the_checkpoint_of_a_shard()
    {
        const string line = "random --example wing --samples 500 --shard 2/3 --json";
        string shard = Tool.Output(line, "--checkpoint", folder["c"]);
        byte[] full = File.ReadAllBytes(folder["c"]);
        File.WriteAllBytes(folder["c"], full[..(full.Length / 3)]);
        Assert.Equal(shard, Succeed(mpi, folder, Ranks(2, line, "--checkpoint", "c")).Output);
        Assert.Equal(full, File.ReadAllBytes(folder["c"]));
    }

    [Fact]
    public void A_mistake_on_every_rank_is_reported_once() =>
        Assert.Contains("--samples", Fail(2, mpi, folder, Ranks(2, "random --example wing --sampels 5")));

    [Fact]
    public void A_failure_of_rank_0_keeps_its_exit_code() =>
        Assert.Contains("--epsilon", Fail(3, mpi, folder, Ranks(2, "pseudospectrum --example spring:1 --structure skew-symmetric")));

    [Fact]
    public void A_failure_of_another_rank_ends_the_job() => Assert.Matches(
        "Rank 2 on .*absent.so", Fail(2, mpi, folder, Ranks(2, Endless), RankWith("LAPACKPSEUDO_LAPACK=absent.so", Endless)));

    [Fact]
    public void A_rank_with_another_LAPACK_is_refused()
    {
        Assert.SkipWhen(LapackLibrary.Default.IsManaged, "There is no second LAPACK.");
        Assert.Matches(
            "Rank 1 on .*differs in the LAPACK", Fail(2, mpi, folder, Ranks(1, Endless), Ranks(1, Endless + " --lapack managed")));
    }

    [Fact]
    public void A_rank_that_is_killed_ends_the_job_and_the_checkpoint_survives()
    {
        const string line = "random --example random:20 --samples 600 --engine qz --threads 1 --checkpoint c --out r.json";
        string[] known = ["-n", "1", "sh", "-c", "echo $$ > pid; exec \"$@\"", "sh", .. Ranks(1, line)[2..]];
        Process job = Start(mpi, folder, Ranks(1, line), known);
        job.AwaitLength(folder["c"], 20_000);
        using (var rank = Process.GetProcessById(int.Parse(File.ReadAllText(folder["pid"]), null)))
        {
            rank.Kill();
        }

        Assert.NotEqual(0, job.Finish().Exit);
        Assert.False(File.Exists(folder["r.json"]));
        Assert.Contains("Resuming", Succeed(mpi, folder, Ranks(3, line)).Error);
        Assert.Equal(Tool.Output(line.Split("--checkpoint")[0] + "--json").ReplaceLineEndings(), File.ReadAllText(folder["r.json"]));
    }

    [Fact]
    public void A_missing_library_is_reported_once()
    {
        string[] rank = RankWith("LAPACKPSEUDO_MPI=absent.so", Endless);
        Assert.Contains($"needs the library of {name}", Fail(2, mpi, folder, rank, rank));
    }

    [Fact]
    public void The_wrong_library_on_one_rank_ends_the_job() => Assert.Matches(
        $"Rank 1 on .*{name}.*{otherLibrary}",
        Fail(2, mpi, folder, Ranks(1, Endless), RankWith($"LAPACKPSEUDO_MPI={otherLibrary}", Endless)));
}
