using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>A sweep whose options are checked and resolved. Its arcs may be computed here, or in parts by several processes.</summary>
internal sealed class SweepJob
{
    private readonly Sweep sweep;

    public SweepJob(Sensitivity sensitivity, SweepOptions options, Sweep sweep)
    {
        if (options.Engine is not (SweepEngine.Auto or SweepEngine.Qz))
        {
            throw new InvalidInputException($"Unknown engine {options.Engine}.");
        }

        if (options is RandomOptions { Region: var region } && !Enum.IsDefined(region))
        {
            throw new InvalidInputException($"{region} is no stable region.");
        }

        if ((long)sweep.Families.Count * options.Samples > SizeLimits.Samples)
        {
            throw new InvalidInputException(
                $"{sweep.Families.Count} curves of {options.Samples} samples are more than the limit, {SizeLimits.Samples} in all.");
        }

        (Sensitivity, Options, this.sweep, Epsilon) = (sensitivity, options, sweep, sweep.Families[0].Epsilon);
        Eigenvalues = sweep.Families[0].Eigenvalue is null ? [] : sweep.Families.Select(family => family.Eigenvalue!.Value).ToArray();
    }

    public Sensitivity Sensitivity { get; }

    public SweepOptions Options { get; }

    public double Epsilon { get; }

    /// <summary>The eigenvalue of each curve; empty for random perturbations, which make one curve.</summary>
    public IReadOnlyList<int> Eigenvalues { get; }

    /// <summary>Null for maximal perturbations.</summary>
    public long? Seed => (Options as RandomOptions)?.Seed;

    public bool WantsBoundary => Options is PseudospectrumOptions { Exact: true };

    public LapackLibrary Lapack => Options.Lapack ?? Sensitivity.Eigensystem.Lapack;

    /// <summary>Every curve has as many arcs as the others.</summary>
    public int ArcCount => sweep.ArcCount;

    /// <summary>The most eigenvalues that a spectrum has.</summary>
    public int SpectrumLength => Math.Max(1, sweep.Size);

    public static SweepJob Of(Sensitivity sensitivity, SweepOptions options) =>
        options is RandomOptions random ? sensitivity.Plan(random) : sensitivity.Plan((PseudospectrumOptions)options);

    public EigResult Head() => ResultRecords.SweepHead(Sensitivity, Epsilon, Lapack, Options is PseudospectrumOptions { Vectors: true });

    /// <summary>Computes some arcs, given in ascending order, and hands them to the sink in that order. Reports progress.</summary>
    public void Run(IReadOnlyList<int> arcs, Action<SweepArc> sink)
    {
        int done = 0;
        sweep.Run(arcs, Sensitivity.Model.Polynomial.Normalization, Workers(), spectra =>
        {
            sink(new ComputedArc(spectra));
            Options.Progress?.Report((double)++done / arcs.Count);
        });
    }

    /// <summary>Computes every arc, into the callback of the options or else into the result.</summary>
    public Pseudospectrum Run()
    {
        var collector = new SpectrumCollector(Options.OnSpectrum);
        ExactBoundary? boundary = Run(collector);
        return new(this, (SweepResult)collector.Result, boundary);
    }

    /// <summary>Computes every arc, and streams the result into the sink.</summary>
    public ExactBoundary? Run(ResultSink sink)
    {
        SweepResult head = Head().ToSweep(Epsilon, Options, Eigenvalues);
        BoundaryTracer? tracer = WantsBoundary
            ? new(head, Sensitivity.Model, Options with { Lapack = Lapack }, Sensitivity.Eigensystem)
            : null;
        var assembly = new SweepAssembly(head, tracer, sink);
        Run([.. Enumerable.Range(0, ArcCount)], assembly.Add);
        return assembly.Finish();
    }

    private Workers Workers()
    {
        MatrixPolynomial p = Sensitivity.Model.Polynomial;
        return Options.Workers(Lapack).Fitting(Sensitivity.Eigensystem.Selection?.Solver == SelectionSolver.Sparse
            ? Footprint.OfProjection(p.NormalizedSparse, SpectrumLength)
            : Footprint.OfSweep(p.Order, p.Degree));
    }

    private sealed class ComputedArc(ArcSpectra spectra)
        : SweepArc(spectra.Arc.Curve, spectra.Arc.First, spectra.Arc.Count, new(spectra.Engine, spectra.Fallbacks))
    {
        public override ReadOnlySpan<Complex> this[int k] => spectra[k];
    }
}
