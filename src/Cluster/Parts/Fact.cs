using System.Globalization;

namespace LapackPseudo.Cluster;

/// <summary>The names under which the facts of a run are saved, and the words for them.</summary>
internal static class Fact
{
    public const string Command = "command", Polynomial = "polynomial", Program = "program", Lapack = "lapack", Eigensystem = "eigensystem";
    public const string PolynomialV1 = "polynomialV1";
    public const string Weights = "weights", Structure = "structure", Parts = "parts";
    public const string Parameter = "parameter", Changes = "changes", Outline = "outline", Region = "region";
    public const string Samples = "samples", Epsilon = "epsilon", Engine = "engine", Seed = "seed", Around = "around", Exact = "exact";
    public const string Near = "near", Count = "count", Solver = "solver", Factorization = "factorization";
    public const string Points = "points", Box = "box", Levels = "levels", Extent = "extent";

    /// <summary>The value of a grid's option that was not given.</summary>
    public const string Automatic = "automatic";

    /// <summary>Numbers as text that reads back to the same bits.</summary>
    public static string Text<T>(params IEnumerable<T> numbers)
        where T : IFormattable => string.Join(',', numbers.Select(number => number.ToString(null, CultureInfo.InvariantCulture)));

    /// <summary>How a run differs in one fact from the expected one, in words that follow "it".</summary>
    public static string Difference(string name, string value, string expected, Reporter reporter)
    {
        string values = $"({Short(value)}, not {Short(expected)})";
        return "differs in " + name switch
        {
            Polynomial or PolynomialV1 => "the input polynomial",
            Changes => "the matrices of the parameters",
            Outline => "the parameter values of the samples",
            Eigensystem => "the eigensystem, as happens on another kind of processor",
            Command => $"the command {values}",
            Program => $"the version of lapackpseudo {values}",
            Lapack => $"the LAPACK {values}",
            Factorization => $"the sparse factorization {values}",
            Parts => $"the number of parts {values}",
            Extent => $"the grid's extent {values}",
            _ => $"{reporter.OptionPrefix}{name} {values}",
        };
    }

    private static string Short(string value) => value.Length > 120 ? value[..120] + "..." : value;
}
