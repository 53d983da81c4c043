using System.Text;
using LapackPseudo.Formats.Reading.Text;

namespace LapackPseudo.Formats.Reading.Lists;

/// <summary>Decides whether lines of numbers are the rows of a matrix or a list of its entries. What can be a square table is one.</summary>
internal static class TableOrList
{
    /// <param name="opening">The first lines of the text.</param>
    /// <param name="restart">Gives the text from its start.</param>
    /// <param name="file">The file that holds it.</param>
    public static Variable Read(List<OpeningLine> opening, Func<LineReader> restart, InputFile file)
    {
        (List<OpeningLine> data, EntryLayout? layout) = Split(
            [.. opening.Select(line => line with { Text = Words.Trim(line.Text).ToArray() }).Where(line => !EntryLayout.IsIdle(line.Text))]);
        List<int[]> positions = layout is null ? [] : Positions(data, layout);

        // Abaqus writes every value with a point, and the size line of a Matrix Market file has none.
        if (HasExtension(file, ".mtx") && (layout is null || !data[0].Text.Contains((byte)'.')))
        {
            throw new InvalidDataException(
                $"line {opening[0].Number}: a Matrix Market file must start with '%%MatrixMarket matrix', and this one does not. " +
                "Nor does it list entries as Abaqus does.");
        }

        if (layout is null)
        {
            return DelimitedText.Read(restart(), file);
        }

        // With its column numbers, a table has one line more than it has columns.
        if (positions.Count > (layout.Header?.Names.Length ?? layout.Indices + 1) + 1 || HasExtension(file, ".mtx", ".sti", ".mas"))
        {
            return ReadList();
        }

        bool couldBeList = positions.Count == data.Count && LookLikeEntries(positions);
        try
        {
            NumericVariable table = DelimitedText.Read(restart(), file);
            if (couldBeList && !layout.HasNodes)
            {
                file.Warn($"the {data.Count} lines are taken as the rows of a {table.Description} matrix, but they could be triplets " +
                    $"{layout.Description}. If they are, add lines '1 1 0' until there are four.");
            }

            return table;
        }
        catch (InvalidDataException) when (couldBeList)
        {
            file.Warn($"the numbers form no square table, so each line is taken as one entry {layout.Description}.");
            return ReadList();
        }

        Variable ReadList()
        {
            if (layout.Header?.Unused is [_, ..] unused)
            {
                file.Warn($"only the row, the column and the value of each entry are read, and not '{Excerpt.Of(string.Join("', '", unused))}'.");
            }

            return new EntryText(restart(), layout).Read(data[0].Number, file);
        }
    }

    /// <summary>The lines below the titles, and their layout if they can be entries.</summary>
    private static (List<OpeningLine> Data, EntryLayout? Layout) Split(List<OpeningLine> lines)
    {
        int titles = lines.TakeWhile(line => IsTitle(line.Text)).Count();
        for (int k = 0; k < titles; k++)
        {
            if (NamedColumns.Of(lines[k].Text) is { IsUsual: false } header
                && lines.Skip(k + 1).Take(2).Any(line => header.TryParse(line.Text, new int[2], out _, out _)))
            {
                return (lines[(k + 1)..], new(header.Separator, Indices: 2) { Header = header });
            }
        }

        // Where the first line is damaged, the second shows the layout.
        return (lines[titles..], lines.Skip(titles).Take(2).Select(line => EntryLayout.Of(line.Text)).FirstOrDefault(found => found is not null));
    }

    private static bool HasExtension(InputFile file, params string[] extensions) =>
        Array.Exists(extensions, extension => file.Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>One word among numbers is a damaged entry.</summary>
    private static bool IsTitle(byte[] line)
    {
        string[] cells = Encoding.UTF8.GetString(line)
            .Split([' ', '\t', ',', ';', '|', '"', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        int numbers = cells.Count(
            cell => ComplexNumber.TryParse(Encoding.UTF8.GetBytes(cell), (byte)'.', out _) && cell is not ("i" or "j"));
        return cells.Length - numbers >= (numbers > 1 ? 2 : 1);
    }

    /// <summary>The indices in each line that is an entry.</summary>
    private static List<int[]> Positions(List<OpeningLine> data, EntryLayout layout)
    {
        List<int[]> positions = [];
        foreach (OpeningLine line in data)
        {
            int[] indices = new int[layout.Indices];
            if (layout.TryParse(line.Text, indices, out _, out _))
            {
                positions.Add(indices);
            }
        }

        return positions;
    }

    /// <summary>The indices are positive and one entry is on the diagonal. Three lines must also differ in their positions.</summary>
    private static bool LookLikeEntries(List<int[]> positions) =>
        positions.TrueForAll(indices => indices.Min() > 0)
        && positions.Exists(indices => indices.AsSpan(..(indices.Length / 2)).SequenceEqual(indices.AsSpan((indices.Length / 2)..)))
        && (positions.Count != 3 || positions.DistinctBy(indices => string.Join(' ', indices)).Count() == 3);
}
