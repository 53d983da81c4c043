using System.Runtime.InteropServices;
using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>
/// The JSON document, with a field, an eigenvalue or a spectrum on each line. <see cref="JsonResultReader"/> undoes it.
/// </summary>
internal sealed class JsonResultWriter(Stream stream) : ResultWriter
{
    private readonly JsonText json = new(stream);
    private IReadOnlyList<CurveRecord>? curves;
    private int curvesBegun;

    public override void Begin(ResultRecord head)
    {
        json.BeginObject();
        Field("schema", ResultRecord.Schema);
        Field("command", head.Command);
        Field("n", head.Order);
        Field("degree", head.Degree);
        Field("weights").Numbers(head.Weights.ToArray());
        Field("structure").Strings(head.Structure);
        if (head.Sources is not null)
        {
            Field("sources").Strings(head.Sources);
        }

        Field("lapack", head.Lapack);
        if (head.Eigenvalues is not null)
        {
            WriteEigenvalues(head.Eigenvalues);
            Field("infiniteCount", head.InfiniteCount);
            WriteEstimate(head.Estimate);
        }

        Field("boundedBelow", head.BoundedBelow);
        if (head.BoundedBelowEstimates is not null)
        {
            Field("boundedBelowEstimates").Numbers(head.BoundedBelowEstimates.ToArray());
        }

        Field("epsilon", head.Epsilon);
        Field("samples", head.Samples);
        Field("seed", head.Seed);
        curves = head.Curves;
        if (curves is not null || head.Spectra is not null)
        {
            Field(curves is null ? "spectra" : "curves").BeginArray();
        }
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        if (curves is not null)
        {
            AdvanceTo(curves, curve);
        }

        json.Line().Points(spectrum);
    }

    public override void End(ResultRecord result)
    {
        if (curves is not null)
        {
            AdvanceTo(curves, curves.Count);
        }

        if (curves is not null || result.Spectra is not null)
        {
            json.EndArray();
        }

        Field("engine", result.Engine);
        Field("fallbackCount", result.FallbackCount);
        if (result.Grid is not null)
        {
            WriteGrid(result.Grid, nested: result.Command != "grid");
        }

        if (result.Nearness is not null)
        {
            Field("nearness").Numbers(result.Nearness.ToArray());
        }

        Field("region", result.Region);
        if (result.Stability is { } stability)
        {
            Field("stable").Boolean(stability.Stable);
            Field("lowerBound", stability.LowerBound);
            Field("upperBound", stability.UpperBound);
            Field("setByInfinity").Boolean(stability.SetByInfinity);
        }

        Field("pseudospectralAbscissa", result.Extent?.Abscissa);
        Field("pseudospectralRadius", result.Extent?.Radius);
        if (result.Witness is not null)
        {
            WriteWitness(result.Witness);
        }
        else if (result.Stability is not null)
        {
            Field("witness").Null();
        }

        Field("warnings").Strings(result.Warnings);
        json.Line().EndObject().Finish();
    }

    /// <summary>Ends the curves before the given one, and begins it if it exists.</summary>
    private void AdvanceTo(IReadOnlyList<CurveRecord> all, int curve)
    {
        for (; curvesBegun <= curve; curvesBegun++)
        {
            if (curvesBegun > 0)
            {
                json.EndArray().EndObject();
            }

            if (curvesBegun < all.Count)
            {
                json.Line().BeginObject().Name("eigenvalue").Integer(all[curvesBegun].Eigenvalue);
                json.Name("spectra").BeginArray();
            }
        }
    }

    private void WriteEigenvalues(IReadOnlyList<EigenvalueRecord> eigenvalues)
    {
        Field("eigenvalues").BeginArray();
        foreach (EigenvalueRecord eigenvalue in eigenvalues)
        {
            json.Line().BeginObject().Name("value").Point(eigenvalue.Value);
            json.Name("simple").Boolean(eigenvalue.Simple);
            json.Name("condition").Number(eigenvalue.Condition ?? double.NaN);
            json.Name("structuredCondition").Number(eigenvalue.StructuredCondition ?? double.NaN);
            json.Name("backwardError").Number(eigenvalue.BackwardError);
            if (eigenvalue.Right is { } right)
            {
                json.Name("right").Points(right.Span);
            }

            if (eigenvalue.Left is { } left)
            {
                json.Name("left").Points(left.Span);
            }

            json.EndObject();
        }

        json.EndArray();
    }

    private void WriteEstimate(EstimateRecord? estimate)
    {
        if (estimate is null)
        {
            Field("estimate").Null();
            return;
        }

        Field("estimate").BeginObject().Name("epsilon").Number(estimate.Epsilon);
        json.Name("pair").Numbers([estimate.First, estimate.Second]);
        json.EndObject();
    }

    private void WriteGrid(GridRecord grid, bool nested)
    {
        if (nested)
        {
            Field("grid").BeginObject();
        }

        Field("x").Numbers(grid.X.ToArray());
        Field("y").Numbers(grid.Y.ToArray());
        Field("levels").Numbers(grid.Levels.ToArray());
        Field("values").BeginArray();
        for (int row = 0; row < grid.Y.Count; row++)
        {
            json.Line().Numbers(grid.Values.Span.Slice(row * grid.X.Count, grid.X.Count));
        }

        json.EndArray();
        if (nested)
        {
            json.EndObject();
        }
    }

    private void WriteWitness(WitnessRecord witness)
    {
        Field("witness").BeginObject().Name("epsilon").Number(witness.Epsilon);
        if (witness.Point is { } point)
        {
            json.Name("point").Point(point);
        }
        else
        {
            json.Name("point").Null();
        }

        json.Name("perturbation").BeginArray();
        foreach (Complex[,] matrix in witness.Perturbation)
        {
            json.BeginArray();
            for (int row = 0; row < matrix.GetLength(0); row++)
            {
                json.Line().Points(MemoryMarshal.CreateReadOnlySpan(ref matrix[row, 0], matrix.GetLength(1)));
            }

            json.EndArray();
        }

        json.EndArray().EndObject();
    }

    private JsonText Field(string name) => json.Line().Name(name);

    private void Field(string name, long? value)
    {
        if (value is not null)
        {
            Field(name).Integer(value.Value);
        }
    }

    private void Field(string name, double? value)
    {
        if (value is not null)
        {
            Field(name).Number(value.Value);
        }
    }

    private void Field(string name, string? value)
    {
        if (value is not null)
        {
            Field(name).String(value);
        }
    }
}
