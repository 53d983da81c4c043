namespace LapackPseudo;

/// <summary>A LAPACK that has been found and loaded, or the managed fallback. Safe to share among threads.</summary>
public sealed class LapackLibrary
{
    private static readonly Lazy<LapackLibrary> Found = new(() =>
    {
        List<string> tried = [];
        return new(LapackLocator.FindDefault(tried), tried);
    });

    internal LapackLibrary(Lapack routines, List<string> tried) => (Routines, PlacesTried) = (routines, tried.AsReadOnly());

    /// <summary>
    /// The library that the variable <c>LAPACKPSEUDO_LAPACK</c> names; or else the first that is installed of MKL, OpenBLAS,
    /// FlexiBLAS, Accelerate and the reference LAPACK; or else the managed fallback.
    /// </summary>
    /// <exception cref="DllNotFoundException">The variable names a library that cannot be used.</exception>
    public static LapackLibrary Default => Found.Value;

    /// <summary>The vendor, the version and the integer width.</summary>
    public string Description => Routines.Description;

    /// <summary>Whether this is the managed fallback, which is slower than a native library.</summary>
    public bool IsManaged => Routines is ManagedLapack;

    /// <summary>Each file that was tried, with what became of it.</summary>
    public IReadOnlyList<string> PlacesTried { get; }

    internal Lapack Routines { get; }

    /// <summary>Why this is the managed fallback, where installing a library would not help.</summary>
    internal string? FallbackCause => (Routines as ManagedLapack)?.Cause;

    /// <summary>
    /// Loads a library by its path, or as <c>mkl</c>, <c>openblas</c>, <c>flexiblas</c>, <c>accelerate</c>, <c>reference</c> or
    /// <c>managed</c>.
    /// </summary>
    /// <exception cref="DllNotFoundException">It is not there, or it is no LAPACK.</exception>
    public static LapackLibrary Load(string nameOrPath)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(nameOrPath);
        List<string> tried = [];
        return new(LapackLocator.Find(nameOrPath, tried), tried);
    }

    /// <inheritdoc/>
    public override string ToString() => Description;
}
