using System.Runtime.InteropServices;

namespace LapackPseudo.Cli.Shell;

/// <summary>What .NET's own calls do not do on Unix.</summary>
internal static partial class CLibrary
{
    /// <summary>Sets a variable where native libraries see it.</summary>
    public static void SetEnvironmentVariable(string name, string value)
    {
        if (OperatingSystem.IsWindows())
        {
            Environment.SetEnvironmentVariable(name, value);
        }
        else
        {
            _ = SetEnv(name, value, overwrite: 1);
        }
    }

    /// <summary>
    /// Ends the process without running destructors: OpenBLAS's would unmap memory under a call that is still running.
    /// </summary>
    public static void ExitAtOnce(int code)
    {
        if (!OperatingSystem.IsWindows())
        {
            Exit(code);
        }

        Environment.Exit(code);
    }

    /// <summary>
    /// Lets a closed pipe end the process, as it ends other filters. The runtime ignores it, and would compute on for
    /// nobody.
    /// </summary>
    public static void ExitOnClosedPipe()
    {
        const int sigpipe = 13;
        if (!OperatingSystem.IsWindows())
        {
            _ = Signal(sigpipe, handler: 0);
        }
    }

    /// <summary>Lets a write past the limit on a file's size fail as on a full disk. The signal would end the process with no cleanup.</summary>
    public static void SurviveFileSizeLimit()
    {
        const int sigxfsz = 25, ignore = 1;
        if (!OperatingSystem.IsWindows())
        {
            _ = Signal(sigxfsz, ignore);
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int signal, nint handler);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnv(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void Exit(int code);
}
