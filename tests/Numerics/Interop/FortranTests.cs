using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

public class FortranTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(Fortran.MaxArguments / 2)]
    public void A_call_takes_arguments_up_to_its_buffers_and_refuses_one_more(int flags)
    {
        Fortran call = default;
        for (int k = 0; k < flags; k++)
        {
            call.Flag('N');
        }

        // A flag takes two places: itself and its length.
        for (int k = 2 * flags; k < Fortran.MaxArguments; k++)
        {
            call.Int(k);
        }

        Assert.Throws<InvalidOperationException>(() => call.Int(0));
        Assert.Throws<InvalidOperationException>(() => call.Work());
        Assert.Throws<InvalidOperationException>(() => call.Flag('N'));
    }

    [Fact]
    public void A_flag_needs_room_for_its_length()
    {
        Fortran call = default;
        for (int k = 1; k < Fortran.MaxArguments; k++)
        {
            call.Int(k);
        }

        Assert.Throws<InvalidOperationException>(() => call.Flag('N'));
    }

    [Fact]
    public unsafe void An_unused_array_is_a_dummy_that_can_be_written()
    {
        using var scratch = new Scratch();
        delegate* unmanaged[Cdecl]<int*, Complex*, int*, int*, void> routine = &FillRow;
        Assert.True(new Fortran().Int(500_000).Matrix(null, 1).Run(new("fill", (nint)routine, null), scratch));
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static unsafe void FillRow(int* length, Complex* row, int* stride, int* info)
    {
        *info = row == null ? 1 : 0;
        new Span<Complex>(row, row == null ? 0 : *length * *stride).Fill(double.NaN);
    }
}
