namespace LapackPseudo.Results;

/// <summary>Keeps a result with its spectra; or without them, if there is a callback to take them instead.</summary>
/// <param name="callback">Takes the spectra.</param>
/// <param name="purpose">Ends "Keeping N spectra" in the refusal, if they do not fit the memory.</param>
internal sealed class SpectrumCollector(SpectrumCallback? callback = null, string purpose = "") : ResultSink
{
    /// <summary>The header of an array, and its place in the list.</summary>
    private const double BytesBesideValues = 48;

    private ReadOnlyMemory<Complex>[][] families = [];
    private ResultRecord? whole;

    public ResultRecord Result => whole ?? throw new InvalidOperationException("The result has not ended.");

    public override void Begin(ResultRecord head)
    {
        if (head is SweepResult sweep)
        {
            int kept = callback is null ? sweep.Samples : 0;
            long spectra = (long)sweep.Families.Count * kept;
            SizeLimits.RequireMemory(spectra * ((16.0 * sweep.SpectrumLength) + BytesBesideValues), $"Keeping {spectra} spectra{purpose}");
            families = [.. sweep.Families.Select(_ => new ReadOnlyMemory<Complex>[kept])];
        }
    }

    public override void WriteSpectrum(int curve, int sample, ReadOnlySpan<Complex> spectrum)
    {
        if (callback is null)
        {
            families[curve][sample] = spectrum.ToArray();
        }
        else
        {
            callback(curve, sample, spectrum);
        }
    }

    public override void End(ResultRecord result) => whole = result is SweepResult sweep ? sweep.WithSpectra(families) : result;
}
