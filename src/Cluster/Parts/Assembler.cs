using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>Makes the result of a run from its parts. It needs no eigensystem, and only a grid or an exact boundary needs the polynomial.</summary>
internal static class Assembler
{
    /// <param name="run">The facts.</param>
    /// <param name="head">The eigenvalues, and the warnings so far.</param>
    /// <param name="model">Gives the polynomial and its weights.</param>
    /// <param name="compute">For the exact boundary.</param>
    /// <param name="parts">Hands over every part, in order.</param>
    /// <param name="sink">Takes the result.</param>
    public static void Write(
        Identity run, EigResult head, Func<PerturbationModel> model, ComputeOptions compute, Action<Action<byte[]>> parts, ResultSink sink)
    {
        if (run.IsGrid)
        {
            var grid = new GridAssembly(new(model(), GridWork.OptionsOf(run, compute), head.Spectrum!.Values()));
            parts(part => grid.Add(PartFormat.DecodeBlock(part)));
            sink.Write(grid.Finish().ToRecord(head));
            return;
        }

        SweepOptions options = SweepWork.OptionsOf(run, compute);
        var maximal = options as PseudospectrumOptions;
        SweepResult sweep = head.ToSweep(options.Epsilon!.Value, options, maximal?.Around ?? []);
        var assembly = new SweepAssembly(sweep, maximal is { Exact: true } ? new(sweep, model(), compute) : null, sink);
        parts(part => assembly.Add(PartFormat.DecodeArc(part, head.SpectrumLength)));
        assembly.Finish();
    }
}
