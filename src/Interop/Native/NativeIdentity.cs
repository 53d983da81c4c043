using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>What a native library says about itself.</summary>
/// <param name="Description">Vendor, version and integer width.</param>
/// <param name="WideIntegers">Whether its INTEGER has 64 bits.</param>
/// <param name="MaxCallers">How many threads may be inside it at once.</param>
internal sealed unsafe record NativeIdentity(string Description, bool WideIntegers, int MaxCallers)
{
    public static NativeIdentity Of(NativeExports exports, string file)
    {
        // A 32-bit ilaver leaves the upper half of each slot as it was.
        long major = -1, minor = -1, patch = -1;
        ((delegate* unmanaged<long*, long*, long*, void>)exports.Routine("ilaver"))(&major, &minor, &patch);
        bool wide = major >= 0;
        (string vendor, int callers) = Vendor(exports, file);
        string width = wide ? ", 64-bit integers" : "";
        return new($"{vendor} (LAPACK {(int)major}.{(int)minor}.{(int)patch}{width})", wide, callers);
    }

    private static (string Name, int MaxCallers) Vendor(NativeExports exports, string file)
    {
        if (exports.Control("MKL_Get_Version_String") is var mklVersion and not 0)
        {
            byte* text = stackalloc byte[256];
            new Span<byte>(text, 256).Clear();
            ((delegate* unmanaged<byte*, int, void>)mklVersion)(text, 255);
            string[] words = Words(text);
            return ($"MKL {words.ElementAtOrDefault(Array.IndexOf(words, "Version") + 1)}", int.MaxValue);
        }

        if (exports.Control("openblas_get_config") is var config and not 0)
        {
            string[] words = Words(((delegate* unmanaged<byte*>)config)());
            string core = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)exports.Control("openblas_get_corename"))()) ?? "";
            bool serial = ((delegate* unmanaged<int>)exports.Control("openblas_get_parallel"))() == 0;
            string name = $"OpenBLAS {words[words.Length > 1 ? 1 : 0]} {core}{(serial ? " serial" : "")}";

            // A serial build without locks gives wrong results, silently, when two threads call it.
            // Any other has a fixed number of buffers, at least 50, and prints a warning when they run out.
            return (name, serial && Array.IndexOf(words, "USE_LOCKING") < 0 ? 1 : Math.Max(50, MaxThreads(words)));
        }

        return (file.Contains("Accelerate", StringComparison.Ordinal) ? "Accelerate" : Path.GetFileName(file), int.MaxValue);
    }

    private static int MaxThreads(string[] words)
    {
        const string key = "MAX_THREADS=";
        string? word = Array.Find(words, w => w.StartsWith(key, StringComparison.Ordinal));
        return word is not null && int.TryParse(word.AsSpan(key.Length), out int count) ? count : 0;
    }

    private static string[] Words(byte* text) =>
        (Marshal.PtrToStringUTF8((nint)text) ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
