using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>What a native library says about itself.</summary>
/// <param name="Description">Vendor, version and integer width.</param>
/// <param name="WideIntegers">Whether its INTEGER has 64 bits.</param>
internal sealed unsafe record NativeIdentity(string Description, bool WideIntegers)
{
    private const int TextLength = 256;

    public static NativeIdentity Of(NativeExports exports, string file)
    {
        // A 32-bit ilaver leaves the upper half of each slot as it was.
        long major = -1, minor = -1, patch = -1;
        ((delegate* unmanaged<long*, long*, long*, void>)exports.Routine("ilaver"))(&major, &minor, &patch);
        bool wide = major >= 0;
        string width = wide ? ", 64-bit integers" : "";
        return new($"{Name(exports, file)} (LAPACK {(int)major}.{(int)minor}.{(int)patch}{width})", wide);
    }

    /// <summary>FlexiBLAS only forwards, so the last bits of a result depend on its backend.</summary>
    private static string Name(NativeExports exports, string file)
    {
        string? vendor = exports.Control("MKL_Get_Version_String") is var version and not 0
            ? MklName(version)
            : OpenBlasBuild.Of(exports)?.Name;
        return exports.Find("flexiblas_current_backend") is var backend and not 0
            ? $"FlexiBLAS on {vendor ?? Text(backend)}"
            : vendor ?? (file.Contains("Accelerate", StringComparison.Ordinal) ? "Accelerate" : Path.GetFileName(file));
    }

    private static string MklName(nint version)
    {
        string[] words = Text(version).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return $"MKL {words.ElementAtOrDefault(Array.IndexOf(words, "Version") + 1)}";
    }

    /// <summary>From a function that fills a buffer of a given length.</summary>
    private static string Text(nint function)
    {
        byte* text = stackalloc byte[TextLength];
        new Span<byte>(text, TextLength).Clear();
        ((delegate* unmanaged<byte*, nint, void>)function)(text, TextLength - 1);
        return Marshal.PtrToStringUTF8((nint)text) ?? "";
    }
}
