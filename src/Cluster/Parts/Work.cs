using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>Hands the sink a range of parts, one at a time and in order, wherever they come from.</summary>
internal delegate void PartSource(PartRange range, Action<byte[]> sink);

/// <summary>The parts from First up to, but without, End.</summary>
internal readonly record struct PartRange(int First, int End)
{
    public int Count => End - First;

    public IEnumerable<int> Indices => Enumerable.Range(First, Count);
}

/// <summary>
/// A planned computation, cut into numbered parts: the arcs of a sweep or the row blocks of a grid.
/// The cut depends on the options alone and each part starts afresh, so it does not matter which process computes a part.
/// </summary>
internal abstract class Work(PerturbationModel model, Eigensystem eigensystem, ComputeOptions options)
{
    public PerturbationModel Model { get; } = model;

    public Eigensystem Eigensystem { get; } = eigensystem;

    /// <summary>They always name their LAPACK.</summary>
    public ComputeOptions Options { get; } = options with { Lapack = options.Lapack ?? eigensystem.Lapack };

    public abstract int PartCount { get; }

    public virtual bool GainsFromRanks => true;

    /// <summary>The command, and the resolved options from which the work can be planned again.</summary>
    public abstract IEnumerable<(string Name, string Value)> Facts { get; }

    /// <summary>Plans the work that the facts of a run describe.</summary>
    public static Work Of(Identity run, PerturbationModel model, Eigensystem eigensystem, ComputeOptions compute) => run.IsGrid
        ? new GridWork(GridJob.Of(model, GridWork.OptionsOf(run, compute), eigensystem))
        : new SweepWork(SweepJob.Of(eigensystem.Sensitivity(model, compute), SweepWork.OptionsOf(run, compute)));

    /// <summary>What is known of the result before any part.</summary>
    public abstract EigResult Head();

    /// <summary>How many consecutive parts one process should take, if it can hold back so many bytes of them.</summary>
    public virtual int RunLength(long bytes) => 1;

    /// <summary>Computes parts, which ascend, and hands them to the sink one at a time in that order.</summary>
    public abstract void Compute(IReadOnlyList<int> parts, Action<byte[]> sink);

    /// <summary>The facts in which a run that another release began may differ from this work, and still be the run that is asked for.</summary>
    public abstract string[] OpenFacts(Identity begun);

    /// <summary>This work with the choices of that run, which holds these parts. Null if they turn out to be of other work.</summary>
    public abstract Work? Continuing(Identity begun, PartRange held, IEnumerable<byte[]> parts);
}
