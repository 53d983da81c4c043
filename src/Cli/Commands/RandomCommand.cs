using System.CommandLine;
using LapackPseudo.Cli.Arguments;

namespace LapackPseudo.Cli.Commands;

internal sealed class RandomCommand : SweepCommand
{
    private static readonly RandomOptions Defaults = new();
    private readonly Option<string> seed;

    public RandomCommand()
        : base("random", "The baseline: spectra under random rank-one perturbations.", "The number of perturbations.", Defaults) =>
        seed = Setting("--seed", "S", $"A whole number; the same seed gives the same perturbations. Default: {Defaults.Seed}.");

    public override string[] Examples =>
    [
        "random --example random:5 --samples 1e4 --out random.json",
        "random K.mtx C.mtx M.mtx --structure tridiagonal --epsilon 1e-3 --seed 7 --plot cloud.png",
    ];

    protected override Func<Sensitivity, SweepOptions, SweepOptions> OwnOptions(ParseResult arguments)
    {
        long chosen = arguments.Integer(seed, long.MinValue, long.MaxValue) ?? Defaults.Seed;
        return (_, options) => (RandomOptions)options with { Seed = chosen };
    }
}
