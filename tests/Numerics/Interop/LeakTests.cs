using System.Runtime.InteropServices;

namespace LapackPseudo.Tests.Interop;

public class LeakTests
{
    private const int Solves = 100_000;

    private delegate HeapInfo HeapReader();

    [Fact]
    public void A_hundred_thousand_solves_leak_no_native_memory()
    {
        nint address = 0;
        Assert.SkipUnless(
            NativeLibrary.TryLoad("libc.so.6", out nint libc) && NativeLibrary.TryGetExport(libc, "mallinfo2", out address),
            "Only glibc tells how much native memory is in use.");
        HeapReader read = Marshal.GetDelegateForFunctionPointer<HeapReader>(address);

        // Recompiling in the background takes native memory too, so that is turned off.
        OwnProcess.Run(
            () =>
            {
                Complex[] coefficients = [1, 2, 3, new(4, 1), 0, 1, 1, 5, 2, 1, 0, 3], values = new Complex[4];
                var p = MatrixPolynomial.FromColumnMajor(2, coefficients);
                using var solver = new ReusableSolver(2, 2);

                // The smallest block that malloc hands out has 32 bytes, and the last line shows that a leak of those is seen.
                Assert.InRange(BytesPerCall(() => solver.Solve(coefficients, values)), double.MinValue, 4);
                Assert.InRange(BytesPerCall(() => p.Eigensystem()), double.MinValue, 4);
                Assert.InRange(BytesPerCall(() => Marshal.AllocHGlobal(1)), 16, 64);
            },
            [("DOTNET_TieredCompilation", "0")]);

        double BytesPerCall(Action call)
        {
            call();
            long before = read().Total;
            for (int k = 0; k < Solves; k++)
            {
                call();
            }

            return (double)(read().Total - before) / Solves;
        }
    }

    /// <summary>struct mallinfo2: ten sizes, of which hblkhd and uordblks are the bytes in use.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 80)]
    private readonly struct HeapInfo
    {
        [FieldOffset(32)]
        private readonly long mapped;

        [FieldOffset(56)]
        private readonly long inArenas;

        public long Total => mapped + inArenas;
    }
}
