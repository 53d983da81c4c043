using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>Loads one native library, or says why that fails.</summary>
internal static class LibraryFile
{
    /// <summary>What OpenBLAS needs, in the order of loading.</summary>
    private static readonly string[] FortranRuntime = ["libquadmath.so.0", "libgfortran.so.5"];

    /// <summary>The handle of a path, or of a name on the system's loader path; zero if it cannot be loaded.</summary>
    public static nint TryLoad(string file)
    {
        if (BlasBuffers.Shortage() is not null)
        {
            return 0;
        }

        // The system does not look beside a library for what it needs, but it does use what has been loaded already.
        foreach (string name in Path.IsPathRooted(file) && File.Exists(file) ? FortranRuntime : [])
        {
            _ = NativeLibrary.TryLoad(Path.Join(Path.GetDirectoryName(file), name), out _);
        }

        return NativeLibrary.TryLoad(file, out nint handle) ? handle : 0;
    }

    /// <summary>The system's reason, such as a missing dependency or another architecture. Only an exception carries it.</summary>
    public static string WhyNot(string file)
    {
        if (Directory.Exists(file))
        {
            return "it is a folder, not a library";
        }

        if (BlasBuffers.Shortage() is { } shortage)
        {
            return shortage;
        }

        try
        {
            NativeLibrary.Free(NativeLibrary.Load(file));
            return "cannot be loaded";
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // On Unix the loader's own line follows the runtime's general advice, and starts with the file that is at fault.
            string reason = failure.Message.TrimEnd().Split('\n')[^1].Trim();
            bool absent = !File.Exists(file)
                && (!OperatingSystem.IsLinux() || reason.StartsWith(file + ": cannot open", StringComparison.Ordinal));
            return absent ? "not found" : $"cannot be loaded: {reason.Replace(file + ": ", "", StringComparison.Ordinal)}";
        }
    }
}
