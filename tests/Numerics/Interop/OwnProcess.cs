using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LapackPseudo.Tests.Interop;

/// <summary>For tests of what belongs to a whole process: its libraries, thread counts, native memory and output.</summary>
internal static class OwnProcess
{
    private const string Inside = "LAPACKPSEUDO_TEST_ALONE", Done = "done";

    public delegate int Getter();

    public delegate int Setter(int value);

    /// <summary>Runs the calling test again in a new process, and the body only there. It must end and print nothing.</summary>
    public static void Run(Action body, (string Name, string Value)[]? environment = null, [CallerMemberName] string test = "")
    {
        if (Environment.GetEnvironmentVariable(Inside) is not null)
        {
            body();
            Console.Write(Done);
            return;
        }

        string name = typeof(OwnProcess).Assembly.GetName().Name + (OperatingSystem.IsWindows() ? ".exe" : "");
        string program = Path.Join(AppContext.BaseDirectory, name);
        string[] arguments = ["-noLogo", "-noColor", "-noAutoReporters", "-reporter", "quiet", "-method", $"*.{test}"];
        (int exit, string output, string error) =
            Programs.Start(program, arguments, AppContext.BaseDirectory, [(Inside, "1"), .. environment ?? []]).Finish();
        Assert.True((exit, output, error) == (0, Done, ""), $"Exit code {exit}: {output}{error}");
    }

    /// <summary>A C function of a loaded library, as its host would call it; null if it has none of that name.</summary>
    public static T? Function<T>(LapackLibrary library, string name)
        where T : Delegate =>
        !library.IsManaged
            && NativeLibrary.TryGetExport(NativeLibrary.Load(library.PlacesTried[^1][..^": loaded".Length]), name, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : null;

    /// <summary>Runs the work on so many threads of their own, all started together.</summary>
    public static T[] AtOnce<T>(int threads, Func<int, T> work)
    {
        using var start = new Barrier(threads);
        return Task.WhenAll(Enumerable.Range(0, threads).Select(index => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return work(index);
            },
            TaskCreationOptions.LongRunning))).Result;
    }
}
