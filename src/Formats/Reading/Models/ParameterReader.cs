using LapackPseudo.Formats.Reading.Sparse;

namespace LapackPseudo.Formats.Reading.Models;

/// <summary>Reads the matrices of a parameter, so that they fit a polynomial as it was read.</summary>
/// <param name="rows">Those of the polynomial's files.</param>
/// <param name="degree">The polynomial's.</param>
/// <param name="dropped">The rows of the files that the polynomial lacks.</param>
/// <param name="mirrors">Whether the polynomial's files held one triangle, as those of a parameter from the same program then do.</param>
internal sealed class ParameterReader(RowNumbering rows, int degree, IReadOnlyList<int> dropped, bool mirrors)
{
    /// <summary>For a polynomial that comes from no file.</summary>
    public static ParameterReader For(MatrixPolynomial polynomial) => new(new(polynomial.Order, []), polynomial.Degree, [], mirrors: false);

    /// <summary>
    /// Splits E0,E1,... or FILE:A,0,B into one argument for each power. After FILE:, a plain name is a variable, even if a file
    /// has that name.
    /// </summary>
    public static string[] Split(string list)
    {
        string? file = null;
        return File.Exists(list) ? [list] : Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), item =>
        {
            (string path, string? names) = CoefficientReader.Split(item);
            file = names is not null ? path : file;
            bool isFile = File.Exists(item) && !item.All(c => char.IsLetterOrDigit(c) || c == '_');
            return file is null || names is not null || item is "0" or "" || isFile ? item : $"{file}:{item}";
        });
    }

    public Parameter Read(string name, double tolerance, IReadOnlyList<string> paths, List<string> warnings, CancellationToken cancellation)
    {
        using var reader = new CoefficientReader(cancellation);
        List<Coefficient> sources = reader.Find(paths, isOrdered: true);
        if (sources.Count != degree + 1)
        {
            throw new InvalidDataException(
                $"The parameter '{name}' lists {sources.Count} {(sources.Count == 1 ? "matrix" : "matrices")}, but the polynomial has " +
                $"{degree + 1} coefficients. Give a file or 0 for each power.");
        }

        sources.ForEach(source => RequireRows(name, source));
        CoefficientData[] data = [.. reader.Load(sources, rows).Zip(sources, (a, source) => Fitted(name, a, source.IsList, reader.Warnings))];
        warnings.AddRange(reader.Warnings);
        return new(name, tolerance, MatrixPolynomial.FromCoefficients(data));
    }

    private void RequireRows(string name, Coefficient source)
    {
        string? fault = source.Labels is { } labels && rows.Labels.Length > 0
            ? labels.Except(rows.Labels).Any() ? "names a node or a degree of freedom that the model lacks" : null
            : source.FitsAnyOrder || source.Order == rows.Order || (source.MayBeLarger && source.Order < rows.Order) ? null
            : $"is {source.Order} x {source.Order}, but the model's matrices are {rows.Order} x {rows.Order}";
        if (fault is not null)
        {
            throw new InvalidDataException($"The parameter '{name}': {source.Source} {fault}.");
        }
    }

    /// <summary>A triangle without a diagonal is taken as it is: that is how friction couples two motions.</summary>
    private CoefficientData Fitted(string name, CoefficientData given, bool isList, List<string> warnings)
    {
        if (!mirrors && dropped.Count == 0)
        {
            return given;
        }

        CompressedColumns a = given.Canonical();
        if (mirrors && MechanicalModel.IsTriangle(a, isList))
        {
            bool hasDiagonal = MechanicalModel.HasDiagonal(a);
            warnings.Add(hasDiagonal
                ? $"{given.Name}: only one triangle is given, as for the model, so it is mirrored into a symmetric matrix."
                : $"{given.Name}: this triangle has no diagonal, so it is taken as it is, and is not mirrored as the model is.");
            a = hasDiagonal ? a.Mirrored(Symmetry.Symmetric).Canonical() : a;
        }

        int order = 0;
        HashSet<int> gone = [.. dropped];
        int[] newIndex = [.. Enumerable.Range(0, rows.Order).Select(row => gone.Contains(row) ? -1 : order++)];
        int[] touched = [.. a.Rows.Concat(dropped.Where(j => a.Starts[j] < a.Starts[j + 1])).Where(gone.Contains).Distinct().Order()];
        return touched.Length == 0
            ? new(given.Name, order, order, default) { Compressed = a.Renumbered(newIndex, order) }
            : throw new InvalidDataException(
                $"The parameter '{name}': {given.Name} has entries in {RowList.Of("row", touched)}, where the model has none at all.");
    }
}
