using LapackPseudo.Formats.Writing;
using LapackPseudo.Results;

namespace LapackPseudo.Tests.Writing;

public class StreamingTests
{
    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    [InlineData(".mat")]
    [InlineData(".npz")]
    public void Memory_does_not_grow_with_the_samples(string extension)
    {
        const int samples = 200_000;
        ResultRecord head = SampleResults.Random with { Samples = samples, Spectra = [] };
        Complex[] spectrum = [new(0.1, 2), 3, 4, 5];
        using var folder = new ScratchFolder();
        using FileStream file = File.Create(folder["result"]);
        using ResultWriter writer = ResultWriter.For(extension)(file);
        writer.Begin(head);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int sample = 0; sample < samples; sample++)
        {
            writer.WriteSpectrum(0, sample, spectrum);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, samples);
        writer.End(head);
        Assert.InRange(file.Length, 25 * samples, 70 * samples);
    }
}
