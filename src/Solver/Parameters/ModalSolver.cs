namespace LapackPseudo.Solver;

/// <summary>
/// The few eigenvalues nearest to a target, at many points around one. In the modes of that centre the problem is a
/// <see cref="ModalMatrix"/> T. Its block of near modes is diagonalised. What is left is nearly diagonal, so the invariant subspaces
/// [I; Z] of the wanted modes follow from products alone, by the iteration of G. W. Stewart, SIAM Review 15 (1973).
/// Nothing here is checked: that is for the caller.
/// </summary>
internal sealed class ModalSolver(ModalBasis basis, Complex target, int count)
{
    /// <summary>The wanted block takes up to so many more modes, to end at a wide gap.</summary>
    private const int Spares = 6;

    private const int MostSteps = 24;

    private readonly int near = Math.Min(basis.Modes, (3 * count) + Spares);

    public ModalBasis Basis => basis;

    private int Order => basis.Order;

    /// <summary>At least as many as are wanted, nearest first; null if the iteration does not converge, or a far mode has come near.</summary>
    /// <param name="shares">From the centre.</param>
    /// <param name="steps">How many it took; more than any success takes if it fails.</param>
    /// <param name="workspace">For the work.</param>
    public ReducedGuess? Solve(double[] shares, out int steps, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        steps = MostSteps;
        var t = new ModalMatrix(basis, shares, near, frame);
        if (near < count || !Decompose(t.NearBlock(frame, workspace), t.Diagonal, t.Turn, t.InverseTurn, workspace))
        {
            return null;
        }

        for (int least = Math.Min(count + 1, near); Wanted(t.Diagonal, least) is > 0 and var wanted;)
        {
            if (SolveBlock(t, wanted, out steps, workspace) is not { } guess)
            {
                break;
            }

            least = LastRival(t, wanted, (guess.Values[count - 1] - target).Abs(), workspace) + 1;
            if (least == 0)
            {
                return guess;
            }
        }

        steps = MostSteps;
        return null;
    }

    /// <summary>The eigenvalues and vectors of the first modes of T.</summary>
    private ReducedGuess? SolveBlock(ModalMatrix t, int wanted, out int steps, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        steps = MostSteps;
        MatrixView x = frame.Matrix(Order, wanted), y = frame.Matrix(Order, wanted);
        MatrixView earlier = frame.Matrix(Order, wanted), images = frame.Matrix(Order, wanted);
        if (Invariant(Op.Adjoint, t, y, earlier, images, workspace) == MostSteps
            || (steps = Invariant(Op.None, t, x, earlier, images, workspace)) == MostSteps)
        {
            return null;
        }

        // The two-sided Rayleigh quotient errs by the product of the errors of the two subspaces, so one may lag a step behind.
        MatrixView gram = SmallMatrices.Product(Op.Adjoint, Modes(y), Op.None, Modes(earlier), frame, workspace);
        MatrixView quotient = SmallMatrices.Product(Op.Adjoint, y, Op.None, images, frame, workspace);
        MatrixView inverse = frame.Matrix(wanted, wanted), u = frame.Matrix(wanted, wanted), w = frame.Matrix(wanted, wanted);
        var found = new Complex[wanted];
        if (!SmallMatrices.Invert(gram, inverse, workspace)
            || !Decompose(SmallMatrices.Product(Op.None, inverse, Op.None, quotient, frame, workspace), found, u, w, workspace))
        {
            return null;
        }

        MatrixView rights = SmallMatrices.Product(Op.None, x, Op.None, u, frame, workspace);
        MatrixView lefts = SmallMatrices.Product(
            Op.None, y, Op.Adjoint, SmallMatrices.Product(Op.None, w, Op.None, inverse, frame, workspace), frame, workspace);
        return new(found, t.Lift(Op.None, rights, workspace), t.Lift(Op.Adjoint, lefts, workspace));
    }

