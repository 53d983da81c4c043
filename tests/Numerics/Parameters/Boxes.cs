using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Parameters;

/// <summary>Models with parameters, and their members formed entry by entry.</summary>
internal static class Boxes
{
    /// <summary>
    /// Two unit masses with K = [2, 1/2 − 4μ/3; 1, 2] and C = cI. The modes meet at μ = 3/8, and flutter at μ = 3/8 + 3c²/2,
    /// where λ = i√2.
    /// </summary>
    public static PerturbationModel Friction(double damping, double tolerance, params Parameter[] more) => PerturbationModel.Parametric(
        new(new Complex[,] { { 2, 0.5 }, { 1, 2 } }, Diagonal(damping, damping), Identity(2)),
        [Of("friction", tolerance, 0, new Complex[,] { { 0, -4.0 / 3 }, { 0, 0 } }), .. more]);

    /// <summary>A parameter of a quadratic that changes one coefficient.</summary>
    public static Parameter Of(string name, double tolerance, int power, Complex[,] change) =>
        new(name, tolerance, new([.. Enumerable.Range(0, 3).Select(j => Times(j == power ? 1 : 0, change))]));

    public static Complex[,] Outer(Random random, int n, bool symmetric)
    {
        double[] u = Draw(), v = symmetric ? u : Draw();
        return Matrix(n, (i, j) => u[i] * v[j]);

        double[] Draw() => [.. Enumerable.Range(0, n).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    /// <summary>
    /// A lightly damped chain with parameters of rank one: a follower force, then springs, dampers and masses. It may have a massless
    /// node, and any units.
    /// </summary>
    public static PerturbationModel Chain(int seed, int n, int parameters, bool massless = false, int units = 0)
    {
        var random = new Random(seed);
        Complex[,] mass = Matrix(n, (i, j) => i == j && !(massless && i == 0) ? 1 + random.NextDouble() : 0);
        Complex[,] stiffness = Matrix(n, (i, j) => i == j ? 2.5 + i : Math.Abs(i - j) == 1 ? -1 : 0);
        return InUnits(PerturbationModel.Parametric(new(stiffness, Times(0.02, mass), mass), [.. Enumerable.Range(0, parameters).Select(k =>
        {
            int power = k == 0 || massless ? 0 : random.Next(3);
            return Of($"p{k}", 0.01 + (0.1 * random.NextDouble()), power, Times(power == 1 ? 0.02 : 1, Outer(random, n, symmetric: k > 0)));
        })]), seed, units);
    }

    /// <summary>The same rows and columns of all matrices times powers of two.</summary>
    public static PerturbationModel InUnits(PerturbationModel model, int seed, int most) => PerturbationModel.Parametric(
        new(Models.InOtherUnits(Arrays(model.Polynomial), seed, most)),
        [.. model.Parameters.Select(each => new Parameter(each.Name, each.Tolerance, new(Models.InOtherUnits(Arrays(each.Change), seed, most))))]);

    public static Sensitivity Solve(this PerturbationModel model) => model.Polynomial.Eigensystem().Sensitivity(model);

    public static Complex[][,] At(this PerturbationModel model, IReadOnlyList<double> values) =>
        [.. Enumerable.Range(0, model.Polynomial.Degree + 1).Select(power => Matrix(model.Polynomial.Order, (i, j) =>
            model.Parameters.Zip(values).Aggregate(model.Polynomial[power, i, j], (sum, each) => sum + (each.Second * each.First.Change[power, i, j]))))];

    public static IReadOnlyList<Complex> ValuesAt(this PerturbationModel model, IReadOnlyList<double> values) =>
        new MatrixPolynomial(model.At(values)).Eigensystem(new() { Threads = 1 }).Values;

    /// <summary>A lattice in the box of a size, with its faces.</summary>
    public static IEnumerable<double[]> Lattice(this PerturbationModel model, double epsilon, int points) => model.Parameters.Aggregate(
        (IEnumerable<double[]>)[[]],
        (heads, next) => heads.SelectMany(head => Enumerable.Range(0, points)
            .Select(k => (double[])[.. head, epsilon * next.Tolerance * ((2.0 * k / (points - 1)) - 1)])));
}
