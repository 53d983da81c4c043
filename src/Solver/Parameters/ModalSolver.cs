namespace LapackPseudo.Solver;

/// <summary>
/// The few eigenvalues nearest to a target, at many points of a box. In the eigenvectors of the centre the problem is the matrix
/// T = Λ + Σ s_k F_k of a <see cref="Snapshot"/>. Its block of near modes is diagonalised. What is left is nearly diagonal, so the invariant
/// subspaces [I; Z] of the wanted modes follow from products alone, by the iteration of G. W. Stewart, SIAM Review 15 (1973).
/// Nothing here is checked: that is for the caller.
/// </summary>
internal sealed class ModalSolver
{
    /// <summary>The wanted block takes up to so many more modes, to end at a wide gap.</summary>
    private const int Spares = 6;

    private const int MostSteps = 24;

    private readonly Complex target;
    private readonly int count, near;

    /// <summary>Nearest first. The rows of T beyond these stand for no eigenvalue, and z does not appear in them.</summary>
    private readonly Complex[] values;

    private readonly StoredMatrix[] couplings;

    /// <summary>These turn the right and the left vectors of T into those of the polynomial.</summary>
    private readonly StoredMatrix right, left;

    public ModalSolver(Snapshot centre, Complex target, int count)
    {
        int[] modes = [.. Enumerable.Range(0, centre.Items.Length).OrderBy(i => (centre.Items[i].Value - target).Abs())];
        int[] order = [.. modes, .. Enumerable.Range(modes.Length, centre.Couplings[0].Rows - modes.Length)];
        (this.target, this.count, near) = (target, count, Math.Min(modes.Length, (3 * count) + Spares));
        values = Array.ConvertAll(modes, i => centre.Items[i].Value);
        (right, left) = centre.Bases(order);
        couplings = Array.ConvertAll(centre.Couplings, coupling =>
        {
            var sorted = new StoredMatrix(order.Length, order.Length);
            for (int entry = 0; entry < sorted.Data.Length; entry++)
            {
                sorted.Data[entry] = coupling[order[entry % order.Length], order[entry / order.Length]];
            }

            return sorted;
        });
    }

    private int Order => couplings[0].Rows;

    /// <summary>At least as many as are wanted, nearest first; null if the iteration does not converge, or a far mode has come near.</summary>
    public ReducedGuess? Solve(double[] shares, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView t = Assemble(shares, frame), basis = frame.Matrix(near, near), dual = frame.Matrix(near, near);
        if (near < count || !Diagonalize(t, basis, dual, workspace) || Wanted(t) is not (> 0 and var wanted))
        {
            return null;
        }

        MatrixView x = frame.Matrix(Order, wanted), y = frame.Matrix(Order, wanted), images = frame.Matrix(Order, wanted);
        if (!Invariant(Op.Adjoint, t, y, images, workspace) || !Invariant(Op.None, t, x, images, workspace))
        {
            return null;
        }

        // The two-sided Rayleigh quotient errs by the product of the errors of the two subspaces.
        MatrixView gram = SmallMatrices.Product(Op.Adjoint, Modes(y), Op.None, Modes(x), frame, workspace);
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
        return new(found, Lift(right, Op.None, basis, rights, workspace), Lift(left, Op.Adjoint, dual, lefts, workspace));
    }

    /// <summary>The vectors of the polynomial, for vectors of the turned T.</summary>
    private StoredMatrix Lift(StoredMatrix vectors, Op op, MatrixView turn, MatrixView coordinates, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView top = coordinates.Block(0, 0, near, coordinates.Columns);
        Products.Multiply(op, turn, frame.Copy(top), top, workspace);
        var lifted = new StoredMatrix(vectors.Rows, coordinates.Columns);
        Products.Multiply(Op.None, vectors, coordinates, lifted, workspace);
        return lifted;
    }

    private MatrixView Modes(MatrixView vectors) => vectors.Block(0, 0, values.Length, vectors.Columns);

