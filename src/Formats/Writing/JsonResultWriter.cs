using LapackPseudo.Results;

namespace LapackPseudo.Formats.Writing;

/// <summary>The JSON document, with a field, an eigenvalue or a spectrum on each line.</summary>
internal sealed class JsonResultWriter(Stream stream) : ResultWriter
{
    private readonly JsonText json = new(stream);
    private IReadOnlyList<CurveRecord>? curves;
    private int curvesBegun;

    public override void Begin(ResultRecord head)
    {
        json.BeginObject();
        json.Field("schema").Integer(ResultRecord.Schema);
        json.Field("command").String(head.Command);
        json.Write(head.Problem);
        if (head.Spectrum is { } spectrum)
        {
            json.Write(spectrum, head.IsMechanical(), hasParameters: head.Problem.Parameters.Count > 0);
        }

        if (head is SweepResult sweep)
        {
            BeginSweep(sweep);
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
        switch (result)
        {
            case SweepResult sweep:
                EndSweep(sweep);
                break;
            case GridResult grid:
                json.Write(grid.Engine);
                json.Write(grid.Grid);
                break;
            case DefectivityResult defectivity:
                json.Write(defectivity.Witness);
                break;
            case StabilityResult stability:
                WriteStability(stability);
                break;
        }

        json.Field("warnings").Strings(result.Warnings);
        json.Line().EndObject().Finish();
    }

    private void BeginSweep(SweepResult sweep)
    {
        json.Field("epsilon").Number(sweep.Epsilon);
        json.Field("samples").Integer(sweep.Samples);
        if (sweep is RandomResult random)
        {
            json.Field("seed").Integer(random.Seed);
            WriteParameterValues(random.ParameterValues);
            json.Field("spectra").BeginArray();
        }
        else
        {
            curves = sweep.Families;
            json.Field("curves").BeginArray();
        }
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
                json.Line().BeginObject().Name("eigenvalue").Integer(all[curvesBegun].Eigenvalue!.Value);
                WriteParameterValues(all[curvesBegun].ParameterValues);
                json.Name("spectra").BeginArray();
            }
        }
    }

    private void WriteParameterValues(IReadOnlyList<IReadOnlyList<double>> samples)
    {
        if (samples.Count > 0)
        {
            json.Field("parameterValues").BeginArray();
            foreach (IReadOnlyList<double> values in samples)
            {
                json.Line().Numbers([.. values]);
            }

            json.EndArray();
        }
    }

    private void EndSweep(SweepResult sweep)
    {
        if (curves is not null)
        {
            AdvanceTo(curves, curves.Count);
        }

        json.EndArray();
        json.Write(sweep.Engine);
        if (sweep is RandomResult { Region: { } region, Unstable: { } unstable })
        {
            json.Field("region").String(region);
            json.Field("unstableShare").Number(unstable.Share);
            json.Field("unstableInterval").Numbers([unstable.Lower, unstable.Upper]);
        }

        if (sweep is PseudospectrumResult { Boundary: { } boundary })
        {
            json.Field("grid").BeginObject();
            json.Write(boundary.Grid);
            json.EndObject();
            if (boundary.Nearness is { } nearness)
            {
                json.Field("nearness").Numbers(nearness.ToArray());
            }
        }
    }

    private void WriteStability(StabilityResult stability)
    {
        if (stability.Extent is not null)
        {
            json.Field("epsilon").Number(stability.Extent.Epsilon);
        }

        json.Field("region").String(stability.Region);
        if (stability.Radius is { } radius)
        {
            json.Field("stable").Boolean(radius.Stable);
            json.Field("lowerBound").Number(radius.LowerBound);
            json.Field("upperBound").Number(radius.UpperBound);
            json.Field("setByInfinity").Boolean(radius.SetByInfinity);
        }

        if (stability.Extent is { } extent)
        {
            json.Field("pseudospectralAbscissa").Number(extent.Abscissa);
            json.Field("pseudospectralRadius").Number(extent.Radius);
        }

        json.Write(stability.Witness);
    }
}
