using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LapackPseudo.Formats;
using LapackPseudo.Results;

namespace LapackPseudo.Tests.Cli;

public sealed class SearchCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_summaries_name_bounds_as_bounds()
    {
        Assert.Contains("(a checked upper bound)", Tool.Output("defectivity --example wing --weights ones"));
        Assert.Contains("(the global minimum)", Tool.Output("stability --example spring:3"));
        Assert.Matches(@"at least 0\.\d+ \(unstructured\), at most 0\.\d+ \(checked\)",
            Tool.Output("stability --example spring:3 --structure real"));
        Assert.Contains("pseudospectrum is unbounded", Tool.Output("stability --example spring:3 --epsilon 1"));
    }

    [Fact]
    public void An_unstable_system_is_an_answer_and_a_fruitless_search_is_none()
    {
        JsonNode wing = Tool.Json("stability --example wing");
        Assert.Equal((false, 0, 0), ((bool)wing["stable"]!, (double)wing["lowerBound"]!, (double)wing["upperBound"]!));
        Assert.Contains("not stable", (string)wing["warnings"]![0]!);

        string[] matrix = Tool.Save(folder["matrix"], new Complex[,] { { 1, 0 }, { 0, 2 } }, new Complex[,] { { 1, 0 }, { 0, 1 } });
        Assert.Contains(
            "found no", Tool.Failure(3, "defectivity --weights 1,0 --structure identity", [.. matrix, "--out", folder["none.json"]]));
        Assert.Contains("lower bound", Tool.Failure(3, "stability --weights 1,0 --structure skew-hermitian", matrix));
        Assert.Contains("unit-disk", Tool.Failure(2, "stability --example wing --region disk"));
        Assert.Contains("--epsilon", Tool.Failure(2, "stability --example wing --epsilon 0"));
        Assert.Equal(["matrix"], folder.Names);
    }

    [Fact]
    public void Every_format_holds_the_bounds_and_the_extent()
    {
        string[] paths = [folder["r.json"], folder["r.csv"], folder["r.mat"], folder["r.npz"]];
        Tool.Output(
            "stability --example spring:3 --structure real --epsilon 0.01", [.. paths.SelectMany(path => (string[])["--out", path])]);
        var read = (StabilityResult)ResultFile.Read(paths[0]).Record;
        MatrixPolynomial p = Examples.Spring(3);
        Sensitivity spring = p.Eigensystem().Sensitivity(PerturbationModel.Relative(p, Structure.Parse("real")));
        Stability stability = spring.Stability();
        Assert.Equal(new(true, stability.LowerBound, stability.UpperBound, false), read.Radius);
        Assert.Equal(new(0.01, spring.PseudospectralAbscissa(0.01), spring.PseudospectralRadius(0.01)), read.Extent);
        Assert.Equal("ok", Programs.Python(
            """
            import csv, json, numpy, scipy.io
            truth, row = json.load(open('r.json')), list(csv.DictReader(open('r.csv')))[-1]
            for key in 'stable setByInfinity lowerBound upperBound pseudospectralAbscissa pseudospectralRadius'.split():
                assert truth[key] == json.loads(row[key]) == numpy.load('r.npz')[key].item() == scipy.io.loadmat('r.mat')[key].item(), key
            print('ok', end='')
            """,
            folder.Path));
    }

    [Theory]
    [InlineData("left-half-plane", "", 4.25, "abscissa 4.25 and radius 5.25")]
    [InlineData("lower-half-plane", "", -0.75, "abscissa -0.75 (the largest Im z) and radius 5.25")]
    [InlineData("lower-half-plane", "--near 0", -0.75, "abscissa -0.75 (the largest Im z) and radius 5.25")]
    [InlineData("upper-half-plane", "", 3.25, "abscissa 3.25 (the largest -Im z) and radius 5.25")]
    [InlineData("upper-half-plane", "--near 0", 3.25, "abscissa 3.25 (the largest -Im z) and radius 5.25")]
    [InlineData("unit-disk", "", 4.25, "radius 5.25 (the largest |z|) and abscissa 4.25")]
    public void The_abscissa_is_measured_across_the_edge_of_the_region(string region, string selection, double abscissa, string words)
    {
        // The pseudospectrum of a normal matrix is the disks of radius ε.
        string[] matrix = Tool.Save(folder["input"], new Complex[,] { { new(4, -3), 0 }, { 0, new(-2, -1) } });
        string line = $"stability --epsilon 0.25 --region {region} {selection}";
        Assert.Equal(abscissa, (double)Tool.Json(line, matrix)["pseudospectralAbscissa"]!, tolerance: 1e-8);
        Assert.Contains(words, Tool.Output(line, matrix));
    }

    [Theory]
    [InlineData("lower-half-plane", 1)]
    [InlineData("upper-half-plane", -1)]
    public void Turning_the_plane_with_the_region_keeps_the_abscissa(string region, int side)
    {
        // The turned polynomial is P(∓iz), whose pseudospectrum is that of P times ±i.
        Complex[,] k = { { 3, 1 }, { -2, 5 } }, c = { { 1, 4 }, { 0, 2 } }, m = { { 1, 0 }, { 0.5, 2 } };
        Complex turn = new(0, -side);
        string[] real = Tool.Save(folder["real"], k, c, m), turned = Tool.Save(folder["turned"], k, Times(turn, c), Times(-1, m));
        Assert.Equal(Abscissa("left-half-plane", turned), Abscissa(side > 0 ? "upper-half-plane" : "lower-half-plane", real), tolerance: 1e-8);
        Assert.Equal(Abscissa("left-half-plane", real), Abscissa(region, turned), tolerance: 1e-8);

        static double Abscissa(string region, string[] files) =>
            (double)Tool.Json($"stability --epsilon 0.05 --region {region}", files)["pseudospectralAbscissa"]!;

        static Complex[,] Times(Complex s, Complex[,] a) => new[,] { { s * a[0, 0], s * a[0, 1] }, { s * a[1, 0], s * a[1, 1] } };
    }

    [Fact]
    public void The_worked_example_prints_what_its_page_says()
    {
        string docs = Path.Combine(Repository.Root, "docs");
        string[] page = File.ReadAllLines(Path.Combine(docs, "flutter.md"));
        string others = page.Single(line => line.StartsWith("OTHERS=", StringComparison.Ordinal)).Split('"')[1];
        string printed = string.Concat(
            page.Where(line => line.StartsWith("lapackpseudo ", StringComparison.Ordinal))
            .Select(line => line.Replace("$OTHERS", others, StringComparison.Ordinal).Split(' ')[1..])
            .Where(words => words[0] is "stability" or "random")
            .Select(words => Tool.Output("", Array.ConvertAll(words, word => word.EndsWith(".json", StringComparison.Ordinal)
                ? folder[word]
                : Regex.Replace(word, @"\w\.mtx", file => Path.Combine(docs, "flutter", file.Value))))));
        string[] quoted = [.. page.Where(line => line.Split("  ")[0] is "Radius" or "Unstable" || line.StartsWith("  ", StringComparison.Ordinal))];
        Assert.Equal(8, quoted.Length);
        Assert.All(quoted, line => Assert.Contains(SixDigits(line), SixDigits(printed)));

        static string SixDigits(string text) => Regex.Replace(text, @"(?<=\.\d{5})\d+", "");
    }

    [Fact]
    public void The_oracle_agrees()
    {
        string oracle = Repository.Shared("oracle");
        Complex[][,] wing = Arrays(Examples.Wing()), spring = Arrays(Examples.Spring(4));
        (Complex[][,] Problem, string Line)[] runs =
        [
            (wing, "defectivity --weights ones"), (wing, "defectivity --structure real,hermitian,toeplitz"), (wing, "stability"),
            (wing, "stability --region unit-disk --structure skew-hermitian"), (Arrays(Examples.Spring(20)), "defectivity"),
            (spring, "defectivity --structure real+symmetric --weights 1,0,1"), (spring, "defectivity --structure auto"),
            (spring, "stability --epsilon 0.1"), (spring, "stability --structure hermitian+toeplitz"), (spring,
                "stability --weights 0,0,1"),
            (spring, "stability --structure real+identity --weights 1,0,0"), (Scalar(0.7, 3),
                "stability --weights 1.3,0"), (Scalar(3, 0.7), "stability --weights 0,1.3"),
            (Scalar(0.3, 5, 2), "stability --structure real --weights 1.1,1,1"), (Scalar(1, 2, 1), "defectivity"), (Scalar(1, 0, 1),
                "stability"),
            ([new Complex[,] { { 1, 0 }, { 0, 3 } }, new Complex[,] { { 1, 0 }, { 0, 0 } }], "stability"),
        ];
        foreach ((int index, (Complex[][,] problem, string line)) in runs.Index())
        {
            Tool.Output(line, [.. Tool.Save(folder[$"{index}"], problem), "--out", Path.Combine(folder[$"{index}"], "r.json")]);
        }

        Assert.Equal($"{runs.Length}", Programs.Python(
            $$"""
            import glob, json, sys
            sys.path.insert(0, r'{{oracle}}')
            import oracle
            for run in glob.glob('*'):
                print('run', run, file=sys.stderr)
                oracle.check(json.load(open(run + '/r.json')), oracle.load(sorted(glob.glob(run + '/A*.mtx'))))
            print(len(glob.glob('*')), end='')
            """,
            folder.Path));
    }

    private static Complex[][,] Scalar(params double[] coefficients) => Array.ConvertAll(coefficients, c => new Complex[,] { { c } });

    private static Complex[][,] Arrays(MatrixPolynomial p) => [.. Enumerable.Range(0, p.Degree + 1).Select(power =>
    {
        var matrix = new Complex[p.Order, p.Order];
        for (int k = 0; k < matrix.Length; k++)
        {
            matrix[k / p.Order, k % p.Order] = p[power, k / p.Order, k % p.Order];
        }

        return matrix;
    })];
}
