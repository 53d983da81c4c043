using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>The arrays of the parts that several kinds of result share.</summary>
internal sealed partial class ResultArrays
{
    private void AddSelection(SpectrumRecord? spectrum)
    {
        if (spectrum?.Selection is { } selection)
        {
            Scalar<Complex>("near", selection.Near);
            Scalar<int>("count", selection.Count);
            Scalar<double>("radius", selection.Radius);
            Text("solver", selection.Solver);
            Scalar<double>("infiniteCount", spectrum.InfiniteCount is null ? double.NaN : null);
            Vector("multiplicity", spectrum.Eigenvalues.Select(row => row.Multiplicity ?? 1));
        }
    }

    private void AddSpectrum(SpectrumRecord? spectrum, int order)
    {
        if (spectrum is not { Eigenvalues: var rows })
        {
            return;
        }

        Vector("eigenvalues", rows.Select(row => row.Value));
        Vector("simple", rows.Select(row => row.Simple));
        Vector("condition", rows.Select(row => row.Condition ?? double.NaN));
        Vector("structuredCondition", rows.Select(row => row.StructuredCondition ?? double.NaN));
        Vector("backwardError", rows.Select(row => row.BackwardError));
        Vector("errorBound", rows.Select(row => row.ErrorBound ?? double.NaN));
        Vector("entrywiseCondition", rows.Select(row => row.EntrywiseCondition ?? double.NaN));
        Scalar<double>("estimate", spectrum.Estimate?.Epsilon ?? double.NaN);
        Vector<int>("pair", spectrum.Estimate is { } estimate ? [estimate.First, estimate.Second] : []);
        if (rows.Any(row => row.Right is not null))
        {
            Matrices("right", order, rows.Count, null, (i, k, _) => rows[k].Right?.Span[i] ?? Complex.NaN);
            Matrices("left", order, rows.Count, null, (i, k, _) => rows[k].Left?.Span[i] ?? Complex.NaN);
        }
    }

    private void AddParameters(ResultRecord result)
    {
        IReadOnlyList<ParameterRecord> parameters = result.Problem.Parameters;
        if (parameters.Count == 0)
        {
            return;
        }

        Vector("parameters", parameters.Select(parameter => parameter.Name));
        Vector("tolerances", parameters.Select(parameter => parameter.Tolerance));
        IReadOnlyList<EigenvalueRecord> rows = result.Spectrum?.Eigenvalues ?? [];
        Matrices("derivatives", rows.Count, parameters.Count, null, (i, k, _) => rows[i].Derivatives?[k] ?? Complex.NaN);
        Vector("parameterValues", result.AnyWitness?.ParameterValues);
        if (result is SweepResult { Families: var families } sweep)
        {
            SizeLimits.RequireMemory(8.0 * families.Count * sweep.Samples * parameters.Count, "The array of the parameter values");
            Matrices(
                "parameterValues", sweep.Samples, parameters.Count, sweep is RandomResult ? null : families.Count,
                (sample, k, curve) => families[curve].ParameterValues[sample][k]);
        }

        if (result is RandomResult { Unstable: { } unstable } random)
        {
            Text("region", random.Region);
            Scalar<double>("unstableShare", unstable.Share);
            Vector<double>("unstableInterval", [unstable.Lower, unstable.Upper]);
        }
    }

    private void AddGrid(GridRecord? grid)
    {
        if (grid is not null)
        {
            Vector("x", grid.X);
            Vector("y", grid.Y);
            Vector("levels", grid.Levels);
            Matrices("values", grid.Y.Count, grid.X.Count, null, (iy, ix, _) => grid.Values.Span[(iy * grid.X.Count) + ix]);
        }
    }

    private void AddWitness(WitnessRecord? witness, int order)
    {
        if (witness is null)
        {
            return;
        }

        Scalar<double>("witness", witness.Epsilon);
        Scalar<Complex>("point", witness.Point ?? double.PositiveInfinity);
        if (witness.Factors is not { } factors)
        {
            if (witness.Perturbation.Count > 0)
            {
                Matrices("perturbation", order, order, witness.Perturbation.Count, (i, j, power) => witness.Perturbation[power][i, j]);
            }

            return;
        }

        // Columns of zeros give all factors one width, and leave left · rightᴴ as it is.
        int width = factors.Max(factor => factor.Left.Count);
        Matrices("leftFactors", order, width, factors.Count, (i, k, power) => Entry(factors[power].Left, i, k));
        Matrices("rightFactors", order, width, factors.Count, (i, k, power) => Entry(factors[power].Right, i, k));

        static Complex Entry(IReadOnlyList<ReadOnlyMemory<Complex>> columns, int i, int k) => k < columns.Count ? columns[k].Span[i] : 0;
    }
}
