using System.Globalization;

namespace LapackPseudo.Solver;

/// <summary>Every size that a file or an option can claim is checked here before anything is allocated.</summary>
internal static class Limits
{
    public const int Degree = 1000;

    /// <summary>The largest mn for which all eigenvalues are computed; its square still fits LAPACK's 32-bit indices.</summary>
    public const int Eigenvalues = 40_000;

    /// <summary>The largest order. A block of vectors of this length still has 32-bit indices.</summary>
    public const int Order = 30_000_000;

    /// <summary>The largest mn of any polynomial.</summary>
    public const int Size = 200_000_000;

    public const int Samples = 1_000_000_000;

    public const int Parameters = 200;

    /// <summary>Points along one side of a grid.</summary>
    public const int GridPoints = 20_000;

    /// <summary>So many numbers are not worth asking the system about its memory.</summary>
    public const int AlwaysFits = 10_000_000;

    private const double AlwaysAvailable = 32 << 20;

    /// <summary>The bytes that the machine or its container has.</summary>
    public static double Memory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The ranks of one job on this machine, which all count on the same memory.</summary>
    public static int RanksOnNode { get; set; } = 1;

    /// <summary>Refuses an array of complex numbers that cannot be indexed or held.</summary>
    public static void RequireArray(double length, string purpose)
    {
        RequireMemory(16 * length, purpose);
        if (length > Array.MaxLength / 2)
        {
            throw new InsufficientMemoryException(string.Create(
                CultureInfo.InvariantCulture, $"{purpose} needs an array of {length:0} numbers, and the limit is {Array.MaxLength / 2}."));
        }
    }

    /// <summary>Refuses a dense eigenproblem that needs this many matrices of that order. Allocates nothing if it fits easily.</summary>
    public static void RequireDense(int order, int matrices)
    {
        if (order > 2000)
        {
            string purpose = $"A dense eigenproblem of order {order}";
            RequireMemory(16.0 * matrices * order * order, purpose);
            RequireArray((double)order * order, purpose);
        }
    }

    /// <summary>Refuses work that needs more memory than the machine or its container has.</summary>
    public static void RequireMemory(double bytes, string purpose)
    {
        if (bytes > AlwaysAvailable)
        {
            Require(bytes, Memory, purpose);
        }
    }

    /// <summary>The same for work that comes on top of what this process holds already.</summary>
    public static void RequireFreeMemory(double bytes, string purpose) => Require(bytes, FreeMemory(bytes), purpose);

    /// <summary>What is left for work of so many bytes. If that seems too little, garbage is collected first.</summary>
    public static double FreeMemory(double bytes)
    {
        if (bytes <= AlwaysAvailable)
        {
            return AlwaysAvailable;
        }

        if (bytes > Memory - Environment.WorkingSet)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return Math.Max(0, Memory - Environment.WorkingSet);
    }

    /// <summary>What this process may give to workers that want so many bytes in all: its share of the node, less what it holds.</summary>
    public static double MemoryForWorkers(double bytes)
    {
        if (bytes <= AlwaysAvailable)
        {
            return AlwaysAvailable;
        }

        double ofOthers = Memory * (RanksOnNode - 1) / RanksOnNode;
        return Math.Max(0, FreeMemory(bytes + ofOthers) - ofOthers);
    }

    private static void Require(double bytes, double available, string purpose)
    {
        if (bytes > available)
        {
            throw new InsufficientMemoryException(string.Create(
                CultureInfo.InvariantCulture, $"{purpose} needs {bytes / 1e9:0.##} GB of memory, and {available / 1e9:0.##} GB are available."));
        }
    }
}
