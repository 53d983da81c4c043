namespace LapackPseudo;

/// <summary>
/// A perturbation that proves a bound: P + εΔ has an eigenvalue at <see cref="Point"/>, to a relative 10⁻⁸ (or two, to 10⁻⁴), and each Δ_j
/// has its structure and a norm of at most ω_j. All this was checked, in extended precision, before it was returned. Immutable.
/// </summary>
public sealed class Witness
{
    private readonly Normalization units;
    private readonly StoredPolynomial? delta;

    /// <summary>For a selection: Δ_j is the projection of Factors[j] · Left · Rightᴴ.</summary>
    private readonly (ImplicitAdmissible Admissible, Complex[] Left, Complex[] Right, Complex[] Factors)? outer;

    /// <summary>Under parameters: εΔ is the sum of their changes, each times its value.</summary>
    private readonly IReadOnlyList<Parameter> parameters = [];

    internal Witness(PerturbationModel model, BoxHit hit)
        : this(model.Polynomial.Normalization, hit.Epsilon, hit.Point) =>
        (parameters, ParameterValues) = (model.Parameters, [.. model.Parameters.Select((each, k) => (hit.Shares[k] * each.Tolerance) + 0.0)]);

    internal Witness(Certificate certificate, Normalization units)
        : this(units, certificate.Epsilon, certificate.Point) => delta = certificate.Delta;

    internal Witness(PerturbationModel model, double epsilon, Complex point, Complex[] left, Complex[] right, Complex[] factors)
        : this(model.Polynomial.Normalization, epsilon, point) => outer = (model.Implicit.Value, left, right, factors);

    private Witness(Normalization units, double epsilon, Complex point)
    {
        (this.units, Epsilon) = (units, epsilon);
        Point = units.ToUser(point) is var given && Complex.IsFinite(given) ? given + Complex.Zero : null;
    }

    /// <summary>The size ε of the perturbation.</summary>
    public double Epsilon { get; }

    /// <summary>The eigenvalue of P + εΔ; null for infinity, where A_m + εΔ_m is singular.</summary>
    public Complex? Point { get; }

    /// <summary>How far each of the model's parameters departs from its modelled value; empty without parameters.</summary>
    public IReadOnlyList<double> ParameterValues { get; } = [];

    /// <summary>Δ_power, as a new array.</summary>
    /// <exception cref="InsufficientMemoryException">The order is too large for a full matrix. Use <see cref="Factors"/>.</exception>
    public Complex[,] Perturbation(int power)
    {
        int n = delta?.Order ?? outer?.Left.Length ?? parameters[0].Change.Order;
        Limits.RequireArray((double)n * n, $"A full perturbation of order {n}");
        if (parameters.Count > 0)
        {
            return SumOfChanges(Require.Index(power, parameters[0].Change.Degree + 1), n);
        }

        Band band = delta?.Band ?? Band.Full(n);
        Span<Complex> stored = delta is null ? Expand(power) : delta.View[Require.Index(power, delta.Degree + 1)];
        var matrix = new Complex[n, n];
        for (int column = 0; column < n; column++)
        {
            for (int row = band.FirstRow(column); row < band.EndRow(column); row++)
            {
                matrix[row, column] = stored[band.Index(row, column)].ScaleB(-units.Exponent(power)) + Complex.Zero;
            }
        }

        return matrix;
    }

    /// <summary>
    /// For a selection without parameters, two new vectors such that Δ_power is the projection of Left · Rightᴴ onto its structure.
    /// Otherwise null.
    /// </summary>
    public (Complex[] Left, Complex[] Right)? Factors(int power)
    {
        if (outer is not var (_, left, right, factors))
        {
            return null;
        }

        Complex factor = factors[Require.Index(power, factors.Length)].ScaleB(-units.Exponent(power));
        return (Array.ConvertAll(left, entry => (factor * entry) + Complex.Zero), [.. right]);
    }

    private Complex[,] SumOfChanges(int power, int n)
    {
        var matrix = new Complex[n, n];
        List<(int Row, Complex Value)> nonzeros = [];
        foreach ((Parameter parameter, double value) in parameters.Zip(ParameterValues).Where(each => each.Second != 0))
        {
            for (int column = 0; column < n; column++)
            {
                nonzeros.Clear();
                parameter.Change.AddNonzeros(power, column, nonzeros);
                nonzeros.ForEach(entry => matrix[entry.Row, column] += value / Epsilon * entry.Value);
            }
        }

        return matrix;
    }

    private Complex[] Expand(int power)
    {
        (ImplicitAdmissible admissible, Complex[] left, Complex[] right, Complex[] factors) = outer!.Value;
        using var workspace = new Workspace(new ManagedLapack());
        return admissible.Subspaces[Require.Index(power, factors.Length)].Project(left, right, workspace).Expand(factors[power], left.Length, workspace).Data;
    }
}
