using System.Text;
using LapackPseudo.Formats.Writing;
using LapackPseudo.Results;

namespace LapackPseudo.Tests.Writing;

/// <summary>
/// Small results of every command, with each awkward case: nulls, short spectra, odd text, no symmetry to hide a transpose.
/// </summary>
internal static class SampleResults
{
    public static ResultRecord Eig { get; } = Common("eig") with
    {
        Eigenvalues =
        [
            new(new(-1.5, 2), true, 27.25, 3.5, 1e-17) { Right = Points(1, 2, 3, 4), Left = Points(5, 6, 7, 8) },
            new(new(0.1, -0.0), false, null, null, 2.5e-16) { Right = Points(9, 10, 11, 12), Left = Points(13, 14, 15, 16) },
            new(new(1e300, 5e-324), true, 4, 0, 0) { Right = Points(17, 18, 19, 20), Left = Points(21, 22, 23, 24) },
        ],
        InfiniteCount = 1,
        Estimate = new(0.125, 0, 2),
        Sources = ["model.mat:K", "model.mat:C", "model.mat:M"],
        BoundedBelow = 0.5,
        BoundedBelowEstimates = [0.75, double.PositiveInfinity],
    };

    public static ResultRecord Grid { get; } = Common("grid") with
    {
        Grid = new([-1, 0, 1], [2, 3], new[] { 0.1, 0.2, 0.3, 0.4, double.PositiveInfinity, 0.6 }, [0.01, 0.1]),
    };

    public static ResultRecord Maximal { get; } = Eig with
    {
        Command = "pseudospectrum",
        Epsilon = 0.25,
        Samples = 2,
        Engine = "qz",
        FallbackCount = 1,
        Curves = [new(0, [Points(1, 2, 3, 4, 5, 6, 7, 8), Points(9, 10, 11, 12, 13, 14)]), new(2, [Points(), Points(-1, -2)])],
        Grid = Grid.Grid,
    };

    public static ResultRecord Random { get; } = Common("random") with
    {
        Eigenvalues = [],
        InfiniteCount = 4,
        BoundedBelow = double.PositiveInfinity,
        Epsilon = 1e-8,
        Samples = 3,
        Seed = 9007199254740993,
        Spectra = [Points(1, 2, 3, 4, 5, 6, 7, 8), Points(0.5, 0.25), Points(9, 10, 11, 12, 13, 14, 15, 16)],
        Warnings = [],
    };

    public static ResultRecord Defectivity { get; } = Common("defectivity") with
    {
        Witness = new(0.3, new Complex(-0.125, 2), [Matrix(0), Matrix(10), Matrix(20)]),
    };

    public static ResultRecord Stability { get; } = Defectivity with
    {
        Command = "stability",
        Region = "unit-disk",
        Witness = Defectivity.Witness! with { Point = null },
    };

    public static ResultRecord[] All { get; } = [Eig, Maximal, Random, Grid, Defectivity, Stability];

    public static byte[] Bytes(ResultRecord result, string extension)
    {
        using var stream = new MemoryStream();
        using (ResultWriter writer = ResultWriter.For(extension)(stream))
        {
            writer.Write(result);
        }

        return stream.ToArray();
    }

    public static string Text(ResultRecord result, string extension) => Encoding.UTF8.GetString(Bytes(result, extension));

    public static ResultRecord Parse(string json) => JsonResultReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "saved.json");

    private static ResultRecord Common(string command) => new()
    {
        Command = command,
        Order = 2,
        Degree = 2,
        Weights = [1, 0, 2.5],
        Structure = ["full", "symmetric+toeplitz", "diagonal"],
        Lapack = "OpenBLAS 0.3.21",
        Warnings = ["ε is \"large\"", "C:\\data\ttab\n"],
    };

    private static Complex[] Points(params double[] parts) => [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];

    private static Complex[,] Matrix(int first) => new Complex[,] { { first, first + 1 }, { new(first + 2, 1), first + 3 } };
}
