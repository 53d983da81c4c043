namespace LapackPseudo.Results;

/// <summary>The API's results as plain data. The head of a sweep or a grid is what is known before its parts are computed.</summary>
internal static class ResultRecords
{
    private const string Sparse = "sparse";

    /// <summary>Without the first-order estimates of boundedness, which take another eigensolve.</summary>
    public static EigResult ToRecord(this Sensitivity sensitivity, bool vectors = false)
    {
        Eigensystem eigen = sensitivity.Eigensystem;
        var rows = new EigenvalueRecord[eigen.Values.Count];
        for (int k = 0; k < rows.Length; k++)
        {
            (double? plain, double? structured) = (sensitivity.ConditionNumbers[k], sensitivity.StructuredConditionNumbers[k]);
            rows[k] = new(eigen.Values[k], eigen.IsSimple(k), plain, structured, eigen.BackwardErrors[k])
            {
                ErrorBound = eigen.ErrorBounds[k],
                EntrywiseCondition = eigen.EntrywiseConditionNumbers[k],
                Multiplicity = eigen.Multiplicity(k),
                Derivatives = sensitivity.Derivatives(k),
            };
            if (vectors)
            {
                rows[k] = rows[k] with { Right = sensitivity.Triplets.Right(k), Left = sensitivity.Triplets.Left(k) };
            }
        }

        EstimateRecord? estimate = sensitivity.MostSensitivePair is { } pair ? new(pair.Epsilon, pair.First, pair.Second) : null;
        SpectrumRecord spectrum = eigen.Selection is { } selection
            ? new(rows, null, estimate, null) { Selection = selection.ToRecord(eigen.Values) }
            : new(rows, eigen.InfiniteCount, estimate, sensitivity.HasBoundedness ? sensitivity.BoundedBelow : null);
        return new(Problem(sensitivity.Model, eigen.Lapack), spectrum)
        {
            Warnings = [.. sensitivity.Model.Warnings, .. eigen.Warnings],
        };
    }

    public static EigResult ToFullRecord(this Sensitivity sensitivity, bool vectors, ComputeOptions options)
    {
        Boundedness? bounds = sensitivity.HasBoundedness ? sensitivity.Boundedness(options) : null;
        EigResult eig = sensitivity.ToRecord(vectors);
        return bounds is null
            ? eig
            : eig with { Spectrum = eig.Spectrum! with { BoundedBelowEstimates = [bounds.FirstOrder, bounds.StructuredFirstOrder] } };
    }

    /// <summary>For a caller with no options. The token that the sensitivity was computed under stops the eigensolve, and the rest is kept.</summary>
    public static EigResult ToFullRecordUnlessCancelled(this Sensitivity sensitivity, bool vectors)
    {
        try
        {
            return sensitivity.ToFullRecord(vectors, new() { CancellationToken = sensitivity.Cancellation });
        }
        catch (OperationCanceledException)
        {
            EigResult eig = sensitivity.ToRecord(vectors);
            return eig with { Warnings = [.. eig.Warnings, "The first-order estimates of boundedness are left out, since they were cancelled."] };
        }
    }

    public static EigResult SweepHead(Sensitivity sensitivity, double epsilon, LapackLibrary lapack, bool vectors = false)
    {
        EigResult eig = sensitivity.ToRecord(vectors).On(lapack);
        return sensitivity.UnboundedWarning(epsilon) is { } warning ? eig with { Warnings = [.. eig.Warnings, warning] } : eig;
    }

    /// <summary>A sweep that has yet to run: of random perturbations, or else around these eigenvalues.</summary>
    public static SweepResult ToSweep(this EigResult head, double epsilon, SweepOptions options, IEnumerable<int> around)
    {
        int samples = options.Samples;
        SweepResult sweep = options is RandomOptions random
            ? new RandomResult(head.Problem, head.Spectrum, epsilon, samples, random.Seed, [])
            {
                ParameterValues = ParameterValues.OfRandom(head, random.Seed, epsilon, samples),
                Region = head.Problem.Parameters.Count > 0 ? StabilityResult.Regions[(int)random.Region] : null,
            }
            : new PseudospectrumResult(head.Problem, head.Spectrum, epsilon, samples,
                [.. around.Select(k => new CurveRecord(k, []) { ParameterValues = ParameterValues.OfOutline(head, k, epsilon, samples) })]);
        return sweep with { Warnings = head.Warnings };
    }

