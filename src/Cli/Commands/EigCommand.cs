using System.CommandLine;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Commands;

internal sealed class EigCommand : AnalysisCommand
{
    private readonly Option<bool> vectors;

    public EigCommand()
        : base("eig", "Eigenvalues, condition numbers, backward errors and the most sensitive pair.") =>
        vectors = Flag("--vectors", "Include the left and right eigenvectors in JSON, .mat and .npz.");

    public override string[] Examples =>
    [
        "eig K.mtx C.mtx M.mtx",
        "eig model.mat --near 250Hz --count 20",
        "eig model.mat --vectors --out eig.mat",
        "eig --example spring:50 --structure auto --plot conditions.svg",
        "eig K.mtx C.mtx M.mtx --parameter modulus 0.03 K.mtx,0,0 --parameter damper 0.2 0,C.mtx,0 --plot drivers.png",
    ];

    protected override Action<Analysis> Prepare(ParseResult arguments) => analysis =>
    {
        bool wanted = arguments.GetValue(vectors);
        if (wanted && !analysis.Output.HoldsVectors)
        {
            analysis.Terminal.Note("note: The eigenvectors appear only with --json, or --out to .json, .mat or .npz.");
        }

        analysis.Output.Write(analysis.Solve().ToFullRecord(wanted, analysis.Options));
    };
}
