using System.Text.Json;

namespace LapackPseudo.Formats.Reading;

/// <summary>A value in a saved result, with the name by which an error calls it.</summary>
internal readonly record struct JsonField(JsonElement Element, string Name)
{
    /// <summary>A member that must exist, though it may be null.</summary>
    public JsonField this[string name] => Member(name) ?? throw new InvalidDataException($"'{Path(name)}' is missing");

    public bool IsNull => Element.ValueKind == JsonValueKind.Null;

    public JsonField? Optional(string name) => Member(name) is { IsNull: false } member ? member : null;

    public string Text()
    {
        try
        {
            return Element.GetString() ?? throw Expected("text");
        }
        catch (InvalidOperationException)
        {
            // Another kind of value, or text that is not valid Unicode.
            throw Expected(Element.ValueKind == JsonValueKind.String ? "text in UTF-8" : "text");
        }
    }

    public bool Boolean() =>
        Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? Element.GetBoolean() : throw Expected("true or false");

    public long Integer(long least, long greatest) =>
        Element.ValueKind == JsonValueKind.Number && TryWhole(out long value) && value >= least && value <= greatest
            ? value
            : throw Expected(FormattableString.Invariant($"a whole number from {least} to {greatest}"));

    public int Count(int least = 0, int greatest = int.MaxValue) => (int)Integer(least, greatest);

    public double Number() =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Expected("a finite number");

    /// <summary>A number that is not negative, where null stands for infinity.</summary>
    public double Size() => IsNull ? double.PositiveInfinity : Number() is >= 0 and var size ? size : throw Expected("a number from 0");

    public Complex Point() => Element.ValueKind == JsonValueKind.Array && Element.GetArrayLength() == 2
        ? new Complex((this with { Element = Element[0] }).Number(), (this with { Element = Element[1] }).Number())
        : throw Expected("complex numbers as [re, im]");

    public Complex[] Points(int? length = null) => List(item => item.Point(), length);

    public T[] List<T>(Func<JsonField, T> read, int? length = null)
    {
        if (Element.ValueKind != JsonValueKind.Array || Element.GetArrayLength() != (length ?? Element.GetArrayLength()))
        {
            throw Expected(length is null ? "a list" : $"a list of {length}");
        }

        var items = new T[Element.GetArrayLength()];
        int index = 0;
        foreach (JsonElement item in Element.EnumerateArray())
        {
            items[index] = read(new JsonField(item, item.ValueKind == JsonValueKind.Object ? $"{Name}[{index}]" : Name));
            index++;
        }

        return items;
    }

    public InvalidDataException Expected(string what) => new($"{(Name == "" ? "the file" : $"'{Name}'")} should hold {what}");

    /// <summary>A member that may be absent, and whose null has a meaning.</summary>
    public JsonField? Member(string name)
    {
        try
        {
            return Element.TryGetProperty(name, out JsonElement member) ? new JsonField(member, Path(name)) : null;
        }
        catch (InvalidOperationException)
        {
            throw Expected("an object with named fields");
        }
    }

    /// <summary>Programs that hold every number as a double write 2.0 for 2.</summary>
    private bool TryWhole(out long value) => Element.TryGetInt64(out value)
        || (Element.TryGetDouble(out double number) && Math.Abs(number) < 1L << 53 && (value = (long)number) == number);

    private string Path(string member) => Name == "" ? member : $"{Name}.{member}";
}
