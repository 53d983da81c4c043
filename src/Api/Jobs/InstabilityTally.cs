using LapackPseudo.Results;

namespace LapackPseudo;

/// <summary>Counts the spectra of a sweep that have a growing eigenvalue. An undamped mode and a rigid-body mode do not grow.</summary>
internal sealed class InstabilityTally
{
    /// <summary>The 97.5% point of the normal distribution.</summary>
    private const double Quantile = 1.959963984540054;

    /// <summary>Above this entrywise condition number, an eigenvalue is made by the rounding of the entries.</summary>
    private const double MadeByRounding = 1e13;

    /// <summary>Beside the least true mode, a rigid-body mode is below the first share, and rounding may scatter it as far as the second.</summary>
    private const double Rigid = 1e-2, Scattered = 1e-5;

    private readonly string region;

    /// <summary>Spectra with fewer eigenvalues than this have infinite ones outside the region.</summary>
    private readonly int complete;

    /// <summary>The radius of the rigid-body modes around 0.</summary>
    private readonly double ring;

    private double samples, unstable;

    public InstabilityTally(SweepResult head, string region)
    {
        this.region = region;
        complete = region == StabilityResult.UnitDisk && head.Spectrum!.Selection is null ? head.Problem.Size : 0;
        ILookup<bool, double> moduli = head.Spectrum!.Eigenvalues.ToLookup(
            row => row.IsZero() || row.Derivatives is null || row.EntrywiseCondition > MadeByRounding, row => row.Value.Magnitude);
        double least = moduli[false].DefaultIfEmpty().Min();
        ring = moduli[true].Where(modulus => modulus <= Rigid * least).Select(modulus => Math.Max(4 * modulus, Scattered * least))
            .DefaultIfEmpty().Max();
    }

    /// <summary>With the score interval of E. B. Wilson, J. Amer. Statist. Assoc. 22 (1927), which also holds for a share of 0 or 1.</summary>
    public UnstableRecord Total
    {
        get
        {
            const double square = Quantile * Quantile;
            double middle = (unstable + (square / 2)) / (samples + square);
            double half = Quantile * Math.Sqrt((unstable * (samples - unstable) / samples) + (square / 4)) / (samples + square);
            return new(unstable / samples, unstable == 0 ? 0 : middle - half, unstable == samples ? 1 : middle + half);
        }
    }

    public void Add(ReadOnlySpan<Complex> spectrum)
    {
        bool grows = spectrum.Length < complete;
        foreach (Complex z in spectrum)
        {
            grows |= Regions.Excess(region, z) is > 0 and var excess && excess > Tolerance.Growth * z.Abs() && z.Abs() > ring;
        }

        (samples, unstable) = (samples + 1, unstable + (grows ? 1 : 0));
    }
}
