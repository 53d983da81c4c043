using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>Finds a LAPACK at run time.</summary>
internal static class LapackLocator
{
    public const string Variable = "LAPACKPSEUDO_LAPACK";

    private static readonly string[] Vendors = ["mkl", "openblas", "accelerate", "reference"];

    /// <summary>The library that the environment names, or else the best one installed, or else the managed fallback.</summary>
    /// <param name="tried">Receives a line for each place that was tried.</param>
    public static Lapack FindDefault(List<string> tried)
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
        {
            return TryFind(chosen, tried) ?? throw NotUsable($"'{chosen}' (from {Variable})", tried);
        }

        foreach (string vendor in Vendors)
        {
            if (TryFind(vendor, tried) is { } found)
            {
                return found;
            }
        }

        return new ManagedLapack();
    }

    /// <summary>The library of a vendor's name or a path. One that was asked for is never silently replaced.</summary>
    public static Lapack Find(string nameOrPath, List<string> tried) =>
        TryFind(nameOrPath, tried) ?? throw NotUsable($"'{nameOrPath}'", tried);

    private static Lapack? TryFind(string nameOrPath, List<string> tried)
    {
        if (nameOrPath.Equals("managed", StringComparison.OrdinalIgnoreCase))
        {
            return new ManagedLapack();
        }

        foreach (string file in Files(nameOrPath))
        {
            if (!NativeLibrary.TryLoad(file, out nint handle))
            {
                tried.Add($"{file}: {(File.Exists(file) ? "cannot be loaded" : "not found")}");
                continue;
            }

            try
            {
                var lapack = new NativeLapack(new NativeExports(handle), file);
                tried.Add($"{file}: loaded");
                return lapack;
            }
            catch (EntryPointNotFoundException missing)
            {
                tried.Add($"{file}: {missing.Message}");
            }
        }

        return null;
    }

    private static string[] Files(string nameOrPath) => nameOrPath.ToLowerInvariant() switch
    {
        "mkl" when OperatingSystem.IsWindows() => ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"],
        "mkl" => ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"],
        "openblas" when OperatingSystem.IsWindows() => ["libopenblas.dll", "openblas.dll"],
        "openblas" when OperatingSystem.IsMacOS() => ["libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib"],
        "openblas" => ["libopenblas.so.0", "libopenblas.so", "libopenblas64.so.0"],
        "accelerate" => OperatingSystem.IsMacOS() ? ["/System/Library/Frameworks/Accelerate.framework/Accelerate"] : [],
        "reference" when OperatingSystem.IsWindows() => ["liblapack.dll"],
        "reference" => ["liblapack.so.3"],
        _ => [File.Exists(nameOrPath) ? Path.GetFullPath(nameOrPath) : nameOrPath],
    };

    private static DllNotFoundException NotUsable(string what, List<string> tried) => new(
        $"The LAPACK {what} cannot be used ({(tried.Count > 0 ? string.Join("; ", tried) : "it does not exist on this system")}). " +
        $"Give a library's path, or one of {string.Join(", ", Vendors)}, managed.");
}
