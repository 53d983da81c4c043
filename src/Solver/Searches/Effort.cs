namespace LapackPseudo.Solver;

/// <summary>How much work the searches spend on a problem, by what one step of a local search costs there.</summary>
internal static class Effort
{
    /// <summary>3 where a step costs microseconds, down to 1 where it costs many milliseconds.</summary>
    public static int For(Admissible admissible) => Change.Length(admissible) switch { < 2_000 => 3, < 40_000 => 2, _ => 1 };

    /// <summary>Whether steps are so dear that a search takes every short cut. A dense quadratic is large from the order 116.</summary>
    public static bool IsLarge(Admissible admissible) => For(admissible) == 1;
}
