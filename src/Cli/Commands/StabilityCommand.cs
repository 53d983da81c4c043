using System.CommandLine;
using LapackPseudo.Cli.Arguments;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Commands;

internal sealed class StabilityCommand : AnalysisCommand
{
    public const string RegionHelp = "Where stable eigenvalues lie: left-half-plane (the default), upper-half-plane, lower-half-plane or unit-disk.";

    private readonly Option<string> region, epsilon;

    public StabilityCommand()
        : base("stability", "The stability radius, or bounds on it under a structure, with a checked perturbation.")
    {
        region = Setting("--region", "R", RegionHelp);
        epsilon = Setting(
            "--epsilon", "E", "Also give the unstructured pseudospectrum's radius at this size, and its abscissa across the half-plane's edge.");
    }

    public override string[] Examples =>
    [
        "stability --example spring:20 --epsilon 0.01",
        "stability K.mtx C.mtx M.mtx --weights 1,1,0 --structure real --out witness.json",
        "stability A0.mtx A1.mtx --region unit-disk --plot margin.svg",
        "stability K.mtx C.mtx M.mtx --parameter friction 0.05 F.mtx,0,0",
    ];

    public static StableRegion Region(ParseResult arguments, Option<string> option) =>
        (StableRegion)Array.IndexOf(StabilityResult.Regions, arguments.Choice(option, StabilityResult.Regions));

    protected override Action<Analysis> Prepare(ParseResult arguments)
    {
        StableRegion stable = Region(arguments, region);
        double? level = arguments.Positive(epsilon);
        return analysis =>
        {
            Sensitivity sensitivity = analysis.Solve();
            analysis.Terminal.BeginStage("Stability radius");
            StabilityResult result = sensitivity.Stability(stable, analysis.Options).ToRecord();
            if (level is { } size)
            {
                analysis.Terminal.BeginStage("Pseudospectral abscissa");
                double abscissa = sensitivity.Abscissa(stable, size, analysis.Options);
                analysis.Terminal.BeginStage("Pseudospectral radius");
                result = result with { Extent = new(size, abscissa, sensitivity.PseudospectralRadius(size, analysis.Options)) };
            }

            analysis.Output.Write(result);
        };
    }
}
