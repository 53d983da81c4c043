namespace LapackPseudo.Solver;

/// <summary>
/// Lets threads fill numbered items in any order and delivers them in order, one at a time, through a ring of reused buffers.
/// A thread that is a whole ring ahead waits, so memory does not grow when the sink is slow.
/// </summary>
internal sealed class OrderedQueue<T>(int capacity, Func<T> create, Action<T> sink)
    where T : class
{
    private readonly object gate = new();
    private readonly T?[] buffers = new T?[capacity];
    private readonly bool[] ready = new bool[capacity];
    private int delivered;
    private bool delivering;

    /// <summary>The buffer for an item. Items must be started in ascending order.</summary>
    public T Reserve(int item, Workspace workspace)
    {
        lock (gate)
        {
            while (item - delivered >= capacity)
            {
                // The item that is awaited never comes if its thread has failed.
                workspace.ThrowIfCancelled();
                Monitor.Wait(gate, 20);
            }

            return buffers[item % capacity] ??= create();
        }
    }

    /// <summary>Marks an item as filled, and delivers all that is due unless another thread is doing so.</summary>
    public void Complete(int item)
    {
        lock (gate)
        {
            ready[item % capacity] = true;
            if (delivering || item != delivered)
            {
                return;
            }

            delivering = true;
        }

        for (bool more = true; more;)
        {
            sink(buffers[delivered % capacity]!);
            lock (gate)
            {
                ready[delivered++ % capacity] = false;
                more = delivering = ready[delivered % capacity];
                Monitor.PulseAll(gate);
            }
        }
    }
}
