using System.IO.Hashing;
using System.Runtime.InteropServices;
using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>The work of a sweep. A part is an arc.</summary>
internal sealed class SweepWork(SweepJob job) : Work(job.Sensitivity.Model, job.Sensitivity.Eigensystem, job.Options)
{
    public override int PartCount => job.ArcCount;

    public override IEnumerable<(string Name, string Value)> Facts =>
    [
        (Fact.Command, job.Seed is null ? PseudospectrumResult.Name : RandomResult.Name),
        (Fact.Samples, Fact.Text(job.Options.Samples)),
        (Fact.Epsilon, Fact.Text(job.Epsilon)),
        (Fact.Engine, job.Options.Engine == SweepEngine.Qz ? "qz" : "auto"),
        job.Seed is { } seed ? (Fact.Seed, Fact.Text(seed)) : (Fact.Around, Fact.Text<int>(job.Eigenvalues)),
        (Fact.Exact, job.WantsBoundary ? "yes" : "no"),
        .. ParameterFacts(),
    ];

    public static SweepOptions OptionsOf(Identity run, ComputeOptions compute)
    {
        SweepOptions own = run[Fact.Command] == RandomResult.Name
            ? new RandomOptions
            {
                Seed = run.Number<long>(Fact.Seed),
                Region = (StableRegion)Math.Max(0, Array.IndexOf(StabilityResult.Regions, run[Fact.Region])),
            }
            : new PseudospectrumOptions { Around = run.Numbers<int>(Fact.Around), Exact = run[Fact.Exact] == "yes" };
        return compute.CopyTo(own) with
        {
            Samples = run.Number<int>(Fact.Samples),
            Epsilon = run.Number<double>(Fact.Epsilon),
            Engine = run[Fact.Engine] == "qz" ? SweepEngine.Qz : SweepEngine.Auto,
        };
    }

    public override EigResult Head() => job.Head();

    /// <summary>Every process that touches a curve plans its engine, which can take several eigensolves. So curves stay whole.</summary>
    public override int RunLength(long bytes)
    {
        if (job.Options is not PseudospectrumOptions { Engine: SweepEngine.Auto })
        {
            return 1;
        }

        int arcsPerCurve = job.ArcCount / job.Eigenvalues.Count;
        long samplesPerArc = (job.Options.Samples / arcsPerCurve) + 1;
        long bytesPerArc = 16 * samplesPerArc * job.SpectrumLength;
        return (int)Math.Clamp(bytes / bytesPerArc, 1, arcsPerCurve);
    }

    public override void Compute(IReadOnlyList<int> parts, Action<byte[]> sink) => job.Run(parts, arc => sink(PartFormat.Encode(arc)));

    /// <summary>The indices of the curves mean nothing in another release, so <see cref="Reproduction"/> stands in for comparing them.</summary>
    public override string[] OpenFacts(Identity begun) =>
    [
        .. job.Options.Epsilon is null && Model.Parameters.Count == 0 ? [Fact.Epsilon] : Array.Empty<string>(),
        .. job.Seed is null && begun[Fact.Around].Split(',').Length == job.Eigenvalues.Count ? [Fact.Around] : Array.Empty<string>(),
    ];

    /// <summary>The curves are those that were asked for; or the saved ones, if the releases differ on the most sensitive pair.</summary>
    public override Work? Continuing(Identity begun, PartRange held, IEnumerable<byte[]> parts)
    {
        double epsilon = begun.Number<double>(Fact.Epsilon);
        SweepOptions options = job.Options with { Epsilon = epsilon };
        if (options is not PseudospectrumOptions curves)
        {
            return new SweepWork(SweepJob.Of(job.Sensitivity, options));
        }

        int[] around = begun.Numbers<int>(Fact.Around);
        bool isPair = job.Sensitivity.MostSensitivePair is { } pair && job.Eigenvalues.SequenceEqual([pair.First, pair.Second]);
        if (!isPair || around.SequenceEqual(job.Eigenvalues) || around.Except(job.Sensitivity.Modes).Any())
        {
            return Reproducing(job.Eigenvalues);
        }

        // The same ε speaks for the same pair under other numbers, and another ε for another pair.
        return Math.Abs(epsilon - job.Epsilon) <= Identity.SameEstimate * job.Epsilon
            ? Reproducing(job.Eigenvalues) ?? Reproducing(around)
            : Reproducing(around) ?? Reproducing(job.Eigenvalues);

        Work? Reproducing(IReadOnlyList<int> eigenvalues)
        {
            PseudospectrumOptions chosen = curves with { Around = eigenvalues };
            return Reproduction.Holds(SweepJob.Of(job.Sensitivity, chosen with { Progress = null }), around, held, parts)
                ? new SweepWork(SweepJob.Of(job.Sensitivity, chosen))
                : null;
        }
    }

    /// <summary>A merge computes the values of an outline from the derivatives of shard 1, so all parts must have had the same.</summary>
    private (string, string)[] ParameterFacts()
    {
        if (Model.Parameters.Count == 0)
        {
            return [];
        }

        if (job.Options is RandomOptions random)
        {
            return [(Fact.Region, StabilityResult.Regions[(int)random.Region])];
        }

        var hash = new XxHash128();
        SweepResult sweep = Head().ToSweep(job.Epsilon, job.Options, job.Eigenvalues);
        foreach (IReadOnlyList<double> values in sweep.Families.SelectMany(curve => curve.ParameterValues))
        {
            hash.Append(MemoryMarshal.AsBytes<double>([.. values]));
        }

        return [(Fact.Outline, Convert.ToHexStringLower(hash.GetCurrentHash()))];
    }
}
