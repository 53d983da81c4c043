using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace LapackPseudo;

/// <summary>
/// The eigensolver for simulation loops: planned once for an order and a degree, it fills the caller's spans and allocates
/// nothing on the managed heap. It computes on the calling thread, so use one for each thread.
/// </summary>
/// <remarks>
/// Its results are those of <see cref="MatrixPolynomial.Eigensystem"/>. If values alone are wanted it stops sooner: they have the same
/// ten digits, but may differ beyond those. A span may be longer than needed. All of an output that holds no result is set to NaN.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is not optional.")]
public sealed class ReusableSolver : IDisposable
{
    private readonly int order, degree;
    private readonly Workspace workspace;
    private readonly ModeFollower follower = new();
    private int state;

    /// <summary>Plans for coefficients of this order, up to this power.</summary>
    public ReusableSolver(int order, int degree, LapackLibrary? lapack = null)
    {
        Require.Size(order, degree);
        Limits.RequireArray((3.0 * degree + 1) * order * order, $"A solver of order {order} and degree {degree}");
        (this.order, this.degree, workspace) = (order, degree, new((lapack ?? LapackLibrary.Default).Routines));
    }

    private enum State
    {
        Idle,
        Solving,
        Disposed,
    }

    /// <summary>How many calls of Follow were solved afresh.</summary>
    internal int FreshSteps => follower.FreshSteps;

    /// <summary>Solves one polynomial and returns the number of its finite eigenvalues. An output that is empty is not wanted.</summary>
    /// <param name="coefficients">A0 to Am one after another, each column by column.</param>
    /// <param name="values">Room for mn eigenvalues.</param>
    /// <param name="rightVectors">Room for mn right eigenvectors, one after another.</param>
    /// <param name="leftVectors">Room for mn left eigenvectors, one after another.</param>
    /// <param name="conditionNumbers">Room for mn condition numbers under relative weights; infinite for a multiple eigenvalue.</param>
    /// <param name="backwardErrors">Room for mn backward errors.</param>
    /// <exception cref="ArithmeticException">The polynomial is singular, or no method converges.</exception>
    [OverloadResolutionPriority(1)]
    public int Solve(
        ReadOnlySpan<Complex> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Solve(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>The same for real A0 to Am one after another, each column by column.</summary>
    /// <inheritdoc cref="Solve(ReadOnlySpan{Complex}, Span{Complex}, Span{Complex}, Span{Complex}, Span{double}, Span{double})"/>
    public int Solve(
        ReadOnlySpan<double> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Solve(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>The same for real arrays in ascending powers, indexed [row, column], as in <c>Solve([k, c, m], values)</c>.</summary>
    /// <inheritdoc cref="Solve(ReadOnlySpan{Complex}, Span{Complex}, Span{Complex}, Span{Complex}, Span{double}, Span{double})"/>
    public int Solve(
        ReadOnlySpan<double[,]> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Solve(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>
    /// Solves the next polynomial of a sequence, starting from the last call of this method, and returns the number of its finite
    /// eigenvalues. Each mode keeps its index and a continuous vector, and has the accuracy that Solve gives.
    /// </summary>
    /// <remarks>
    /// The first step has the order of Solve. A mode that becomes infinite leaves NaN at its index, which may lie before the last.
    /// A step of any length is allowed, but a short one is faster. A call that throws does not count as a step.
    /// </remarks>
    /// <inheritdoc cref="Solve(ReadOnlySpan{Complex}, Span{Complex}, Span{Complex}, Span{Complex}, Span{double}, Span{double})"/>
    [OverloadResolutionPriority(1)]
    public int Follow(
        ReadOnlySpan<Complex> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Follow(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>The same for real A0 to Am one after another, each column by column.</summary>
    /// <inheritdoc cref="Follow(ReadOnlySpan{Complex}, Span{Complex}, Span{Complex}, Span{Complex}, Span{double}, Span{double})"/>
    public int Follow(
        ReadOnlySpan<double> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Follow(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>The same for real arrays in ascending powers, indexed [row, column], as in <c>Follow([k, c, m], values)</c>.</summary>
    /// <inheritdoc cref="Follow(ReadOnlySpan{Complex}, Span{Complex}, Span{Complex}, Span{Complex}, Span{double}, Span{double})"/>
    public int Follow(
        ReadOnlySpan<double[,]> coefficients,
        Span<Complex> values,
        Span<Complex> rightVectors = default,
        Span<Complex> leftVectors = default,
        Span<double> conditionNumbers = default,
        Span<double> backwardErrors = default) =>
        Follow(new SolverInput(coefficients), new SolverOutput(values, rightVectors, leftVectors, conditionNumbers, backwardErrors));

    /// <summary>Forgets the modes that were followed, so that the next call of Follow is a first step.</summary>
    public void Reset()
    {
        Enter(State.Solving);
        follower.Reset();
        Leave();
    }

    /// <summary>Frees the solver's native memory.</summary>
    public void Dispose()
    {
        if (Volatile.Read(ref state) != (int)State.Disposed)
        {
            Enter(State.Disposed);
            workspace.Dispose();
            follower.Dispose();
        }
    }

    private int Solve(SolverInput input, SolverOutput output)
    {
        output.RequireRoom(order, degree);
        Enter(State.Solving);
        int count = 0;
        try
        {
            using BlasThreads.Scope scope = workspace.Lapack.SingleThreaded();
            using Scratch.Frame frame = workspace.Open();
            Polynomial p = Load(input, frame, out Normalization normalization);
            Demands demands = Demands.Usual with { ValuesOnly = output.IsValuesOnly };
            Triplets found = EigenSolver.Solve(p, demands, Triplets.Take(frame, order, p.Size), workspace, out _);
            output.Write(p, normalization, found);
            count = found.Count;
            return count;
        }
        finally
        {
            output.EraseFrom(count, order);
            Leave();
        }
    }

    private int Follow(SolverInput input, SolverOutput output)
    {
        output.RequireRoom(order, degree);
        Enter(State.Solving);
        int written = 0;
        try
        {
            using BlasThreads.Scope scope = workspace.Lapack.SingleThreaded();
            using Scratch.Frame frame = workspace.Open();
            Polynomial p = Load(input, frame, out Normalization normalization);
            int finite = output.Write(p, follower.Step(p, normalization, workspace), frame);
            follower.Commit();
            written = p.Size;
            return finite;
        }
        finally
        {
            output.EraseFrom(written, order);
            Leave();
        }
    }

    private Polynomial Load(SolverInput input, Scratch.Frame frame, out Normalization normalization)
    {
        Polynomial p = input.Load(order, degree, frame);
        normalization = Normalization.Of(p.Norms);
        normalization.Apply(p, p);
        return p;
    }

    /// <summary>Two threads in one workspace would corrupt memory, so the second is refused.</summary>
    private void Enter(State next)
    {
        var before = (State)Interlocked.CompareExchange(ref state, (int)next, (int)State.Idle);
        ObjectDisposedException.ThrowIf(before == State.Disposed, this);
        if (before == State.Solving)
        {
            throw new InvalidOperationException("The solver is in use on another thread. Give each thread its own.");
        }
    }

    private void Leave() => Volatile.Write(ref state, (int)State.Idle);
}
