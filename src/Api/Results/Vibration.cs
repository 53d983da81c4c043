namespace LapackPseudo.Results;

/// <summary>Reads an eigenvalue λ as the motion e^{λt} of a mechanical model, with t in seconds.</summary>
internal static class Vibration
{
    /// <summary>Damping may stop most modes of a structure from oscillating, but not all of its lowest.</summary>
    private const int LowestExamined = 20;

    /// <summary>Flutter and squeal grow slowly, at damping ratios of a few hundredths below zero.</summary>
    private const double FastGrowth = -0.1;

    /// <summary>In a quadratic whose z is no rate of growth, about half of the eigenvalues would seem to grow fast.</summary>
    private const double MostGrowing = 0.2;

    /// <summary>
    /// Whether the result is of K + Cz + Mz²: a quadratic with an oscillating mode among its lowest, and few modes that grow fast.
    /// Where the sources are named as stiffness and mass, any oscillating mode will do. Only the record decides, so a saved result agrees.
    /// </summary>
    public static bool IsMechanical(this ResultRecord result)
    {
        if (result.Problem.Degree != 2 || result.Spectrum is null
            || result is StabilityResult { Region: not StabilityResult.LeftHalfPlane })
        {
            return false;
        }

        Complex[] values = [.. result.Spectrum.Eigenvalues.Where(row => !row.IsZero()).Select(row => row.Value)];
        if (result.Problem.Sources is [var stiffness, _, var mass] && IsNamed(stiffness, 'K', "sti") && IsNamed(mass, 'M', "mas"))
        {
            return Array.Exists(values, Oscillates);
        }

        Array.Sort(Array.ConvertAll(values, Complex.Abs), values);
        return values.Take(LowestExamined).Any(Oscillates)
            && values.Count(z => DampingRatio(z) < FastGrowth) <= MostGrowing * values.Length;
    }

    /// <summary>|Im λ|/2π, in Hz: the frequency at which the damped mode oscillates.</summary>
    public static double Frequency(Complex value) => Math.Abs(value.Imaginary) / Math.Tau;

    /// <summary>−Re λ/|λ|: 1 for a mode that decays without oscillating, and negative for one that grows.</summary>
    public static double DampingRatio(Complex value) => (0 - value.Real) / value.Magnitude;

    /// <summary>Null for a rigid-body mode, where it would be the quotient of two rounding errors.</summary>
    public static double? DampingRatio(this EigenvalueRecord row) => row.IsZero() ? null : DampingRatio(row.Value);

    /// <summary>To first order, if the eigenvalue makes a movement.</summary>
    public static double FrequencyChange(Complex value, Complex movement) => Math.Sign(value.Imaginary) * movement.Imaginary / Math.Tau;

    /// <inheritdoc cref="FrequencyChange"/>
    public static double DampingRatioChange(Complex value, Complex movement) => value.Imaginary / value.Magnitude * (movement / value).Imaginary;

    /// <summary>Whether the motion turns faster than it decays or grows.</summary>
    public static bool Oscillates(Complex value) => Math.Abs(value.Imaginary) > Math.Abs(value.Real);

    public static bool IsZero(this EigenvalueRecord row) => row.Value.Magnitude <= row.Uncertainty();

    /// <summary>The error bound; or 0 if there is no finite one, so that the value is taken as it stands.</summary>
    public static double Uncertainty(this EigenvalueRecord row) => row.ErrorBound is { } bound && double.IsFinite(bound) ? bound : 0;

    /// <summary>Whether the name has the letter as a word, as K250.csv and model.mat:K do, or a word with this start.</summary>
    private static bool IsNamed(string source, char letter, string start)
    {
        string name = source[(source.LastIndexOfAny(['/', '\\', ':']) + 1)..];
        string[] words = string.Concat(name.Select(c => char.IsAsciiLetter(c) ? c : ' ')).Split(' ');
        return Array.Exists(words, word => word.Length == 1
            ? char.ToUpperInvariant(word[0]) == letter
            : word.StartsWith(start, StringComparison.OrdinalIgnoreCase));
    }
}
