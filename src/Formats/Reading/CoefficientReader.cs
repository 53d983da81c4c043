using LapackPseudo.Formats.Reading.Models;
using LapackPseudo.Formats.Reading.Selection;

namespace LapackPseudo.Formats.Reading;

/// <summary>Goes from arguments to a polynomial in two steps, so that sizes are checked before values are loaded.</summary>
internal sealed class CoefficientReader(CancellationToken cancellationToken) : IDisposable
{
    private readonly Dictionary<string, InputFile> _files = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Those of the last matrices that were loaded.</summary>
    public RowNumbering? Rows { get; private set; }

    /// <summary>The matrices that the arguments name, in ascending powers. Unless their order is sure, their names must not contradict it.</summary>
    public List<Coefficient> Find(IReadOnlyList<string> arguments, bool isOrdered = false)
    {
        RequireDegree(arguments.Count - 1);
        ArgumentOrder.Check(isOrdered ? [] : arguments, Warnings);
        List<Coefficient> coefficients = [];
        foreach (string argument in arguments)
        {
            coefficients.AddRange(Find(argument, isAlone: arguments.Count == 1));
            RequireDegree(coefficients.Count - 1);
        }

        return coefficients;
    }

    /// <summary>The one matrix that an argument names.</summary>
    public Coefficient FindOne(string argument, string role) => Find(argument, isAlone: false) is [var matrix]
        ? matrix
        : throw new InvalidDataException($"{argument} names several matrices, but {role} is one. Pick it with FILE:NAME.");

    /// <summary>Loads matrices into their own rows, or into those of a model.</summary>
    public CoefficientData[] Load(List<Coefficient> coefficients, RowNumbering? given = null)
    {
        RowNumbering rows = Rows = given ?? RowNumbering.Of(coefficients, Warnings);
        int order = rows.Order;
        ReadLimits.RequireRows(coefficients.MaxBy(c => c.Order)!.Source, order, coefficients.Count, _files.Values.Sum(file => file.Length));
        if (coefficients.FindAll(c => c.LoadsDensely) is [Coefficient first, _, ..] dense)
        {
            // All of them, and one more while it is reordered.
            double bytes = 16.0 * order * order * (dense.Count + 1);
            SizeLimits.RequireMemory(bytes, $"{first.Source}: reading {dense.Count} matrices of order {order}");
        }

        CoefficientData[] data = [.. coefficients.Select(rows.Load)];
        foreach (InputFile file in _files.Values)
        {
            file.Verify();
        }

        return data;
    }

    public void Dispose()
    {
        foreach (InputFile file in _files.Values)
        {
            file.Dispose();
        }
    }

    /// <summary>Splits FILE:NAME. A file whose own name has a colon comes first, and a drive letter is no file.</summary>
    public static (string Path, string? Names) Split(string argument)
    {
        int colon = argument.LastIndexOf(':');
        return colon > 0 && !File.Exists(argument) && File.Exists(argument[..colon])
            ? (argument[..colon], argument[(colon + 1)..])
            : (argument, null);
    }

    private static void RequireDegree(int degree)
    {
        if (degree > SizeLimits.Degree)
        {
            throw new InsufficientMemoryException($"{degree + 1} coefficients are beyond the limit of degree {SizeLimits.Degree}.");
        }
    }

    private List<Coefficient> Find(string argument, bool isAlone)
    {
        if (argument == Coefficient.Zero.Source)
        {
            if (!File.Exists(argument))
            {
                return [Coefficient.Zero];
            }

            Warnings.Add("0 is taken as the file of that name, not as a zero matrix.");
        }

        (string path, string? names) = Split(argument);
        if (!_files.TryGetValue(path, out InputFile? file))
        {
            _files[path] = file = new InputFile(path, Warnings, cancellationToken);
        }

        return file.Naming(() =>
            names is not null ? NamedSelection.Pick(file, names) : isAlone ? AutomaticSelection.Polynomial(file) : AutomaticSelection.Matrix(file));
    }
}
