using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>The work of a grid whose eigenvalues are known. A part is a block of rows.</summary>
internal sealed class GridWork(GridJob job) : Work(job.Plan.Model, job.Eigensystem!, job.Plan.Options)
{
    public GridPlan Plan => job.Plan;

    public override int PartCount => job.BlockCount;

    public override IEnumerable<(string Name, string Value)> Facts =>
    [
        (Fact.Command, GridResult.Name),
        (Fact.Points, Fact.Text(Plan.X.Length)),
        (Fact.Box, Plan.Options.Box is var (left, right, bottom, top) ? Fact.Text(left, right, bottom, top) : Fact.Automatic),
        (Fact.Levels, Plan.Options.Levels is { } levels ? Fact.Text<double>(levels) : Fact.Automatic),
        (Fact.Extent, Fact.Text(Plan.X[0], Plan.X[^1], Plan.Y[0], Plan.Y[^1])),
    ];

    /// <summary>The box is the saved one, even where this machine or this release would place an automatic box elsewhere.</summary>
    public static GridOptions OptionsOf(Identity run, ComputeOptions compute)
    {
        (double, double, double, double) box = run.Numbers<double>(Fact.Extent) is [var left, var right, var bottom, var top]
            ? (left, right, bottom, top)
            : throw run.Damaged(Fact.Extent);
        return compute.CopyTo(new GridOptions
        {
            Points = run.Number<int>(Fact.Points),
            Box = run[Fact.Box] == Fact.Automatic ? null : box,
            AutomaticBox = box,
            Selection = run.Selection,
            Levels = run[Fact.Levels] == Fact.Automatic ? null : run.Numbers<double>(Fact.Levels),
        });
    }

    /// <summary>Nearly all the work of a grid by projection is its subspace, which every rank would have to build.</summary>
    public override bool GainsFromRanks => Eigensystem.Selection?.Solver != SelectionSolver.Sparse;

    public override EigResult Head() => ResultRecords.GridHead(Model, Eigensystem, Plan.Lapack);

    public override void Compute(IReadOnlyList<int> parts, Action<byte[]> sink) => job.Run(parts, block => sink(PartFormat.Encode(block)));

    /// <summary>The number of parts follows the box, since rows that mirror each other are computed once.</summary>
    public override string[] OpenFacts(Identity begun) =>
        Plan.Options.Box is null && begun[Fact.Box] == Fact.Automatic ? [Fact.Extent, Fact.Parts] : [];

    public override Work Continuing(Identity begun, PartRange held, IEnumerable<byte[]> parts) => Of(begun, Model, Eigensystem, Options);
}
