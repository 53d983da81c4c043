namespace LapackPseudo.Solver;

/// <summary>Consecutive samples of one curve: the unit of work for a thread, a rank or a shard.</summary>
internal readonly record struct Arc(int Curve, int First, int Count);

/// <summary>The spectra of one arc. The object is reused from arc to arc.</summary>
internal sealed class ArcSpectra(int mostSamples, int size)
{
    private readonly Complex[] points = new Complex[checked(mostSamples * size)];
    private readonly int[] lengths = new int[mostSamples];

    public Arc Arc { get; set; }

    /// <summary>The engine that was planned for the curve.</summary>
    public string Engine { get; set; } = "";

    /// <summary>How many samples that engine handed to QZ.</summary>
    public int Fallbacks { get; set; }

    /// <summary>The finite eigenvalues of sample Arc.First + k.</summary>
    public Span<Complex> this[int k] => points.AsSpan(k * size, lengths[k]);

    /// <summary>Room for the mn eigenvalues of sample Arc.First + k.</summary>
    public Span<Complex> Room(int k) => points.AsSpan(k * size, size);

    public void SetLength(int k, int length) => lengths[k] = length;
}
