using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>What an OpenBLAS says about how it was built.</summary>
internal sealed unsafe class OpenBlasBuild
{
    private const int Serial = 0, OpenMp = 2;

    private readonly string[] words;
    private readonly string core;
    private readonly int threading;

    private OpenBlasBuild(NativeExports exports, nint config)
    {
        Key = config;
        words = Text(config).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        core = Text(exports.Control("openblas_get_corename"));
        threading = ((delegate* unmanaged<int>)exports.Control("openblas_get_parallel"))();
    }

    /// <summary>The same for one library, by whichever name it was reached.</summary>
    public nint Key { get; }

    public string Name => $"OpenBLAS {words[words.Length > 1 ? 1 : 0]} {core}{(threading == Serial ? " serial" : "")}";

    public bool UsesOpenMp => threading == OpenMp;

    /// <summary>Then it gives wrong results, silently, when two threads call it. Before 0.3.28 a build with locks does not say so.</summary>
    public bool MayLackLocks => threading == Serial && Array.IndexOf(words, "USE_LOCKING") < 0;

    /// <summary>It has a fixed number of buffers, at least 50, and prints a warning when they run out.</summary>
    public int MaxCallers => MayLackLocks ? 1 : Math.Max(50, MaxThreads);

    private int MaxThreads
    {
        get
        {
            const string key = "MAX_THREADS=";
            string? word = Array.Find(words, w => w.StartsWith(key, StringComparison.Ordinal));
            return word is not null && int.TryParse(word.AsSpan(key.Length), out int count) ? count : 0;
        }
    }

    /// <summary>Null if the library is no OpenBLAS, and has none behind it.</summary>
    public static OpenBlasBuild? Of(NativeExports exports) =>
        exports.Control("openblas_get_config") is var config and not 0 ? new(exports, config) : null;

    private static string Text(nint function) => Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)function)()) ?? "";
}
