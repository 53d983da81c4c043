using System.CommandLine;
using LapackPseudo.Cli.Arguments;

namespace LapackPseudo.Cli.Commands;

internal sealed class RandomCommand : SweepCommand
{
    private static readonly RandomOptions Defaults = new();
    private readonly Option<string> seed, region;

    public RandomCommand()
        : base("random", "Spectra under random rank-one perturbations, or random values of parameters.", "The number of perturbations.", Defaults)
    {
        seed = Setting("--seed", "S", $"A whole number; the same seed gives the same perturbations. Default: {Defaults.Seed}.");
        region = Setting("--region", "R", $"With parameters, for the share that is unstable. {StabilityCommand.RegionHelp}");
    }

    public override string[] Examples =>
    [
        "random --example random:5 --samples 1e4 --out random.json",
        "random K.mtx C.mtx M.mtx --structure tridiagonal --epsilon 1e-3 --seed 7 --plot cloud.png",
        "random K.mtx C.mtx M.mtx --parameter friction 0.05 F.mtx,0,0 --parameter damper 0.2 0,C.mtx,0",
    ];

    protected override Func<Sensitivity, SweepOptions, SweepOptions> OwnOptions(ParseResult arguments)
    {
        long chosen = arguments.Integer(seed, long.MinValue, long.MaxValue) ?? Defaults.Seed;
        StableRegion stable = arguments.GetValue(region) is null || HasParameters(arguments)
            ? StabilityCommand.Region(arguments, region)
            : throw new InvalidInputException($"Here {region.Name} goes with {ParameterOptions.Name}: only then are unstable samples counted.");
        return (_, options) => (RandomOptions)options with { Seed = chosen, Region = stable };
    }
}
