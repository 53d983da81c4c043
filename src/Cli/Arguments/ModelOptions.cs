using System.CommandLine;
using LapackPseudo.Cli.Commands;

namespace LapackPseudo.Cli.Arguments;

/// <summary>The options that say which perturbations are admitted.</summary>
internal sealed class ModelOptions(ToolCommand command)
{
    private readonly Option<string> weights = command.Setting(
        "--weights", "W", "How far each coefficient may move: frobenius (its own norm; the default), ones, or W0,W1,...");

    private readonly Option<string> structure = command.Setting(
        "--structure",
        "S",
        $"The structure of the perturbations, or S0,S1,... for each coefficient: {string.Join(", ", Structure.Names)}. " +
        "A + intersects them, and auto detects one. Default: full.");

    /// <summary>Checks at once all that does not depend on the polynomial, which may take long to read.</summary>
    public Func<Input, PerturbationModel> Read(ParseResult arguments, bool hasParameters)
    {
        if (hasParameters)
        {
            return Array.Find([weights, structure], option => arguments.GetValue(option) is not null) is { } other
                ? throw new InvalidInputException(
                    $"Give {ParameterOptions.Name} or {other.Name}, not both: parameters replace weights and structures.")
                : input => PerturbationModel.Parametric(input.Polynomial, input.Parameters);
        }

        string weighting = (arguments.GetValue(weights) ?? "frobenius").ToLowerInvariant();
        double[]? chosen = weighting is "frobenius" or "ones" ? null : ParseWeights(arguments.GetValue(weights)!);
        Choice[] choices = Array.ConvertAll((arguments.GetValue(structure) ?? "full").Split(','), ParseStructure);
        return input =>
        {
            MatrixPolynomial polynomial = input.Polynomial;
            var structures = new Structure[polynomial.Degree + 1];
            RequireCount(weights, chosen?.Length ?? structures.Length, structures.Length);
            RequireCount(structure, choices.Length == 1 ? structures.Length : choices.Length, structures.Length);
            for (int power = 0; power < structures.Length; power++)
            {
                (Structure named, bool detect) = choices[power % choices.Length];

                // Parsing drops the names that the detected structure implies, so the name in a result reads back as itself.
                structures[power] = detect ? Structure.Parse($"{Structure.Detect(polynomial, power)}+{named}") : named;
            }

            return chosen is not null ? PerturbationModel.Weighted(polynomial, chosen, structures)
                : weighting == "ones" ? PerturbationModel.Absolute(polynomial, structures)
                : input.IsOneMatrix && arguments.GetValue(weights) is null ? PerturbationModel.Weighted(polynomial, [1, 0], structures)
                : PerturbationModel.Relative(polynomial, structures);
        };
    }

    private static double[] ParseWeights(string text)
    {
        string suggestion = Names.Suggest(text, ["frobenius", "ones"]);
        double[] values = Array.ConvertAll(text.Split(','), part => Values.TryReal(part, out double weight) && weight >= 0
            ? weight
            : throw new InvalidInputException(
                $"--weights must be frobenius, ones, or numbers W0,W1,... that are not negative, not '{text}'. {suggestion}".TrimEnd()));
        return values.AsSpan().ContainsAnyExcept(0.0)
            ? values
            : throw new InvalidInputException("The --weights are all zero, so nothing would be perturbed.");
    }

    private static Choice ParseStructure(string text)
    {
        var choice = new Choice(Structure.Full, Detect: false);
        foreach (string name in text.Split('+', StringSplitOptions.TrimEntries))
        {
            try
            {
                choice = name.Equals("auto", StringComparison.OrdinalIgnoreCase)
                    ? choice with { Detect = true }
                    : choice with { Named = choice.Named.Intersect(Structure.Parse(name)) };
            }
            catch (InvalidInputException)
            {
                throw Names.Unknown("structure", name, [.. Structure.Names, "auto"]);
            }
        }

        return choice;
    }

    private static void RequireCount(Option option, int given, int coefficients)
    {
        if (given != coefficients)
        {
            throw new InvalidInputException($"{option.Name} lists {given}, but the polynomial has {coefficients} coefficients.");
        }
    }

    /// <summary>The structures that were named for a coefficient, and whether auto was among them.</summary>
    private sealed record Choice(Structure Named, bool Detect);
}
