using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>Holds a native library to one thread for a while, and gives the host its own counts back.</summary>
internal sealed class BlasThreads
{
    private readonly ThreadCount[] counts;
    private readonly CallerGate? gate;

    private BlasThreads(ThreadCount[] counts, CallerGate? gate) => (this.counts, this.gate) = (counts, gate);

    /// <summary>By whichever controls the library offers.</summary>
    public static BlasThreads Of(NativeExports exports) => new(Counts(exports), null);

    /// <summary>
    /// That of the BLAS that another library has loaded, which need not be our LAPACK.
    /// We cannot gate that library's calls one by one, so a scope counts as one caller for as long as it lasts.
    /// </summary>
    public static BlasThreads? Behind(nint library)
    {
        if (!NativeLibrary.TryGetExport(library, "zggev_", out _))
        {
            return null;
        }

        var exports = new NativeExports(library);
        return new(Counts(exports), CallerGate.Of(exports));
    }

    private static ThreadCount[] Counts(NativeExports exports)
    {
        // The mixed-case name takes its argument by value; the lower-case one takes a pointer.
        if (exports.Control("MKL_Set_Num_Threads_Local") is var exchange and not 0)
        {
            return [new ThreadCount.Exchanged(exchange)];
        }

        // OpenMP comes before OpenBLAS, and so is put back after it: some versions pass their own count on to OpenMP.
        ThreadCount?[] offered =
        [
            ThreadCount.PerThread.Of(exports.Find("BLASGetThreading"), exports.Find("BLASSetThreading")),
            .. OpenMpCounts(exports),
            ThreadCount.ProcessWide.Of(exports.Control("openblas_get_num_threads"), exports.Control("openblas_set_num_threads")),
        ];
        return Array.FindAll(offered, count => count is not null)!;
    }

    /// <summary>From 0.3.22, an OpenBLAS with OpenMP ignores its own count, and asks for that of the calling thread on every call.</summary>
    private static List<ThreadCount?> OpenMpCounts(NativeExports exports)
    {
        const string get = "omp_get_max_threads", set = "omp_set_num_threads";
        List<ThreadCount?> counts = [ThreadCount.PerThread.Of(exports.Find(get), exports.Find(set))];

        // Windows does not look for a symbol in a library's dependencies, and Linux may have bound it to the host's runtime instead.
        foreach (nint runtime in OpenBlasBuild.Of(exports) is { UsesOpenMp: true } ? LoadedModules.Named("libgomp", "libomp", "libiomp") : [])
        {
            counts.Add(ThreadCount.PerThread.Of(NativeExports.Find(runtime, get), NativeExports.Find(runtime, set)));
        }

        return counts.GetRange(0, Math.Min(counts.Count, Scope.MostCounts - 2));
    }

    /// <summary>Must be disposed on the thread that made it.</summary>
    internal readonly ref struct Scope
    {
        public const int MostCounts = 8;

        private readonly BlasThreads? threads;
        private readonly InlineArray8<int> before;

        public Scope(BlasThreads? threads)
        {
            this.threads = threads;
            threads?.gate?.Enter();
            for (int k = 0; k < threads?.counts.Length; k++)
            {
                before[k] = threads.counts[k].Hold();
            }
        }

        public void Dispose()
        {
            for (int k = (threads?.counts.Length ?? 0) - 1; k >= 0; k--)
            {
                threads!.counts[k].PutBack(before[k]);
            }

            threads?.gate?.Exit();
        }
    }
}
