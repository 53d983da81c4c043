using LapackPseudo.Results;

namespace LapackPseudo.Formats.Reading;

/// <summary>Reads the parts that several kinds of result share, each from the value that holds its fields.</summary>
internal static class JsonPartReader
{
    public static ProblemRecord Problem(this JsonField root)
    {
        int degree = root["degree"].Count(1, SizeLimits.Degree);
        int order = root["n"].Count(1, SizeLimits.Size / degree);
        double[] weights = root["weights"].List(weight => weight.Size(), degree + 1);
        return new(order, degree, weights, root["structure"].List(name => name.Text(), degree + 1), root["lapack"].Text())
        {
            Sources = root.Optional("sources")?.List(source => source.Text(), degree + 1),
            Parameters = root.Optional("parameters")?.List(each => new ParameterRecord(each["name"].Text(), each["tolerance"].Number())) ?? [],
            DroppedRows = root.Optional("droppedRows") is { } dropped ? DroppedRows(dropped, order) : [],
        };
    }

    public static SpectrumRecord Spectrum(this JsonField root, ProblemRecord problem)
    {
        EigenvalueRecord[] eigenvalues = root["eigenvalues"].List(row => Eigenvalue(row, problem));
        EstimateRecord? estimate = null;
        if (root.Optional("estimate") is { } field)
        {
            int[] pair = field["pair"].List(index => index.Count(0, eigenvalues.Length - 1), 2);
            estimate = new(field["epsilon"].Size(), pair[0], pair[1]);
        }

        return new(eigenvalues, root.Optional("infiniteCount")?.Count(0, problem.Size), estimate, root.Member("boundedBelow")?.Size())
        {
            BoundedBelowEstimates = root.Optional("boundedBelowEstimates")?.List(bound => bound.Size(), 2),
            Selection = root.Optional("selection") is { } selection
                ? new(selection["near"].Point(), selection["count"].Count(1), selection["radius"].Size(), root["solver"].Text())
                : null,
        };
    }

    public static EngineRecord? Engine(this JsonField root) =>
        root.Optional("engine") is { } name ? new(name.Text(), root["fallbackCount"].Count()) : null;

    public static ReadOnlyMemory<Complex>[] Spectra(this JsonField spectra, ProblemRecord problem, SpectrumRecord? unperturbed)
    {
        int most = new EigResult(problem, unperturbed).SpectrumLength;
        return spectra.List<ReadOnlyMemory<Complex>>(spectrum =>
        {
            Complex[] points = spectrum.Points();
            return points.Length <= most ? points : throw spectrum.Expected($"at most {most} values a sample");
        });
    }

    /// <summary>Those of a curve or of random samples; empty without parameters.</summary>
    public static double[][] ParameterValues(this JsonField family, ProblemRecord problem, int samples) =>
        problem.Parameters.Count == 0 ? [] : family["parameterValues"].List(sample => OnePerParameter(sample, problem), samples);

    public static GridRecord Grid(this JsonField grid)
    {
        double[] x = grid["x"].List(item => item.Number());
        double[] y = grid["y"].List(item => item.Number());
        double[][] rows = grid["values"].List(row => row.List(item => item.Size(), x.Length), y.Length);
        return new(x, y, rows.SelectMany(row => row).ToArray(), grid.Optional("levels")?.List(level => level.Size()) ?? []);
    }

    public static WitnessRecord Witness(this JsonField witness, ProblemRecord problem)
    {
        var head = new WitnessRecord(witness["epsilon"].Size(), witness.Optional("point")?.Point(), [])
        {
            ParameterValues = problem.Parameters.Count == 0 ? [] : OnePerParameter(witness["parameterValues"], problem),
        };
        return witness.Optional("factors") is { } factors
            ? head with { Factors = factors.List(factor => Factor(factor, problem.Order), problem.Degree + 1) }
            : problem.Parameters.Count > 0 && witness.Optional("perturbation") is null ? head
            : head with { Perturbation = witness["perturbation"].List(matrix => Square(matrix, problem.Order), problem.Degree + 1) };
    }

    private static double[] OnePerParameter(JsonField values, ProblemRecord problem) =>
        values.List(value => value.Number(), problem.Parameters.Count);

    private static FactorRecord Factor(JsonField factor, int order)
    {
        ReadOnlyMemory<Complex>[] left = factor["left"].List<ReadOnlyMemory<Complex>>(column => column.Points(order));
        return new(left, factor["right"].List<ReadOnlyMemory<Complex>>(column => column.Points(order), left.Length));
    }

    private static EigenvalueRecord Eigenvalue(JsonField row, ProblemRecord problem)
    {
        bool simple = row["simple"].Boolean();
        var eigenvalue = new EigenvalueRecord(
            row["value"].Point(), simple, Condition("condition"), Condition("structuredCondition"), row["backwardError"].Size())
        {
            ErrorBound = row.Member("errorBound")?.Size(),
            EntrywiseCondition = row.Optional("entrywiseCondition")?.Size(),
            Multiplicity = row.Optional("multiplicity")?.Count(1),
            Derivatives = row.Optional("derivatives")?.Points(problem.Parameters.Count),
        };
        return row.Optional("right") is { } right
            ? eigenvalue with { Right = right.Points(problem.Order), Left = row["left"].Points(problem.Order) }
            : eigenvalue;

        // A simple eigenvalue always has a condition number, so its null stands for infinity.
        double? Condition(string name) => (simple ? row.Member(name) : row.Optional(name))?.Size();
    }

    private static Complex[,] Square(JsonField field, int order)
    {
        Complex[][] rows = field.List(row => row.Points(order), order);
        var matrix = new Complex[order, order];
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column < order; column++)
            {
                matrix[row, column] = rows[row][column];
            }
        }

        return matrix;
    }

    /// <summary>Only the head of a shard has them.</summary>
    private static int[] DroppedRows(JsonField field, int order)
    {
        int[] rows = field.List(row => row.Count());
        return rows.Distinct().Count(row => row < order + rows.Length) == rows.Length ? rows : throw field.Expected("different rows");
    }
}
