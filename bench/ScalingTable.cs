using ScottPlot;
using static LapackPseudo.Benchmarks.Workshop;

namespace LapackPseudo.Benchmarks;

/// <summary>Time against n for 2 × 100 angles of a dense complex quadratic, in process and on one thread.</summary>
internal static class ScalingTable
{
    private const int Angles = 200;

    private static readonly int[] Orders = [2, 3, 5, 8, 16, 32, 64, 125, 250, 500, 1000];

    private static readonly (string Name, string Colour)[] Series =
    [
        ("Ours, unstructured", "#0072B2"), ("Ours, Toeplitz", "#56B4E9"), ("Our QZ engine", "#009E73"),
        ("polyeig loop", "#D55E00"), ("eig(B\\A) loop", "#E69F00"),
    ];

    public static void Print(string picture)
    {
        using var shop = new Workshop();
        shop.PrintSetUp();
        Header(["n", .. Series.Select(series => series.Name), "QZ fallbacks"]);
        List<double[]> rows = [];
        foreach (int n in Orders)
        {
            int runs = (int)Math.Clamp(4e4 / (n * n), 1, 1000), timed = (int)Math.Clamp(3e7 / ((double)n * n * n), 1, Angles);
            (double plain, Pseudospectrum result) = Whole(n, "full", runs);
            (double toeplitz, Pseudospectrum structured) = Whole(n, "toeplitz", runs);
            double qz = Quadratics.QzAngle(result.Sensitivity, timed, n < 10 ? 50 : 1);
            rows.Add([plain, toeplitz, qz * Angles, .. shop.OctaveLoops(result.Sensitivity, timed).Select(each => each * Angles)]);
            Row([n, .. rows[^1].Select(Time), result.FallbackCount + structured.FallbackCount]);
        }

        Draw(rows, picture);
    }

    /// <summary>Ours include the first eigensolve; the loops and the QZ engine do not.</summary>
    private static (double Seconds, Pseudospectrum Result) Whole(int n, string structure, int runs)
    {
        MatrixPolynomial p = Quadratics.Dense(n, structure);
        Pseudospectrum? result = null;
        return (Best(runs, () => result = Quadratics.Solve(p, structure).Pseudospectrum(new() { Samples = Angles / 2, Threads = 1 })),
            result!);
    }

    private static void Draw(List<double[]> rows, string picture)
    {
        using var plot = new Plot();
        double[] x = [.. Orders.Select(n => Math.Log10(n))];
        MarkerShape[] shapes = [MarkerShape.FilledCircle, MarkerShape.OpenCircle, MarkerShape.FilledTriangleUp, MarkerShape.FilledSquare, MarkerShape.OpenSquare];
        for (int s = 0; s < Series.Length; s++)
        {
            var line = plot.Add.Scatter(x, rows.Select(row => Math.Log10(row[s])).ToArray(), Color.FromHex(Series[s].Colour));
            (line.LegendText, line.LineWidth, line.MarkerSize, line.MarkerShape) = (Series[s].Name, 2, 8, shapes[s]);
        }

        double[] decades = [.. Enumerable.Range(-4, 9).Select(decade => (double)decade)];
        plot.Axes.Bottom.SetTicks(x, [.. Orders.Select(n => $"{n}")]);
        plot.Axes.Left.SetTicks(decades, [.. decades.Select(decade => Time(Math.Pow(10, decade)))]);
        plot.XLabel("Order n");
        plot.YLabel("Time for 2 × 100 angles");
        plot.ShowLegend(Alignment.UpperLeft);
        plot.SavePng(picture, 760, 500);
    }
}
