using System.CommandLine;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Arguments;

/// <summary>The options that say what a run computes with.</summary>
internal sealed class ComputeSettings(ToolCommand command)
{
    private readonly Option<string> threads = command.Setting(
        "--threads", "N", "The most threads, LAPACK's too. Default: one for each processor.");
    private readonly Option<string> lapack = command.Setting(
        "--lapack",
        "NAME|PATH",
        "mkl, openblas, flexiblas, accelerate, reference, managed, or a library's path. Default: the first that is installed.");

    /// <summary>Loads the LAPACK.</summary>
    public ComputeOptions Read(ParseResult arguments, Terminal terminal)
    {
        int count = (int?)arguments.Integer(threads, 1, 4096) ?? terminal.Processors;
        LapackLibrary library = arguments.GetValue(lapack) is not { } name ? LapackLibrary.Default
            : string.IsNullOrWhiteSpace(name) ? throw Values.Invalid(lapack.Name, "a name or a path", name)
            : LapackLibrary.Load(name);
        if (library.IsManaged)
        {
            terminal.Note(library.FallbackCause is { } cause
                ? $"note: Running on the slower managed LAPACK, because {cause}."
                : $"note: Running on the slower managed LAPACK. For a fast one, install OpenBLAS ({HowToInstall}) or give --lapack PATH.");
        }

        var options = new ComputeOptions
        {
            Threads = count,
            Lapack = library,
            CancellationToken = terminal.Cancellation,
            Progress = terminal,
            OnNote = terminal.Interject,
        };
        return terminal.IsUnderMpi ? AcrossRanks(options, terminal) : options;
    }

    /// <summary>By itself, so that a plain run never loads the cluster assembly.</summary>
    private static ComputeOptions AcrossRanks(ComputeOptions options, Terminal terminal) => terminal.Mpi!.WithSharedFactorization(options);

    private static string HowToInstall =>
        OperatingSystem.IsWindows() ? "put libopenblas.dll on the PATH"
        : OperatingSystem.IsMacOS() ? "brew install openblas"
        : "on Debian or Ubuntu: sudo apt install libopenblas0-pthread";
}
