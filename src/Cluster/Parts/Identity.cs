using System.Globalization;
using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using LapackPseudo.Results;

namespace LapackPseudo.Cluster;

/// <summary>
/// All that decides a run's parts, as named facts. Parts of one release may be joined only if every fact agrees, and then give the bits
/// of a single run. Another release rounds otherwise, so its parts need only be of the same problem with the same options.
/// </summary>
internal sealed class Identity
{
    /// <summary>Default weights are norms, which a release may sum in another order.</summary>
    private const double SameWeight = 1e-12;

    /// <summary>The default ε and the automatic box come from differences of eigenvalues, which lose digits when those are close.</summary>
    public const double SameEstimate = 1e-6;

    /// <summary>Causes come before their effects, so the first difference is the one to name.</summary>
    private readonly OrderedDictionary<string, string> facts = [];

    public Identity(int format, IEnumerable<(string Name, string Value)> facts)
    {
        Format = format;
        foreach ((string name, string value) in facts)
        {
            this.facts[name] = value;
        }
    }

    /// <summary>The version, with the commit if the build knows it: two builds of one version can differ in their last bits.</summary>
    public static string ThisProgram { get; } =
        typeof(Eigensystem).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The version of the file format that the facts were saved in.</summary>
    public int Format { get; }

    public bool IsThisRelease => Format == Header.Version && this[Fact.Program] == ThisProgram;

    public bool IsGrid => this[Fact.Command] == GridResult.Name;

    /// <summary>With the solver that was used; null if the run has all eigenvalues.</summary>
    public Selection? Selection => !facts.ContainsKey(Fact.Near) ? null
        : Numbers<double>(Fact.Near) is [var real, var imaginary]
        ? new SelectionRecord(new(real, imaginary), Number<int>(Fact.Count), 0, this[Fact.Solver]).ToSelection()
        : throw Damaged(Fact.Near);

    public string this[string name] => facts.GetValueOrDefault(name, "absent");

    public static Identity Of(Work work) => new(Header.Version,
    [
        work.Facts.First(),
        (Fact.Polynomial, PolynomialFormat.Digest(work.Model.Polynomial)),
        .. work.Eigensystem.Selection is { } selection
            ? FactsOf(selection, work.Eigensystem.Factorization)
            : [(Fact.PolynomialV1, Version1.Digest(work.Model.Polynomial))],
        .. FactsOf(work.Model.Parameters),
        (Fact.Program, ThisProgram),
        (Fact.Lapack, work.Options.Lapack!.Description),
        (Fact.Eigensystem, Digest(work.Eigensystem)),
        (Fact.Weights, Fact.Text<double>(work.Model.Weights)),
        (Fact.Structure, string.Join(',', work.Model.Structures)),
        .. work.Facts.Skip(1),
        (Fact.Parts, Fact.Text(work.PartCount)),
    ]);

