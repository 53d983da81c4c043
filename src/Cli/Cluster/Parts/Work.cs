using System.Globalization;
using LapackPseudo.Cli.Output;
using LapackPseudo.Cli.Shell;
using LapackPseudo.Results;

namespace LapackPseudo.Cli.Cluster;

/// <summary>Hands the sink a range of parts, one at a time and in order, wherever they come from.</summary>
internal delegate void PartSource(PartRange range, Action<byte[]> sink);

/// <summary>The parts from First up to, but without, End.</summary>
internal readonly record struct PartRange(int First, int End)
{
    public int Count => End - First;

    public IEnumerable<int> Indices => Enumerable.Range(First, Count);
}

/// <summary>
/// A planned computation, cut into numbered parts: the arcs of a sweep or the row blocks of a grid.
/// The cut depends on the options alone and each part starts afresh, so it does not matter which process computes a part.
/// </summary>
internal abstract class Work(PerturbationModel model, Eigensystem eigensystem)
{
    public PerturbationModel Model { get; } = model;

    public Eigensystem Eigensystem { get; } = eigensystem;

    /// <summary>The LAPACK that computed the parts, if they come from files.</summary>
    public string? PartsLapack { get; set; }

    public abstract string Command { get; }

    public abstract int PartCount { get; }

    public PartRange All => new(0, PartCount);

    /// <summary>The resolved options by name, from which the work can be planned again.</summary>
    public abstract IEnumerable<(string Name, string Value)> Settings { get; }

    /// <summary>How many consecutive parts one process should take, if it can hold back so many bytes of them.</summary>
    public virtual int RunLength(long bytes) => 1;

    /// <summary>Computes parts, which ascend, and hands them to the sink one at a time in that order.</summary>
    public abstract void Compute(IReadOnlyList<int> parts, Action<byte[]> sink);

    /// <summary>Writes the result, from the source's parts. Without a source all is computed here, and nothing is encoded.</summary>
    public abstract void Finish(PartSource? source, ResultOutput output, Terminal terminal);

    /// <summary>Numbers as text that reads back to the same bits.</summary>
    public static string Text<T>(params IEnumerable<T> numbers)
        where T : IFormattable => string.Join(',', numbers.Select(number => number.ToString(null, CultureInfo.InvariantCulture)));

    public static T[] Numbers<T>(string text)
        where T : IParsable<T> => Array.ConvertAll(text.Split(','), number => T.Parse(number, CultureInfo.InvariantCulture));

    protected ResultRecord Attributed(ResultRecord record) => PartsLapack is null ? record : record with { Lapack = PartsLapack };
}
