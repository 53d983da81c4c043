using System.Collections;

namespace LapackPseudo.Results;

/// <summary>The parameter values of a sweep's samples. Each is computed when it is asked for, so they take no memory.</summary>
internal sealed class ParameterValues(BoxSamples samples, double epsilon, double[] tolerances) : IReadOnlyList<IReadOnlyList<double>>
{
    public int Count => samples.Count;

    public IReadOnlyList<double> this[int index] =>
        samples[Require.Index(index, Count)].Select((share, k) => (share * epsilon * tolerances[k]) + 0.0).ToArray();

    /// <summary>Those of the outline of an eigenvalue; empty without parameters.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> OfOutline(EigResult head, int eigenvalue, double epsilon, int samples)
    {
        IReadOnlyList<EigenvalueRecord> rows = head.Spectrum!.Eigenvalues;
        return Of(head, epsilon, tolerances =>
            new Outline(rows.Skip(eigenvalue).Take(rows[eigenvalue].Multiplicity ?? 1).Select(row => row.Derivatives!), tolerances, samples));
    }

    /// <summary>Those of random samples; empty without parameters.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> OfRandom(EigResult head, long seed, double epsilon, int samples) =>
        Of(head, epsilon, tolerances => new UniformSamples(tolerances.Length, samples, seed));

    public IEnumerator<IReadOnlyList<double>> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IReadOnlyList<IReadOnlyList<double>> Of(EigResult head, double epsilon, Func<double[], BoxSamples> samples) =>
        head.Problem.Parameters.Select(parameter => parameter.Tolerance).ToArray() is [_, ..] tolerances
            ? new ParameterValues(samples(tolerances), epsilon, tolerances)
            : Array.Empty<double[]>();
}
