using LapackPseudo.Cli.Arguments;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli;

/// <summary>Arguments in, exit code out.</summary>
internal static class Application
{
    public const string ErrorPrefix = "error: ";

    public static MainCommand Commands() =>
        new([
            new EigCommand(), new PseudospectrumCommand(), new RandomCommand(), new GridCommand(), new DefectivityCommand(), new StabilityCommand(),
            new PlotCommand(), new MergeCommand(), new InfoCommand(),
        ]);

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            if (Usage.Parse(Commands(), arguments, terminal) is { } parsed)
            {
                ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal);
            }

            return 0;
        }
        catch (Exception error) when (Explain(error) is (int code, string message))
        {
            terminal.Note(message);
            return code;
        }
        finally
        {
            terminal.EndStage();
        }
    }

    /// <summary>Any other exception is a fault of ours, and keeps its stack trace.</summary>
    public static (int Code, string Message)? Explain(Exception error) => error switch
    {
        OperationCanceledException => (Interruption.Interrupted, "interrupted"),
        ArithmeticException => (3, ErrorPrefix + error.Message),
        ArgumentException misuse => (2, ErrorPrefix + WithoutParameter(misuse)),
        InvalidDataException or IOException or UnauthorizedAccessException or InsufficientMemoryException or DllNotFoundException =>
            (2, ErrorPrefix + error.Message),
        OutOfMemoryException => (2, ErrorPrefix + "The memory ran out."),
        AggregateException or TypeInitializationException when error.InnerException is { } inner => Explain(inner),
        _ => null,
    };

    /// <summary>The name of a C# parameter means nothing on a command line.</summary>
    private static string WithoutParameter(ArgumentException error) =>
        error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal).ReplaceLineEndings(" ");
}
