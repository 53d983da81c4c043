namespace LapackPseudo.Solver;

/// <summary>The modes of the last few steps, and room for the next. A step that is not committed leaves no trace.</summary>
internal unsafe struct ModeHistory
{
    /// <summary>More steps would magnify rounding errors by more than they gain in extrapolation.</summary>
    public const int Longest = 8;

    private const int Ring = Longest + 1;

    private readonly ModeSet* sets;
    private int next;

    public ModeHistory(int order, int degree, Scratch.Frame frame)
    {
        sets = frame.Pointer<ModeSet>(Ring);
        for (int k = 0; k < Ring; k++)
        {
            sets[k] = new(order, degree, frame);
        }
    }

    /// <summary>How many steps are kept.</summary>
    public int Count { readonly get; private set; }

    /// <summary>The step that lies so many before the last.</summary>
    public readonly ref readonly ModeSet this[int back] => ref sets[(next + Longest - back) % Ring];

    /// <summary>The room for the next step.</summary>
    public readonly ModeSet Begin(Normalization normalization, bool real) =>
        sets[next] = sets[next] with { Normalization = normalization, IsReal = real };

    public void Commit() => (next, Count) = ((next + 1) % Ring, Math.Min(Count + 1, Longest));

    public void Clear() => Count = 0;
}
