namespace LapackPseudo.Formats.Reading.Text;

/// <summary>The numbers of one variable in Octave's text format. They need not be finite: the variable may go unused.</summary>
internal sealed class OctaveData(LineReader lines)
{
    public Entries Dense(int[] shape, bool byRows)
    {
        Complex[] values = Allocate(ReadLimits.Count(shape));
        int rows = byRows && values.Length > 0 ? shape[0] : values.Length;
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> line = NextLine();
            for (long k = row; k < values.Length; k += rows)
            {
                values[k] = Number(Words.Take(ref line));
            }

            RequireEnd(line);
        }

        return new(values);
    }

    public Entries Sparse(int[] shape, int count)
    {
        Complex[] values = Allocate(count);
        var positions = new (int Row, int Column)[count];
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<byte> line = NextLine();
            positions[k] = (Index(Words.Take(ref line), shape[0]), Index(Words.Take(ref line), shape[1]));
            values[k] = Number(Words.Take(ref line));
            RequireEnd(line);
        }

        return new(values, positions);
    }

    public Entries Diagonal(int length) =>
        Dense([length], byRows: false) with { Positions = Enumerable.Range(0, length).Select(i => (i, i)).ToArray() };

    /// <summary>For each column the row of its one, or for each row the column.</summary>
    public Entries Permutation(int order, bool byColumns)
    {
        Complex[] values = Allocate(order);
        var positions = new (int Row, int Column)[order];
        for (int k = 0; k < order; k++)
        {
            int index = Index(NextLine(), order);
            (positions[k], values[k]) = (byColumns ? (index, k) : (k, index), 1);
        }

        return new(values, positions);
    }

    private Complex[] Allocate(double count) => count <= lines.MostValues
        ? new Complex[ReadLimits.RequireEntries(count)]
        : throw lines.Error($"the file is truncated: it is too short for the {count:0} values announced.");

    private ReadOnlySpan<byte> NextLine() =>
        lines.Next(out ReadOnlySpan<byte> line) ? line : throw lines.Error("the file is truncated: it ends inside a variable.");

    private Complex Number(ReadOnlySpan<byte> word) => ComplexNumber.TryParse(word, (byte)'.', out Complex value)
        ? value
        : throw lines.Error(word.IsEmpty ? "the row has too few numbers." : $"expected a number, but found '{Excerpt.Of(word)}'.");

    private int Index(ReadOnlySpan<byte> word, int length) =>
        RealNumber.TryParseCount(word, out long index) && index >= 1 && index <= length
            ? (int)index - 1
            : throw lines.Error($"the index '{Excerpt.Of(word)}' lies outside the matrix.");

    private void RequireEnd(ReadOnlySpan<byte> rest)
    {
        if (!rest.IsEmpty)
        {
            throw lines.Error($"the row has too many numbers, from '{Excerpt.Of(rest)}' on.");
        }
    }
}
