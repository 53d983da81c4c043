using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>The JSON fields of the unperturbed eigenvalues.</summary>
internal static class JsonSpectrum
{
    public static void Write(this JsonText json, SpectrumRecord spectrum, bool mechanical, bool hasParameters)
    {
        if (spectrum.Selection is { } selection)
        {
            json.Field("selection").BeginObject().Name("near").Point(selection.Near);
            json.Name("count").Integer(selection.Count);
            json.Name("radius").Number(selection.Radius);
            json.EndObject().Field("solver").String(selection.Solver);
        }

        json.Field("eigenvalues").BeginArray();
        foreach (EigenvalueRecord eigenvalue in spectrum.Eigenvalues)
        {
            json.Write(eigenvalue, mechanical, hasParameters);
        }

        json.EndArray();
        json.Field("infiniteCount").Number(spectrum.InfiniteCount ?? double.NaN);
        if (spectrum.Estimate is { } estimate)
        {
            json.Field("estimate").BeginObject().Name("epsilon").Number(estimate.Epsilon);
            json.Name("pair").Numbers([estimate.First, estimate.Second]);
            json.EndObject();
        }
        else
        {
            json.Field("estimate").Null();
        }

        if (spectrum.BoundedBelow is { } bound)
        {
            json.Field("boundedBelow").Number(bound);
        }

        if (spectrum.BoundedBelowEstimates is { } estimates)
        {
            json.Field("boundedBelowEstimates").Numbers(estimates.ToArray());
        }
    }

    private static void Write(this JsonText json, EigenvalueRecord eigenvalue, bool mechanical, bool hasParameters)
    {
        json.Line().BeginObject().Name("value").Point(eigenvalue.Value);
        json.Name("simple").Boolean(eigenvalue.Simple);
        json.Name("condition").Number(eigenvalue.Condition ?? double.NaN);
        json.Name("structuredCondition").Number(eigenvalue.StructuredCondition ?? double.NaN);
        json.Name("backwardError").Number(eigenvalue.BackwardError);
        if (eigenvalue.ErrorBound is { } bound)
        {
            json.Name("errorBound").Number(bound);
            json.Name("entrywiseCondition").Number(eigenvalue.EntrywiseCondition ?? double.NaN);
        }

        if (eigenvalue.Multiplicity is { } multiplicity)
        {
            json.Name("multiplicity").Integer(multiplicity);
        }

        if (mechanical)
        {
            json.Name("frequency").Number(Vibration.Frequency(eigenvalue.Value));
            json.Name("dampingRatio").Number(eigenvalue.DampingRatio() ?? double.NaN);
        }

        if (eigenvalue.Derivatives is { } derivatives)
        {
            json.Name("derivatives").Points([.. derivatives]);
        }
        else if (hasParameters)
        {
            json.Name("derivatives").Null();
        }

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
}
