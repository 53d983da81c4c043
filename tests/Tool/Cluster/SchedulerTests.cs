using System.Diagnostics;

namespace LapackPseudo.Tests.Cli.Cluster;

/// <summary>The executable under what a scheduler does to it: signals, limits and launchers.</summary>
public sealed class SchedulerTests : IDisposable
{
    private const string Endless = "random --example wing --samples 1e8 --threads 1 --checkpoint run.checkpoint --out r.json";

    private readonly ScratchFolder folder = new();

    public SchedulerTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The signals and limits are those of Linux.");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("HUP", 129)]
    [InlineData("USR1", 138)]
    [InlineData("USR2", 140)]
    [InlineData("XCPU", 152)]
    public void A_signal_leaves_the_checkpoint_and_nothing_else(string signal, int code)
    {
        // After a hangup the terminal takes no more text, like this device.
        using Process run = Start($"exec env --default-signal \"$0\" {Endless} 2>/dev/full");
        run.AwaitLength(folder["run.checkpoint"], 10_000);
        Send(signal, run);
        Assert.Equal(code, run.Finish().Exit);
        Assert.Equal(["run.checkpoint"], folder.Names);
    }

    [Fact]
    public void A_hangup_under_nohup_stays_ignored_and_the_file_of_a_killed_run_is_removed_by_the_next()
    {
        using Process run = Start($"trap '' HUP; exec \"$0\" {Endless}");
        run.AwaitLength(folder["run.checkpoint"], 10_000);
        Send("HUP", run);
        run.AwaitLength(folder["run.checkpoint"], new FileInfo(folder["run.checkpoint"]).Length + 1_000_000);

        string temporary = Assert.Single(Directory.GetFiles(folder.Path, ".lapackpseudo-*.tmp"));
        Tool.Output("random --example wing --samples 2", "--checkpoint", folder["other"], "--out", folder["r.json"]);
        Assert.True(File.Exists(temporary));

        run.Kill();
        run.WaitForExit();
        Tool.Output("random --example wing --samples 2", "--checkpoint", folder["other"], "--out", folder["r.json"]);
        Assert.False(File.Exists(temporary));
    }

    [Theory]
    [InlineData("--out r.npz", "r.npz")]
    [InlineData("--checkpoint run.checkpoint", "run.checkpoint")]
    public void A_file_that_outgrows_its_limit_is_named_and_no_part_of_a_result_stays(string option, string name)
    {
        // The runtime would map its compiled code through a file, which the limit covers too.
        using Process run = Start($"ulimit -f 100; DOTNET_EnableWriteXorExecute=0 exec \"$0\" random --example wing --samples 5000 {option}");
        (int exit, _, string error) = run.Finish();
        Assert.Equal(2, exit);
        Assert.Contains($"error: Cannot write '{name}'. It is larger than", error);
        Assert.Empty(folder.Names.Except(["run.checkpoint"]));
    }

    [Theory]
    [InlineData("random --example random:20 --samples 8")]
    [InlineData("random --example spring:100 --near -0.3 --count 4 --solver sparse --samples 4")]
    [InlineData("grid --example random:20 --points 30")]
    [InlineData("defectivity --example wing")]
    public void Threads_that_the_memory_does_not_hold_are_not_started(string line)
    {
        (int exit, string output, string error) = Tool.Start($"{line} --threads 64 --json", folder, ("DOTNET_GCHeapHardLimit", "0x10000000")).Finish();
        Assert.Equal(0, exit);
        Assert.Matches(@"note: The memory holds only \d+ of the 64 threads", error);
        Assert.Equal(Tool.Output($"{line} --threads 1 --json"), output);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--shard 1/4", false)]
    public void Ranks_that_share_nothing_are_warned_of(string option, bool warned)
    {
        (int exit, _, string error) = Tool.Start($"random --example wing --samples 2 --json {option}", folder, ("PMI_SIZE", "4")).Finish();
        Assert.Equal((0, warned), (exit, error.Contains("warning: The launcher started 4 processes", StringComparison.Ordinal)));
    }

    private Process Start(string script) => Programs.Start("sh", ["-c", script, Tool.Executable], folder.Path);

    private void Send(string signal, Process run) => Assert.Equal(0, Start($"kill -s {signal} {run.Id}").Finish().Exit);
}
