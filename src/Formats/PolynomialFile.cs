using LapackPseudo.Formats.Reading;
using LapackPseudo.Formats.Reading.Models;
using LapackPseudo.Formats.Reading.Sparse;

namespace LapackPseudo.Formats;

/// <summary>A matrix polynomial read from Matrix Market, MAT, NumPy, text or spreadsheet files, or from a finite-element program's export.</summary>
/// <remarks>A file's content decides its format, and the current culture plays no part.</remarks>
public sealed class PolynomialFile
{
    private PolynomialFile(CoefficientData[] coefficients, CoefficientReader reader, MechanicalModel? model = null)
    {
        try
        {
            Polynomial = MatrixPolynomial.FromCoefficients(coefficients);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidDataException(error.Cause, error);
        }

        Sources = [.. coefficients.Select(a => a.Name)];
        Warnings = [.. reader.Warnings];
        DroppedRows = Array.AsReadOnly(model?.DroppedRows ?? []);
        ParameterReader = new(reader.Rows!, Polynomial.Degree, DroppedRows, model?.HasMirrored ?? false);
    }

    /// <summary>The polynomial that the files hold.</summary>
    public MatrixPolynomial Polynomial { get; }

    /// <summary>For each power from 0 up, the file and variable that became its coefficient.</summary>
    public IReadOnlyList<string> Sources { get; }

    /// <summary>What was assumed or left out in reading, for the user to check.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The rows and columns of the files that <see cref="ReadMechanical"/> left out of the polynomial, ascending and counted from 0.
    /// </summary>
    public IReadOnlyList<int> DroppedRows { get; }

    /// <summary>Whether the input was one matrix A, which became A - zI.</summary>
    internal bool IsSingleMatrix { get; private init; }

    internal ParameterReader ParameterReader { get; }

    /// <summary>Reads the coefficients A0, A1, ..., Am from a file each, or from one file that holds them all.</summary>
    /// <param name="paths">
    /// The files in ascending powers. <c>FILE:NAME</c> picks a variable and <c>FILE:K,C,M</c> several. As a file or a name, 0 is a zero matrix.
    /// </param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidDataException">A file is damaged or ambiguous, or the matrices form no polynomial.</exception>
    /// <exception cref="IOException">A file cannot be opened.</exception>
    /// <exception cref="InsufficientMemoryException">A size exceeds a limit or the memory available.</exception>
    public static PolynomialFile Read(IReadOnlyList<string> paths, CancellationToken cancellationToken = default) =>
        Read(paths, allowSingleMatrix: false, cancellationToken);

    /// <summary>Reads one matrix A as the pencil A - zI, whose eigenvalues are those of A.</summary>
    /// <param name="path">The file, or <c>FILE:NAME</c> to pick a variable.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidDataException">The file is damaged, or does not hold exactly one square matrix.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    /// <exception cref="InsufficientMemoryException">A size exceeds a limit or the memory available.</exception>
    public static PolynomialFile ReadMatrix(string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var file = Read([path], allowSingleMatrix: true, cancellationToken);
        return file.IsSingleMatrix
            ? file
            : throw new InvalidDataException($"{path} holds {file.Sources.Count} matrices, not one. Pick one with FILE:NAME.");
    }

    /// <summary>Reads two matrices as the pencil A - zB, whose eigenvalues solve Ax = λBx.</summary>
    /// <param name="a">The file of A, or <c>FILE:NAME</c> to pick a variable.</param>
    /// <param name="b">The same for B.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <inheritdoc cref="Read(IReadOnlyList{string}, CancellationToken)" path="/exception"/>
    public static PolynomialFile ReadPencil(string a, string b, CancellationToken cancellationToken = default)
    {
        RequireNames([a, b]);
        using var reader = new CoefficientReader(cancellationToken);
        List<Coefficient> coefficients = [reader.FindOne(a, "A"), reader.FindOne(b, "B")];
        CoefficientData[] data = reader.Load(coefficients);
        LikelyMistakes.CheckTriangles(coefficients, data, isSingleMatrix: false, reader.Warnings);
        data[1] = new($"-{data[1].Name}", data[1].Rows, data[1].Columns, default) { Compressed = data[1].Canonical().Negated() };
        return new(data, reader);
    }

