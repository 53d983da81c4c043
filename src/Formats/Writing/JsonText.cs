using System.Globalization;

namespace LapackPseudo.Formats.Writing;

/// <summary>
/// Writes JSON, placing the commas. Utf8JsonWriter would format doubles several times slower, which the benchmark
/// <c>text</c> shows, and loading it is a visible part of a short run.
/// </summary>
internal sealed class JsonText(Stream stream)
{
    private readonly TextBuffer text = new(stream, missing: "null");
    private bool needsComma;
    private bool needsLine;

    public JsonText Name(string name)
    {
        String(name);
        text.Text(":"u8);
        needsComma = false;
        return this;
    }

    /// <summary>Starts a member on a new line.</summary>
    public JsonText Field(string name) => Line().Name(name);

    /// <summary>Starts the next member or element on a new line.</summary>
    public JsonText Line()
    {
        needsLine = true;
        return this;
    }

    public JsonText BeginObject() => Begin("{"u8);

    public JsonText EndObject() => End("}"u8);

    public JsonText BeginArray() => Begin("["u8);

    public JsonText EndArray() => End("]"u8);

    public void Null() => Next().Text("null"u8);

    public void Boolean(bool value) => Next().Text(value ? "true"u8 : "false"u8);

    public void Integer(long value) => Next().Integer(value);

    /// <summary>JSON has neither NaN nor infinity, so both become null.</summary>
    public void Number(double value) => Next().Number(value);

    public void Point(Complex value) => Next().Points("["u8, new ReadOnlySpan<Complex>(in value), ']');

    public void Points(ReadOnlySpan<Complex> values)
    {
        int first = Math.Min(1, values.Length);
        Next().Text("["u8).Points("["u8, values[..first], ']').Points(",["u8, values[first..], ']').Text("]"u8);
    }

    public void Numbers(ReadOnlySpan<double> values)
    {
        BeginArray();
        foreach (double value in values)
        {
            Number(value);
        }

        EndArray();
    }

    public void String(string value)
    {
        Next().Text("\""u8);
        foreach (char letter in value)
        {
            _ = letter switch
            {
                '"' or '\\' => text.Text([(byte)'\\', (byte)letter]),

                // Plain ASCII survives a shell or an editor that assumes another encoding.
                < ' ' or > '~' => text.Text("\\u"u8).Text(((int)letter).ToString("x4", CultureInfo.InvariantCulture)),
                _ => text.Text([(byte)letter]),
            };
        }

        text.Text("\""u8);
    }

    public void Strings(IEnumerable<string> values)
    {
        BeginArray();
        foreach (string value in values)
        {
            String(value);
        }

        EndArray();
    }

    public void Finish() => text.Text("\n"u8).Flush();

    private JsonText Begin(ReadOnlySpan<byte> bracket)
    {
        Next().Text(bracket);
        needsComma = false;
        return this;
    }

    private JsonText End(ReadOnlySpan<byte> bracket)
    {
        needsComma = false;
        Next().Text(bracket);
        return this;
    }

    private TextBuffer Next()
    {
        text.Text(needsComma ? ","u8 : []).Text(needsLine ? "\n"u8 : []);
        needsComma = true;
        needsLine = false;
        return text;
    }
}
