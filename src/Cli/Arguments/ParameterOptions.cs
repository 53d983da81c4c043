using System.CommandLine;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Formats.Reading.Models;

namespace LapackPseudo.Cli.Arguments;

/// <summary>The option that gives a parameter: three words, as often as there are parameters.</summary>
internal sealed class ParameterOptions(ToolCommand command)
{
    public const string Name = "--parameter";

    /// <summary>No argument of a process can hold it.</summary>
    private const char Joint = '\0';

    private readonly Option<string[]> parameter = command.Repeatable(
        Name,
        "NAME TOLERANCE E0,E1,...",
        "Instead of weights and structures: P + t E(z) with a real t up to the tolerance. Give a file or 0 for each power, or FILE:A,0,B.");

    /// <summary>Makes one argument of the three words, since the parser would go on to take the files behind them.</summary>
    public static string[] Join(string[] arguments)
    {
        List<string> joined = [];
        for (int next = 0; next < arguments.Length;)
        {
            string word = arguments[next++];
            if (word != Name && !word.StartsWith(Name + "=", StringComparison.Ordinal))
            {
                joined.Add(word);
                continue;
            }

            string[] attached = word == Name ? [] : [word[(Name.Length + 1)..]];
            string[] own = [.. arguments.Skip(next).Take(3 - attached.Length).TakeWhile(each => !each.StartsWith("--", StringComparison.Ordinal))];
            joined.AddRange([Name, string.Join(Joint, ["", .. attached, .. own])]);
            next += own.Length;
        }

        return [.. joined];
    }

    /// <summary>Checks all but the matrices.</summary>
    public GivenParameter[] Read(ParseResult arguments)
    {
        GivenParameter[] all = Array.ConvertAll(arguments.GetValue(parameter) ?? [], text => text.Split(Joint) switch
        {
            [_, string name, string tolerance, string list] => new GivenParameter(
                Parameter.CheckedName(name), Tolerance(name, tolerance), Paths(name, list)),
            _ => throw new InvalidInputException($"{Name} takes three words, NAME TOLERANCE E0,E1,..., such as {Name} friction 0.05 F.mtx,0,0."),
        });
        Parameter.RequireDistinct(all.Select(given => given.Name));
        return all;
    }

    private static double Tolerance(string name, string text) => Values.TryReal(text, out double value) && value > 0
        ? value
        : throw Values.Invalid($"The tolerance of the parameter '{name}'", "a positive number, such as 0.03 for 3%", text);

    private static string[] Paths(string name, string list) => ParameterReader.Split(list) is var paths && !paths.Contains("")
        ? paths
        : throw Values.Invalid($"The matrices of the parameter '{name}'", "a file or 0 for each power, with commas and no spaces", list);
}

/// <summary>A parameter whose matrices are yet to be read.</summary>
internal sealed record GivenParameter(string Name, double Tolerance, string[] Paths);
