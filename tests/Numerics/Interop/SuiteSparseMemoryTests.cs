using System.Runtime.InteropServices;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>The allocator belongs to the whole process, so these run alone.</summary>
[Collection(nameof(SuiteSparseMemoryTests))]
[CollectionDefinition(nameof(SuiteSparseMemoryTests), DisableParallelization = true)]
public unsafe class SuiteSparseMemoryTests
{
    [Fact]
    public void An_allocator_that_the_host_sets_during_a_factorization_stays()
    {
        nint config = 0;
        Optional.Require(
            NativeLibrary.TryLoad("libumfpack.so.5", out nint library) && NativeLibrary.TryGetExport(library, "SuiteSparse_config", out config),
            "It needs SuiteSparse 5.");
        nint* allocator = (nint*)config;
        (nint plain, nint hosts, nint saved) = (*allocator, NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "valloc"), 0);
        try
        {
            using (new SuiteSparseMemory(library))
            {
                (saved, *allocator) = (*allocator, hosts);
            }

            Assert.NotEqual(plain, saved);
            Assert.Equal(hosts, *allocator);

            // The host puts back what it found, which is our hook. That must not become its own original.
            *allocator = saved;
            using (new SuiteSparseMemory(library))
            {
                NativeMemory.Free(((delegate* unmanaged<nuint, void*>)*allocator)(64));
            }

            Assert.Equal(plain, *allocator);
        }
        finally
        {
            *allocator = plain;
        }
    }
}
