namespace LapackPseudo.Solver;

/// <summary>
/// Follows the modes through a sequence of polynomials of one order and degree. A step is a <see cref="Continuation"/> if that can be
/// certified, and otherwise a <see cref="FreshStep"/>. Either way each mode keeps its index and its phase.
/// </summary>
internal sealed class ModeFollower : IDisposable
{
    /// <summary>While continuations keep failing, ever more steps are solved afresh between them, up to so many.</summary>
    private const int LongestPause = 8;

    /// <summary>What outlives a step. It is taken at the first one.</summary>
    private readonly Scratch memory = new();
    private bool hasMemory;
    private ModeHistory history;
    private ModeUnits units;
    private int failures, pause;

    /// <summary>How many steps were solved afresh.</summary>
    public int FreshSteps { get; private set; }

    /// <summary>The modes of the normalized p. They count as a step once they are committed.</summary>
    /// <exception cref="NumericalException">The polynomial is singular, or no method converges.</exception>
    public ModeSet Step(Polynomial p, Normalization normalization, Workspace workspace)
    {
        if (!hasMemory)
        {
            Scratch.Frame frame = memory.Open();
            (history, units, hasMemory) = (new(p.Order, p.Degree, frame), new(p.Order, frame), true);
        }

        ModeSet next = history.Begin(normalization, p.IsReal);
        if (!TryContinue(p, next, workspace))
        {
            new FreshStep(history, next, units, workspace).Take(p);
            units.Sketch(p, next.Sketch);
            FreshSteps++;
        }

        return next;
    }

    /// <summary>Makes the step that was just taken the last one.</summary>
    public void Commit() => history.Commit();

    /// <summary>Makes the next step a first one.</summary>
    public void Reset()
    {
        history.Clear();
        (failures, pause) = (0, 0);
    }

    public void Dispose() => memory.Dispose();

    private bool TryContinue(Polynomial p, ModeSet next, Workspace workspace)
    {
        if (history.Count == 0 || history[0].IsReal != next.IsReal || !history[0].CanContinue())
        {
            return false;
        }

        if (pause > 0)
        {
            pause--;
            return false;
        }

        units.Sketch(p, next.Sketch);
        bool succeeded = Continuation.Take(p, history, next, units, workspace);
        failures = succeeded ? 0 : Math.Min(failures + 1, 2 * LongestPause);
        pause = Math.Max(0, failures - 1) / 2;
        return succeeded;
    }
}
