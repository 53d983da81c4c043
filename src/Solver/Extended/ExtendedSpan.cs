using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Numbers in twice the working precision, with their heads and their tails apart, so that wide vectors take several at a time.
/// Numbers that are only read may have no tails.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly ref struct ExtendedSpan(Span<Complex> heads, Span<Complex> tails)
{
    /// <summary>The numbers in working precision.</summary>
    public Span<Complex> Heads { get; } = heads;

    public Span<Complex> Tails { get; } = tails;

    public int Length => Heads.Length;

    public Extended this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tails.IsEmpty ? Extended.Load(ref Heads[index]) : Extended.Load(ref Heads[index], ref Tails[index]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.Store(ref Heads[index], ref Tails[index]);
    }

    public static ExtendedSpan Take(int length, Scratch.Frame frame) => new(frame.Take<Complex>(length), frame.Take<Complex>(length));

    public static ExtendedSpan Zeros(int length, Scratch.Frame frame) => new(frame.Zeros<Complex>(length), frame.Zeros<Complex>(length));

    /// <summary>Gives tails to numbers in working precision. They stay where they are, so what is written there is rounded.</summary>
    public static ExtendedSpan Over(Span<Complex> heads, Scratch.Frame frame) => new(heads, frame.Zeros<Complex>(heads.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ExtendedSpan Slice(int start, int length) =>
        new(Heads.Slice(start, length), Tails.IsEmpty ? default : Tails.Slice(start, length));

    /// <summary>The part of a column that lies in the band, if this is a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ExtendedSpan Column(Band band, int column) =>
        Slice(band.Index(band.FirstRow(column), column), band.EndRow(column) - band.FirstRow(column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Exchange(int i, int j) => (this[i], this[j]) = (this[j], this[i]);

    /// <summary>Adds factor · x to the numbers from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddScaled(int start, in Extended factor, in ExtendedSpan x)
    {
        ExtendedSpan destination = Slice(start, x.Length);
        int done = ExtendedKernels.AddScaled(factor, x, destination);
        var multiplier = new Extended.Factor(factor);
        for (int i = done; i < x.Length; i++)
        {
            if (x[i] is { IsZero: false } entry)
            {
                destination[i] = multiplier.TimesPlus(entry, destination[i]);
            }
        }
    }

    /// <summary>A step of elimination, as <see cref="ExtendedKernels.AddToColumns"/> describes it.</summary>
    public void AddToColumns(in ExtendedSpan x, int stride, int columns)
    {
        for (int j = ExtendedKernels.AddToColumns(x, this, stride, columns); j < columns; j++)
        {
            if (this[j * stride] is { IsZero: false } top)
            {
                AddScaled((j * stride) + 1, top, x);
            }
        }
    }

    /// <summary>yᴴx, where x is the numbers from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Extended Dot(int start, in ExtendedSpan y)
    {
        ExtendedSpan x = Slice(start, y.Length);
        int done = ExtendedKernels.Dot(y, x, out Extended sum);
        for (int i = done; i < y.Length; i++)
        {
            if (y[i] is { IsZero: false } entry)
            {
                sum = new Extended.Factor(entry.Conjugate()).TimesPlus(x[i], sum);
            }
        }

        return sum;
    }
}
