using System.CommandLine;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;
using LapackPseudo.Formats;

namespace LapackPseudo.Cli.Commands;

internal sealed class PlotCommand : ToolCommand
{
    private readonly Argument<string[]> results;
    private readonly Option<string[]> plots;
    private readonly Option<bool> sideBySide;
    private readonly Option<string> title;
    private readonly ViewOption view;

    public PlotCommand()
        : base("plot", "Draw saved results, overlaid.")
    {
        results = Files("RESULT.json", "Results saved with --out or --json.");
        plots = Repeatable("--plot", "FILE", "The picture: .png, .svg or an interactive .html.");
        plots.Aliases.Add("--out");
        sideBySide = Flag("--side-by-side", "Give each result a panel of its own, in a .png or .svg.");
        title = Setting("--title", "TEXT", "A title above the picture.");
        view = new(this);
    }

    public override string[] Examples =>
    [
        "plot random.json curves.json --plot both.svg",
        "plot curves.json --box=-5,1,0,200 --plot curves.html",
        "plot curves.json random.json --side-by-side --title \"Maximal and random perturbations\" --plot both.png",
    ];

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string[] inputs = arguments.GetValue(results) is [_, ..] given
            ? given
            : throw new InvalidInputException("Name at least one saved .json result.");
        string[] paths = arguments.GetValue(plots) is [_, ..] named
            ? named
            : throw new InvalidInputException("Name the picture: --plot FILE.png, FILE.svg or FILE.html.");
        Destinations.Check([], paths, inputs);
        if (arguments.GetValue(sideBySide) && Array.Find(paths, path => path.EndsWith(".html", StringComparison.OrdinalIgnoreCase)) is { } page)
        {
            throw new InvalidInputException($"'{page}' would show the results as layers. Leave out --side-by-side, or use .png or .svg.");
        }

        double[]? box = view.Read(arguments, paths);
        ResultData[] saved = Array.ConvertAll(inputs, ResultFile.Read);
        terminal.Cancellation.ThrowIfCancellationRequested();
        Destinations.Draw(saved, paths, box, arguments.GetValue(sideBySide), arguments.GetValue(title));
        terminal.Print($"Wrote {string.Join(", ", paths)}\n");
    }
}
