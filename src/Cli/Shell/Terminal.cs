using System.Text;
using LapackPseudo.Cluster;

namespace LapackPseudo.Cli.Shell;

/// <summary>The surroundings of a run. Text is UTF-8 whatever the locale.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error, for warnings, errors and progress.</param>
/// <param name="IsInteractive">Whether someone watches standard error.</param>
/// <param name="Cancellation">Signalled by Ctrl-C.</param>
internal sealed record Terminal(Stream Output, Stream Error, bool IsInteractive, CancellationToken Cancellation) : IProgress<double>
{
    private readonly HashSet<string> said = [];
    private ProgressBar? bar;

    public bool OutputIsInteractive { get; private init; }

    /// <summary>To be called when the run's only purpose is its standard output.</summary>
    public Action? StopWithReader { get; init; }

    /// <summary>The processors that this process has to itself.</summary>
    public int Processors { get; init; } = Environment.ProcessorCount;

    /// <summary>Under MPI, the way to the other ranks.</summary>
    public MpiSession? Mpi
    {
        get;
        init => (field, IsUnderMpi) = (value, value is not null);
    }

    /// <summary>Unlike <see cref="Mpi"/>, this can be asked without loading the cluster assembly.</summary>
    public bool IsUnderMpi { get; private init; }

    public static Terminal Standard(CancellationToken cancellation)
    {
        bool watched = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        if (watched && OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        return new(Console.OpenStandardOutput(), Console.OpenStandardError(), watched, cancellation)
        {
            OutputIsInteractive = !Console.IsOutputRedirected,
            StopWithReader = CLibrary.ExitOnClosedPipe,
        };
    }

    public void Print(string text)
    {
        EndStage();
        Output.Write(Encoding.UTF8.GetBytes(ForThisSystem(text)));
    }

    public void Note(string line)
    {
        EndStage();
        Error.Tell(ForThisSystem(line + "\n"));
    }

    /// <summary>A note from within a stage, whose bar goes on below it. It is given once.</summary>
    public void Interject(string sentence)
    {
        string? stage = bar?.Stage;
        if (said.Add(sentence))
        {
            Note("note: " + sentence);
            bar = stage is null ? null : new(stage, Error, Cancellation);
        }
    }

    /// <summary>Reports those warnings that are new, so that each can be passed as soon as it is known.</summary>
    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            if (said.Add(warning))
            {
                Note("warning: " + warning);
            }
        }
    }

    /// <summary>Names what is being done. Its bar lasts until the next stage, the next text or <see cref="EndStage"/>.</summary>
    public void BeginStage(string stage)
    {
        EndStage();
        bar = IsInteractive ? new ProgressBar(stage, Error, Cancellation) : null;
    }

    public void EndStage()
    {
        bar?.Dispose();
        bar = null;
    }

    void IProgress<double>.Report(double value) => bar?.Report(value);

    private static string ForThisSystem(string text) => OperatingSystem.IsWindows() ? text.ReplaceLineEndings() : text;
}
