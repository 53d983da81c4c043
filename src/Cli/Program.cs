using LapackPseudo.Cli;
using LapackPseudo.Cli.Arguments;
using LapackPseudo.Cli.Shell;

AddressLimit.ShareMallocArenas();

// Each of our threads calls LAPACK on its own, so a BLAS need not start a pool that would only spin, or map buffers for one.
// Before macOS 15, the variable is also the only hold on Accelerate.
CLibrary.SetEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");
CLibrary.SetEnvironmentVariable("OMP_NUM_THREADS", "1");
CLibrary.SetEnvironmentVariable("VECLIB_MAXIMUM_THREADS", "1");

CLibrary.SurviveFileSizeLimit();
using var interruption = new Interruption();
if (Array.IndexOf(args, ClusterSettings.Mpi) >= 0)
{
    // After a failure elsewhere, this rank's threads may still be inside LAPACK.
    CLibrary.ExitAtOnce(interruption.ExitCode(MpiRun.Run(args, interruption.Token)));
}

return interruption.ExitCode(Application.Run(args, Terminal.Standard(interruption.Token)));
