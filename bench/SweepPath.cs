using LapackPseudo.Solver;

namespace LapackPseudo.Benchmarks;

/// <summary>A sequence of quadratics.</summary>
/// <param name="Order">Of each.</param>
/// <param name="Fill">Writes the entries of a step by columns, over those of the step before.</param>
internal sealed record SweepPath(int Order, Action<int, Complex[]> Fill)
{
    private delegate Complex Entry(int power, int row, int column);

    /// <summary>
    /// K + (C + ΩG)z + Mz² with the full matrices of <see cref="Quadratics.Mechanical"/>, whose frequencies lie about 10, and a skew G
    /// of norm 2. In 1,000 steps Ω goes from 0 to 1.
    /// </summary>
    public static SweepPath Rotor(int n) => Rotor(n, hasMass: _ => true);

    /// <summary>The same with neither mass nor damping in every fourth row and column.</summary>
    public static SweepPath Massless(int n) => Rotor(n, hasMass: i => i % 4 != 3);

    /// <summary>Two equal planes, so that every mode is double. In 1,000 steps K gains a symmetric matrix of norm 20.</summary>
    public static SweepPath Round(int n)
    {
        MatrixPolynomial p = Quadratics.Mechanical(n / 2);
        return Line(
            n / 2 * 2,
            (power, i, j) => i % 2 == j % 2 ? p[power, i / 2, j / 2] : 0,
            (power, i, j) => i % 2 == j % 2 && power == 0 ? 1e-2 * Symmetric(3, p.Order, i / 2, j / 2) : 0);
    }

    /// <summary>
    /// Three free bodies with a full mass matrix, and a spring and a damper between any two nodes of a body. In 1,000 steps each spring
    /// changes by up to a half.
    /// </summary>
    public static SweepPath Free(int n)
    {
        MatrixPolynomial p = Quadratics.Mechanical(n);
        return Line(
            n,
            (power, i, j) => power == 2 ? p[2, i, j] : (power == 0 ? 100 : 0.1) * Network(power, 2, i, j),
            (power, i, j) => power == 0 ? 0.05 * Network(3, 0, i, j) : 0);

        double Network(int seed, double mean, int i, int j) =>
            i == j ? -Enumerable.Range(0, n).Sum(k => k == i ? 0 : Network(seed, mean, i, k))
            : i % 3 == j % 3 ? -(mean + new SplitMix(seed, Pair(n, i, j)).NextUniform()) / n
            : 0;
    }

    /// <summary>Complex normal entries, each of which moves by about this share of their size at a step.</summary>
    public static SweepPath Drift(int n, double share) => Line(
        n,
        (power, i, j) => new SplitMix(power, (j * n) + i).NextGaussian(),
        (power, i, j) => share * new SplitMix(3 + power, (j * n) + i).NextGaussian());

    /// <summary>The same in a new direction at every step.</summary>
    public static SweepPath Walk(int n, double share) => new(n, (step, entries) =>
    {
        var random = new SplitMix(7, step);
        foreach (ref Complex entry in entries.AsSpan())
        {
            entry = step == 0 ? random.NextGaussian() : entry + (share * random.NextGaussian());
        }
    });

    private static SweepPath Rotor(int n, Func<int, bool> hasMass)
    {
        MatrixPolynomial p = Quadratics.Mechanical(n);
        return Line(
            n,
            (power, i, j) => power == 0 || (hasMass(i) && hasMass(j)) ? p[power, i, j] : 0,
            (power, i, j) => power == 1 && hasMass(i) && hasMass(j) ? 1e-3 * Math.Sign(i - j) * Symmetric(3, n, i, j) : 0);
    }

    /// <summary>An entry of a symmetric matrix of norm 2.</summary>
    private static double Symmetric(int seed, int n, int i, int j) => new SplitMix(seed, Pair(n, i, j)).NextGaussian().Real / Math.Sqrt(n);

    private static int Pair(int n, int i, int j) => (Math.Min(i, j) * n) + Math.Max(i, j);

    private static SweepPath Line(int n, Entry start, Entry change)
    {
        (Complex[] first, Complex[] each) = (Entries(start), Entries(change));
        return new(n, (step, entries) =>
        {
            for (int k = 0; k < entries.Length; k++)
            {
                entries[k] = first[k] + (step * each[k]);
            }
        });

        Complex[] Entries(Entry entry) => [.. Enumerable.Range(0, 3 * n * n).Select(k => entry(k / (n * n), k % n, k / n % n))];
    }
}
