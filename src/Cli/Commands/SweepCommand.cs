using System.CommandLine;
using LapackPseudo.Cli.Arguments;
using LapackPseudo.Results;
using LapackPseudo.Solver;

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
        epsilon = Setting("--epsilon", "E", "The size of the perturbations. Default: the estimated distance to defectivity.");
        engine = Setting("--engine", "auto|qz", "auto takes the fastest engine that passes its checks; qz solves every sample with QZ.");
    }

    protected sealed override Action<Analysis> Prepare(ParseResult arguments)
    {
        SweepOptions chosen = defaults with
        {
            Samples = (int?)arguments.Integer(samples, 1, Limits.Samples) ?? defaults.Samples,
            Epsilon = arguments.Positive(epsilon),
            Engine = arguments.Choice(engine, "auto", "qz") == "qz" ? SweepEngine.Qz : SweepEngine.Auto,
        };
        Func<Sensitivity, SweepOptions, SweepJob> plan = Planner(arguments);
        return analysis =>
        {
            ExactBoundary? exact = null;
            SweepJob job = plan(analysis.Solve(), chosen with
            {
                Threads = analysis.Options.Threads,
                CancellationToken = analysis.Options.CancellationToken,
                Progress = analysis.Options.Progress,
                OnSpectrum = (curve, sample, spectrum) =>
                {
                    analysis.Output.WriteSpectrum(curve, sample, spectrum);
                    exact?.Observe(curve, sample, spectrum);
                },
            });
            exact = WantsExact(arguments) ? new(job) : null;
            analysis.Output.Begin(job.ToRecord());
            if (!analysis.Output.PrintsSpectra)
            {
                analysis.Terminal.BeginStage("Sweeping");
            }

            ResultRecord record = job.Collect(sink => ComputeArcs(job, sink)).ToRecord();
            if (exact is not null && !analysis.Output.PrintsSpectra)
            {
                analysis.Terminal.BeginStage("Exact boundary");
            }

            analysis.Output.End(exact?.AddTo(record) ?? record);
        };
    }

    protected virtual bool WantsExact(ParseResult arguments) => false;

    /// <summary>Reads the command's own options, and returns what adds them to the common ones and plans the sweep.</summary>
    protected abstract Func<Sensitivity, SweepOptions, SweepJob> Planner(ParseResult arguments);

    /// <summary>The one place that decides where arcs are computed. The sink must get them all, in order.</summary>
    private static void ComputeArcs(SweepJob job, Action<ArcSpectra> sink) => job.Run([.. Enumerable.Range(0, job.ArcCount)], sink);
}
