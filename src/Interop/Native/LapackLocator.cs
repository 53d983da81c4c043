namespace LapackPseudo.Interop;

/// <summary>Finds a LAPACK at run time.</summary>
internal static class LapackLocator
{
    public const string Variable = "LAPACKPSEUDO_LAPACK";

    private static readonly string[] Vendors = ["mkl", "openblas", "flexiblas", "accelerate", "reference"];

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

        return new ManagedLapack { Cause = BlasBuffers.Shortage() };
    }

    /// <summary>The library of a vendor's name or a path. One that was asked for is never silently replaced.</summary>
    public static Lapack Find(string nameOrPath, List<string> tried) =>
        TryFind(nameOrPath, tried) ?? throw NotUsable($"'{nameOrPath}'", tried);

    /// <summary>The files of these names beside the application, in its runtime packages and in the user's folder.</summary>
    public static List<string> InOwnFolders(string[] names)
    {
        // The files of runtime packages lie in these folders, unless publishing has moved them beside the application.
        string packages = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        return Existing([AppContext.BaseDirectory, .. packages.Split(Path.PathSeparator), UserFolder()], names);
    }

    private static Lapack? TryFind(string nameOrPath, List<string> tried)
    {
        if (nameOrPath.Equals("managed", StringComparison.OrdinalIgnoreCase))
        {
            return new ManagedLapack();
        }

        if (BlasBuffers.Shortage() is { } shortage)
        {
            tried.Add($"{nameOrPath}: {shortage}");
            return null;
        }

        // Fedora's libopenblas.so.0 is serial, and its threaded builds have names of their own. So a serial one is the last resort.
        (NativeLapack Lapack, string File)? serial = null;
        List<string> files = Candidates(nameOrPath, tried);
        foreach (string file in files)
        {
            NativeLapack? lapack = TryOpen(file, tried);
            if (lapack is { MayLackLocks: true } && files.Count > 1)
            {
                serial ??= (lapack, file);
                tried.Add($"{file}: serial, so a threaded build would be preferred");
            }
            else if (lapack is not null)
            {
                return Chosen(lapack, file);
            }
        }

        return serial is { } last ? Chosen(last.Lapack, last.File) : null;

        Lapack Chosen(Lapack lapack, string file)
        {
            tried.Add($"{file}: loaded");
            return lapack;
        }
    }

    private static NativeLapack? TryOpen(string file, List<string> tried)
    {
        nint handle = LibraryFile.TryLoad(file);
        if (handle == 0)
        {
            // Most starts miss MKL, and asking why would cost each of them an exception. It needs no other library to load.
            bool usualMiss = !Path.IsPathRooted(file) && file.Contains("mkl_rt", StringComparison.Ordinal);
            tried.Add($"{file}: {(usualMiss ? "not found" : LibraryFile.WhyNot(file))}");
            return null;
        }

        try
        {
            var exports = new NativeExports(handle);
            MklParts.Require(exports);
            MklParts.MakeReproducible(exports);
            return new(exports, file);
        }
        catch (Exception missing) when (missing is EntryPointNotFoundException or DllNotFoundException)
        {
            tried.Add($"{file}: {missing.Message}");
            return null;
        }
    }

    /// <summary>A vendor's files that exist in our own folders, and then their bare names, for the system's loader.</summary>
    private static List<string> Candidates(string nameOrPath, List<string> tried)
    {
        string vendor = nameOrPath.ToLowerInvariant();
        if (Names(vendor) is not { } names)
        {
            return [File.Exists(nameOrPath) ? Path.GetFullPath(nameOrPath) : nameOrPath];
        }

        List<string> files = InOwnFolders(names);
        if (vendor == "mkl" && Environment.GetEnvironmentVariable("MKLROOT") is { Length: > 0 } root)
        {
            root = Path.GetFullPath(root);
            List<string> installed = Existing(
                [Path.Join(root, "lib"), Path.Join(root, "lib", "intel64"), Path.Join(root, "bin"), Path.Join(root, "redist", "intel64")], names);
            files.AddRange(installed);
            if (installed.Count == 0)
            {
                tried.Add($"{root} (MKLROOT): it has no mkl_rt");
            }
        }

        files.AddRange(names);
        return files;
    }

    private static List<string> Existing(string[] folders, string[] names)
    {
        List<string> files = [];
        foreach (string folder in folders)
        {
            foreach (string name in Path.IsPathRooted(folder) ? names : [])
            {
                if (Path.Join(folder, name) is var file && File.Exists(file) && !files.Contains(file))
                {
                    files.Add(file);
                }
            }
        }

        return files;
    }

    /// <summary>Where native/openblas.sh unpacks without root. Not rooted, and so never searched, for a user with no home.</summary>
    private static string UserFolder() =>
        Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "lapackpseudo", "lib");

    private static string[]? Names(string vendor) => vendor switch
    {
        "mkl" when OperatingSystem.IsWindows() => ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"],
        "mkl" => ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"],
        "openblas" when OperatingSystem.IsWindows() => ["libopenblas.dll", "openblas.dll"],
        "openblas" when OperatingSystem.IsMacOS() => ["libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib"],
        "openblas" => ["libopenblas.so.0", "libopenblasp.so.0", "libopenblaso.so.0", "libopenblas.so", "libopenblas64.so.0"],
        "flexiblas" => OperatingSystem.IsLinux() ? ["libflexiblas.so.3"] : [],
        "accelerate" => OperatingSystem.IsMacOS() ? ["/System/Library/Frameworks/Accelerate.framework/Accelerate"] : [],
        "reference" when OperatingSystem.IsWindows() => ["liblapack.dll"],
        "reference" => ["liblapack.so.3"],
        _ => null,
    };

    private static DllNotFoundException NotUsable(string what, List<string> tried) => new(
        $"The LAPACK {what} cannot be used ({(tried.Count > 0 ? string.Join("; ", tried) : "it does not exist on this system")}). " +
        $"Give a library's path, or one of {string.Join(", ", Vendors)}, managed.");
}
