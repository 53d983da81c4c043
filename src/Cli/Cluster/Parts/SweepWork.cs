using System.Runtime.InteropServices;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;
using LapackPseudo.Results;
using LapackPseudo.Solver;

namespace LapackPseudo.Cli.Cluster;

/// <summary>The work of <c>pseudospectrum</c> and <c>random</c>. A part is an arc.</summary>
internal sealed class SweepWork : Work
{
    private readonly SweepJob job;
    private readonly ExactBoundary? exact;
    private ResultOutput? destination;

    public SweepWork(Sensitivity sensitivity, SweepOptions chosen, bool wantsExact, ComputeOptions compute)
        : base(sensitivity.Model, sensitivity.Eigensystem)
    {
        SweepOptions options = chosen with
        {
            Threads = compute.Threads,
            CancellationToken = compute.CancellationToken,
            Progress = compute.Progress,
            OnSpectrum = (curve, sample, spectrum) =>
            {
                destination!.WriteSpectrum(curve, sample, spectrum);
                exact?.Observe(curve, sample, spectrum);
            },
        };
        job = options is RandomOptions random ? sensitivity.Plan(random) : sensitivity.Plan((PseudospectrumOptions)options);
        exact = wantsExact ? new(job) : null;
    }

    public override string Command => job.Options is RandomOptions ? "random" : "pseudospectrum";

    public override int PartCount => job.ArcCount;

    public override IEnumerable<(string Name, string Value)> Settings =>
    [
        ("--samples", Text(job.Options.Samples)),
        ("--epsilon", Text(job.Epsilon)),
        ("--engine", job.Options.Engine == SweepEngine.Qz ? "qz" : "auto"),
        job.Options is RandomOptions random ? ("--seed", Text(random.Seed)) : ("--around", Text<int>(job.Eigenvalues)),
        ("--exact", exact is null ? "no" : "yes"),
    ];

    private int Size => Model.Polynomial.Order * Model.Polynomial.Degree;

    private int LongestArc => (job.Options.Samples / ArcsPerCurve) + 1;

    private int ArcsPerCurve => job.ArcCount / job.CurveCount;

    public static SweepWork Restore(Identity run, PerturbationModel model, Eigensystem eigensystem, ComputeOptions compute)
    {
        SweepOptions own = run[Identity.Command] == "random"
            ? new RandomOptions { Seed = Numbers<long>(run["--seed"])[0] }
            : new PseudospectrumOptions { Around = Numbers<int>(run["--around"]) };
        SweepOptions chosen = own with
        {
            Samples = Numbers<int>(run["--samples"])[0],
            Epsilon = Numbers<double>(run["--epsilon"])[0],
            Engine = run["--engine"] == "qz" ? SweepEngine.Qz : SweepEngine.Auto,
        };
        return new(eigensystem.Sensitivity(model, compute), chosen, run["--exact"] == "yes", compute);
    }

    /// <summary>Every process that touches a curve plans its engine, which can take several eigensolves. So curves stay whole.</summary>
    public override int RunLength(long bytes) => job.Options is PseudospectrumOptions { Engine: SweepEngine.Auto }
        ? (int)Math.Clamp(bytes / (16L * LongestArc * Size), 1, ArcsPerCurve)
        : 1;

    public override void Compute(IReadOnlyList<int> parts, Action<byte[]> sink)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        job.Run(parts, spectra =>
        {
            bytes.SetLength(0);
            Encode(spectra, writer);
            sink(bytes.ToArray());
        });
    }

    public override void Finish(PartSource? source, ResultOutput output, Terminal terminal)
    {
        destination = output;
        output.Begin(Attributed(job.ToRecord()));
        if (!output.PrintsSpectra)
        {
            terminal.BeginStage("Sweeping");
        }

        ResultRecord record = (source is null ? job.Run() : job.Collect(sink => Decode(source, sink))).ToRecord();
        if (exact is not null && !output.PrintsSpectra)
        {
            terminal.BeginStage("Exact boundary");
        }

        output.End(Attributed(exact?.AddTo(record) ?? record));
    }

    private static void Encode(ArcSpectra spectra, BinaryWriter writer)
    {
        writer.Write(spectra.Arc.Curve);
        writer.Write(spectra.Arc.First);
        writer.Write(spectra.Arc.Count);
        writer.Write(spectra.Engine);
        writer.Write(spectra.Fallbacks);
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            writer.Write(spectra[k].Length);
            writer.Write(MemoryMarshal.AsBytes(spectra[k]));
        }
    }

    private void Decode(PartSource source, Action<ArcSpectra> sink)
    {
        var spectra = new ArcSpectra(LongestArc, Size);
        int index = 0;
        source(All, part =>
        {
            using var reader = new BinaryReader(new MemoryStream(part));
            spectra.Arc = new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
            if (spectra.Arc != job.ArcAt(index++))
            {
                throw new InvalidDataException("The arcs were cut by another version of lapackpseudo. Use that version.");
            }

            (spectra.Engine, spectra.Fallbacks) = (reader.ReadString(), reader.ReadInt32());
            for (int k = 0; k < spectra.Arc.Count; k++)
            {
                spectra.SetLength(k, reader.ReadInt32());
                reader.ReadExactly(MemoryMarshal.AsBytes(spectra[k]));
            }

            sink(spectra);
        });
    }
}
