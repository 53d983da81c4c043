namespace LapackPseudo.Results;

/// <summary>One quantity of a mode that parameters change, as tables and pictures show it.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Of">Its change, to first order, if an eigenvalue makes a movement.</param>
internal sealed record ParameterEffects(string Name, Func<Complex, Complex, double> Of)
{
    /// <summary>A change below this share of that of the whole movement is rounding error in a derivative.</summary>
    private const double Noise = 1e-9;

    /// <summary>The frequency and the damping ratio of a mechanical model, and otherwise the two parts of the eigenvalue.</summary>
    public static ParameterEffects[] Both(bool mechanical) => mechanical
        ? [new("frequency in Hz", Vibration.FrequencyChange), new("damping ratio", Vibration.DampingRatioChange)]
        : [new("real part", (_, move) => move.Real), new("imaginary part", (_, move) => move.Imaginary)];

    /// <summary>The change that each parameter makes if it rises by its tolerance; null if there is none, as for a defective mode.</summary>
    public double[]? On(EigenvalueRecord row, IReadOnlyList<ParameterRecord> parameters)
    {
        double[]? changes = row.Derivatives?.Zip(parameters, (slope, parameter) =>
        {
            Complex move = slope * parameter.Tolerance;
            double change = Of(row.Value, move);
            return Math.Abs(change) <= Noise * Math.Abs(Of(row.Value, move * Complex.ImaginaryOne)) ? 0 : change;
        }).ToArray();
        return changes?.All(double.IsFinite) == true ? changes : null;
    }
}
