using System.Text.Json.Nodes;
using LapackPseudo.Formats;

namespace LapackPseudo.Tests.Writing;

public sealed class ResultFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private JsonNode Saved => JsonNode.Parse(File.ReadAllText(folder["r.json"]))!;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_token_of_a_sensitivity_cancels_the_eigensolve_of_saving_it_and_the_rest_is_saved()
    {
        using var source = new CancellationTokenSource();
        MatrixPolynomial p = Examples.Wing();
        Sensitivity sensitivity = p.Eigensystem().Sensitivity(PerturbationModel.Relative(p), new() { CancellationToken = source.Token });
        ResultFile.Write(folder["r.json"], sensitivity);
        JsonNode whole = Saved;
        Assert.NotNull(whole["boundedBelowEstimates"]);

        source.Cancel();
        ResultFile.Write(folder["r.json"], sensitivity);
        Assert.Null(Saved["boundedBelowEstimates"]);
        Assert.Contains("cancelled", (string)Saved["warnings"]![0]!);
        Assert.True(JsonNode.DeepEquals(whole["eigenvalues"], Saved["eigenvalues"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_search_names_the_LAPACK_that_ran_it(bool selected)
    {
        MatrixPolynomial p = Examples.Spring(3);
        Eigensystem eigen = selected ? p.Modes(new(0, 4)) : p.Eigensystem();
        Sensitivity sensitivity = eigen.Sensitivity(PerturbationModel.Relative(p));
        Assert.Same(eigen.Lapack, sensitivity.Stability().Lapack);

        var options = new ComputeOptions { Lapack = LapackLibrary.Load("managed") };
        (Stability stability, Defectivity defectivity) = (sensitivity.Stability(options: options), sensitivity.Defectivity(options));
        Assert.Equal((options.Lapack, options.Lapack), (stability.Lapack, defectivity.Lapack));
        ResultFile.Write(folder["r.json"], stability);
        Assert.Equal(options.Lapack.Description, (string)Saved["lapack"]!);
        ResultFile.Write(folder["r.json"], defectivity);
        Assert.Equal(options.Lapack.Description, (string)Saved["lapack"]!);
    }
}
