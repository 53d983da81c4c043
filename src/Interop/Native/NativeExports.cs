using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>The symbols of one loaded library, under the decoration that its build gives to Fortran names.</summary>
internal sealed class NativeExports
{
    private static readonly (string Prefix, string Suffix)[] Decorations =
        [("", "$NEWLAPACK"), ("", "_"), ("", "_64_"), ("scipy_", "_"), ("scipy_", "_64_"), ("", "")];

    private readonly nint handle;
    private readonly string prefix;
    private readonly string suffix;

    /// <exception cref="EntryPointNotFoundException">The library is no LAPACK.</exception>
    public NativeExports(nint handle)
    {
        this.handle = handle;
        foreach ((string before, string after) in Decorations)
        {
            if (Find(before + "zggev" + after) != 0)
            {
                (prefix, suffix) = (before, after);
                return;
            }
        }

        throw new EntryPointNotFoundException("it has no zggev, so it is not a LAPACK");
    }

    /// <summary>A LAPACK or BLAS routine.</summary>
    /// <exception cref="EntryPointNotFoundException">The library lacks it.</exception>
    public nint Routine(string name) =>
        Find(prefix + name + suffix) is var address and not 0 ? address : throw new EntryPointNotFoundException($"it has no {name}");

    /// <summary>A vendor's own C function, or zero.</summary>
    public nint Control(string name) => Find(prefix + name + (suffix == "_64_" ? "64_" : ""));

    private nint Find(string symbol) => NativeLibrary.TryGetExport(handle, symbol, out nint address) ? address : 0;
}
