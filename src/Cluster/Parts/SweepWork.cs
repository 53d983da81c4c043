using System.IO.Hashing;
using System.Runtime.InteropServices;
using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>The work of a sweep. A part is an arc.</summary>
internal sealed class SweepWork(SweepJob job) : Work(job.Sensitivity.Model, job.Sensitivity.Eigensystem, job.Options)
{
    /// <summary>The perturbations of two different eigenvalues do not move one of them alike to within this share of its way.</summary>
    private const double SameShift = 0.01;

    /// <summary>Two eigensolvers may differ by this much in a point, relatively, however little it has moved.</summary>
    private const double SamePoint = 1e-9;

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

    /// <summary>
    /// The facts name a curve's eigenvalue by its index, and other last bits can reorder eigenvalues of equal modulus.
    /// So the arc is computed again, and must move that eigenvalue to the same place.
    /// </summary>
    public override bool Reproduces(int index, byte[] part)
    {
        if (job.Seed is not null)
        {
            return true;
        }

        SweepArc saved = PartFormat.DecodeArc(part, job.SpectrumLength);
        bool agrees = false;
        job.Run([index], arc => agrees = (arc.Curve, arc.First, arc.Count) == (saved.Curve, saved.First, saved.Count)
            && MoveAlike(Eigensystem.Values[job.Eigenvalues[arc.Curve]], arc[0].ToArray(), saved[0].ToArray()));
        return agrees;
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

    private static bool MoveAlike(Complex eigenvalue, Complex[] ours, Complex[] theirs)
    {
        if (ours.Length == 0)
        {
            return theirs.Length == 0;
        }

        Complex moved = ours.MinBy(z => (z - eigenvalue).Magnitude);
        double tolerance = (SameShift * (moved - eigenvalue).Magnitude) + (SamePoint * eigenvalue.Magnitude);
        return Array.Exists(theirs, z => (z - moved).Magnitude <= tolerance);
    }
}
