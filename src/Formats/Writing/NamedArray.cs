using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>One variable of a .mat or .npz file.</summary>
/// <param name="Name">The name of the JSON field that holds the same.</param>
/// <param name="Values">An array of double, Complex, int, long, bool or string, in the file's own order.</param>
/// <param name="Shape">No extents for a scalar, one for a vector.</param>
internal sealed record NamedArray(string Name, Array Values, params int[] Shape)
{
    /// <summary>
    /// All of a result but its spectra. NaN stands for null. Row-major order is NumPy's, where a stack of matrices
    /// has its pages first; column-major order is MATLAB's, where they come last.
    /// </summary>
    public static List<NamedArray> Of(ResultRecord result, bool rowMajor)
    {
        List<NamedArray?> arrays =
        [
            Scalar("schema", ResultRecord.Schema), Scalar("command", result.Command), Scalar("n", result.Order),
            Scalar("degree", result.Degree), Vector("weights", result.Weights), Vector("structure", result.Structure),
            Scalar("lapack", result.Lapack), Vector("warnings", result.Warnings), Scalar("infiniteCount", result.InfiniteCount),
            Scalar("epsilon", result.Epsilon ?? result.Witness?.Epsilon), Scalar("samples", result.Samples),
            Scalar("seed", result.Seed), Scalar("engine", result.Engine), Scalar("fallbackCount", result.FallbackCount),
            Vector("curves", result.Curves?.Select(curve => curve.Eigenvalue)), Scalar("region", result.Region),
            Scalar("stable", result.Stability?.Stable), Scalar("setByInfinity", result.Stability?.SetByInfinity),
            Scalar("lowerBound", result.Stability?.LowerBound), Scalar("upperBound", result.Stability?.UpperBound),
            Scalar("pseudospectralAbscissa", result.Extent?.Abscissa), Scalar("pseudospectralRadius", result.Extent?.Radius),
            Vector("sources", result.Sources), Scalar("boundedBelow", result.BoundedBelow),
            Vector("boundedBelowEstimates", result.BoundedBelowEstimates), Vector("nearness", result.Nearness),
        ];

        if (result.Eigenvalues is { } rows)
        {
            arrays.AddRange(
                Vector("eigenvalues", rows.Select(row => row.Value)),
                Vector("simple", rows.Select(row => row.Simple)),
                Vector("condition", rows.Select(row => row.Condition ?? double.NaN)),
                Vector("structuredCondition", rows.Select(row => row.StructuredCondition ?? double.NaN)),
                Vector("backwardError", rows.Select(row => row.BackwardError)),
                Scalar("estimate", result.Estimate?.Epsilon ?? double.NaN),
                Vector<int>("pair", result.Estimate is { } estimate ? [estimate.First, estimate.Second] : []));
            if (rows is [{ Right: not null, Left: not null }, ..])
            {
                arrays.Add(Matrices("right", result.Order, rows.Count, null, (i, k, _) => rows[k].Right!.Value.Span[i]));
                arrays.Add(Matrices("left", result.Order, rows.Count, null, (i, k, _) => rows[k].Left!.Value.Span[i]));
            }
        }

        if (result.Grid is { } grid)
        {
            arrays.AddRange(Vector("x", grid.X), Vector("y", grid.Y), Vector("levels", grid.Levels));
            arrays.Add(Matrices("values", grid.Y.Count, grid.X.Count, null, (iy, ix, _) => grid.Values.Span[(iy * grid.X.Count) + ix]));
        }

        if (result.Witness is { Perturbation: var deltas } witness)
        {
            arrays.AddRange(Scalar("witness", witness.Epsilon), Scalar("point", witness.Point ?? double.PositiveInfinity));
            arrays.Add(Matrices("perturbation", result.Order, result.Order, deltas.Count, (i, j, power) => deltas[power][i, j]));
        }

        return [.. arrays.OfType<NamedArray>()];

        NamedArray Matrices<T>(string name, int height, int width, int? pages, Func<int, int, int, T> entry)
        {
            var values = new T[(long)height * width * (pages ?? 1)];
            for (int index = 0; index < values.Length; index++)
            {
                (int page, int place) = Math.DivRem(index, height * width);
                values[index] = rowMajor ? entry(place / width, place % width, page) : entry(place % height, place / height, page);
            }

            return new(name, values, pages is not { } count ? [height, width] : rowMajor ? [count, height, width] : [height, width, count]);
        }
    }

    /// <summary>
    /// The row-major extents of a sweep's spectra, or null. Each has room for all mn eigenvalues; NaN fills the rest.
    /// </summary>
    public static int[]? SpectraShape(ResultRecord result) => result switch
    {
        { Curves: { } curves, Samples: { } samples } => [curves.Count, samples, result.Order * result.Degree],
        { Spectra: not null, Samples: { } samples } => [samples, result.Order * result.Degree],
        _ => null,
    };

    private static NamedArray? Scalar(string name, object? value)
    {
        if (value is null)
        {
            return null;
        }

        var values = Array.CreateInstance(value.GetType(), 1);
        values.SetValue(value, 0);
        return new(name, values);
    }

    private static NamedArray? Vector<T>(string name, IEnumerable<T>? values) =>
        values?.ToArray() is { } array ? new(name, array, array.Length) : null;
}
