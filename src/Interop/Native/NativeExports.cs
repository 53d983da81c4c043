using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>The symbols of one loaded library, under the decoration that its build gives to Fortran names.</summary>
internal sealed class NativeExports
{
    private static readonly (string Prefix, string Suffix)[] Decorations =
        [("", "$NEWLAPACK"), ("", "_"), ("", "_64_"), ("scipy_", "_"), ("scipy_", "_64_"), ("", "")];

    private readonly nint library;
    private readonly string prefix;
    private readonly string suffix;

    /// <summary>What does the library's arithmetic, where the system does not search that along with it; or zero.</summary>
    private readonly nint backend, blas;

    /// <exception cref="EntryPointNotFoundException">The library is no LAPACK.</exception>
    public NativeExports(nint library)
    {
        this.library = library;
        (prefix, suffix) = Decoration(library);

        // FlexiBLAS opens its backend at run time, beside a reference implementation for the routines that the backend lacks.
        if (Find(library, "flexiblas_current_backend") != 0)
        {
            backend = LoadedWith(["openblas_get_config", "MKL_Get_Version_String", "omp_set_num_threads"], "libflexiblas_");
        }

        // The reference LAPACK has loaded its BLAS, but Windows does not look for a symbol in a library's dependencies.
        if (Find(library, Decorated("zgemm")) == 0)
        {
            blas = LoadedWith([Decorated("zgemm")], "libblas", "blas", "libopenblas", "openblas");
        }
    }

    /// <summary>A symbol of any library, or zero.</summary>
    public static nint Find(nint library, string symbol) =>
        library != 0 && NativeLibrary.TryGetExport(library, symbol, out nint address) ? address : 0;

    /// <summary>A LAPACK or BLAS routine.</summary>
    /// <exception cref="EntryPointNotFoundException">The library lacks it.</exception>
    public nint Routine(string name) => FindInFirst([library, blas], Decorated(name)) is var address and not 0
        ? address
        : throw new EntryPointNotFoundException($"it has no {name}");

    /// <summary>A vendor's own C function, or zero.</summary>
    public nint Control(string name) => Find(prefix + name + (suffix == "_64_" ? "64_" : ""));

    /// <summary>A C function that no build renames, or zero. A backend's own comes before FlexiBLAS's imitation of it.</summary>
    public nint Find(string symbol) => FindInFirst([backend, library, blas], symbol);

    private static (string Prefix, string Suffix) Decoration(nint library)
    {
        foreach ((string before, string after) in Decorations)
        {
            if (Find(library, before + "zggev" + after) != 0)
            {
                return (before, after);
            }
        }

        throw new EntryPointNotFoundException("it has no zggev, so it is not a LAPACK");
    }

    private static nint FindInFirst(ReadOnlySpan<nint> libraries, string symbol)
    {
        foreach (nint library in libraries)
        {
            if (Find(library, symbol) is var address and not 0)
            {
                return address;
            }
        }

        return 0;
    }

    /// <summary>A loaded library of such a name that has any of the symbols, or zero.</summary>
    private static nint LoadedWith(string[] symbols, params string[] names) =>
        LoadedModules.Named(names).FindLast(module => symbols.Any(symbol => Find(module, symbol) != 0));

    private string Decorated(string name) => prefix + name + suffix;
}
