namespace LapackPseudo.Cluster;

/// <summary>The ranks of an MPI job, under Open MPI or MPICH. A process can have one session, which shares one job.</summary>
public sealed class MpiSession
{
    private readonly Communicator world;
    private readonly int thread = Environment.CurrentManagedThreadId;
    private RootRank? root;

    private MpiSession(Communicator world)
    {
        this.world = world;
        (Processors, int ranksOnNode) = Affinity.Share(world);
        SizeLimits.ShareMemory(ranksOnNode);
    }

    /// <summary>The number of ranks.</summary>
    public int Ranks => world.Size;

    /// <summary>The processors that this rank has to itself, which is the number of threads to use.</summary>
    public int Processors { get; }

    /// <summary>The library and its version.</summary>
    internal string Description => world.Description;

    internal RootRank Root => root is not null && thread == Environment.CurrentManagedThreadId
        ? root
        : throw new InvalidOperationException("An MPI session can be used only inside MpiSession.Run, and on its thread.");

    /// <summary>
    /// Starts MPI, does this rank's share, and ends MPI. Every rank calls it. Rank 0 runs the program; the others touch no file, and compute
    /// parts of the job that it runs with <see cref="ClusterOptions.Mpi"/>. A failure on any rank is thrown on rank 0, from that job.
    /// </summary>
    /// <param name="program">Runs on rank 0 alone.</param>
    /// <param name="options">What the other ranks compute with; by default their <see cref="Processors"/> and the default LAPACK.</param>
    /// <exception cref="DllNotFoundException">There is no MPI library that matches the launcher.</exception>
    /// <exception cref="InvalidOperationException">This process has started MPI before.</exception>
    public static void Run(Action<MpiSession> program, ComputeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(program);
        options ??= new();
        MpiSession session = Join(Launcher.Detect(Environment.GetEnvironmentVariable));
        session.Share(() => program(session), () => options with { Threads = options.Threads ?? session.Processors });
    }

    /// <summary>
    /// The options with one change: a sparse factorization that will not fit in this process is made by MUMPS across all ranks.
    /// What is computed from such factors stays on rank 0, and must end before <see cref="Run"/> does.
    /// </summary>
    public T WithSharedFactorization<T>(T options)
        where T : ComputeOptions => (options ?? throw new ArgumentNullException(nameof(options))) with { Sparse = Root.Factorization.Factorization };

    internal static MpiSession Join(Launcher launcher)
    {
        var world = new Communicator(MpiLibrary.Load(launcher));
        if (world.Size == 1 && launcher.Size > 1)
        {
            world.Leave();
            throw new DllNotFoundException(
                $"{launcher.Size} processes were started, but {world.Description} sees each alone, so it does not match the launcher. " +
                "Use its own mpirun, or srun --mpi=pmix for Open MPI and srun --mpi=pmi2 for MPICH.");
        }

        return new(world);
    }

    /// <summary>Leads on rank 0 and follows on the others, then ends MPI. The options are read only if there is work.</summary>
    internal void Share(Action lead, Func<ComputeOptions> followerOptions)
    {
        try
        {
            if (world.Rank == 0)
            {
                root = new(world);
                lead();
            }
            else
            {
                new WorkerRank(world).Serve(followerOptions);
            }
        }
        finally
        {
            root?.Dismiss();
            root = null;
            world.Leave();
        }
    }
}
