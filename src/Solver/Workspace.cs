namespace LapackPseudo.Solver;

/// <summary>What one thread computes with: a LAPACK, scratch memory, and the token that stops it.</summary>
internal sealed class Workspace(Lapack lapack, CancellationToken cancellation = default) : IDisposable
{
    public Lapack Lapack { get; } = lapack;

    public Scratch Scratch { get; } = new();

    /// <summary>The memory of a Krylov basis that has served, for the next one. Touching fresh memory costs ten times as much as reading it.</summary>
    public Stack<Complex[]> SparePanels => field ??= [];

    /// <summary>The threads that may take <see cref="Batches"/> of this one's work; null if they have work of their own.</summary>
    public Workers? Team { get; init; }

    public CancellationToken Cancellation => cancellation;

    public Scratch.Frame Open() => Scratch.Open();

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public void Dispose() => Scratch.Dispose();
}
