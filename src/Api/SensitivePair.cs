namespace LapackPseudo;

/// <summary>The two eigenvalues whose first-order disks, of radius εκ, touch first as ε grows.</summary>
public sealed class SensitivePair
{
    internal SensitivePair(double epsilon, int first, int second) => (Epsilon, First, Second) = (epsilon, first, second);

    /// <summary>|λ_i − λ_j| / (κ_i + κ_j): an estimate of the distance to defectivity, and no bound on it.</summary>
    public double Epsilon { get; }

    /// <summary>The lower index. Of pairs that tie, the one with the lowest indices is taken.</summary>
    public int First { get; }

    /// <summary>The higher index.</summary>
    public int Second { get; }
}
