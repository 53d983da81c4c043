using LapackPseudo.Results;

namespace LapackPseudo.Tests.Plotting;

/// <summary>Results whose pictures are known in closed form.</summary>
internal static class Records
{
    public static ResultRecord Eig(params Complex[] values) => new()
    {
        Command = "eig",
        Order = values.Length,
        Degree = 1,
        Weights = [1, 0],
        Structure = ["full", "full"],
        Lapack = "none",
        Eigenvalues = [.. values.Select(z => new EigenvalueRecord(z, true, 2, 1, 0))],
        Estimate = values.Length > 1 ? new(Complex.Abs(values[0] - values[1]) / 2, 0, 1) : null,
    };

    /// <summary>Circles of the given radius about the first two eigenvalues.</summary>
    public static ResultRecord Circles(double radius, params Complex[] values) => Eig(values) with
    {
        Command = "pseudospectrum",
        Epsilon = radius,
        Curves = [.. Enumerable.Range(0, Math.Min(2, values.Length)).Select(i => new CurveRecord(i, Circle(radius, values, i)))],
    };

    public static ResultRecord Cloud(IEnumerable<Complex[]> spectra, params Complex[] values) => Eig(values) with
    {
        Command = "random",
        Epsilon = 0.1,
        Spectra = [.. spectra.Select(spectrum => (ReadOnlyMemory<Complex>)spectrum)],
    };

    /// <summary>The pseudospectra of a normal matrix, on the square of the given half-width: the distance to the spectrum.</summary>
    public static ResultRecord Grid(double half, double[] levels, params Complex[] values)
    {
        double[] axis = [.. Enumerable.Range(-40, 81).Select(i => i * half / 40)];
        var distances = from y in axis from x in axis select values.Min(z => Complex.Abs(z - new Complex(x, y)));
        return Eig(values) with { Command = "grid", Grid = new(axis, axis, distances.ToArray(), levels) };
    }

    private static ReadOnlyMemory<Complex>[] Circle(double radius, Complex[] values, int moved) =>
    [
        .. Enumerable.Range(0, 100).Select(k => Complex.FromPolarCoordinates(radius, k * Math.Tau / 100))
            .Select(shift => values.Select((z, i) => i == moved ? z + shift : z).ToArray()),
    ];
}
