using LapackPseudo.Files;
using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>
/// A sweep or a grid, planned and cut into parts. However the parts are shared, the result is that of one process to the bit,
/// given the same LAPACK and the same kind of processor. Its shards and checkpoints are those of the command.
/// </summary>
public sealed class ClusterJob
{
    private readonly Work work;

    private ClusterJob(Work work) => this.work = work;

    /// <summary>Plans the sweep that these <see cref="PseudospectrumOptions"/> or <see cref="RandomOptions"/> describe.</summary>
    /// <exception cref="ArithmeticException">There is no most sensitive pair, and the options do not make up for it.</exception>
    public static ClusterJob Of(Sensitivity sensitivity, SweepOptions options)
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentNullException.ThrowIfNull(options);
        return new(new SweepWork(SweepJob.Of(sensitivity, options)));
    }

    /// <summary>Computes the eigenvalues, and plans the grid of <see cref="PseudospectrumGrid.Of"/>.</summary>
    /// <exception cref="ArithmeticException">The eigenvalues cannot be computed.</exception>
    public static ClusterJob Of(PerturbationModel model, GridOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);

        // A mistake in the options must not wait for the eigensolve.
        options.Resolve(model.Polynomial);
        return new(new GridWork(GridJob.Of(model, options, GridJob.EigenvaluesFor(model.Polynomial, options))));
    }

    /// <summary>Joins the shards of one job into its result, with all spectra in memory.</summary>
    /// <param name="paths">Every shard, in any order.</param>
    /// <param name="options">For what is left to compute, such as the exact boundary.</param>
    /// <param name="onNote">Receives a sentence if the last digits may differ from those of a single run.</param>
    /// <exception cref="InvalidDataException">A shard is damaged, missing, doubled or of another job.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static ResultData Merge(IReadOnlyList<string> paths, ComputeOptions? options = null, Action<string>? onNote = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        var collector = new SpectrumCollector();
        new ShardSet(paths, options ?? new(), new(onNote)).Merge(collector);
        return new(FullLength.Restore(collector.Result));
    }

    /// <summary>Computes the whole result. The spectra of a sweep are kept in it, unless its options have a callback.</summary>
    /// <exception cref="InvalidDataException">The checkpoint is that of another job.</exception>
    /// <exception cref="IOException">The checkpoint cannot be used, or another rank has failed.</exception>
    public ResultData Run(ClusterOptions? options = null)
    {
        var collector = new SpectrumCollector((work.Options as SweepOptions)?.OnSpectrum);
        using ClusterRun run = Open(options);
        run.Write(work, collector);
        return new(collector.Result);
    }

    /// <summary>Computes one share of the parts, and saves it for <see cref="Merge"/>, whole or not at all. It calls no callback.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="number">Which share, from 1.</param>
    /// <param name="count">The number of shares, up to a million.</param>
    /// <param name="options">A checkpoint for this share, and ranks to compute it.</param>
    /// <exception cref="InvalidDataException">The checkpoint is that of another job.</exception>
    /// <exception cref="IOException">A file cannot be written, or another rank has failed.</exception>
    public void WriteShard(string path, int number, int count, ClusterOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var shard = new Shard(number, count);
        using ClusterRun run = Open(options, path);
        AtomicFile.Write(path, stream => run.WriteShard(work, shard, stream));
    }

    private static ClusterRun Open(ClusterOptions? options, params string[] results) =>
        new(options?.Checkpoint, results, options?.Mpi, new(options?.OnNote));
}
