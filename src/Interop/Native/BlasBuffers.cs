namespace LapackPseudo.Interop;

/// <summary>
/// OpenBLAS maps a buffer for each thread that is inside it, and keeps it for later calls. If the system refuses one, it tries again
/// for ever. So under a limit on the <see cref="AddressSpace"/> we have it map its buffers at once, and admit no more callers than that.
/// </summary>
internal static unsafe class BlasBuffers
{
    /// <summary>128 MB and a few pages on x86-64, and no more on Arm.</summary>
    private const long Size = 129 << 20;

    /// <summary>One buffer, the library's code, and some room to compute in.</summary>
    private const long LeastRoom = 256 << 20;

    /// <summary>Buffers beyond the first take at most one part in so many of the room. The rest is for matrices.</summary>
    private const int Share = 4;

    private static volatile bool claimed;

    /// <summary>Why no native library should be loaded now; null if there is room. Some builds map a buffer while they load.</summary>
    public static string? Shortage() => !claimed && AddressSpace.Now() is { Left: < LeastRoom } space ? Describe(space) : null;

    /// <summary>Makes sure of the buffers of up to so many callers, and returns for how many.</summary>
    /// <exception cref="DllNotFoundException">There is no room for one.</exception>
    public static int Claim(NativeExports exports, int callers)
    {
        if (AddressSpace.Now() is not { } space)
        {
            return callers;
        }

        if (space.Left < Size)
        {
            throw new DllNotFoundException(Describe(space));
        }

        int count = (int)Math.Clamp(space.Left / Share / Size, 1, Math.Min(callers, Environment.ProcessorCount));
        (nint take, nint giveBack) = (exports.Find("blas_memory_alloc"), exports.Find("blas_memory_free"));
        if (take != 0 && giveBack != 0)
        {
            nint[] buffers = new nint[count];
            for (int k = 0; k < count; k++)
            {
                buffers[k] = ((delegate* unmanaged<int, nint>)take)(0);
            }

            foreach (nint buffer in buffers)
            {
                ((delegate* unmanaged<nint, void>)giveBack)(buffer);
            }

            claimed = true;
        }

        return count;
    }

    private static string Describe(AddressSpace space) =>
        $"a native library needs {LeastRoom >> 20} MB of address space, and {space.Limit} leaves {space.Left >> 20} MB";
}
