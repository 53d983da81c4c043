using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Cli.Shell;

namespace LapackPseudo.Cli.Arguments;

/// <summary>Parses a command line, and answers one that asks for help or makes no sense.</summary>
internal static class Usage
{
    /// <summary>Returns null if the line asked for help or the version, which are then printed.</summary>
    public static ParseResult? Parse(MainCommand main, string[] arguments, Terminal terminal)
    {
        // A file's name may start with @, and a negative number is no bundle of short options.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = main.Parse(arguments is ["help", .. var topic] ? [.. topic, "--help"] : ParameterOptions.Join(arguments), configuration);
        var command = (ToolCommand)parsed.CommandResult.Command;
        if (parsed.Action is HelpAction help)
        {
            terminal.Print(Help(help, parsed, command));
            return null;
        }

        RejectUnknownNames(main, command, parsed);
        if (parsed.Errors.Count > 0)
        {
            throw new InvalidInputException($"{parsed.Errors[0].Message} {Hint(command)}");
        }

        return parsed;
    }

    private static string Help(HelpAction help, ParseResult parsed, ToolCommand command)
    {
        using var text = new StringWriter();
        parsed.InvocationConfiguration.Output = text;
        help.MaxWidth = 110;
        help.Invoke(parsed);
        return $"{text.ToString().TrimEnd()}\n\nExamples:\n{string.Concat(command.Examples.Select(line => $"  lapackpseudo {line}\n"))}";
    }

    /// <summary>The parser takes an option that it does not know for a file.</summary>
    private static void RejectUnknownNames(MainCommand main, ToolCommand command, ParseResult parsed)
    {
        List<string> loose = [.. parsed.UnmatchedTokens];
        foreach (Argument argument in command.Arguments)
        {
            foreach (Token token in parsed.GetResult(argument)?.Tokens ?? [])
            {
                loose.Add(token.Value);
            }
        }

        if (command == main && loose is [var first, ..] && !first.StartsWith('-'))
        {
            throw Names.Unknown("command", first, [.. main.Subcommands.Select(other => other.Name)]);
        }

        if (loose.Find(word => word is ['-', _, ..] && !File.Exists(word)) is { } unknown)
        {
            throw UnknownOption(main, command, unknown.Split('=')[0]);
        }
    }

    private static InvalidInputException UnknownOption(MainCommand main, ToolCommand command, string name)
    {
        string[] owners =
            [.. main.Subcommands.Where(other => other.Options.Any(option => option.Name == name)).Select(other => other.Name)];
        return new(
            owners.Contains(command.Name) ? $"Cannot read the option {name} as it is written. {Hint(command)}"
            : owners.Length > 0 ? $"The option {name} goes after one of these commands: {string.Join(", ", owners)}."
            : $"Unknown option '{name}'. {Names.Suggest(name, [.. command.Options.Select(option => option.Name), "--help"])}{Hint(command)}");
    }

    private static string Hint(ToolCommand command) => $"See 'lapackpseudo {(command is MainCommand ? "" : command.Name + " ")}--help'.";
}
