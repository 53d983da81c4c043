using System.Text;

namespace LapackPseudo.Formats.Reading.Text;

/// <summary>
/// What Octave's <c>save</c> writes by default: for each variable, comment lines with its name, type and size, then its data.
/// </summary>
internal sealed class OctaveText(LineReader lines)
{
    private int _count;

    /// <summary>Reads the file if this comment is a name and the next a type; other tables may have a comment "name:" too.</summary>
    public static List<Variable>? ReadIfItStarts(ReadOnlySpan<byte> comment, LineReader lines)
    {
        var reader = new OctaveText(lines);
        if (Value(comment, "name"u8) is not { } name || reader.Optional("type"u8) is not { } type)
        {
            return null;
        }

        List<Variable> variables = [reader.Content(name, type, depth: 0)];
        while (lines.Next(out _))
        {
            lines.PutBack();
            variables.Add(reader.Variable(depth: 0));
        }

        return variables;
    }

    /// <summary>The value in a line "# keyword: value".</summary>
    private static string? Value(ReadOnlySpan<byte> line, ReadOnlySpan<byte> keyword) =>
        line[0] is (byte)'#' or (byte)'%' && Words.Trim(line[1..]) is var rest && rest.StartsWith(keyword)
        && rest[keyword.Length..] is [(byte)':', .. var value] && value.Length < 4096
            ? Encoding.UTF8.GetString(Words.Trim(value))
            : null;

    private string? Optional(ReadOnlySpan<byte> keyword)
    {
        if (!lines.Next(out ReadOnlySpan<byte> line))
        {
            return null;
        }

        string? value = Value(line, keyword);
        if (value is null)
        {
            lines.PutBack();
        }

        return value;
    }

    private string Required(ReadOnlySpan<byte> keyword) =>
        Optional(keyword)
        ?? throw lines.Error($"expected '# {Encoding.UTF8.GetString(keyword)}:'. The file is truncated or damaged.");

    private int Size(ReadOnlySpan<byte> word) => RealNumber.TryParseCount(word, out long size) && size <= int.MaxValue
        ? (int)size
        : throw lines.Error($"'{Excerpt.Of(word)}' is not a size up to {int.MaxValue}.");

    private int Size(string text) => Size(Encoding.UTF8.GetBytes(text));

    private Variable Variable(int depth) => Content(Required("name"u8), Required("type"u8), depth);

    private Variable Content(string name, string type, int depth)
    {
        ReadLimits.RequireVariables(++_count);
        if (depth > ReadLimits.Nesting)
        {
            throw lines.Error($"cells and structs are nested deeper than the limit of {ReadLimits.Nesting}.");
        }

        var data = new OctaveData(lines);
        switch (type.Replace("global ", "").Split(' '))
        {
            case ["cell"]:
                int[] cells = Shape().Lengths;
                List<Variable> items = Children(ReadLimits.Count(cells), depth);
                return new CellVariable(name, cells, () => items);
            case ["scalar", "struct"] or ["struct"]:
                _ = Optional("ndims"u8) is not null && lines.Next(out _);
                List<Variable> fields = Children(Size(Required("length"u8)), depth);
                return type.Contains("scalar") ? new StructVariable(name, () => fields) : new OtherVariable(name, "struct array");
            case ["sparse", .., "matrix"]:
                int count = Size(Required("nnz"u8));
                int[] size = Shape().Lengths;
                return size.Length == 2
                    ? Numeric(name, size, data.Sparse(size, count))
                    : throw lines.Error("expected rows and columns.");
            case [.., "diagonal", "matrix"]:
                int[] sides = Shape().Lengths;
                return Numeric(name, sides, data.Diagonal(sides.Min()));
            case ["permutation", "matrix"]:
                int order = Size(Required("size"u8));
                return Numeric(name, [order, order], data.Permutation(order, byColumns: Required("orient"u8) == "c"));
            case [.., "matrix"]:
                (int[] shape, bool byRows) = Shape();
                return Numeric(name, shape, data.Dense(shape, byRows));
            case [.., "scalar"] or ["bool"]:
                return Numeric(name, [1, 1], data.Dense([1, 1], byRows: false));
            default:
                bool isText = type.EndsWith("string", StringComparison.Ordinal);
                Skip(depth, isText);
                return new OtherVariable(name, isText ? "text" : Excerpt.Of(type));
        }
    }

    private static NumericVariable Numeric(string name, int[] shape, Entries entries) => new(name, shape, () => entries);

    /// <summary>
    /// A size given as rows and columns is followed by rows, and one given as a list by a value a line, column by column.
    /// </summary>
    private (int[] Lengths, bool ByRows) Shape()
    {
        if (Optional("ndims"u8) is not { } dimensions)
        {
            return ([Size(Required("rows"u8)), Size(Required("columns"u8))], true);
        }

        int rank = Size(dimensions);
        int[] lengths = rank is >= 2 and <= ReadLimits.Dimensions
            ? new int[rank]
            : throw lines.Error($"an array claims {rank} dimensions.");
        lines.Next(out ReadOnlySpan<byte> line);
        foreach (ref int length in lengths.AsSpan())
        {
            length = Size(Words.Take(ref line));
        }

        return (lengths, false);
    }

    private List<Variable> Children(double count, int depth)
    {
        List<Variable> children = [];
        while (children.Count < count)
        {
            children.Add(Variable(depth + 1));
        }

        return children;
    }

    /// <summary>
    /// Passes over a value of no use, with the variables inside it, such as those that a function handle has captured.
    /// </summary>
    private void Skip(int depth, bool isText)
    {
        for (int skipped = 0; lines.Next(out ReadOnlySpan<byte> line); skipped++)
        {
            if (Value(line, "name"u8) is not null)
            {
                lines.PutBack();
                return;
            }

            if (!isText && Value(line, "length"u8) is { } length)
            {
                Children(Size(length), depth);
            }

            if (skipped > ReadLimits.IdleLines)
            {
                throw lines.Error($"{ReadLimits.IdleLines} lines in a row hold no data.");
            }
        }
    }
}