    private MatrixView Assemble(double[] shares, Scratch.Frame frame)
    {
        MatrixView t = frame.Matrix(Order, Order);
        for (int j = 0; j < Order; j++)
        {
            Vectors.Scale(shares[0], couplings[0].Column(j), t.Column(j));
            for (int k = 1; k < shares.Length; k++)
            {
                Vectors.AddScaled(shares[k], couplings[k].Column(j), t.Column(j));
            }

            t[j, j] += j < values.Length ? values[j] : -1;
        }

        return t;
    }

    /// <summary>a = vectors · diag(eigenvalues) · inverse, nearest to the target first. Overwrites a.</summary>
    private bool Decompose(MatrixView a, Complex[] eigenvalues, MatrixView vectors, MatrixView inverse, Workspace workspace)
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

    /// <summary>Turns the near rows and columns of T, so that their block is diagonal.</summary>
    private bool Diagonalize(MatrixView t, MatrixView basis, MatrixView dual, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        if (!Decompose(frame.Copy(t.Block(0, 0, near, near)), new Complex[near], basis, dual, workspace))
        {
            return false;
        }

        Products.Multiply(Op.None, frame.Copy(t.ColumnRange(0, near)), basis, t.ColumnRange(0, near), workspace);
        Products.Multiply(Op.None, dual, frame.Copy(t.Block(0, 0, near, Order)), t.Block(0, 0, near, Order), workspace);
        return true;
    }

    /// <summary>The size of the block that is farthest from all other modes; 0 if a far one would belong to it.</summary>
    private int Wanted(MatrixView t)
    {
        (int best, double widest) = (0, 0);
        for (int size = Math.Min(count + 1, near); size <= Math.Min(count + Spares, near); size++)
        {
            double gap = double.PositiveInfinity, reach = (t[size - 1, size - 1] - target).Abs();
            for (int i = size; i < values.Length; i++)
            {
                // A mode that is twice as far out is no neighbour, and one that is nearer belongs in the block.
                double distance = (t[i, i] - target).Abs();
                for (int j = 0; j < size && distance < 2 * reach; j++)
                {
                    gap = Math.Min(gap, distance < reach ? 0 : (t[i, i] - t[j, j]).Abs());
                }
            }

            (best, widest) = gap > widest ? (size, gap) : (best, widest);
        }

        return best;
    }

    /// <summary>X = [I; Z] with op(T) X = X S, and its images. Each step solves for Z as if T and S were diagonal.</summary>
    private bool Invariant(Op op, MatrixView t, MatrixView x, MatrixView images, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int wanted = x.Columns;
        MatrixView turned = new(frame.Zeros<Complex>(Order * wanted), Order, wanted), next = frame.Matrix(Order, wanted);
        x.SetIdentity();
        for (int step = 0; step < MostSteps; step++)
        {
            workspace.ThrowIfCancelled();
            int used = step == 0 ? wanted : Order;
            MatrixView part = op == Op.None ? t.ColumnRange(0, used) : t.Block(0, 0, used, Order);
            Products.Multiply(op, part, x.Block(0, 0, used, wanted), images, workspace);
            Products.Multiply(Op.None, Modes(x), images.Block(0, 0, wanted, wanted), Modes(turned), workspace);
            x.CopyTo(next);
            double squares = 0;
            for (int j = 0; j < wanted; j++)
            {
                for (int i = wanted; i < Order; i++)
                {
                    Complex gap = (op == Op.None ? t[i, i] : Complex.Conjugate(t[i, i])) - (i < values.Length ? images[j, j] : 0);
                    Complex change = (images[i, j] - turned[i, j]) * Complex.Conjugate(gap) * (1 / gap.AbsSquared());
                    next[i, j] -= change;
                    squares += change.AbsSquared();
                }
            }

            if (!(squares > Tolerance.ModalStep * Tolerance.ModalStep && squares < SafeRange.Large))
            {
                return squares < 1;
            }

            next.CopyTo(x);
        }

        return false;
    }
}
