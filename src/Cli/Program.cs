using LapackPseudo.Cli;
using LapackPseudo.Cli.Shell;

// Each of our threads calls LAPACK on its own, so OpenBLAS need not start a pool that would only spin.
CLibrary.SetEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");

using var interruption = new Interruption();
return interruption.ExitCode(Application.Run(args, Terminal.Standard(interruption.Token)));
