using System.Runtime.InteropServices;

namespace LapackPseudo.Interop;

/// <summary>
/// A stack of native memory for one thread. It grows to what a computation needs and keeps that,
/// so a repeated computation allocates nothing.
/// </summary>
internal sealed unsafe class Scratch : IDisposable
{
    /// <summary>A cache line. Equal alignment also keeps BLAS on one code path, and so its results equal to the bit.</summary>
    private const int Alignment = 64;
    private const long SmallestChunk = 1 << 18;

    /// <summary>Large blocks share a chunk, so that one frame after another reuses the same huge pages. Only those touched cost.</summary>
    private const long LargeBlock = 1 << 19, LargeChunk = 1 << 24;

    /// <summary>
    /// Unused room after each chunk, for one more column. OpenBLAS's zgemv reads one element past a strided vector,
    /// which crashes if a matrix ends where the mapped memory does. So give LAPACK only scratch memory to factor.
    /// </summary>
    private const long Overread = 1 << 20;

    private Chunk* first;
    private Chunk* current;
    private long used;

    ~Scratch() => Release();

    /// <summary>Whether memory is filled with NaN as it is handed out, so that tests catch a read before the first write.</summary>
    public static bool IsPoisoned { get; set; }

    /// <summary>What is taken from the frame is given back when the frame is disposed.</summary>
    public Frame Open() => new(this);

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    private void* Take(long bytes)
    {
        bytes = (bytes + Alignment - 1) & -Alignment;
        while (current == null || used + bytes > current->Size)
        {
            ref Chunk* next = ref current == null ? ref first : ref current->Next;
            if (next == null)
            {
                long size = Math.Max(bytes, bytes < LargeBlock ? SmallestChunk : LargeChunk);
                next = (Chunk*)NativeMemory.AlignedAlloc((nuint)(Alignment + size + Math.Min(size, Overread)), Alignment);
                HugePages.Request(next, size);
                *next = new Chunk { Size = size };
            }

            current = next;
            used = 0;
        }

        byte* memory = (byte*)current + Alignment + used;
        used += bytes;
        if (IsPoisoned)
        {
            NativeMemory.Fill(memory, (nuint)bytes, byte.MaxValue);
        }

        return memory;
    }

    private void Release()
    {
        while (first != null)
        {
            Chunk* next = first->Next;
            NativeMemory.AlignedFree(first);
            first = next;
        }

        current = null;
    }

    /// <summary>Hands out uninitialised memory. Take only from the innermost open frame.</summary>
    internal readonly ref struct Frame(Scratch owner)
    {
        private readonly Chunk* chunk = owner.current;
        private readonly long used = owner.used;

        public Span<T> Take<T>(int count)
            where T : unmanaged => new(Pointer<T>(count), count);

        public Span<T> Zeros<T>(int count)
            where T : unmanaged
        {
            Span<T> span = Take<T>(count);
            span.Clear();
            return span;
        }

        public T* Pointer<T>(long count)
            where T : unmanaged => (T*)owner.Take(count * sizeof(T));

        public MatrixView Matrix(int rows, int columns) => new(Take<Complex>(checked(rows * columns)), rows, columns);

        public MatrixView Copy(MatrixView source)
        {
            MatrixView copy = Matrix(source.Rows, source.Columns);
            source.CopyTo(copy);
            return copy;
        }

        public void Dispose()
        {
            owner.current = chunk;
            owner.used = used;
        }
    }

    private struct Chunk
    {
        public Chunk* Next;
        public long Size;
    }
}
