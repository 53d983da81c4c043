using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>
/// Large blocks of memory, in pages of 2 MB where Linux gives those on request. The first touch of each small page is a trap into the
/// system, and those took a fifth of the time of a large sparse solve.
/// </summary>
internal static unsafe partial class HugePages
{
    public const long Size = 2 << 20;
    private const int Advice = 14;

    /// <summary>An array with arbitrary contents.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
        {
            Request(start, (long)length * sizeof(T));
        }

        return array;
    }

    public static T[] Zeros<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>
    /// For a block that has not been touched. The small pages at its ends are included, since a mapping that is advised in part is split
    /// and can no longer grow in place. A system that declines does no harm.
    /// </summary>
    public static void Request(void* start, long bytes)
    {
        if (OperatingSystem.IsLinux() && bytes >= Size && start != null)
        {
            long first = (long)start & -Environment.SystemPageSize;
            _ = Advise((nint)first, (nuint)((long)start - first + bytes), Advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