    /// <summary>
    /// The last mode outside the block that may truly lie within this distance of the target, or −1. The diagonal of T misses mode j by
    /// about Σ T_ji T_ij / (T_jj − T_ii), and the sum of the moduli is taken twice for a margin.
    /// </summary>
    private int LastRival(ModalMatrix t, int wanted, double reach, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> rivals = frame.Take<int>(basis.Modes);
        int number = 0;
        for (int j = wanted; j < basis.Modes; j++)
        {
            rivals[number] = j;
            number += (t.Diagonal[j] - target).Abs() < 2 * reach ? 1 : 0;
        }

        if (number == 0)
        {
            return -1;
        }

        MatrixView units = frame.Matrix(Order, number), columns = frame.Matrix(Order, number), rows = frame.Matrix(Order, number);
        units.Clear();
        for (int c = 0; c < number; c++)
        {
            units[rivals[c], c] = 1;
        }

        t.Multiply(Op.None, units, isNear: rivals[number - 1] < near, columns, workspace);
        t.Multiply(Op.Adjoint, units, isNear: rivals[number - 1] < near, rows, workspace);
        for (int c = number - 1; c >= 0; c--)
        {
            (int j, double shift) = (rivals[c], 0);
            for (int i = 0; i < Order; i++)
            {
                // Two modes that are closer than their coupling move by no more than that coupling.
                double coupling = Math.Sqrt(columns[i, c].AbsSquared() * rows[i, c].AbsSquared());
                double squaredGap = (t.Diagonal[i] - (i < basis.Modes ? t.Diagonal[j] : 0)).AbsSquared();
                shift += i == j || coupling == 0 ? 0 : coupling / Math.Sqrt(Math.Max(squaredGap, coupling));
            }

            if (!((t.Diagonal[j] - target).Abs() - (2 * shift) >= reach))
            {
                return j;
            }
        }

        return -1;
    }

    private MatrixView Modes(MatrixView vectors) => vectors.Block(0, 0, basis.Modes, vectors.Columns);

    /// <summary>a = vectors · diag(eigenvalues) · inverse, nearest to the target first. Overwrites a.</summary>
    private bool Decompose(MatrixView a, Span<Complex> eigenvalues, MatrixView vectors, MatrixView inverse, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView unsorted = frame.Matrix(a.Rows, a.Rows);
        var found = new Complex[a.Rows];
        if (!workspace.Lapack.Eigen(a, found, default, unsorted, workspace.Scratch))
        {
            return false;
        }

        foreach ((int place, int k) in Enumerable.Range(0, a.Rows).OrderBy(k => (found[k] - target).Abs()).Index())
        {
            eigenvalues[place] = found[k];
            unsorted.Column(k).CopyTo(vectors.Column(place));
        }

        return SmallMatrices.Invert(frame.Copy(vectors), inverse, workspace);
    }

    /// <summary>The size, from the least on, of the block that is farthest from all other modes; 0 if a far one would belong to it.</summary>
    private int Wanted(ReadOnlySpan<Complex> diagonal, int least)
    {
        (int best, double widest) = (0, 0);
        for (int size = least; size <= Math.Min(least - 1 + Spares, near); size++)
        {
            double gap = double.PositiveInfinity, reach = (diagonal[size - 1] - target).Abs();
            for (int i = size; i < basis.Modes; i++)
            {
                // A mode that is twice as far out is no neighbour, and one that is nearer belongs in the block.
                double distance = (diagonal[i] - target).Abs();
                for (int j = 0; j < size && distance < 2 * reach; j++)
                {
                    gap = Math.Min(gap, distance < reach ? 0 : (diagonal[i] - diagonal[j]).Abs());
                }
            }

            (best, widest) = gap > widest ? (size, gap) : (best, widest);
        }

        return best;
    }

    /// <summary>
    /// X = [I; Z] with op(T) X = X S, the X of one step earlier, and the images of that. Each step solves for Z as if T and S were
    /// diagonal. Returns the number of steps, which is the most if it fails.
    /// </summary>
    private int Invariant(Op op, ModalMatrix t, MatrixView x, MatrixView earlier, MatrixView images, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int wanted = x.Columns;
        MatrixView turned = new(frame.Zeros<Complex>(Order * wanted), Order, wanted);
        double before = 0;
        x.SetIdentity();
        for (int step = 0; step < MostSteps; step++)
        {
            workspace.ThrowIfCancelled();
            t.Multiply(op, x, isNear: step == 0, images, workspace);
            Products.Multiply(Op.None, Modes(x), images.Block(0, 0, wanted, wanted), Modes(turned), workspace);
            x.CopyTo(earlier);
            double squares = 0;
            for (int j = 0; j < wanted; j++)
            {
                for (int i = wanted; i < Order; i++)
                {
                    Complex gap = (op == Op.None ? t.Diagonal[i] : Complex.Conjugate(t.Diagonal[i])) - (i < basis.Modes ? images[j, j] : 0);
                    Complex change = (images[i, j] - turned[i, j]) * Complex.Conjugate(gap) * (1 / gap.AbsSquared());
                    x[i, j] -= change;
                    squares += change.AbsSquared();
                }
            }

            // The changes fall by a steady factor, so the next one can be foreseen.
            double next = squares < before ? squares * (squares / before) : squares;
            if (!(next > Tolerance.ModalStep * Tolerance.ModalStep && squares < SafeRange.Large))
            {
                return squares < 1 ? step : MostSteps;
            }

            before = squares;
        }

        return MostSteps;
    }
}
