using System.Runtime.ExceptionServices;

namespace LapackPseudo.Solver;

/// <summary>The threads of one computation, each with a workspace of its own and LAPACK held to that thread.</summary>
internal sealed class Workers(Lapack lapack, int threads, CancellationToken cancellation)
{
    public Lapack Lapack { get; } = lapack;

    public int Threads { get; } = threads;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>Hears when the memory holds fewer threads than were asked for.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>
    /// As many of these workers as the memory holds, if each takes so many bytes. One is always left: its work checks its own sizes.
    /// </summary>
    public Workers Fitting(double bytesEach)
    {
        int count = Threads == 1 ? 1 : (int)Math.Clamp(Limits.MemoryForWorkers(Threads * bytesEach) / bytesEach, 1, Threads);
        if (count == Threads)
        {
            return this;
        }

        OnNote?.Invoke(FormattableString.Invariant(
            $"The memory holds only {count} of the {Threads} threads, since each may need {bytesEach / 1e9:0.##} GB."));
        return new(Lapack, count, Cancellation);
    }

    /// <summary>Runs one piece of work on the calling thread. If it is shared, the others take <see cref="Batches"/> of it.</summary>
    public T Run<T>(Func<Workspace, T> work, bool shared = false)
    {
        Cancellation.ThrowIfCancellationRequested();
        using var workspace = new Workspace(Lapack, Cancellation) { Team = shared ? this : null };
        using BlasThreads.Scope scope = Lapack.SingleThreaded();
        return work(workspace);
    }

    /// <summary>Runs items 0 to count − 1, started in that order. The first exception stops the rest and is thrown as it is.</summary>
    public void For(int count, Action<int, Workspace> item)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        ExceptionDispatchInfo? failure = null;
        int next = -1;

        // A library without locks takes one caller at a time, but our own kernels still gain from threads.
        int workers = Math.Min(Math.Min(Threads, count), Lapack.MaxCallers == 1 ? int.MaxValue : Lapack.MaxCallers);
        if (workers > 1)
        {
            Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, _ => Work());
        }
        else
        {
            Work();
        }

        Cancellation.ThrowIfCancellationRequested();
        failure?.Throw();

        void Work()
        {
            using var workspace = new Workspace(Lapack, stop.Token);
            using BlasThreads.Scope scope = Lapack.SingleThreaded();
            try
            {
                for (int index; !stop.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < count;)
                {
                    item(index, workspace);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                stop.Cancel();
            }
        }
    }
}
