using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>A diagonal block of a pinned polynomial, whose entries are evaluated at one z in each lane.</summary>
internal readonly unsafe struct BandBlock(Complex* corner, Band band, int order, int degree)
{
    public readonly Complex* Corner = corner;
    public readonly int Order = order, Degree = degree, Lower = Math.Min(band.Lower, order - 1), Upper = Math.Min(band.Upper, order - 1);

    /// <summary>The distances from an entry to the one on its right, and to the same one in the next coefficient.</summary>
    public readonly nint NextColumn = band.Index(0, 1) - band.Index(0, 0), NextPower = band.Length;

    /// <summary>Horner's rule for an entry and its derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Evaluate<T>(Complex* entry, nint nextPower, int degree, Wide<T> z)
        where T : unmanaged, ILanes<T>
    {
        Complex* coefficient = entry + (degree * nextPower);
        Wide<T> slope = Wide<T>.All(coefficient), value = Wide<T>.All(coefficient -= nextPower).Plus(slope, z);
        while (coefficient != entry)
        {
            slope = value.Plus(slope, z);
            value = Wide<T>.All(coefficient -= nextPower).Plus(value, z);
        }

        return new(value, slope);
    }
}
