using System.CommandLine;
using LapackPseudo.Cli.Arguments;

namespace LapackPseudo.Cli.Commands;

/// <summary>A command that computes the spectra of many perturbed polynomials, and streams them to the output.</summary>
internal abstract class SweepCommand : AnalysisCommand
{
    private readonly Option<string> samples, epsilon, engine;
    private readonly SweepOptions defaults;

    protected SweepCommand(string name, string description, string sampleMeaning, SweepOptions defaults)
        : base(name, description)
    {
        this.defaults = defaults;
        samples = Setting("--samples", "N", $"{sampleMeaning} Default: {defaults.Samples}.");
        epsilon = Setting("--epsilon", "E", "The size of the perturbations. Default: the estimated distance to defectivity, or 1 with parameters.");
        engine = Setting("--engine", "auto|qz", "auto takes the fastest engine that passes its checks; qz solves every sample with QZ.");
        Cluster = new(this);
    }

    public override string? Hint(NumericalFailure failure) => failure switch
    {
        NumericalFailure.NoEstimate => "Add --epsilon E.",
        NumericalFailure.NoEigenvalue => "Try 'grid', or 'random --epsilon E'.",
        _ => null,
    };

    protected sealed override Action<Analysis> Prepare(ParseResult arguments)
    {
        SweepOptions chosen = defaults with
        {
            Samples = (int?)arguments.Integer(samples, 1, SizeLimits.Samples) ?? defaults.Samples,
            Epsilon = arguments.Positive(epsilon),
            Engine = arguments.Choice(engine, "auto", "qz") == "qz" ? SweepEngine.Qz : SweepEngine.Auto,
        };
        Func<Sensitivity, SweepOptions, SweepOptions> complete = OwnOptions(arguments);
        return analysis =>
        {
            bool qz = chosen.Engine == SweepEngine.Qz;
            if (qz && analysis.Selection is { Solver: SelectionSolver.Auto } selection)
            {
                analysis = analysis with { Selection = selection with { Solver = SelectionSolver.Dense } };
            }

            Sensitivity sensitivity = analysis.Solve(qz || chosen is RandomOptions ? chosen.Samples : 0);
            analysis.Run(SweepJob.Of(sensitivity, analysis.Options.CopyTo(complete(sensitivity, chosen))));
        };
    }

    /// <summary>Reads the command's own options, and returns what adds them to the common ones.</summary>
    protected abstract Func<Sensitivity, SweepOptions, SweepOptions> OwnOptions(ParseResult arguments);
}
