namespace LapackPseudo;

/// <summary>
/// A real quantity that is known only to within a tolerance, such as a friction coefficient. If it departs from its modelled value by t,
/// the polynomial becomes P(z) + t E(z). Immutable.
/// </summary>
public sealed class Parameter
{
    /// <summary>Checks the name and the tolerance.</summary>
    /// <param name="name">What results call it: one line of text.</param>
    /// <param name="tolerance">The most that it departs, in its own units.</param>
    /// <param name="change">E(z), with a coefficient for each power of the polynomial.</param>
    public Parameter(string name, double tolerance, MatrixPolynomial change)
    {
        ArgumentNullException.ThrowIfNull(change);
        (Name, Tolerance, Change) = (CheckedName(name), Require.Positive(tolerance, $"The tolerance of the parameter '{name}'"), change);
    }

    /// <summary>What results call it.</summary>
    public string Name { get; }

    /// <summary>At ε = 1 it departs by at most this.</summary>
    public double Tolerance { get; }

    /// <summary>E(z): the change of the polynomial for each unit of the parameter.</summary>
    public MatrixPolynomial Change { get; }

    internal static string CheckedName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl)
            ? throw new InvalidInputException("The name of a parameter must be one line of text that is not empty.")
            : name;
    }

    internal static void RequireDistinct(IEnumerable<string> names)
    {
        if (names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InvalidInputException($"The name '{twice.Key}' is given to more than one parameter.");
        }
    }

    /// <summary>The box of some parameters, in the solver's units.</summary>
    internal static ParameterBox BoxOf(MatrixPolynomial polynomial, Parameter[] parameters)
    {
        Require.Between(parameters.Length, 1, Limits.Parameters, "The number of parameters");
        RequireDistinct(parameters.Select(parameter => parameter?.Name ?? throw new InvalidInputException("A parameter is null.")));
        return new(Array.ConvertAll(parameters, parameter => parameter.InUnitsOf(polynomial)), Array.ConvertAll(parameters, each => each.Tolerance));
    }

    private SparsePolynomial InUnitsOf(MatrixPolynomial p)
    {
        if (Change.Order != p.Order)
        {
            throw new InvalidInputException(
                $"The matrices of the parameter '{Name}' are {Change.Order} × {Change.Order}, " +
                $"but those of the polynomial are {p.Order} × {p.Order}.");
        }

        if (Change.Degree != p.Degree)
        {
            throw new InvalidInputException(
                $"The parameter '{Name}' has {Change.Degree + 1} matrices, but needs one for each of the polynomial's {p.Degree + 1} powers.");
        }

        var scaled = new SparsePolynomial([.. Enumerable.Range(0, p.Degree + 1).Select(j => Change.Sparse[j].ScaleB(p.Normalization.Exponent(j)))]);
        return Enumerable.Range(0, p.Degree + 1).All(j => Change.Norm(j) == 0
            || (double.IsNormal(scaled.Norms[j]) && Tolerance * scaled.Norms[j] is > SafeRange.Small and < SafeRange.Large))
            ? scaled
            : throw new InvalidInputException($"The parameter '{Name}' is too far from the size of the polynomial for double precision.");
    }
}
