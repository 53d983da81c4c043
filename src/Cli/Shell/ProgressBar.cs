using System.Text;
using Spectre.Console;

namespace LapackPseudo.Cli.Shell;

/// <summary>
/// A bar with the time left. It appears only once a stage has run for a while, so a short run never loads Spectre.Console.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private readonly TaskCompletionSource done = new();
    private readonly Thread painter;
    private double fraction;

    public ProgressBar(string stage, Stream screen, CancellationToken cancellation)
    {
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

    public void Report(double value) => Volatile.Write(ref fraction, value);

    /// <summary>Returns when the bar is erased.</summary>
    public void Dispose()
    {
        done.TrySetResult();
        painter.Join();
    }

    private void Paint(string stage, Stream screen, CancellationToken cancellation)
    {
        using var writer = new StreamWriter(screen, new UTF8Encoding(false), leaveOpen: true) { AutoFlush = true };
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(stage), maxValue: 1);
                do
                {
                    task.Value = Volatile.Read(ref fraction);
                    task.IsIndeterminate = task.Value == 0;
                    context.Refresh();
                }
                while (!done.Task.Wait(100, CancellationToken.None) && !cancellation.IsCancellationRequested);
            });
    }
}
