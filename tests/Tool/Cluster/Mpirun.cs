using System.Diagnostics;

namespace LapackPseudo.Tests.Cli.Cluster;

/// <summary>Starts MPI jobs that stay on this machine: shared memory between the ranks, and loopback for the launcher.</summary>
internal static class Mpirun
{
    public const string OpenMpi = "openmpi", Mpich = "mpich";

    private static readonly string[] OpenMpiOptions =
    [
        "--allow-run-as-root", "--host", "localhost:8", "--oversubscribe", "--bind-to", "none", "--mca", "odls_base_sigkill_timeout", "0",
        "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "btl_vader_single_copy_mechanism", "none",
        "--mca", "oob_tcp_if_include", "lo",
    ];

    private static readonly string[] MpichOptions = ["-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1"];

    /// <summary>Left alone, hwloc looks for graphics cards by connecting to X displays.</summary>
    private static readonly (string, string)[] Variables =
        [("TERM", "xterm"), ("UCX_TLS", "self,posix"), ("FI_PROVIDER", "tcp"), ("FI_TCP_IFACE", "lo"), ("HWLOC_COMPONENTS", "-gl,-opencl")];

    /// <summary>So many ranks of the command.</summary>
    public static string[] Ranks(int count, string line, params string[] more) =>
        ["-n", $"{count}", Tool.Executable, .. line.Split(' '), .. more, "--mpi"];

    /// <summary>One rank with a variable of its own.</summary>
    public static string[] RankWith(string variable, string line) => ["-n", "1", "env", variable, .. Ranks(1, line)[2..]];

    /// <summary>Skips the test if this MPI is not installed under Debian's name for it.</summary>
    public static Process Start(string mpi, ScratchFolder folder, params string[][] groups)
    {
        string launcher = $"/usr/bin/mpirun.{mpi}";
        Optional.RequireLinuxOnX64();
        Optional.Require(File.Exists(launcher), $"{launcher} is not installed.");
        IEnumerable<string> ranks = groups.SelectMany(group => group.Prepend(":")).Skip(1);
        return Programs.Start(launcher, [.. mpi == OpenMpi ? OpenMpiOptions : MpichOptions, .. ranks], folder.Path, Variables);
    }

    public static (string Output, string Error) Succeed(string mpi, ScratchFolder folder, params string[][] groups)
    {
        (int exit, string output, string error) = Start(mpi, folder, groups).Finish();
        Assert.True(exit == 0, output + error);
        return (output, error);
    }

    /// <summary>The one message of a job that must fail and leave no file.</summary>
    public static string Fail(int code, string mpi, ScratchFolder folder, params string[][] groups)
    {
        (int exit, string output, string error) = Start(mpi, folder, groups).Finish();
        Assert.True(exit == code, $"exit {exit}: {output}{error}");
        Assert.Empty(folder.Names);
        return Assert.Single(error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
    }
}
