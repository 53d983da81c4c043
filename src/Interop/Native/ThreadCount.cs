namespace LapackPseudo.Interop;

/// <summary>One setting by which a native library decides how many threads to use.</summary>
internal abstract unsafe class ThreadCount
{
    /// <summary>Sets it to one, and returns what <see cref="PutBack"/> must be given, on the same thread.</summary>
    public abstract int Hold();

    public abstract void PutBack(int before);

    /// <summary>MKL's: each thread has its own, and setting it returns the old one.</summary>
    internal sealed class Exchanged(nint exchange) : ThreadCount
    {
        public override int Hold() => ((delegate* unmanaged<int, int>)exchange)(1);

        public override void PutBack(int before) => ((delegate* unmanaged<int, int>)exchange)(before);
    }

    /// <summary>OpenMP's, and Accelerate's threading model, in which 1 also means one thread. Each thread has its own.</summary>
    internal sealed class PerThread(nint get, nint set) : ThreadCount
    {
        /// <summary>Null if either function is missing.</summary>
        public static PerThread? Of(nint get, nint set) => get == 0 || set == 0 ? null : new(get, set);

        public override int Hold()
        {
            int before = ((delegate* unmanaged<int>)get)();
            ((delegate* unmanaged<int, void>)set)(1);
            return before;
        }

        public override void PutBack(int before) => ((delegate* unmanaged<int, void>)set)(before);
    }

    /// <summary>
    /// OpenBLAS and FlexiBLAS have one count for the process: the first user saves it and the last one restores it.
    /// A count other than 1 in between is the host's newer wish, and is the one that stays.
    /// </summary>
    internal sealed class ProcessWide(nint get, nint set) : ThreadCount
    {
        private static readonly Dictionary<nint, ProcessWide> BySetter = [];

        private readonly Lock gate = new();
        private int users;
        private int hostCount;

        /// <summary>Null if either function is missing.</summary>
        public static ProcessWide? Of(nint get, nint set)
        {
            if (get == 0 || set == 0)
            {
                return null;
            }

            // One library may be reached by several names, and must still have a single count of its users.
            lock (BySetter)
            {
                BySetter.TryAdd(set, new(get, set));
                return BySetter[set];
            }
        }

        public override int Hold()
        {
            lock (gate)
            {
                int count = ((delegate* unmanaged<int>)get)();
                if (users++ == 0 || count != 1)
                {
                    hostCount = count;
                }

                ((delegate* unmanaged<int, void>)set)(1);
                return hostCount;
            }
        }

        public override void PutBack(int before)
        {
            lock (gate)
            {
                if (--users == 0 && ((delegate* unmanaged<int>)get)() == 1)
                {
                    ((delegate* unmanaged<int, void>)set)(hostCount);
                }
            }
        }
    }
}
