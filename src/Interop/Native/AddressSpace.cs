using System.Globalization;
using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>What a process may still map under <c>ulimit -v</c> and <c>ulimit -d</c>, by which schedulers limit a job's memory.</summary>
/// <param name="Left">The bytes that the tighter limit leaves.</param>
/// <param name="Limit">That limit, as the shell sets it.</param>
internal sealed partial record AddressSpace(long Left, string Limit)
{
    private const int DataResource = 2, AddressResource = 9;

    /// <summary>Null if there is no limit, or the system is not Linux.</summary>
    public static AddressSpace? Now()
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        (AddressSpace? all, AddressSpace? data) = (Under(AddressResource, "-v", "VmSize:"), Under(DataResource, "-d", "VmData:"));
        return all is null || data?.Left < all.Left ? data : all;
    }

    private static AddressSpace? Under(int resource, string option, string usage)
    {
        // No limit is written as all ones.
        if (GetLimit(resource, out Bounds bounds) != 0 || bounds.Soft < 0)
        {
            return null;
        }

        return new(Math.Max(0, bounds.Soft - Used(usage)), $"ulimit {option} {bounds.Soft / 1024}");
    }

    /// <summary>From a line such as "VmSize: 1024 kB".</summary>
    private static long Used(string key)
    {
        const string status = "/proc/self/status";
        foreach (string line in File.Exists(status) ? File.ReadAllLines(status) : [])
        {
            if (line.StartsWith(key, StringComparison.Ordinal))
            {
                return 1024 * long.Parse(line.AsSpan()[key.Length..^"kB".Length], CultureInfo.InvariantCulture);
            }
        }

        return 0;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Bounds bounds);

    private readonly record struct Bounds(nint Soft, nint Hard);
}
