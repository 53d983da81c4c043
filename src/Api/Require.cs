using System.Globalization;
using System.Runtime.CompilerServices;

namespace LapackPseudo;

/// <summary>Checks at the public doors. Each names the argument and its value.</summary>
internal static class Require
{
    public static int Index(int value, int count, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && value < count
            ? value : throw new ArgumentOutOfRangeException(name, $"The {name} {value} is not in 0 to {count - 1}.");

    public static int Between(int value, int least, int most, string what) => value >= least && value <= most
        ? value
        : throw new InvalidInputException($"{what} must be from {least} to {most}, but is {value}.");

    public static double Positive(double value, string what) => value > 0 && double.IsFinite(value)
        ? value
        : throw new InvalidInputException($"{what} must be positive and finite, but is {Text(value)}.");

    public static void Room(int length, int needed, string name)
    {
        if (length < needed)
        {
            throw new InvalidInputException($"The span holds {length} numbers, but must hold {needed}.", name);
        }
    }

    public static void Size(int order, int degree)
    {
        Between(degree, 1, Limits.Degree, "The degree");
        Between(order, 1, Limits.Order, "The order");
        if ((long)order * degree > Limits.Size)
        {
            throw new InsufficientMemoryException(
                $"Order {order} and degree {degree} give {(long)order * degree} eigenvalues, and the limit is {Limits.Size}.");
        }
    }

    /// <summary>The size of a polynomial that is stored as a band, or whose eigenvalues are all computed.</summary>
    public static void DenseSize(int order, int degree)
    {
        Size(order, degree);
        if (order * degree > Limits.Eigenvalues)
        {
            throw new InsufficientMemoryException(
                $"Order {order} and degree {degree} give {order * degree} eigenvalues, and the limit for computing them all is {Limits.Eigenvalues}.");
        }
    }

    /// <summary>A number as messages show it, in every locale.</summary>
    public static string Text(double value) => value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Text(Complex value) =>
        value.Imaginary == 0
            ? Text(value.Real) : $"{Text(value.Real)}{(value.Imaginary < 0 ? '-' : '+')}{Text(Math.Abs(value.Imaginary))}i";
}
