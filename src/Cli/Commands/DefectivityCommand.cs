using System.CommandLine;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Commands;

internal sealed class DefectivityCommand() : AnalysisCommand(
    "defectivity", "A checked perturbation with a multiple eigenvalue: an upper bound on the distance to defectivity.")
{
    public override string[] Examples =>
    [
        "defectivity --example wing --weights ones",
        "defectivity K.mtx C.mtx M.mtx --structure real+symmetric --out witness.mat --plot meeting.png",
    ];

    protected override Action<Analysis> Prepare(ParseResult arguments) => analysis =>
    {
        Sensitivity sensitivity = analysis.Solve();
        analysis.Terminal.BeginStage("Searching");
        analysis.Output.Write(sensitivity.Defectivity(analysis.Options).ToRecord());
    };
}
