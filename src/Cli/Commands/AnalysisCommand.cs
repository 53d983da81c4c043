using System.CommandLine;
using LapackPseudo.Cli.Arguments;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Commands;

/// <summary>A command that takes a polynomial and the common options, and gives one result.</summary>
internal abstract class AnalysisCommand : ToolCommand
{
    private readonly InputOptions input;
    private readonly ModelOptions model;
    private readonly ParameterOptions parameters;
    private readonly SelectionOptions selection;
    private readonly OutputOptions output;
    private readonly ComputeSettings compute;
    private readonly Option<bool> mpi;

    protected AnalysisCommand(string name, string description)
        : base(name, description)
    {
        (input, selection, model, parameters, output, compute) = (new(this), new(this), new(this), new(this), new(this), new(this));
        mpi = Flag(ClusterSettings.Mpi, "Share a sweep, a grid or too large a factorization among the ranks that mpirun or srun started.");
    }

    /// <summary>Set by a command whose work can be shared.</summary>
    protected ClusterSettings? Cluster { get; init; }

    public ComputeOptions ReadCompute(ParseResult arguments, Terminal terminal) => compute.Read(arguments, terminal);

    /// <summary>Mistakes in the options and the destinations come to light first, before any work.</summary>
    public sealed override void Run(ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(mpi) && !terminal.IsUnderMpi)
        {
            throw new InvalidInputException($"Write {ClusterSettings.Mpi} as a word of its own, with no value.");
        }

        bool isShared = terminal.IsUnderMpi || Cluster?.IsShard(arguments) is true;
        if (!isShared && LaunchedCopies.Warning(Environment.GetEnvironmentVariable) is { } warning)
        {
            terminal.Warn([warning]);
        }

        Action<Analysis> analyse = Prepare(arguments);
        Selection? modes = selection.Read(arguments);
        GivenParameter[] given = parameters.Read(arguments);
        Func<Input, PerturbationModel> perturb = model.Read(arguments, hasParameters: given.Length > 0);
        string[] files = [.. input.Files(arguments), .. given.SelectMany(parameter => parameter.Paths)];
        using ResultOutput destination = output.Open(arguments, files, terminal);
        using ClusterOutput? cluster = Cluster?.Open(arguments, files, destination, terminal);
        ComputeOptions options = ReadCompute(arguments, terminal);

        terminal.BeginStage("Reading");
        destination.Input = input.Read(arguments, terminal.Cancellation).With(given, terminal.Cancellation);
        terminal.Warn(destination.Input.Warnings);
        PerturbationModel perturbations = perturb(destination.Input);
        terminal.Warn(perturbations.Warnings);
        analyse(new Analysis(perturbations, modes, options, destination, terminal, cluster));
    }

    protected bool HasParameters(ParseResult arguments) => parameters.Read(arguments).Length > 0;

    /// <summary>Reads the command's own options, and returns the work, which writes its result to the analysis's output.</summary>
    protected abstract Action<Analysis> Prepare(ParseResult arguments);
}
