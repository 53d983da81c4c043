namespace LapackPseudo.Results;

/// <summary>The API's results as plain data.</summary>
internal static class ResultRecords
{
    /// <summary>The fields that every result has.</summary>
    public static ResultRecord Common(string command, PerturbationModel model, LapackLibrary lapack) => new()
    {
        Command = command,
        Order = model.Polynomial.Order,
        Degree = model.Polynomial.Degree,
        Weights = model.Weights,
        Structure = [.. model.Structures.Select(structure => structure.ToString())],
        Lapack = lapack.Description,
        Warnings = model.Warnings,
    };

    /// <summary>The result of <c>eig</c>, without the first-order estimates of boundedness, which take another eigensolve.</summary>
    public static ResultRecord ToRecord(this Sensitivity sensitivity, bool vectors = false)
    {
        Eigensystem eigen = sensitivity.Eigensystem;
        var rows = new EigenvalueRecord[eigen.Values.Count];
        for (int k = 0; k < rows.Length; k++)
        {
            (double? plain, double? structured) = (sensitivity.ConditionNumbers[k], sensitivity.StructuredConditionNumbers[k]);
            rows[k] = new(eigen.Values[k], eigen.IsSimple(k), plain, structured, eigen.BackwardErrors[k]);
            if (vectors)
            {
                rows[k] = rows[k] with { Right = eigen.RightVector(k), Left = eigen.LeftVector(k) };
            }
        }

        return Common("eig", sensitivity.Model, eigen.Lapack) with
        {
            Warnings = [.. sensitivity.Model.Warnings, .. eigen.Warnings],
            Eigenvalues = rows,
            InfiniteCount = eigen.InfiniteCount,
            Estimate = sensitivity.MostSensitivePair is { } pair ? new(pair.Epsilon, pair.First, pair.Second) : null,
            BoundedBelow = sensitivity.BoundedBelow,
        };
    }

    /// <summary>The whole result of <c>eig</c>.</summary>
    public static ResultRecord ToFullRecord(this Sensitivity sensitivity, bool vectors, ComputeOptions? options = null)
    {
        Boundedness bounds = sensitivity.Boundedness(options);
        return sensitivity.ToRecord(vectors) with { BoundedBelowEstimates = [bounds.FirstOrder, bounds.StructuredFirstOrder] };
    }

    /// <summary>What is known of a sweep before it runs. Its lists of spectra are empty.</summary>
    public static ResultRecord ToRecord(this SweepJob job)
    {
        long? seed = (job.Options as RandomOptions)?.Seed;
        return Sweep(job.Sensitivity, job.Epsilon, job.Options.Samples, seed, job.Warnings) with
        {
            Curves = seed is null ? [.. job.Eigenvalues.Select(index => new CurveRecord(index, []))] : null,
            Spectra = seed is null ? null : [],
        };
    }

    /// <summary>
    /// The result of <c>pseudospectrum</c> or <c>random</c>. Its lists of spectra are empty if those went to a callback.
    /// </summary>
    public static ResultRecord ToRecord(this Pseudospectrum sweep) =>
        Sweep(sweep.Sensitivity, sweep.Epsilon, sweep.Samples, sweep.Seed, sweep.Warnings) with
        {
            Lapack = sweep.Lapack.Description,
            Engine = sweep.Engine,
            FallbackCount = sweep.FallbackCount,
            Curves = sweep.Seed is null ? [.. sweep.Curves.Select(curve => new CurveRecord(curve.Eigenvalue!.Value, curve.Spectra))] : null,
            Spectra = sweep.Seed is null ? null : sweep.Curves[0].Spectra,
        };

    private static ResultRecord Sweep(Sensitivity sensitivity, double epsilon, int samples, long? seed, IReadOnlyList<string> warnings)
    {
        ResultRecord eig = sensitivity.ToRecord();
        return eig with
        {
            Command = seed is null ? "pseudospectrum" : "random",
            Warnings = [.. eig.Warnings, .. warnings],
            Epsilon = epsilon,
            Samples = samples,
            Seed = seed,
        };
    }
}
