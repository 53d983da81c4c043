using System.Text.Json.Nodes;
using LapackPseudo.Formats;
using LapackPseudo.Tests.Cli.Cluster;

namespace LapackPseudo.Tests.Cli;

/// <summary>On two masses with friction, which flutter at μ = 0.39 and meet at 0.375.</summary>
public sealed class ParameterCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new(), inputs = new();
    private readonly string[] model, friction, both;

    public ParameterCommandTests()
    {
        model = Tool.Save(
            inputs["p"], new Complex[,] { { 2, 0.5 }, { 1, 2 } }, new Complex[,] { { 0.1, 0 }, { 0, 0.1 } }, new Complex[,] { { 1, 0 }, { 0, 1 } });
        friction = ["--parameter", "friction", "0.05", Tool.Save(inputs["f"], new Complex[,] { { 0, -4.0 / 3 }, { 0, 0 } })[0] + ",0,0"];
        both = [.. friction, "--parameter", "=da\"mp,<er>", "0.02", $"0,{model[1]},0", .. model];
    }

    public void Dispose()
    {
        folder.Dispose();
        inputs.Dispose();
    }

    /// <summary>ω² = 2 − √(1/2 − 4μ/3) − c²/4 for the lower mode, and its real part is −c/2.</summary>
    [Fact]
    public void Eig_gives_the_derivatives_and_says_which_parameter_drives()
    {
        JsonNode result = Tool.Json("eig", both), lowest = result["eigenvalues"]![0]!;
        double omega = Math.Sqrt(2 - Math.Sqrt(0.5) - 0.0025), slope = 1 / (3 * Math.Sqrt(0.5) * omega);
        Assert.Equal(("friction", 0.05), ((string)result["parameters"]![0]!["name"]!, (double)result["parameters"]![0]!["tolerance"]!));
        Assert.Equal(slope, lowest["derivatives"]![0].Point().Imaginary, 1e-13);
        Assert.Equal(-0.05, lowest["derivatives"]![1].Point().Real, 1e-13);

        string[] rows = [.. Tool.Output("eig", both).Split(Environment.NewLine)
            .Where(line => line.StartsWith("  0  ", StringComparison.Ordinal))];
        Assert.Matches(FormattableString.Invariant($" {0.05 * slope / Math.Tau:g4} .* friction$"), rows[0]);
        Assert.EndsWith("<er>", rows[1]);
    }

    [Theory]
    [InlineData("stability", 0.39)]
    [InlineData("defectivity", 0.375)]
    public void A_witness_is_its_parameter_values(string command, double expected)
    {
        JsonNode witness = Tool.Json(command, [.. model, .. friction])["witness"]!;
        Assert.Equal(expected, (double)witness["parameterValues"]![0]!, 1e-10);
        Assert.Equal(expected / 0.05, (double)witness["epsilon"]!, 1e-8);
        Assert.Equal(-0.05 * 4 / 3, witness["perturbation"]![0]![0]![1].Point().Real, 1e-14);
    }

    [Theory]
    [InlineData("eig")]
    [InlineData("pseudospectrum --samples 6")]
    [InlineData("random --samples 6 --epsilon 10")]
    [InlineData("stability")]
    [InlineData("defectivity")]
    public void A_saved_result_reads_back_whole(string line)
    {
        Tool.Output(line, [.. both, .. folder.Everywhere("first")]);
        foreach (string extension in new[] { "json", "csv", "mat", "npz" })
        {
            ResultFile.Write(folder[$"again.{extension}"], ResultFile.Read(folder["first.json"]));
        }

        folder.AssertSameFiles("first", "again");
        string[] table = File.ReadAllLines(folder["first.csv"]);
        Assert.Matches("_friction,\"(t|dRe)_=da\"\"mp,<er>\"", table[0]);
        Assert.Equal(table[0].Replace("mp,<", "", StringComparison.Ordinal).Count(','), table[^1].Count(','));
    }

    [Fact]
    public void SciPy_reads_the_arrays()
    {
        Tool.Output("pseudospectrum --samples 5", [.. both, .. folder.Everywhere("r")]);
        Assert.Equal("True", Programs.Python("""
            import json, numpy, scipy.io
            saved, mat, npz = json.load(open("r.json")), scipy.io.loadmat("r.mat"), numpy.load("r.npz")
            values = numpy.array([curve["parameterValues"] for curve in saved["curves"]])
            slopes = numpy.array([row["derivatives"] for row in saved["eigenvalues"]]) @ [1, 1j]
            print(all(map(numpy.array_equal, [values, values.transpose(1, 2, 0), slopes, slopes, [0.05, 0.02]],
                [npz["parameterValues"], mat["parameterValues"], npz["derivatives"], mat["derivatives"], npz["tolerances"]])))
            """, folder.Path).Trim());
    }

    [Fact]
    public void A_name_stays_text_in_a_picture()
    {
        Tool.Output("eig", [.. both, "--plot", folder["e.svg"], "--plot", folder["e.html"]]);
        Assert.Contains("=da\"mp,<er> ± 0.02", System.Xml.Linq.XDocument.Load(folder["e.svg"]).Root!.Value);
    }

    [Theory]
    [InlineData("pseudospectrum --samples 9 --around all")]
    [InlineData("random --samples 200 --epsilon 10 --region left-half-plane")]
    public void Shards_give_the_same_files_and_other_parameters_are_refused(string line)
    {
        Tool.Output(line, [.. both, .. folder.Everywhere("whole"), "--checkpoint", folder["c"]]);
        Tool.Output("merge", [.. folder.Shards(line, 2, both), .. folder.Everywhere("merged")]);
        folder.AssertSameFiles("whole", "merged");
        Assert.Contains("differs in --parameter", Tool.Failure(2, line, [.. model, .. friction, "--checkpoint", folder["c"]]));
        string[] other = [.. both[..3], $"{model[2]},0,0", .. both[4..], "--checkpoint", folder["c"]];
        Assert.Contains("the matrices of the parameters", Tool.Failure(2, line, other));
    }

    [Fact]
    public void Ranks_share_the_samples_of_a_sparse_model()
    {
        const string line = "random --near 0.3i --count 3 --solver sparse --samples 70";
        string[] net = inputs.SaveMembrane(8, travels: true), all = [.. net, "--parameter", "modulus", "0.03", $"{net[0]},0,0"];
        Mpirun.Succeed(Mpirun.OpenMpi, folder, Mpirun.Ranks(2, line, [.. all, .. folder.Everywhere("shared")]));
        Tool.Output(line, [.. all, .. folder.Everywhere("whole")]);
        folder.AssertSameFiles("whole", "shared");
    }

    [Fact]
    public void One_file_holds_the_matrices_by_name()
    {
        Programs.Python("""
            import numpy, scipy.io
            scipy.io.savemat("e.mat", {"A": numpy.array([[0, -4 / 3], [0, 0]]), "B": numpy.zeros((2, 2))})
            """, folder.Path);
        Assert.Equal(Tool.Output("eig --json", [.. model, .. friction]),
            Tool.Output("eig --json --parameter friction 0.05", [folder["e.mat"] + ":A,0,B", .. model]));
    }

    /// <summary>Row 2 is empty. If K is mirrored for the modulus as for the model, each λ moves by λ/2.</summary>
    [Fact]
    public void A_parameter_gets_the_mirroring_and_the_rows_of_a_mechanical_model()
    {
        string[] files = Tool.Save(
            inputs["m"],
            new Complex[,] { { 2, 0, -1 }, { 0, 0, 0 }, { 0, 0, 3 } },
            new Complex[,] { { 1, 0, 0 }, { 0, 0, 0 }, { 0, 0, 2 } },
            new Complex[,] { { 0, 0, 1 }, { 0, 0, 0 }, { 0, 0, 0 } },
            new Complex[,] { { 0, 0, 0 }, { 0, 1, 0 }, { 0, 0, 0 } });
        string[] mechanical = ["--stiffness", files[0], "--mass", files[1], "--parameter", "a", "0.1"];
        JsonNode row = Tool.Json("eig", [.. mechanical, files[0] + ",0,0"])["eigenvalues"]![0]!;
        Assert.Equal(row["value"].Point().Imaginary / 2, row["derivatives"]![0].Point().Imaginary, 1e-14);
        Assert.Contains("is not mirrored", Tool.Run("eig", [.. mechanical, files[2] + ",0,0"]).Error);
        Assert.Contains("entries in row 2", Tool.Failure(2, "eig", [.. mechanical, files[3] + ",0,0"]));
    }

    [Theory]
    [InlineData("--parameter a 0.1 BIG,0,0", "is 3 x 3, but the model's matrices are 2 x 2")]
    [InlineData("--parameter a 0.1 E,0", "lists 2 matrices, but the polynomial has 3")]
    [InlineData("--parameter a 0 E,0,0", "tolerance of the parameter 'a' must be a positive number")]
    [InlineData("--parameter a -1 E,0,0", "not '-1'")]
    [InlineData("--parameter a 3% E,0,0", "such as 0.03")]
    [InlineData("--parameter a 1 E,0,0 --parameter a 2 0,E,0", "'a' is given to more than one")]
    [InlineData("--parameter a 1 E,0,0 --weights ones", "--weights, not both")]
    [InlineData("--parameter a 1 E,0,0 --structure real", "--structure, not both")]
    [InlineData("--parameter a 1 --json", "takes three words")]
    [InlineData("--parameter", "takes three words")]
    [InlineData("--parameter a 1 0,0,0", "all zero")]
    [InlineData("--parameter a 1 E,,0", "a file or 0 for each power")]
    [InlineData("--parameter a 1 missing.mtx,0,0", "missing.mtx")]
    [InlineData("--region unit-disk", "goes with --parameter")]
    public void Bad_parameters_get_a_clear_error(string options, string expected)
    {
        string big = Tool.Save(inputs["big"], new Complex[3, 3])[0];
        string[] words = [.. options.Split(' ').Select(word =>
            string.Join(',', word.Split(',').Select(item => item switch { "E" => model[0], "BIG" => big, _ => item })))];
        Assert.Contains(expected, Tool.Failure(2, "random", [.. model, .. words]));
    }

    [Fact]
    public void A_grid_says_that_it_encloses_the_parameters() =>
        Assert.Contains("enclose", (string)Tool.Json("grid --points 5", both)["warnings"]![0]!);
}
