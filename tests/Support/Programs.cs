using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace LapackPseudo.Tests;

/// <summary>Runs other programs. A test that needs Octave or SciPy is skipped where they are absent.</summary>
internal static class Programs
{
    private static readonly ConcurrentDictionary<string, bool> Present = new();

    /// <summary>How long a program may take before it counts as hanging. An emulated processor needs more minutes.</summary>
    private static readonly TimeSpan Patience =
        TimeSpan.FromMinutes(int.TryParse(Environment.GetEnvironmentVariable("LAPACKPSEUDO_TEST_PATIENCE"), out int minutes) ? minutes : 4);

    public static Process Start(
        string program, IEnumerable<string> arguments, string folder, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public static (int Exit, string Output, string Error) Finish(this Process process)
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{process.StartInfo.FileName} hangs.");
            }

            Assert.True(Task.WaitAll([output, error], Patience), $"A child of {process.StartInfo.FileName} keeps its output open.");
            return (process.ExitCode, output.Result, error.Result);
        }
    }

    /// <summary>Runs a script that must succeed, in a Python that has SciPy, and returns what it prints.</summary>
    public static string Python(string script, string folder)
    {
        // Wine would start Debian's Python, and never see it end.
        string[] names = OperatingSystem.IsWindows() ? ["python"] : ["/usr/bin/python3", "python3", "python"];
        string? python = Array.Find(names, name => Works(name, "-c", "import scipy.io"));
        Optional.Require(python is not null, "SciPy is not installed.");
        return Succeed(python!, ["-B", "-c", script], folder);
    }

    /// <summary>Runs an Octave script that must succeed, and returns what it prints.</summary>
    public static string Octave(string script, string folder)
    {
        Optional.Require(Works("octave-cli", "--version"), "Octave is not installed.");
        return Succeed("octave-cli", ["--norc", "--no-history", "--quiet", "--eval", script], folder);
    }

    private static string Succeed(string program, string[] arguments, string folder)
    {
        (int exit, string output, string error) = Start(program, arguments, folder, ("OPENBLAS_NUM_THREADS", "1")).Finish();
        Assert.True(exit == 0, output + error);
        return output;
    }

    private static bool Works(string program, params string[] arguments) => Present.GetOrAdd(program, _ =>
    {
        try
        {
            return Start(program, arguments, AppContext.BaseDirectory).Finish().Exit == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    });
}
