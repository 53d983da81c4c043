using System.IO.Hashing;
using System.Text.Json;
using LapackPseudo.Cli.Commands;

namespace LapackPseudo.Cli.Cluster;

/// <summary>All that decides the bits of a run's parts, as named facts. Parts may be joined only if their identities agree.</summary>
internal sealed class Identity
{
    public const string Command = "the command", Version = "the version of lapackpseudo", Lapack = "the LAPACK";
    public const string Weights = "--weights", Structure = "--structure", Parts = "the number of parts";
    private const string Polynomial = "the input polynomial", Eigensystem = "the eigensystem";

    /// <summary>Causes come before their effects, so the first difference is the one to name.</summary>
    private readonly OrderedDictionary<string, string> facts = [];

    private Identity(IEnumerable<(string Name, string Value)> facts)
    {
        foreach ((string name, string value) in facts)
        {
            this.facts[name] = value;
        }
    }

    public string this[string name] => facts.GetValueOrDefault(name, "absent");

    public static Identity Of(Work work) => new(
    [
        (Command, work.Command),
        (Polynomial, Digest(put => Snapshot.Write(work.Model.Polynomial, put))),
        (Version, MainCommand.Version),
        (Lapack, work.Eigensystem.Lapack.Description),
        (Eigensystem, Digest(put => Snapshot.Write(work.Eigensystem, put))),
        (Weights, Work.Text<double>(work.Model.Weights)),
        (Structure, string.Join(',', work.Model.Structures)),
        .. work.Settings,
        (Parts, Work.Text(work.PartCount)),
    ]);

    public static Identity Read(JsonElement json) => new(json.EnumerateObject().Select(fact => (fact.Name, fact.Value.ToString())));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach ((string name, string value) in facts)
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
    }

    /// <summary>The first fact in which this differs from another, in words that follow "it"; null if they agree.</summary>
    public string? Difference(Identity other, params string[] ignored) =>
        facts.Keys.Union(other.facts.Keys).Except(ignored).FirstOrDefault(name => this[name] != other[name]) switch
        {
            null => null,
            Polynomial => $"differs in {Polynomial}",
            Eigensystem => $"differs in {Eigensystem}, as happens on another kind of processor",
            var name => $"differs in {name} ({Short(this[name])}, not {Short(other[name])})",
        };

    private static string Short(string value) => value.Length > 120 ? value[..120] + "..." : value;

    private static string Digest(Action<Action<ReadOnlySpan<byte>>> write)
    {
        var hash = new XxHash128();
        write(hash.Append);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
