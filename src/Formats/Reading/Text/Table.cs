namespace LapackPseudo.Formats.Reading.Text;

/// <summary>A line of numbers.</summary>
/// <param name="Line">Its number in the file.</param>
/// <param name="Start">The index of its first value.</param>
/// <param name="Count">The number of its values.</param>
/// <param name="Indent">The number of empty cells and labels before them.</param>
/// <param name="Label">The label, if there is one.</param>
internal readonly record struct TableRow(long Line, int Start, int Count, int Indent, string? Label)
{
    public bool HasLabel => Label is not null;
}

/// <summary>
/// Finds the square matrix in rows of numbers, among titles, and row and column numbers such as pandas and R write.
/// </summary>
/// <param name="rows">The lines that hold only numbers, after a label at most.</param>
/// <param name="values">Their numbers.</param>
/// <param name="title">Why the most numeric of the lines taken as titles is not a row; null if there were none.</param>
internal sealed class Table(List<TableRow> rows, ValueList values, RowFault? title)
{
    private int _firstColumn;

    private int Columns => rows[^1].Count - _firstColumn;

    public NumericVariable ToMatrix(InputFile file)
    {
        if (rows.Count == 0)
        {
            throw new InvalidDataException($"no line is a row of numbers{(title is null ? "." : $"; {title.Describe()}")}");
        }

        TableRow last = rows[^1];
        int titles = rows.FindIndex(row => !row.HasLabel || (last.HasLabel && row.Count == last.Count));
        if (titles > 0 && rows[titles - 1] is var labelled && labelled.Count > (title?.Numbers ?? 0))
        {
            title = new(labelled.Line, labelled.Indent, labelled.Label!, labelled.Count);
        }

        rows.RemoveRange(0, titles);
        DropNumbering(hasTitle: title is not null, file);
        RequireAlignment();

        // A first row with a damaged number passes for a title.
        int n = rows.Count;
        RowFault? damaged = title is { Numbers: > 0 } && title.Numbers >= Columns - 1 ? title : null;
        if (n != Columns)
        {
            throw new InvalidDataException(damaged is not null && n < Columns
                ? damaged.Describe()
                : $"lines {rows[0].Line} to {last.Line} hold a {n} x {Columns} matrix, but a coefficient must be square.");
        }

        if (damaged is { Numbers: > 1 })
        {
            file.Warn($"line {damaged.Line} is taken as a title, although it is mostly numbers.");
        }

        return new("", [n, n], () => ByColumns(file.CancellationToken));
    }

    /// <summary>Zeros are not written, so the memory of a matrix that is mostly zeros is never touched.</summary>
    private Entries ByColumns(CancellationToken cancellationToken)
    {
        int n = rows.Count;
        var matrix = new Complex[ReadLimits.RequireEntries((double)n * n)];
        for (int i = 0; i < n; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int j = 0, start = rows[i].Start + _firstColumn; j < n; j++)
            {
                if (values[start + j] is var value && value != Complex.Zero)
                {
                    matrix[i + (j * n)] = value;
                }
            }
        }

        return new(matrix);
    }

    /// <summary>Whether the numbers are 0, 1, 2, ... or 1, 2, 3, ...</summary>
    private static bool CountsUp(int count, Func<int, Complex> number) =>
        (number(0) == 0 || number(0) == 1) && Enumerable.Range(0, count).All(i => number(i) == number(0) + i);

    /// <summary>Drops a first row or column that only counts, where the table is not square with it and is without.</summary>
    private void DropNumbering(bool hasTitle, InputFile file)
    {
        TableRow first = rows[0], last = rows[^1];
        int n = rows.Count - 1;
        bool columnsCountUp = n > 1 && first.Count == n && CountsUp(n, j => values[first.Start + j]);

        // A tall matrix of integers may well start with 0, 1, 2, so without row numbers it takes fractions to mark a header.
        bool hasHeader = columnsCountUp && (last.Count == n + 1 ? RowsCountUp(1) : values[first.Start] == 0 && HasFractions());
        if (columnsCountUp && !hasHeader && last.Count == n)
        {
            throw new InvalidDataException(
                $"lines {first.Line} to {last.Line} hold a {n + 1} x {n} matrix, but a coefficient must be square. " +
                $"If line {first.Line} numbers the columns, remove it.");
        }

        if (hasHeader)
        {
            rows.RemoveAt(0);
            file.Warn($"line {first.Line} is taken as column numbers, not as a row of the matrix.");
        }

        if ((hasHeader || hasTitle) && !last.HasLabel && last.Count == rows.Count + 1 && RowsCountUp(0) && rows.Count > 1)
        {
            _firstColumn = 1;
            file.Warn("the first column is taken as row numbers, not as a column of the matrix.");
        }

        bool HasFractions() => Enumerable.Range(first.Start, values.Count - first.Start).Any(k => !Complex.IsInteger(values[k]));
        bool RowsCountUp(int from) => CountsUp(rows.Count - from, i => values[rows[from + i].Start]);
    }

    private void RequireAlignment()
    {
        TableRow first = rows[0];
        foreach (TableRow row in rows)
        {
            if (row.Count != first.Count)
            {
                throw new InvalidDataException(
                    $"line {row.Line}: the row has {row.Count} numbers, but line {first.Line} has {first.Count}.");
            }

            if (row.Indent != first.Indent)
            {
                throw new InvalidDataException(
                    $"line {row.Line}: the numbers start in column {row.Indent + 1}, " +
                    $"but in line {first.Line} in column {first.Indent + 1}.");
            }
        }
    }
}
