using System.Runtime.InteropServices;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;
using LapackPseudo.Results;
using LapackPseudo.Solver;

namespace LapackPseudo.Cli.Cluster;

/// <summary>The work of <c>grid</c>. A part is a block of rows: its count of fallbacks, then its values.</summary>
internal sealed class GridWork(GridJob job, GridOptions options) : Work(job.Model, job.Eigensystem!)
{
    private const string Automatic = "automatic", Extent = "the grid's extent";

    public override string Command => "grid";

    public override int PartCount => job.BlockCount;

    public override IEnumerable<(string Name, string Value)> Settings =>
    [
        ("--points", Text(job.X.Length)),
        ("--box", options.Box is var (left, right, bottom, top) ? Text(left, right, bottom, top) : Automatic),
        ("--levels", options.Levels is { } levels ? Text<double>(levels) : Automatic),
        (Extent, Text(job.X[0], job.X[^1], job.Y[0], job.Y[^1])),
    ];

    /// <summary>The axes are the saved ones, even where this machine would round its way to another automatic box.</summary>
    public static GridWork Restore(Identity run, PerturbationModel model, Eigensystem eigensystem, ComputeOptions compute)
    {
        double[] sides = Numbers<double>(run[Extent]);
        int points = Numbers<int>(run["--points"])[0];
        GridOptions options = GridOptions.From(compute) with
        {
            Points = points,
            Box = run["--box"] == Automatic ? null : (sides[0], sides[1], sides[2], sides[3]),
            Levels = run["--levels"] == Automatic ? null : Numbers<double>(run["--levels"]),
        };
        (double[], double[]) axes = (Window.Axis(sides[0], sides[1], points), Window.Axis(sides[2], sides[3], points));
        return new(new(model, options, eigensystem, (_, _) => axes), options);
    }

    public override void Compute(IReadOnlyList<int> parts, Action<byte[]> sink)
    {
        Dictionary<int, GridBlock> early = [];
        int next = 0;
        job.Run(parts, block =>
        {
            early.Add(block.Index, block);
            while (next < parts.Count && early.Remove(parts[next], out GridBlock? due))
            {
                next++;
                sink([.. BitConverter.GetBytes(due.Fallbacks), .. MemoryMarshal.AsBytes(due.Values.AsSpan())]);
            }
        });
    }

    public override void Finish(PartSource? source, ResultOutput output, Terminal terminal)
    {
        int index = 0;
        PseudospectrumGrid grid = source is null ? job.Run() : job.Collect(sink => source(All, part => sink(Decode(index++, part))));
        output.Write(Attributed(grid.ToRecord()));
    }

    private static GridBlock Decode(int index, byte[] part) =>
        new(index, MemoryMarshal.Cast<byte, double>(part.AsSpan(sizeof(int))).ToArray(), BitConverter.ToInt32(part));
}
