namespace LapackPseudo;

/// <summary>The solver's limits, for the layers that read sizes from files and options and cannot see the solver.</summary>
internal static class SizeLimits
{
    public const int Degree = Limits.Degree;

    /// <summary>The largest mn for which all eigenvalues are computed.</summary>
    public const int Eigenvalues = Limits.Eigenvalues;

    public const int Order = Limits.Order;

    /// <summary>The largest mn of any polynomial.</summary>
    public const int Size = Limits.Size;

    public const int Samples = Limits.Samples;

    /// <summary>Points along one side of a grid.</summary>
    public const int GridPoints = Limits.GridPoints;

    /// <summary>Whether <c>ulimit -v</c> is set.</summary>
    public static bool HasAddressLimit => AddressSpace.IsLimited;

    /// <summary>From now on this process starts only as many workers as fit in an equal share of the node's memory.</summary>
    public static void ShareMemory(int ranksOnNode) => Limits.RanksOnNode = ranksOnNode;

    /// <summary>Refuses work that needs more memory than the machine or its container has.</summary>
    public static void RequireMemory(double bytes, string purpose) => Limits.RequireMemory(bytes, purpose);
}
