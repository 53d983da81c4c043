using LapackPseudo.Cli.Arguments;
using LapackPseudo.Cli.Shell;
using LapackPseudo.Files;
using LapackPseudo.Formats.Writing;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Output;

/// <summary>Hands one result to all its destinations. Files appear at <see cref="End"/>; disposing of it sooner leaves none.</summary>
internal sealed class ResultOutput(bool json, string[] paths, string[] plots, Terminal terminal) : ResultSink, IDisposable
{
    private readonly List<PendingFile> files = [];
    private ResultSink[] writers = [];
    private SpectrumCollector? collector;

    /// <summary>What was read. Its sources and warnings become part of the result.</summary>
    public Input? Input { get; set; }

    /// <summary>The sides of the box that the plots show; null for an automatic view.</summary>
    public double[]? View { get; init; }

    public bool Json => json;

    public string[] Paths => paths;

    public string[] Plots => plots;

    public bool HoldsVectors => json || Array.Exists(paths, path => !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase));

    /// <summary>Adds what is known of the input.</summary>
    public ResultRecord Describe(ResultRecord result) =>
        Input is null ? result : result.WithInput(Input.Sources, Input.Warnings, Input.DroppedRows);

    public override void Begin(ResultRecord head)
    {
        head = Announce(head);
        foreach (string note in Advice.On(head, Input?.Polynomial))
        {
            terminal.Note("note: " + note);
        }

        List<ResultSink> all = [];
        foreach (string path in paths)
        {
            files.Add(new PendingFile(path));
            all.Add(ResultWriter.For(path)(files[^1].Stream));
        }

        if (plots.Length > 0)
        {
            all.Add(collector = new SpectrumCollector(purpose: " for --plot"));
        }

        if (json && all.Count == 0)
        {
            terminal.StopWithReader?.Invoke();
        }

        all.Add(json ? new JsonResultWriter(terminal.Output) : new SummaryWriter(terminal));
        writers = [.. all];
        foreach (ResultSink writer in writers)
        {
            writer.Begin(head);
        }

        if (head is SweepResult)
        {
            BeginStage("Sweeping");
        }
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        foreach (ResultSink writer in writers)
        {
            writer.WriteSpectrum(curve, sample, spectrum);
        }
    }

    public override void BeginBoundary() => BeginStage("Exact boundary");

    public override void End(ResultRecord result)
    {
        result = Announce(result);
        foreach (ResultSink writer in writers)
        {
            writer.End(result);
        }

        terminal.Cancellation.ThrowIfCancellationRequested();
        files.ForEach(file => file.Commit());
        if (collector is not null)
        {
            terminal.BeginStage("Drawing");
            Destinations.Draw([new(collector.Result)], plots, View);
        }

        if (!json && paths.Length + plots.Length > 0)
        {
            terminal.Print($"\nWrote {string.Join(", ", (string[])[.. paths, .. plots])}\n");
        }
    }

    public void Dispose()
    {
        try
        {
            Array.ForEach(writers, writer => (writer as IDisposable)?.Dispose());
        }
        finally
        {
            // A writer that closes its archive fails again on a full disk.
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>A sweep that prints to the screen as it runs gets no progress bar, which would garble it.</summary>
    private void BeginStage(string stage)
    {
        if (!(json && terminal.OutputIsInteractive))
        {
            terminal.BeginStage(stage);
        }
    }

    /// <summary>Clears the screen of its bar, reports new warnings, and adds what is known of the input.</summary>
    private ResultRecord Announce(ResultRecord result)
    {
        terminal.EndStage();
        terminal.Cancellation.ThrowIfCancellationRequested();
        terminal.Warn(result.Warnings);
        return FullLength.Restore(Describe(result));
    }
}
