using System.Runtime.InteropServices;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

/// <summary>OpenBLAS's zgemv reads one element past a row, which for the last one lies beyond the matrix.</summary>
public unsafe class OverreadTests
{
    [Fact]
    public void The_matrices_of_an_SVD_may_end_where_the_mapped_memory_does()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs mprotect.");
        const int half = 1 << 20;
        var protect = (delegate* unmanaged<void*, nuint, int, int>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "mprotect");
        byte* memory = (byte*)NativeMemory.AlignedAlloc(2 * half, half);
        Assert.Equal(0, protect(memory + half, half, 0));
        try
        {
            using var scratch = new Scratch();
            Lapack lapack = LapackLibrary.Default.Routines;
            using var scope = lapack.SingleThreaded();
            for (int n = 8; n < 16; n++)
            {
                using Scratch.Frame frame = scratch.Open();
                MatrixView last = new(new((Complex*)(memory + half) - (n * n), n * n), n, n), a = frame.Matrix(n, n);
                Problems.Dense(new(n), n).Cast<Complex>().ToArray().CopyTo(a.Data);
                double[] values = new double[n], again = new double[n];
                Assert.True(lapack.Svd(frame.Copy(a), values, frame.Matrix(n, n), last, scratch));
                a.CopyTo(last);
                Assert.True(lapack.Svd(last, again, default, default, scratch));
                Assert.Equal(a.Norm(), Math.Sqrt(values.Zip(again, (x, y) => x * y).Sum()), 1e-12);
            }
        }
        finally
        {
            Assert.Equal(0, protect(memory + half, half, 3));
            NativeMemory.AlignedFree(memory);
        }
    }
}