    public static Identity Read(JsonElement json, int format) => new(format, json.EnumerateObject()
        .Select(fact => (format == Version1.Number ? Version1.FactName(fact.Name) : fact.Name, fact.Value.ToString())));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach ((string name, string value) in facts)
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
    }

    public Identity With(string name, string value) => new(Format, [.. facts.Select(fact => (fact.Key, fact.Value)), (name, value)]);

    public T[] Numbers<T>(string name)
        where T : struct, IParsable<T> =>
        Array.ConvertAll(
            this[name].Split(','), text => T.TryParse(text, CultureInfo.InvariantCulture, out T number) ? number : throw Damaged(name));

    public T Number<T>(string name)
        where T : struct, IParsable<T> => Numbers<T>(name) is [var only] ? only : throw Damaged(name);

    public InvalidDataException Damaged(string name) => new($"The first line of a shard or a checkpoint has '{this[name]}' for '{name}'.");

    /// <summary>The weights and structures, without any parameters.</summary>
    public PerturbationModel ModelOf(MatrixPolynomial polynomial) => PerturbationModel.Weighted(
        polynomial, Numbers<double>(Fact.Weights), Array.ConvertAll(this[Fact.Structure].Split(','), Structure.Parse));

    public bool IsSameRelease(Identity other) => Format == other.Format && this[Fact.Program] == other[Fact.Program];

    /// <summary>The first fact that keeps this run's parts from joining the other's, in words that follow "it"; null if there is none.</summary>
    public string? Difference(Identity other, Reporter reporter, params string[] ignored)
    {
        bool strict = IsSameRelease(other);

        // Version 1 has a digest of its own, which later files carry only to be compared with it.
        string unused = Math.Min(Format, other.Format) == Version1.Number ? Fact.Polynomial : Fact.PolynomialV1;
        string? name = new[] { Fact.Command, Fact.Near, Fact.Parameter }.Union(facts.Keys).Union(other.facts.Keys).Except([unused, .. ignored])
            .FirstOrDefault(name => this[name] != other[name] && (strict || !IsRounding(name, other)));
        return name is null ? null : Fact.Difference(name, this[name], other[name], reporter);
    }

    /// <summary>The option that gives this run's ε or box to the other; null if that has the same.</summary>
    public string? ChoiceAgainst(Identity other, Reporter reporter)
    {
        string name = IsGrid ? Fact.Extent : Fact.Epsilon;
        return IsRounding(name, other) ? null : $"{reporter.OptionPrefix}{(IsGrid ? Fact.Box : name)}={this[name]}";
    }

    /// <summary>Version 1 had no selections, so these stand in place of its digest.</summary>
    private static (string, string)[] FactsOf(Selection selection, string? factorization) =>
    [
        (Fact.Near, Fact.Text(selection.Near.Real, selection.Near.Imaginary)),
        (Fact.Count, Fact.Text(selection.Count)),
        (Fact.Solver, selection.Solver.ToString().ToLowerInvariant()),
        (Fact.Factorization, factorization ?? "none"),
    ];

    private static (string, string)[] FactsOf(IReadOnlyList<Parameter> parameters) => parameters.Count == 0 ? [] :
    [
        (Fact.Parameter, string.Join(", ", parameters.Select(parameter => $"{parameter.Name} {Fact.Text(parameter.Tolerance)}"))),
        (Fact.Changes, string.Join(',', parameters.Select(parameter => PolynomialFormat.Digest(parameter.Change)))),
    ];

    private static string Digest(Eigensystem eigensystem)
    {
        var hash = new XxHash128();
        hash.Append(MemoryMarshal.AsBytes<Complex>([.. eigensystem.Values]));
        for (int k = 0; k < eigensystem.Values.Count; k++)
        {
            hash.Append(MemoryMarshal.AsBytes(eigensystem.RightVector(k).Span));
            hash.Append(MemoryMarshal.AsBytes(eigensystem.LeftVector(k).Span));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Whether a change of release can explain the difference in this fact. A box that one placed may be given to the other.</summary>
    private bool IsRounding(string name, Identity other) => name switch
    {
        Fact.Program or Fact.Lapack or Fact.Factorization or Fact.Eigensystem => true,
        Fact.Box => this[name] == Fact.Automatic || other[name] == Fact.Automatic,
        Fact.Weights => AreNear(name, other, weight => SameWeight * weight),
        Fact.Epsilon => AreNear(name, other, epsilon => SameEstimate * epsilon),
        Fact.Extent => Numbers<double>(name) is [var left, var right, var bottom, var top]
            && AreNear(name, other, _ => SameEstimate * Math.Min(right - left, top - bottom)),
        _ => false,
    };

    private bool AreNear(string name, Identity other, Func<double, double> tolerance)
    {
        (double[] ours, double[] theirs) = (Numbers<double>(name), other.Numbers<double>(name));
        return ours.Length == theirs.Length && ours.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance(pair.First));
    }
}
