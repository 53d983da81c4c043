using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>The spectra of consecutive samples of one curve. They are valid only during the call that hands them over.</summary>
internal abstract class SweepArc(int curve, int first, int count, EngineRecord engine)
{
    public int Curve { get; } = curve;

    public int First { get; } = first;

    public int Count { get; } = count;

    public EngineRecord Engine { get; } = engine;

    /// <summary>The finite eigenvalues of sample First + k.</summary>
    public abstract ReadOnlySpan<Complex> this[int k] { get; }
}

/// <summary>Joins the arcs of a sweep into its result, wherever they were computed and however they were cut.</summary>
internal sealed class SweepAssembly
{
    private readonly SweepResult head;
    private readonly BoundaryTracer? tracer;
    private readonly ResultSink sink;
    private readonly EngineTally engines = new();
    private readonly InstabilityTally? unstable;
    private readonly int curves;
    private int nextCurve, nextSample;

    /// <summary>Begins the result.</summary>
    public SweepAssembly(SweepResult head, BoundaryTracer? tracer, ResultSink sink)
    {
        (this.head, this.tracer, this.sink, curves) = (head, tracer, sink, head.Families.Count);
        unstable = head is RandomResult { Region: { } region } ? new(head, region) : null;
        sink.Begin(head);
    }

    /// <summary>Takes the arc that continues where the last one ended.</summary>
    public void Add(SweepArc arc)
    {
        if (nextCurve == curves || (arc.Curve, arc.First) != (nextCurve, nextSample) || arc.Count > head.Samples - nextSample)
        {
            throw Gap();
        }

        engines.Add(arc.Engine);
        for (int k = 0; k < arc.Count; k++)
        {
            sink.WriteSpectrum(arc.Curve, arc.First + k, arc[k]);
            tracer?.Observe(arc.Curve, arc.First + k, arc[k]);
            unstable?.Add(arc[k]);
        }

        nextSample += arc.Count;
        if (nextSample == head.Samples)
        {
            (nextCurve, nextSample) = (nextCurve + 1, 0);
        }
    }

    /// <summary>Computes the exact boundary if there is a tracer, and ends the result.</summary>
    public ExactBoundary? Finish()
    {
        if (nextCurve < curves)
        {
            throw Gap();
        }

        if (tracer is not null)
        {
            sink.BeginBoundary();
        }

        ExactBoundary? boundary = tracer?.Finish();
        sink.End((head is RandomResult random ? random with { Unstable = unstable?.Total } : head).Finished(engines.Total, boundary));
        return boundary;
    }

    private InvalidDataException Gap() =>
        new($"The parts of the sweep do not fit together at sample {nextSample} of curve {nextCurve}, counted from 0.");
}
