using System.Diagnostics;
using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>The native libraries in this process, for finding what another library has loaded.</summary>
internal static class LoadedModules
{
    /// <summary>The handles of those whose file names start in one of these ways.</summary>
    public static List<nint> Named(params string[] starts)
    {
        List<nint> handles = [];
        foreach (ProcessModule module in All())
        {
            if (starts.Any(start => module.ModuleName.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                && NativeLibrary.TryLoad(module.FileName, out nint handle))
            {
                handles.Add(handle);
            }
        }

        return handles;
    }

    /// <summary>The file that holds a symbol.</summary>
    public static string? FileOf(nint symbol) =>
        All().Where(module => module.BaseAddress <= symbol).MaxBy(module => module.BaseAddress)?.FileName;

    private static ProcessModule[] All()
    {
        using var process = Process.GetCurrentProcess();
        return [.. process.Modules.Cast<ProcessModule>()];
    }
}
