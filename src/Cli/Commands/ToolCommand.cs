using System.CommandLine;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Commands;

/// <summary>A command. Its constructor declares its options; it fails by throwing, and <see cref="Application"/> picks the exit code.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines for the help, without the program's name.</summary>
    public abstract string[] Examples { get; }

    public abstract void Run(ParseResult arguments, Terminal terminal);

    /// <summary>What to type instead after this failure. The library's own messages know nothing of the command line.</summary>
    public virtual string? Hint(NumericalFailure failure) => null;

    public Option<bool> Flag(string name, string description) =>
        Declare(new Option<bool>(name) { Arity = ArgumentArity.Zero }, description);

    public Option<string> Setting(string name, string value, string description) =>
        Declare(new Option<string>(name) { HelpName = value }, description);

    public Option<string[]> Repeatable(string name, string value, string description) =>
        Declare(new Option<string[]>(name) { HelpName = value }, description + " Repeatable.");

    public Argument<string[]> Files(string name, string description)
    {
        var files = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        files.CustomParser = given => [.. given.Tokens.SelectMany(token => Wildcards.Expand(token.Value))];
        Arguments.Add(files);
        return files;
    }

    private Option<T> Declare<T>(Option<T> option, string description)
    {
        option.Description = description;
        Options.Add(option);
        return option;
    }
}
