using System.Diagnostics.CodeAnalysis;

namespace LapackPseudo.Interop;

/// <summary>Lets only so many threads into a library at once, whichever computations they belong to.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A gate lasts as long as its library, which is never unloaded.")]
internal sealed class CallerGate(int limit)
{
    private static readonly Dictionary<nint, CallerGate> ByLibrary = [];

    private readonly SemaphoreSlim turns = new(0);

    /// <summary>Those inside and those waiting. Below the limit, this count is all that a call pays for.</summary>
    private int callers;

    public int Limit => limit;

    /// <summary>The gate of a library that has a limit. Only OpenBLAS has one, and it may be reached by several names.</summary>
    /// <exception cref="DllNotFoundException">The address space has no room for one caller.</exception>
    public static CallerGate? Of(NativeExports exports)
    {
        if (OpenBlasBuild.Of(exports) is not { } build)
        {
            return null;
        }

        lock (ByLibrary)
        {
            return ByLibrary.TryGetValue(build.Key, out CallerGate? gate)
                ? gate
                : ByLibrary[build.Key] = new(BlasBuffers.Claim(exports, build.MaxCallers));
        }
    }

    public void Enter()
    {
        if (Interlocked.Increment(ref callers) > limit)
        {
            turns.Wait();
        }
    }

    public void Exit()
    {
        if (Interlocked.Decrement(ref callers) >= limit)
        {
            turns.Release();
        }
    }
}
