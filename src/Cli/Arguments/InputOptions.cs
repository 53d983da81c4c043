using System.CommandLine;
using LapackPseudo.Cli.Commands;
using LapackPseudo.Formats;
using LapackPseudo.Formats.Reading.Models;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Arguments;

/// <summary>The arguments that name the polynomial.</summary>
internal sealed class InputOptions(ToolCommand command)
{
    private readonly Argument<string[]> files = command.Files(
        "FILE",
        "The coefficients A0 A1 ... Am in ascending powers, or one file that holds them all, or one matrix A for A - zI. " +
        "FILE:NAME picks a variable, and 0 is a zero matrix.");

    private readonly Option<bool> pencil = command.Flag("--pencil", "Take two files A B as A - zB.");

    private readonly MechanicalOptions mechanical = new(command);

    private readonly Option<string> example = command.Setting(
        "--example", "NAME", "Instead of files: wing, spring:N, random:N or random:N:SEED.");

    /// <summary>All that the run reads.</summary>
    public string[] Files(ParseResult arguments) => [.. arguments.GetValue(files) ?? [], .. mechanical.Files(arguments)];

    public Input Read(ParseResult arguments, CancellationToken cancellation) =>
        (arguments.GetValue(files) ?? [], arguments.GetValue(pencil), mechanical.FirstGiven(arguments), arguments.GetValue(example)) switch
        {
            ([], false, null, null) => throw new InvalidInputException(
                "Give the coefficient files A0 A1 ... Am, or --stiffness K --mass M, or try --example wing."),
            ([], false, null, string name) => new(Example(name), null, []),
            ([], false, not null, null) => Input.Of(mechanical.Read(arguments, cancellation)),
            (var paths, false, null, null) => Input.Of(PolynomialFile.Read(paths, allowSingleMatrix: true, cancellation)),
            ([var a, var b], true, null, null) => Input.Of(PolynomialFile.ReadPencil(a, b, cancellation)),
            (var paths, true, null, null) => throw new InvalidInputException($"--pencil takes two files, A and B, but got {paths.Length}."),
            (_, true, var option, _) => throw new InvalidInputException($"Give --pencil or {option ?? example.Name}, not both."),
            ([], _, var option, _) => throw new InvalidInputException($"Give {option} or {example.Name}, not both."),
            (var paths, _, var option, _) => throw new InvalidInputException(option is null or "--stiffness"
                ? $"Give files or {option ?? example.Name}, not both: '{paths[0]}' was taken for a file."
                : $"{option} goes with --stiffness K --mass M, not with a list of files such as '{paths[0]}'."),
        };

    private static MatrixPolynomial Example(string name) => name.ToLowerInvariant().Split(':') switch
    {
        ["wing"] => Examples.Wing(),
        ["spring", string order] => Examples.Spring(Order(order)),
        ["random", string order] => Examples.Random(Order(order)),
        ["random", string order, string seed] =>
            Examples.Random(Order(order), Values.Integer("The example's seed", seed, long.MinValue, long.MaxValue)),
        _ => throw Names.Unknown("example", name, ["wing", "spring:N", "random:N", "random:N:SEED"]),
    };

    private static int Order(string text) => (int)Values.Integer("The order N of the example", text, 1, SizeLimits.Order);
}

/// <summary>A polynomial, with where each coefficient came from (null for an example) and what was assumed in reading it.</summary>
internal sealed record Input(
    MatrixPolynomial Polynomial, IReadOnlyList<string>? Sources, IReadOnlyList<string> Warnings, bool IsOneMatrix = false)
{
    /// <summary>The rows and columns of the files that the polynomial lacks, and that <see cref="FullLength"/> puts back into a result.</summary>
    public IReadOnlyList<int> DroppedRows { get; private init; } = [];

    public Parameter[] Parameters { get; private init; } = [];

    private ParameterReader? Reader { get; init; }

    public static Input Of(PolynomialFile file) =>
        new(file.Polynomial, file.Sources, file.Warnings, file.IsSingleMatrix) { DroppedRows = file.DroppedRows, Reader = file.ParameterReader };

    /// <summary>Reads the matrices of its parameters.</summary>
    public Input With(GivenParameter[] parameters, CancellationToken cancellation)
    {
        (ParameterReader reader, List<string> warnings) = (Reader ?? ParameterReader.For(Polynomial), [.. Warnings]);
        Parameter[] read = Array.ConvertAll(parameters, given => reader.Read(given.Name, given.Tolerance, given.Paths, warnings, cancellation));
        return this with { Parameters = read, Warnings = warnings };
    }
}
