using System.Runtime.InteropServices;
using LapackPseudo.Files;

namespace LapackPseudo.Cli.Shell;

/// <summary>
/// Turns Ctrl-C, and the signals by which schedulers end a job, into cancellation. A LAPACK call cannot be cancelled,
/// so after half a second the unfinished files are removed and the process ends regardless.
/// A signal that the process was started to ignore, as by nohup, stays ignored.
/// </summary>
internal sealed class Interruption : IDisposable
{
    public const int Interrupted = Signalled + Interrupt;
    private const int Signalled = 128;
    private const int Hangup = 1, Interrupt = 2, User1 = 10, User2 = 12, Terminate = 15, CpuTimeLimit = 24;

    private readonly CancellationTokenSource source = new();
    private readonly List<PosixSignalRegistration> registrations = [];
    private int code;

    public Interruption()
    {
        StopOn(PosixSignal.SIGHUP, Hangup);
        StopOn(PosixSignal.SIGINT, Interrupt);
        StopOn(PosixSignal.SIGTERM, Terminate);
        if (!OperatingSystem.IsWindows())
        {
            StopOn((PosixSignal)CpuTimeLimit, CpuTimeLimit);
        }

        // On macOS the runtime suspends its own threads with SIGUSR1.
        if (OperatingSystem.IsLinux())
        {
            StopOn((PosixSignal)User1, User1);
            StopOn((PosixSignal)User2, User2);
        }
    }

    public CancellationToken Token => source.Token;

    /// <summary>A run that was cancelled ends with 128 plus the number of the first signal, as shells expect.</summary>
    public int ExitCode(int ofRun) => ofRun == Interrupted ? Volatile.Read(ref code) : ofRun;

    /// <summary>The source stays usable, since a signal may be in its handler now.</summary>
    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void StopOn(PosixSignal signal, int number) => registrations.Add(PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        if (Interlocked.CompareExchange(ref code, Signalled + number, 0) == 0)
        {
            new Thread(GiveUp) { IsBackground = true }.Start();
            source.Cancel();
        }
    }));

    private void GiveUp()
    {
        Thread.Sleep(500);
        PendingFile.AbandonAll(() =>
        {
            Console.OpenStandardError().Tell($"interrupted{Environment.NewLine}");
            CLibrary.ExitAtOnce(code);
        });
    }
}
