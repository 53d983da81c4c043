using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>
/// While one is open, the large blocks of SuiteSparse 5 get <see cref="HugePages"/>. They still come from the allocator that it had, so
/// other users of it in the process notice nothing. Later versions hide that allocator, and are left alone.
/// </summary>
internal readonly unsafe ref struct SuiteSparseMemory
{
    private static readonly Lock Gate = new();
    private static readonly nint Ours = (nint)(delegate* unmanaged<nuint, void*>)&Allocate;
    private static delegate* unmanaged<nuint, void*> original;
    private static int users;

    /// <summary>The first member of SuiteSparse_config, which is its malloc. Null once that has been given back.</summary>
    private static nint* hooked;

    private readonly bool isOpen;

    public SuiteSparseMemory(nint library)
    {
        if (!OperatingSystem.IsLinux() || !NativeLibrary.TryGetExport(library, "SuiteSparse_config", out nint config))
        {
            return;
        }

        lock (Gate)
        {
            (isOpen, users) = (true, users + 1);
            if (hooked == null)
            {
                hooked = (nint*)config;
                original = (delegate* unmanaged<nuint, void*>)*hooked;
                Volatile.Write(ref *hooked, Ours);
            }
        }
    }

    /// <summary>
    /// An allocator that the host has set meanwhile stays, since its own free goes with it. It may call ours or put it back later, so
    /// we do not hook again on top of it: the two would call each other for ever.
    /// </summary>
    public void Dispose()
    {
        lock (Gate)
        {
            if (isOpen && --users == 0 && Interlocked.CompareExchange(ref *hooked, (nint)original, Ours) == Ours)
            {
                hooked = null;
            }
        }
    }

    [UnmanagedCallersOnly]
    private static void* Allocate(nuint bytes)
    {
        void* block = original(bytes);
        HugePages.Request(block, (long)bytes);
        return block;
    }
}
