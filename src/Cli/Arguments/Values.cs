using System.CommandLine;
using System.Globalization;

namespace LapackPseudo.Cli.Arguments;

/// <summary>Options arrive as text and are read here, alike in every locale. An absent option gives null.</summary>
internal static class Values
{
    public static long? Integer(this ParseResult arguments, Option<string> option, long least, long greatest) =>
        arguments.GetValue(option) is { } text ? Integer(option.Name, text, least, greatest) : null;

    public static double? Positive(this ParseResult arguments, Option<string> option) => arguments.GetValue(option) is { } text
        ? TryReal(text, out double value) && value > 0 ? value : throw Invalid(option.Name, "a positive number, such as 0.01 or 1e-6", text)
        : null;

    /// <summary>The first choice is the default.</summary>
    public static string Choice(this ParseResult arguments, Option<string> option, params string[] choices) =>
        arguments.GetValue(option) is not { } text ? choices[0]
        : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Names.Unknown(option.Name, text, choices);

    /// <summary>Takes 1e6 too, since that is how people write a large count.</summary>
    public static long Integer(string what, string text, long least, long greatest)
    {
        if (!long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value))
        {
            // 1.000 may mean a thousand, so a point needs an exponent.
            bool whole = TryReal(text, out double real) && text.Contains('e', StringComparison.OrdinalIgnoreCase)
                && double.IsInteger(real) && Math.Abs(real) < 1L << 53;
            value = whole ? (long)real : throw Refusal();
        }

        return value >= least && value <= greatest ? value : throw Refusal();

        ArgumentException Refusal() => Invalid(what, FormattableString.Invariant($"a whole number from {least} to {greatest}"), text);
    }

    public static bool TryReal(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Reads 1.5, 2i, -i or 1-2e-3j, with or without parentheses and spaces.</summary>
    public static bool TryComplex(string text, out Complex value)
    {
        text = (text.Trim() is ['(', .. var inner, ')'] ? inner : text).Trim();
        double re = 0, im = 0;
        bool valid;
        if (text is [.. var body, 'i' or 'j'])
        {
            int split = body.Length - 1;
            while (split > 0 && !(body[split] is '+' or '-' && body[split - 1] is not ('e' or 'E')))
            {
                split--;
            }

            split = Math.Max(split, 0);
            string imaginary = body[split..] is [('+' or '-') and var sign, .. var size] ? sign + size.Trim() : body;
            valid = (split == 0 || TryReal(body.AsSpan(0, split), out re))
                && TryReal(imaginary is "" or "+" or "-" ? imaginary + "1" : imaginary, out im);
        }
        else
        {
            valid = TryReal(text, out re);
        }

        value = new Complex(re, im);
        return valid;
    }

    public static ArgumentException Invalid(string what, string expected, string text) => new($"{what} must be {expected}, not '{text}'.");
}
