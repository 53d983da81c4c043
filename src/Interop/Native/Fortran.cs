using System.Diagnostics.CodeAnalysis;

namespace LapackPseudo.Interop;

/// <summary>A native routine, and the gate of its library if that takes only so many callers at once.</summary>
internal readonly record struct Routine(string Name, nint Address, CallerGate? Gate);

/// <summary>
/// One call of a Fortran routine: every argument by address, then the length of each character argument by value.
/// An integer lives in a 64-bit slot, which on a little-endian machine suits libraries of either integer width.
/// </summary>
internal unsafe struct Fortran
{
    /// <summary>The most that a routine may take, lengths included. The signature in <see cref="Invoke"/> has as many.</summary>
    public const int MaxArguments = 24;

    private fixed long arguments[MaxArguments];
    private fixed long slots[MaxArguments];
    private int count;
    private int flags;
    private uint byValue;
    private int workIndex;

    [UnscopedRef]
    public ref Fortran Flag(char flag)
    {
        flags++;
        return ref Int(flag);
    }

    [UnscopedRef]
    public ref Fortran Int(long value)
    {
        RequireRoom();
        byValue |= 1u << count;
        slots[count++] = value;
        return ref this;
    }

    /// <summary>Null stands for an array that the routine does not use. <see cref="Run"/> passes a dummy for it.</summary>
    [UnscopedRef]
    public ref Fortran Array(void* address)
    {
        RequireRoom();
        arguments[count++] = (long)address;
        return ref this;
    }

    /// <summary>A matrix and its leading dimension.</summary>
    [UnscopedRef]
    public ref Fortran Matrix(void* address, int stride) => ref Array(address).Int(Math.Max(stride, 1));

    /// <summary>WORK and LWORK, which <see cref="Run"/> sizes by a query.</summary>
    [UnscopedRef]
    public ref Fortran Work()
    {
        workIndex = count;
        return ref Array(null).Int(-1);
    }

    /// <summary>Calls a LAPACK routine with INFO appended, and returns whether that is zero.</summary>
    public bool Run(Routine routine, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        Int(0);
        Complex size = default;
        if (workIndex > 0)
        {
            arguments[workIndex] = (long)&size;
        }

        ReplaceNullArrays(frame);
        if (workIndex > 0)
        {
            Call(routine);
            slots[workIndex + 1] = Math.Max((long)size.Real, 1);
            arguments[workIndex] = (long)frame.Pointer<Complex>(slots[workIndex + 1]);
        }

        Call(routine);
        int info = (int)slots[count - 1];
        return info >= 0 ? info == 0 : throw new InvalidOperationException($"LAPACK's {routine.Name} rejected argument {-info}.");
    }

    /// <summary>Calls a routine with the arguments as they stand.</summary>
    public void Call(Routine routine)
    {
        fixed (Fortran* call = &this)
        {
            routine.Gate?.Enter();
            Invoke(call, routine.Address);
            routine.Gate?.Exit();
        }
    }

    /// <summary>The C convention lets a caller pass more arguments than the routine reads, so one signature serves all.</summary>
    private static void Invoke(Fortran* call, nint routine)
    {
        nint* a = stackalloc nint[MaxArguments];
        for (int i = 0; i < call->count; i++)
        {
            a[i] = call->IsInteger(i) ? (nint)(call->slots + i) : (nint)call->arguments[i];
        }

        // Each character argument has the length 1.
        new Span<nint>(a + call->count, call->flags).Fill(1);

        ((delegate* unmanaged[Cdecl]<
            nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint,
            nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, void>)routine)(
            a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11],
            a[12], a[13], a[14], a[15], a[16], a[17], a[18], a[19], a[20], a[21], a[22], a[23]);
    }

    /// <summary>
    /// Some libraries touch an array that the flags leave unused. Its leading dimension is 1, so the largest integer of the call
    /// is enough for its length.
    /// </summary>
    private void ReplaceNullArrays(Scratch.Frame frame)
    {
        long length = 1;
        for (int i = 0; i < count; i++)
        {
            length = Math.Max(length, slots[i]);
        }

        for (int i = 0; i < count; i++)
        {
            if (arguments[i] == 0 && !IsInteger(i))
            {
                arguments[i] = (long)frame.Pointer<Complex>(length);
            }
        }
    }

    private readonly bool IsInteger(int index) => (byValue & (1u << index)) != 0;

    /// <summary>The buffers are fixed, so nothing else checks their bounds. A flag has counted its length by now.</summary>
    private readonly void RequireRoom()
    {
        if (count + flags >= MaxArguments)
        {
            throw new InvalidOperationException($"A Fortran call holds at most {MaxArguments} arguments, with the lengths of its flags.");
        }
    }
}
