using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>
/// While one is open, the large blocks of SuiteSparse 5 get <see cref="HugePages"/>. They still come from the allocator that it had, so
/// other users of it in the process notice nothing. Later versions hide that allocator, and are left alone.
/// </summary>
internal readonly unsafe ref struct SuiteSparseMemory
{
    private static readonly Lock Gate = new();
    private static delegate* unmanaged<nuint, void*> original;
    private static int users;

    /// <summary>The first member of SuiteSparse_config, which is its malloc.</summary>
    private readonly delegate* unmanaged<nuint, void*>* allocator;

    public SuiteSparseMemory(nint library)
    {
        if (!OperatingSystem.IsLinux() || !NativeLibrary.TryGetExport(library, "SuiteSparse_config", out nint config))
        {
            return;
        }

        allocator = (delegate* unmanaged<nuint, void*>*)config;
        lock (Gate)
        {
            if (users++ == 0)
            {
                original = *allocator;
                *allocator = &Allocate;
            }
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            if (allocator != null && --users == 0)
            {
                *allocator = original;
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
