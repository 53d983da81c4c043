using System.Globalization;
using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>What a process may still map under <c>ulimit -v</c> and <c>ulimit -d</c>, by which schedulers limit a job's memory.</summary>
/// <param name="Left">The bytes that the tighter limit leaves.</param>
/// <param name="Limit">That limit, as the shell sets it.</param>
internal sealed partial record AddressSpace(long Left, string Limit)
{
    private const int DataResource = 2, AddressResource = 9;

    /// <summary>Whether <c>ulimit -v</c> is set. It reads no file.</summary>
    public static bool IsLimited => OperatingSystem.IsLinux() && SoftLimit(AddressResource) is not null;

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

    private static AddressSpace? Under(int resource, string option, string usage) =>
        SoftLimit(resource) is { } bytes ? new(Math.Max(0, bytes - Used(usage)), $"ulimit {option} {bytes / 1024}") : null;

    /// <summary>Null if there is none, which the system writes as all ones.</summary>
    private static long? SoftLimit(int resource) => GetLimit(resource, out Bounds bounds) == 0 && bounds.Soft >= 0 ? bounds.Soft : null;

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
