using System.CommandLine;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Arguments;

/// <summary>The options that spread a run over processes, or over time.</summary>
internal sealed class ClusterSettings(ToolCommand command)
{
    public const string Mpi = "--mpi";

    private readonly Option<string> shard = command.Setting(
        "--shard", "K/COUNT", "Compute only share K of COUNT, from 1, and save it with --out FILE.json for 'merge'.");

    private readonly Option<string> checkpoint = command.Setting(
        "--checkpoint", "FILE", "Keep finished work in this file, and resume from it if it exists.");

    public bool IsShard(ParseResult arguments) => arguments.GetValue(shard) is not null;

    /// <summary>Null for a plain run, which never loads the cluster assembly.</summary>
    public ClusterOutput? Open(ParseResult arguments, string[] inputs, ResultOutput output, Terminal terminal)
    {
        (string? share, string? path) = (arguments.GetValue(shard), arguments.GetValue(checkpoint));
        if (path is not null)
        {
            Destinations.RequireNoInput(path, inputs);
        }

        return share is null && path is null && !terminal.IsUnderMpi ? null : new(share, path, output, terminal);
    }
}