    /// <summary>
    /// Reads K + (C + αM + βK)z + Mz². A matrix that is given as one triangle is mirrored, and rows and columns that are empty in all
    /// are dropped, each with a warning.
    /// </summary>
    /// <param name="stiffness">The file of K, or <c>FILE:NAME</c> to pick a variable.</param>
    /// <param name="mass">The same for M.</param>
    /// <param name="damping">The same for C; null for none.</param>
    /// <param name="rayleigh">The factors α and β of Rayleigh damping.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <inheritdoc cref="Read(IReadOnlyList{string}, CancellationToken)" path="/exception"/>
    public static PolynomialFile ReadMechanical(
        string stiffness, string mass, string? damping = null, (double Alpha, double Beta) rayleigh = default,
        CancellationToken cancellationToken = default)
    {
        RequireNames([stiffness, mass, damping ?? mass]);
        if (!double.IsFinite(rayleigh.Alpha) || !double.IsFinite(rayleigh.Beta))
        {
            throw new InvalidInputException("The factors of Rayleigh damping must be finite.", nameof(rayleigh));
        }

        using var reader = new CoefficientReader(cancellationToken);
        Coefficient k = reader.FindOne(stiffness, "the stiffness"), m = reader.FindOne(mass, "the mass");
        Coefficient c = damping is null ? Coefficient.Zero : reader.FindOne(damping, "the damping");
        LikelyMistakes.CheckRoles(k.Source, m.Source, reader.Warnings);
        var model = new MechanicalModel(reader.Warnings);
        CoefficientData[] data = model.Assemble([k, c, m], reader.Load([k, c, m]), rayleigh);
        return new(data, reader, model);
    }

    /// <summary>Reads a parameter of this polynomial. Its matrices get the same rows, and are mirrored if the polynomial's were.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="tolerance">The most that it departs from its modelled value.</param>
    /// <param name="paths">A file, <c>FILE:NAME</c> or 0 for each power.</param>
    /// <param name="onWarning">Receives what was assumed in reading.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <inheritdoc cref="Read(IReadOnlyList{string}, CancellationToken)" path="/exception"/>
    public Parameter ReadParameter(
        string name, double tolerance, IReadOnlyList<string> paths, Action<string>? onWarning = null, CancellationToken cancellationToken = default)
    {
        RequireNames(paths);
        List<string> warnings = [];
        Parameter parameter = ParameterReader.Read(name, tolerance, paths, warnings, cancellationToken);
        warnings.ForEach(warning => onWarning?.Invoke(warning));
        return parameter;
    }

    /// <summary>Reads a polynomial or, where that is allowed and the input is one matrix A, the pencil A - zI.</summary>
    internal static PolynomialFile Read(IReadOnlyList<string> paths, bool allowSingleMatrix, CancellationToken cancellationToken)
    {
        RequireNames(paths);
        using var reader = new CoefficientReader(cancellationToken);
        List<Coefficient> coefficients = reader.Find(paths);
        LikelyMistakes.CheckPowers(coefficients, reader.Warnings);
        bool isSingleMatrix = coefficients.Count == 1;
        if (isSingleMatrix)
        {
            coefficients.Add(allowSingleMatrix ? Coefficient.MinusIdentity(coefficients[0]) : throw new InvalidDataException(
                $"{coefficients[0].Source} is one matrix, and a polynomial needs at least two coefficients: " +
                "give A0 A1 ... Am in ascending powers, or one file that holds them all."));
        }

        CoefficientData[] data = reader.Load(coefficients);
        LikelyMistakes.CheckTriangles(coefficients, data, isSingleMatrix, reader.Warnings);
        return new(data, reader) { IsSingleMatrix = isSingleMatrix };
    }

    private static void RequireNames(IReadOnlyList<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        if (paths.Count == 0 || paths.Any(string.IsNullOrEmpty))
        {
            throw new InvalidInputException("Name at least one file, and leave no name empty.", nameof(paths));
        }
    }
}
