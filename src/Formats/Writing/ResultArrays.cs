using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>A result as the plain arrays of a .mat or .npz file. NaN stands for null.</summary>
internal sealed partial class ResultArrays
{
    private readonly List<NamedArray> arrays = [];
    private readonly bool rowMajor;

    private ResultArrays(bool rowMajor) => this.rowMajor = rowMajor;

    /// <summary>
    /// All of a result but its spectra, with the small variables first. Row-major order is NumPy's, where a stack of matrices
    /// has its pages first; column-major order is MATLAB's, where they come last.
    /// </summary>
    public static List<NamedArray> Of(ResultRecord result, bool rowMajor)
    {
        var list = new ResultArrays(rowMajor);
        list.AddHeading(result);
        list.AddSettings(result);
        list.Vector("sources", result.Problem.Sources);
        list.Scalar("boundedBelow", result.Spectrum?.BoundedBelow);
        list.Vector("boundedBelowEstimates", result.Spectrum?.BoundedBelowEstimates);
        list.Vector("nearness", (result as PseudospectrumResult)?.Boundary?.Nearness);
        list.AddSelection(result.Spectrum);
        if (result.IsMechanical())
        {
            list.Vector("frequency", result.Spectrum!.Values().Select(Vibration.Frequency));
            list.Vector("dampingRatio", result.Spectrum.Eigenvalues.Select(row => row.DampingRatio() ?? double.NaN));
        }

        list.AddSpectrum(result.Spectrum, result.Problem.Order);
        list.AddParameters(result);
        list.AddGrid(result.AnyGrid);
        list.AddWitness(result.AnyWitness, result.Problem.Order);
        return list.arrays;
    }

    /// <summary>The row-major extents of a sweep's spectra, or null. Each has room for all its eigenvalues; NaN fills the rest.</summary>
    public static int[]? SpectraShape(ResultRecord result) => result switch
    {
        PseudospectrumResult sweep => [sweep.Curves.Count, sweep.Samples, sweep.SpectrumLength],
        RandomResult sweep => [sweep.Samples, sweep.SpectrumLength],
        _ => null,
    };

    private void AddHeading(ResultRecord result)
    {
        Scalar<int>("schema", ResultRecord.Schema);
        Text("command", result.Command);
        Scalar<int>("n", result.Problem.Order);
        Scalar<int>("degree", result.Problem.Degree);
        Vector("weights", result.Problem.Weights);
        Vector("structure", result.Problem.Structure);
        Text("lapack", result.Problem.Lapack);
        Vector("warnings", result.Warnings);
        Scalar("infiniteCount", result.Spectrum?.InfiniteCount);
    }

    private void AddSettings(ResultRecord result)
    {
        switch (result)
        {
            case SweepResult sweep:
                Scalar<double>("epsilon", sweep.Epsilon);
                Scalar<int>("samples", sweep.Samples);
                Scalar("seed", (sweep as RandomResult)?.Seed);
                AddEngine(sweep.Engine);
                Vector("curves", (sweep as PseudospectrumResult)?.Curves.Select(curve => curve.Eigenvalue!.Value));
                break;
            case GridResult grid:
                AddEngine(grid.Engine);
                break;
            case DefectivityResult defectivity:
                Scalar<double>("epsilon", defectivity.Witness.Epsilon);
                break;
            case StabilityResult stability:
                Scalar("epsilon", stability.Extent?.Epsilon ?? stability.Witness?.Epsilon);
                Text("region", stability.Region);
                Scalar("stable", stability.Radius?.Stable);
                Scalar("setByInfinity", stability.Radius?.SetByInfinity);
                Scalar("lowerBound", stability.Radius?.LowerBound);
                Scalar("upperBound", stability.Radius?.UpperBound);
                Scalar("pseudospectralAbscissa", stability.Extent?.Abscissa);
                Scalar("pseudospectralRadius", stability.Extent?.Radius);
                break;
        }
    }

    private void AddEngine(EngineRecord? engine)
    {
        Text("engine", engine?.Name);
        Scalar("fallbackCount", engine?.FallbackCount);
    }

    private void Text(string name, string? text) => Add(name, text is null ? null : new[] { text });

    private void Scalar<T>(string name, T? value)
        where T : struct => Add(name, value is { } number ? new[] { number } : null);

    private void Vector<T>(string name, IEnumerable<T>? values)
    {
        T[]? array = values?.ToArray();
        Add(name, array, array?.Length ?? 0);
    }

    private void Matrices<T>(string name, int height, int width, int? pages, Func<int, int, int, T> entry)
    {
        var values = new T[(long)height * width * (pages ?? 1)];
        for (int index = 0; index < values.Length; index++)
        {
            (int page, int place) = Math.DivRem(index, height * width);
            values[index] = rowMajor ? entry(place / width, place % width, page) : entry(place % height, place / height, page);
        }

        Add(name, values, pages is not { } count ? [height, width] : rowMajor ? [count, height, width] : [height, width, count]);
    }

    /// <summary>What does not exist gets no variable.</summary>
    private void Add(string name, Array? values, params int[] shape)
    {
        if (values is not null)
        {
            arrays.Add(new(name, values, shape));
        }
    }
}
