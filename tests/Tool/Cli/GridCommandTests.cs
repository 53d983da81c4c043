using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LapackPseudo.Formats;
using LapackPseudo.Results;

namespace LapackPseudo.Tests.Cli;

public sealed class GridCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void One_matrix_gives_the_classical_pseudospectrum()
    {
        string[] file = Tool.Save(folder["a"], new Complex[,] { { 1, 0 }, { 0, new(0, 2) } });
        JsonNode result = Tool.Json("grid --box=-2,4,0,4 --points 2 --levels 1,0.5", file);
        Assert.Equal([1, 0], Numbers(result["weights"]));
        Assert.Equal([0.5, 1], Numbers(result["levels"]));
        Assert.Equal(Math.Sqrt(8), (double)result["values"]![0]![0]!, 1e-8);
        Assert.Equal(3, (double)result["values"]![0]![1]!, 1e-8);
        Assert.Equal([1, 1], Numbers(Tool.Json("grid --points 2 --weights ones", file)["weights"]));
    }

    [Theory]
    [InlineData("--box 0,1,0", "--box")]
    [InlineData("--box 1,0,0,1", "--box")]
    [InlineData("--box 0,1,0,nan", "--box")]
    [InlineData("--points 1", "--points")]
    [InlineData("--levels 1,-1", "--levels")]
    [InlineData("--levels x", "--levels")]
    public void Bad_options_are_refused_by_name(string options, string name) =>
        Assert.Contains(name, Tool.Failure(2, "grid --example wing " + options));

    [Fact]
    public void A_box_is_narrowed_to_contours_that_are_a_sliver()
    {
        // A chain whose masses sit between soft massless nodes: g falls again far from the eigenvalues, so only low contours close.
        const int n = 60;
        Complex[,] k = new Complex[n, n], m = new Complex[n, n];
        for (int i = 0; i < n; i++)
        {
            (k[i, i], m[i, i]) = i % 2 == 0 ? (2, 1) : (0.3, 0);
            if (i > 1 && i % 2 == 0)
            {
                k[i, i - 2] = k[i - 2, i] = -1;
            }
        }

        JsonNode result = Tool.Json("grid --points 41", Tool.Save(folder["chain"], k, new Complex[n, n], m));
        Assert.InRange(Numbers(result["x"]).Max() / Numbers(result["y"]).Max(), 0.01, 0.2);
        double highest = Numbers(result["levels"]).Max();
        Assert.InRange(result["values"]!.AsArray().Max(row => Numbers(row).Count(value => value <= highest)), 10, 41);
    }

    [Fact]
    public void A_structure_is_warned_of_and_not_claimed()
    {
        JsonNode result = Tool.Json("grid --example spring:4 --structure tridiagonal --points 3");
        Assert.Contains("unstructured", (string)Assert.Single(result["warnings"]!.AsArray())!);
        Assert.All(result["structure"]!.AsArray(), name => Assert.Equal("full", (string)name!));
    }

    [Fact]
    public void A_saved_grid_is_drawn_again_even_with_an_infinite_value()
    {
        Tool.Output("grid --example wing --weights 0,1,1 --box -9,9,-9,9 --points 31 --out", folder["grid.json"], "--plot",
            folder["first.svg"]);
        Assert.Null(JsonNode.Parse(File.ReadAllText(folder["grid.json"]))!["values"]![15]![15]);
        Tool.Output("plot", folder["grid.json"], "--plot", folder["second.svg"]);
        Assert.Equal(Drawing(folder["first.svg"]), Drawing(folder["second.svg"]));
        Assert.Contains("ε = ", Drawing(folder["second.svg"]));
    }

    /// <summary>For a normal matrix a maximal perturbation moves its eigenvalue exactly to the boundary, a circle of radius ε.</summary>
    [Fact]
    public void The_curves_of_a_normal_matrix_lie_on_a_finely_resolved_boundary()
    {
        string[] files = Tool.Save(
            folder["normal"], new Complex[,] { { 1, 0, 0 }, { 0, 1.00001, 0 }, { 0, 0, 9 } }, new Complex[,] { { -1, 0, 0 }, { 0, -1, 0 }, { 0, 0, -1 } });
        JsonNode result = Tool.Json("pseudospectrum --weights 1,0 --epsilon 2e-6 --exact", files);
        Assert.All(Numbers(result["nearness"]), ratio => Assert.Equal(1, ratio, 1e-4));
        Assert.Equal([2e-6], Numbers(result["grid"]!["levels"]));
        Assert.InRange(Numbers(result["grid"]!["x"]).Count(x => Math.Abs(x - 1) < 2e-6), 10, 300);
    }

    [Fact]
    public void Nearness_is_reported_for_unstructured_curves_only()
    {
        double[] nearness = Numbers(Tool.Json("pseudospectrum --example random:5 --exact", "--out", folder["curves.json"])["nearness"]);
        Assert.True(nearness[0] > 0 && nearness[0] < nearness[1] && nearness[1] < nearness[2] && nearness[2] < 1);
        Assert.Equal(nearness, ((PseudospectrumResult)ResultFile.Read(folder["curves.json"]).Record).Boundary!.Nearness);
        Assert.Contains("Nearness", Tool.Output("pseudospectrum --example wing --exact"));
        Assert.Null(Tool.Json("pseudospectrum --example wing --epsilon 1e-20 --exact")["nearness"]);

        JsonNode structured = Tool.Json("pseudospectrum --example spring:5 --structure tridiagonal --exact");
        Assert.Null(structured["nearness"]);
        Assert.NotNull(structured["grid"]);
    }

    /// <summary>Every path, colour and text of an SVG. Only the names of its clips and images go, which Skia counts through a process.</summary>
    private static string Drawing(string path) => Regex.Replace(File.ReadAllText(path), "(?<=id=\"|#)(cl|img)_[0-9a-f]+", "name");

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];
}