    public static SweepResult Finished(this SweepResult sweep, EngineRecord engine, ExactBoundary? boundary)
    {
        if (sweep is not PseudospectrumResult curves || boundary is null)
        {
            return sweep with { Engine = engine };
        }

        double[]? nearness = boundary.Nearness is var (least, median, greatest) ? [least, median, greatest] : null;
        return curves with
        {
            Engine = engine,
            Boundary = new(Values(boundary.Grid), nearness),
            Warnings = [.. sweep.Warnings, .. boundary.Grid.Warnings],
        };
    }

    public static SweepResult ToRecord(this Pseudospectrum sweep) => sweep.Record;

    /// <summary>A grid is always unstructured, and what an eigensystem warns of does not bear on its values.</summary>
    public static EigResult GridHead(PerturbationModel model, Eigensystem? eigensystem, LapackLibrary lapack)
    {
        var unstructured = PerturbationModel.Weighted(model.Polynomial, model.Weights);
        return new(Problem(unstructured, lapack), eigensystem?.Sensitivity(unstructured).ToRecord().Spectrum)
        {
            Warnings = model.Box is null ? [] :
            [
                "A grid admits all complex matrices as large as the changes that the parameters make, so its contours enclose what the " +
                "parameters can do, often widely.",
            ],
        };
    }

    public static GridResult ToRecord(this PseudospectrumGrid grid) => grid.ToRecord(GridHead(grid.Model, grid.Eigensystem, grid.Lapack));

    public static GridResult ToRecord(this PseudospectrumGrid grid, EigResult head) => new(head.Problem, head.Spectrum, Values(grid))
    {
        Engine = new(grid.Engine, grid.FallbackCount),
        Warnings = [.. head.Warnings, .. grid.Warnings],
    };

    public static DefectivityResult ToRecord(this Defectivity defectivity)
    {
        EigResult eig = defectivity.Sensitivity.ToRecord().On(defectivity.Lapack);
        return new(eig.Problem, eig.Spectrum, defectivity.Witness.ToRecord(eig))
        {
            Warnings = [.. eig.Warnings, .. defectivity.Warnings],
        };
    }

    public static StabilityResult ToRecord(this Stability stability)
    {
        EigResult eig = stability.Sensitivity.ToRecord().On(stability.Lapack);
        string region = StabilityResult.Regions[(int)stability.Region];
        return new(eig.Problem, eig.Spectrum, region, stability.Witness?.ToRecord(eig))
        {
            Radius = new(stability.IsStable, stability.LowerBound, stability.UpperBound, stability.IsSetByInfinity),
            Warnings = [.. eig.Warnings, .. stability.Warnings],
        };
    }

    /// <summary>The selection that a saved result was made with.</summary>
    public static Selection ToSelection(this SelectionRecord record) =>
        new(record.Near, record.Count) { Solver = record.Solver == Sparse ? SelectionSolver.Sparse : SelectionSolver.Dense };

    /// <summary>A result names the LAPACK of its own work, which need not be that of its eigenvalues.</summary>
    private static EigResult On(this EigResult eig, LapackLibrary lapack) =>
        eig with { Problem = eig.Problem with { Lapack = lapack.Description } };

    private static SelectionRecord ToRecord(this Selection selection, IReadOnlyList<Complex> values) => new(
        selection.Near, selection.Count, values.Select(z => (z - selection.Near).Abs()).DefaultIfEmpty().Max(),
        selection.Solver == SelectionSolver.Sparse ? Sparse : "dense");

    private static WitnessRecord ToRecord(this Witness witness, EigResult eig)
    {
        IEnumerable<int> powers = Enumerable.Range(0, eig.Problem.Degree + 1);
        var record = new WitnessRecord(witness.Epsilon, witness.Point, []) { ParameterValues = witness.ParameterValues };
        return eig.Spectrum!.Selection?.Solver != Sparse ? record with { Perturbation = [.. powers.Select(witness.Perturbation)] }
            : record.ParameterValues.Count > 0 ? record
            : record with
            {
                Factors = [.. powers.Select(j => witness.Factors(j)!.Value).Select(pair => new FactorRecord([pair.Left], [pair.Right]))],
            };
    }

    private static GridRecord Values(PseudospectrumGrid grid) => new(grid.X, grid.Y, grid.Values, grid.Levels);

    private static ProblemRecord Problem(PerturbationModel model, LapackLibrary lapack) => new(
        model.Polynomial.Order, model.Polynomial.Degree, model.Weights,
        [.. model.Structures.Select(each => model.Box is null ? each.ToString() : ParameterRecord.Structure)], lapack.Description)
    {
        Parameters = [.. model.Parameters.Select(parameter => new ParameterRecord(parameter.Name, parameter.Tolerance))],
    };
}
