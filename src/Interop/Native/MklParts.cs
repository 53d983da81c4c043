using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>mkl_rt loads the rest of MKL on its first call, and ends the process if a part is missing. So we look first.</summary>
internal static unsafe class MklParts
{
    private const int SequentialLayer = 1;

    /// <summary>From mkl_types.h: the question for the code branch, the answer that none is fixed, and the processor's own.</summary>
    private const int Branch = 1, BranchOff = 1, AutomaticBranch = 2;

    /// <summary>Readies a library for its first call, if it is an mkl_rt.</summary>
    /// <exception cref="DllNotFoundException">A part is not beside it.</exception>
    public static void Require(NativeExports exports)
    {
        nint setLayer = exports.Control("MKL_Set_Threading_Layer");
        if (setLayer == 0 || FolderOfRuntime(setLayer) is not { } folder)
        {
            return;
        }

        RequireOneOf(folder, "core");
        RequireOneOf(folder, "def", "mc3", "avx2", "avx512");
        if (!OperatingSystem.IsWindows())
        {
            RequireOneOf(folder, Choice("MKL_INTERFACE_LAYER").Contains("ILP64") ? ["intel_ilp64", "gf_ilp64"] : ["intel_lp64", "gf_lp64"]);
        }

        string layer = Choice("MKL_THREADING_LAYER");
        if (layer is not ("" or "INTEL"))
        {
            RequireOneOf(folder, layer == "SEQUENTIAL" ? "sequential" : $"{layer.ToLowerInvariant()}_thread");
        }
        else if (!Has(folder, "intel_thread") || !LoadOpenMp(folder))
        {
            // Intel ships its OpenMP apart from MKL. We need no threads, and a host cannot be using ones that are not there.
            RequireOneOf(folder, "sequential");
            _ = ((delegate* unmanaged<int, int>)setLayer)(SequentialLayer);
        }
    }

    /// <summary>
    /// Without this mode, MKL's last bits may vary with the alignment of arrays. A mode that the host or MKL_CBWR has chosen stays,
    /// and MKL itself declines a change once it has computed.
    /// </summary>
    public static void MakeReproducible(NativeExports exports)
    {
        (nint get, nint set) = (exports.Control("MKL_CBWR_Get"), exports.Control("MKL_CBWR_Set"));
        if (get != 0 && set != 0 && Choice("MKL_CBWR") == "" && ((delegate* unmanaged<int, int>)get)(Branch) == BranchOff)
        {
            _ = ((delegate* unmanaged<int, int>)set)(AutomaticBranch);
        }
    }

    /// <summary>The name by which it was loaded does not tell: that may be a link, such as Debian's liblapack.so.3.</summary>
    private static string? FolderOfRuntime(nint symbol) =>
        LoadedModules.FileOf(symbol) is { } file && Path.GetFileName(file).Contains("mkl_rt") ? Path.GetDirectoryName(file) : null;

    private static bool LoadOpenMp(string folder)
    {
        string name = OperatingSystem.IsWindows() ? "libiomp5md.dll" : "libiomp5.so";
        return NativeLibrary.TryLoad(Path.Join(folder, name), out _) || NativeLibrary.TryLoad(name, out _);
    }

    private static string Choice(string variable) => Environment.GetEnvironmentVariable(variable)?.ToUpperInvariant() ?? "";

    private static bool Has(string folder, string part) =>
        Directory.EnumerateFiles(folder, OperatingSystem.IsWindows() ? $"mkl_{part}.*dll" : $"libmkl_{part}.so*").Any();

    private static void RequireOneOf(string folder, params string[] parts)
    {
        if (!parts.Any(part => Has(folder, part)))
        {
            throw new DllNotFoundException($"MKL is incomplete: {folder} has no mkl_{string.Join(" or mkl_", parts)}");
        }
    }
}
