using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace LapackPseudo.Tests.Cli;

/// <summary>What only the real executable shows.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_pipe_gets_the_JSON_alone_in_any_locale()
    {
        const string line = "pseudospectrum --example wing --epsilon 0.001 --json";
        (int exit, string output, string error) = Tool.Start(line, folder, ("LC_ALL", "de_DE.UTF-8")).Finish();
        Assert.Equal(0, exit);
        Assert.Equal(0.001, (double)JsonNode.Parse(output)!["epsilon"]!);
        Assert.Equal(Tool.Run(line).Error, error);
    }

    [Fact]
    public void Drawing_dashes_as_svg_adds_nothing_to_standard_error()
    {
        const string line = "stability --example wing --near 0 --count 4";
        (int exit, _, string error) = Tool.Start(line + " --plot wing.svg", folder).Finish();
        Assert.Equal((0, Tool.Run(line).Error), (exit, error));
    }

    [Fact]
    public void A_factorization_that_will_not_fit_is_refused_with_its_size()
    {
        // The factors of a cube of 40³ nodes take several hundred megabytes, and the process may have 200.
        const int side = 40, n = side * side * side;
        File.WriteAllLines(folder["cube.txt"], Enumerable.Range(1, n).SelectMany(i => new[] { 0, 1, side, side * side }
            .SelectMany(step => new[] { i - step, i + step }).Distinct().Where(j => j is >= 1 and <= n).Select(j => $"{i} {j} {(i == j ? 6 : -1)}")));
        (int exit, _, string error) = Tool.Start("eig cube.txt --near 0.01i --count 2", folder, ("DOTNET_GCHeapHardLimit", "0xC000000")).Finish();
        Assert.Equal(2, exit);
        Assert.Matches(@"The sparse factorization of order 64000 by .* needs [\d.]+ GB of memory, and 0\.\d+ GB are available", error);
    }

    [Fact]
    public void A_library_named_in_the_environment_is_never_silently_replaced()
    {
        (int exit, _, string error) = Tool.Start("eig --example wing", folder, ("LAPACKPSEUDO_LAPACK", "absent.so")).Finish();
        Assert.Equal(2, exit);
        Assert.Contains("absent.so", error);
    }

    [Fact]
    public void A_sweep_that_is_only_printed_stops_when_its_reader_does()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGPIPE.");
        string pipeline = $"'{Tool.Executable}' random --example wing --samples 1e9 --json | head -n 2";
        Assert.Equal("{\n\"schema\":1,\n", Programs.Start("sh", ["-c", pipeline], folder.Path).Finish().Output);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void A_signal_stops_a_sweep_and_leaves_the_old_file(string signal, int code)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no kill.");
        File.WriteAllText(folder["r.json"], "old");

        // A shell's background job inherits an ignored SIGINT, so Python restores the default before it becomes the command.
        string outcome = Programs.Python(
            $"""
            import glob, os, signal, subprocess, time
            run = subprocess.Popen([r'{Tool.Executable}', *'random --example spring:12 --samples 1e8 --threads 1 --out r.json'.split()],
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            def started():
                try:
                    return any(os.path.getsize(name) for name in glob.glob('.*.tmp'))
                except FileNotFoundError:
                    return False
            while run.poll() is None and not started():
                time.sleep(0.01)
            run.send_signal(signal.SIG{signal})
            print(run.wait(), end='')
            """,
            folder.Path);
        Assert.Equal(code.ToString(CultureInfo.InvariantCulture), outcome);
        Assert.Equal(["r.json"], folder.Names);
        Assert.Equal("old", File.ReadAllText(folder["r.json"]));
    }

    [Fact]
    public void A_terminal_gets_a_bar_with_the_time_left_and_its_cursor_back()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        string outcome = Programs.Python(
            $"""
            import os, pty, re, signal
            pid, screen = pty.fork()
            if pid == 0:
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                os.execve(r'{Tool.Executable}', 'lapackpseudo random --example spring:12 --samples 1e7 --threads 1'.split(),
                    dict(os.environ, TERM='xterm'))
            seen = b''
            while not re.search(rb'Sweeping.*%.*\d\d:\d\d:\d\d', seen):
                seen += os.read(screen, 4096)
            os.write(screen, b'\x03')
            while b'interrupted' not in seen:
                seen += os.read(screen, 4096)
            print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), seen.rfind(b'\x1b[?25h') > seen.rfind(b'\x1b[?25l'), end='')
            """,
            folder.Path);
        Assert.Equal("130 True", outcome);
    }

    [Fact]
    public void A_plain_run_loads_no_library_that_it_does_not_need()
    {
        string[] heavy = ["ScottPlot", "Skia", "PureHDF", "MathNet", "System.IO.Hashing", "LapackPseudo.Plotting", "LapackPseudo.Cluster"];
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory).Select(path => Path.GetFileName(path)))
        {
            if (!heavy.Any(name => file.StartsWith(name, StringComparison.Ordinal)))
            {
                File.Copy(Path.Combine(AppContext.BaseDirectory, file), folder[file]);
            }
        }

        string[] files = Tool.Save(folder["p"], new Complex[,] { { 1, 2 }, { 0, 3 } }, new Complex[,] { { -1, 0 }, { 0, -1 } });
        Process run =
            Programs.Start(folder[Path.GetFileName(Tool.Executable)], ["pseudospectrum", .. files, "--out", "r.json"], folder.Path);
        (int exit, _, string error) = run.Finish();
        Assert.True(exit == 0, error);
    }
}
