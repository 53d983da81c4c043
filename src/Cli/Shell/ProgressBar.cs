using System.Diagnostics;

namespace LapackPseudo.Cli.Shell;

/// <summary>A bar with the time left. It appears only once a stage has run for a while.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 30, Pulse = 6;
    private const string HideCursor = "\e[?25l", ShowCursor = "\e[?25h", StopWrapping = "\e[?7l", Wrap = "\e[?7h", EraseRest = "\e[K";

    private readonly TaskCompletionSource done = new();
    private readonly Thread painter;
    private double fraction;

    public ProgressBar(string stage, Stream screen, CancellationToken cancellation)
    {
        Stage = stage;
        painter = new Thread(() =>
        {
            if (!done.Task.Wait(400, CancellationToken.None) && !cancellation.IsCancellationRequested)
            {
                Paint(stage, screen, cancellation);
            }
        })
        { IsBackground = true };
        painter.Start();
    }

    public string Stage { get; }

    public void Report(double value) => Volatile.Write(ref fraction, value);

    /// <summary>Returns when the bar is erased.</summary>
    public void Dispose()
    {
        done.TrySetResult();
        painter.Join();
    }

    /// <summary>A stage that reports no progress gets a pulse that travels along the bar.</summary>
    private static string Line(double value, double secondsLeft, int frame)
    {
        (int start, int length) = value > 0 ? (0, (int)(Math.Min(value, 1) * Width)) : (frame % (Width - Pulse + 1), Pulse);
        string bar = (new string('─', start) + new string('█', length)).PadRight(Width, '─');
        long left = (long)secondsLeft;
        string time = secondsLeft is >= 0 and < 1e9 ? $"{left / 3600:00}:{left / 60 % 60:00}:{left % 60:00}" : "--:--:--";
        return $"{bar} {(int)(100 * value),3}% {time}";
    }

    private void Paint(string stage, Stream screen, CancellationToken cancellation)
    {
        // The rate is taken from the first progress that is seen, since a resumed run starts with a leap.
        (long since, double first) = (0, 0);
        int frame = 0;
        do
        {
            double value = Volatile.Read(ref fraction);
            if (first == 0)
            {
                (since, first) = (Stopwatch.GetTimestamp(), value);
            }

            double secondsLeft = Stopwatch.GetElapsedTime(since).TotalSeconds * (1 - value) / (value - first);
            string line = Line(value, secondsLeft, frame++);
            screen.Tell($"{HideCursor}{StopWrapping}\r{stage} {line}{EraseRest}{Wrap}");
        }
        while (!done.Task.Wait(100, CancellationToken.None) && !cancellation.IsCancellationRequested);
        screen.Tell($"\r{EraseRest}{ShowCursor}");
    }
}
