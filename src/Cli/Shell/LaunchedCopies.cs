using System.Globalization;

namespace LapackPseudo.Cli.Shell;

/// <summary>Notices that mpirun or srun has started this command several times. It loads neither MPI nor the cluster assembly.</summary>
internal static class LaunchedCopies
{
    /// <summary>Slurm comes last, since mpirun inside a job passes its variables on.</summary>
    private static readonly (string Rank, string Size)[] Variables =
        [("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"), ("PMI_RANK", "PMI_SIZE"), ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")];

    /// <summary>For a run that shares no work. Null if it is alone, and in all copies but the first.</summary>
    public static string? Warning(Func<string, string?> variable)
    {
        foreach ((string rank, string size) in Variables)
        {
            if (int.TryParse(variable(size), CultureInfo.InvariantCulture, out int count))
            {
                return count > 1 && variable(rank) is null or "0"
                    ? $"The launcher started {count} processes, and without --mpi each does the whole work. Add --mpi, or start one."
                    : null;
            }
        }

        return null;
    }
}
