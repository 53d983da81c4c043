namespace LapackPseudo;

/// <summary>How a computation runs. The number of threads never changes its result.</summary>
public record ComputeOptions
{
    /// <summary>The most threads to use; by default one for each processor. Fewer run if the memory does not hold them all.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The LAPACK to call; by default the one that the eigensystem came from, or else <see cref="LapackLibrary.Default"/>.
    /// </summary>
    public LapackLibrary? Lapack { get; init; }

    /// <summary>Stops the computation, at the latest when the current LAPACK call returns.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The sparse factorization, if it is not the default one.</summary>
    internal SparseFactorization? Sparse { get; init; }

    /// <summary>Takes remarks on how the computation runs, which do not bear on its result.</summary>
    internal Action<string>? OnNote { get; init; }

    internal SparseLibrary SparseLibrary => (Sparse ?? SparseFactorization.Default).Library;

    /// <summary>Options of another kind, run in this way.</summary>
    internal T CopyTo<T>(T other)
        where T : ComputeOptions => other with
        {
            Threads = Threads,
            Lapack = Lapack,
            CancellationToken = CancellationToken,
            Progress = Progress,
            Sparse = Sparse,
            OnNote = OnNote,
        };

    internal Workers Workers(LapackLibrary? inherited = null) => Threads is < 1
        ? throw new InvalidInputException($"The number of threads must be at least 1, but is {Threads}.")
        : new((Lapack ?? inherited ?? LapackLibrary.Default).Routines, Math.Min(Threads ?? Environment.ProcessorCount, 4096), CancellationToken)
        {
            OnNote = OnNote,
        };
}
