using System.Runtime.InteropServices;

namespace LapackPseudo.Cli;

/// <summary>Makes the most of a limit on the address space, as <c>ulimit -v</c> sets it.</summary>
internal static partial class AddressLimit
{
    private const int MostArenas = -8;

    /// <summary>
    /// glibc reserves 64 MB for each thread that allocates, until no room is left for the stack of the next one, and the runtime
    /// aborts. Our threads seldom allocate, so under a limit they share.
    /// </summary>
    public static void ShareMallocArenas()
    {
        if (!SizeLimits.HasAddressLimit)
        {
            return;
        }

        try
        {
            _ = SetMallocOption(MostArenas, 1);
        }
        catch (EntryPointNotFoundException)
        {
            // musl has no arenas.
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetMallocOption(int option, int value);
}
