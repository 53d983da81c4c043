using LapackPseudo.Cli.Cluster;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Commands;

/// <summary>One run of a command on a polynomial: all that the common options decide.</summary>
internal sealed record Analysis(
    PerturbationModel Model, ComputeOptions Options, ResultOutput Output, Terminal Terminal, Distribution? Distribution)
{
    public Sensitivity Solve()
    {
        Terminal.BeginStage("Eigenvalues");
        Eigensystem eigensystem = Model.Polynomial.Eigensystem(Options);
        Terminal.BeginStage("Condition numbers");
        return eigensystem.Sensitivity(Model, Options);
    }

    /// <summary>The one place that decides where the parts of some work are computed.</summary>
    public void Run(Work work)
    {
        if (Distribution is null)
        {
            work.Finish(null, Output, Terminal);
        }
        else
        {
            Distribution.Run(work);
        }
    }
}
