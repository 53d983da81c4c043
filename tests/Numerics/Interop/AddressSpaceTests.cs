using System.Runtime.InteropServices;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>Under <c>ulimit -v</c> and <c>-d</c>, where an OpenBLAS that is refused a buffer would try again for ever.</summary>
public sealed partial class AddressSpaceTests
{
    private const int Data = 2, All = 9;

    /// <summary>Left alone, malloc reserves 64 MB for each new thread, and the runtime would run out of room first.</summary>
    private static readonly (string, string)[] Defaults =
        [(LapackLocator.Variable, ""), ("MKLROOT", ""), (SparseLocator.Variable, ""), ("OPENBLAS_NUM_THREADS", "1"), ("MALLOC_ARENA_MAX", "1")];

    /// <summary>An emulator keeps such limits from the system.</summary>
    public AddressSpaceTests() => Optional.RequireLinuxOnX64();

    [Fact]
    public void With_no_room_for_a_buffer_the_fallback_runs_and_says_why() => OwnProcess.Run(() => AssertFallsBack(All, "ulimit -v"), Defaults);

    [Fact]
    public void A_limit_on_data_counts_too() => OwnProcess.Run(() => AssertFallsBack(Data, "ulimit -d"), Defaults);

    [Fact]
    public void With_room_for_one_buffer_callers_share_it_also_when_the_room_is_gone()
    {
        Assert.SkipUnless(File.Exists("/usr/lib/x86_64-linux-gnu/libopenblas.so.0"), "Debian's OpenBLAS is not installed.");
        OwnProcess.Run(
            () =>
            {
                Leave(All, megabytes: 400);
                Assert.StartsWith("OpenBLAS", LapackLibrary.Default.Description);
                Assert.Equal(1, LapackLibrary.Default.Routines.MaxCallers);

                Leave(All, megabytes: 120);
                Assert.All(OwnProcess.AtOnce(2, seed => Problems.Random(seed, 80, 2).Eigensystem()), eigen => Truth.AssertAccurate(eigen));
            },
            Defaults);
    }

    private static void AssertFallsBack(int resource, string limit)
    {
        Leave(resource, megabytes: 120);
        Assert.Contains(limit, LapackLibrary.Default.FallbackCause);
        Truth.AssertAccurate(Examples.Wing().Eigensystem());
        Assert.Contains(limit, Assert.Throws<DllNotFoundException>(() => LapackLibrary.Load("openblas")).Message);
        Assert.True(SparseFactorization.Default.IsManaged);
    }

    /// <summary>Limits this process to what it has and so much more.</summary>
    private static void Leave(int resource, long megabytes)
    {
        const long plenty = 1L << 50, none = -1;
        Assert.Equal(0, SetLimit(resource, [plenty, none]));
        Assert.Equal(0, SetLimit(resource, [plenty - AddressSpace.Now()!.Left + (megabytes << 20), none]));
    }

    [LibraryImport("libc", EntryPoint = "setrlimit")]
    private static partial int SetLimit(int resource, ReadOnlySpan<long> softAndHard);
}
