namespace LapackPseudo.Solver;

/// <summary>
/// A <see cref="Snapshot"/> with its modes nearest to a target first. At a step s from it the problem is the matrix T = Λ + Σ s_k F_k.
/// Its rows beyond the modes stand for no eigenvalue: z does not appear in them, and Λ has −1 there. Immutable.
/// </summary>
internal sealed class ModalBasis
{
    public ModalBasis(Snapshot centre, Complex target)
    {
        (StoredMatrix y, StoredMatrix[] loads) = centre.CouplingFactors();
        int[] modes = [.. Enumerable.Range(0, centre.Items.Length).OrderBy(i => (centre.Items[i].Value - target).Abs())];
        int[] order = [.. modes, .. Enumerable.Range(modes.Length, loads[0].Columns - modes.Length)];
        Values = Array.ConvertAll(order, i => i < modes.Length ? centre.Items[i].Value : -1);
        (Right, Left) = centre.Bases(order);
        Y = Sorted(y);
        Loads = Array.ConvertAll(loads, Sorted);
        Diagonals = Array.ConvertAll(Loads, load =>
        {
            var diagonal = new Complex[Order];
            for (int i = 0; i < Order; i++)
            {
                diagonal[i] = i < Modes ? Vectors.Dot(Y.Column(i), load.Column(i)) : load[i - Modes, i];
            }

            return diagonal;
        });

        StoredMatrix Sorted(StoredMatrix matrix)
        {
            var sorted = new StoredMatrix(matrix.Rows, matrix.Columns);
            for (int c = 0; c < matrix.Columns; c++)
            {
                matrix.Column(order[c]).CopyTo(sorted.Column(c));
            }

            return sorted;
        }
    }

    public int Order => Values.Length;

    public int Modes => Y.Columns;

    /// <summary>How many numbers it holds.</summary>
    public long Entries => (Loads.Length + 3L) * Right.Rows * Order;

    /// <summary>Λ.</summary>
    public Complex[] Values { get; }

    /// <summary>See <see cref="Snapshot.CouplingFactors"/>.</summary>
    public StoredMatrix Y { get; }

    public StoredMatrix[] Loads { get; }

    /// <summary>The diagonal of each F_k.</summary>
    public Complex[][] Diagonals { get; }

    /// <summary>This and <see cref="Left"/> turn the vectors of T into those of the polynomial.</summary>
    public StoredMatrix Right { get; }

    public StoredMatrix Left { get; }
}

/// <summary>T at one point, in its factors, with the near rows and columns turned by a matrix and its inverse.</summary>
internal readonly ref struct ModalMatrix
{
    private readonly ModalBasis basis;
    private readonly MatrixView load;

    /// <summary>The caller must fill <see cref="Turn"/> and <see cref="InverseTurn"/> before any product.</summary>
    public ModalMatrix(ModalBasis basis, double[] shares, int near, Scratch.Frame frame)
    {
        this.basis = basis;
        load = frame.Matrix(basis.Y.Rows, basis.Order);
        Turn = frame.Matrix(near, near);
        InverseTurn = frame.Matrix(near, near);
        Diagonal = frame.Take<Complex>(basis.Order);
        basis.Values.CopyTo(Diagonal);
        load.Clear();
        for (int k = 0; k < shares.Length; k++)
        {
            Vectors.AddScaled(shares[k], basis.Loads[k].Data, load.Data);
            Vectors.AddScaled(shares[k], basis.Diagonals[k], Diagonal);
        }
    }

    public MatrixView Turn { get; }

    public MatrixView InverseTurn { get; }

    public Span<Complex> Diagonal { get; }

    /// <summary>The near block before the turn, in the frame.</summary>
    public MatrixView NearBlock(Scratch.Frame frame, Workspace workspace)
    {
        MatrixView block = SmallMatrices.Product(
            Op.Adjoint, basis.Y.View.ColumnRange(0, Turn.Rows), Op.None, load.ColumnRange(0, Turn.Rows), frame, workspace);
        for (int i = 0; i < block.Rows; i++)
        {
            block[i, i] += basis.Values[i];
        }

        return block;
    }

    /// <summary>images = op(T) x. Only the near rows of x are multiplied if it is known to have no others.</summary>
    public void Multiply(Op op, MatrixView x, bool isNear, MatrixView images, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int columns, int extra) = (x.Columns, basis.Order - basis.Modes);
        MatrixView plain = frame.Copy(x), forces = frame.Matrix(load.Rows, columns);
        TurnNearRows(op, op == Op.None ? Turn : InverseTurn, plain, workspace);
        if (op == Op.None)
        {
            int used = isNear ? Turn.Rows : basis.Order;
            Products.Multiply(Op.None, load.ColumnRange(0, used), plain.Block(0, 0, used, columns), forces, workspace);
            Products.Multiply(Op.Adjoint, basis.Y, forces, images.Block(0, 0, basis.Modes, columns), workspace);
            forces.Block(0, 0, extra, columns).CopyTo(images.Block(basis.Modes, 0, extra, columns));
        }
        else
        {
            int used = isNear ? Turn.Rows : basis.Modes;
            plain.Block(basis.Modes, 0, extra, columns).CopyTo(forces.Block(0, 0, extra, columns));
            Products.Multiply(Op.None, basis.Y.View.ColumnRange(0, used), plain.Block(0, 0, used, columns), forces, workspace, extra > 0);
            Products.Multiply(Op.Adjoint, load, forces, images, workspace);
        }

        Span<Complex> values = frame.Take<Complex>(basis.Order);
        Vectors.Conjugate(basis.Values, values);
        for (int c = 0; c < columns; c++)
        {
            Vectors.AddProducts(op == Op.None ? basis.Values : values, plain.Column(c), images.Column(c));
        }

        TurnNearRows(op, op == Op.None ? InverseTurn : Turn, images, workspace);
    }

    /// <summary>The right or the left vectors of the polynomial, for those of the turned T. Overwrites them.</summary>
    public StoredMatrix Lift(Op op, MatrixView coordinates, Workspace workspace)
    {
        TurnNearRows(op, op == Op.None ? Turn : InverseTurn, coordinates, workspace);
        var lifted = new StoredMatrix(basis.Right.Rows, coordinates.Columns);
        Products.Multiply(Op.None, op == Op.None ? basis.Right : basis.Left, coordinates, lifted, workspace);
        return lifted;
    }

    private static void TurnNearRows(Op op, MatrixView turn, MatrixView vectors, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView top = vectors.Block(0, 0, turn.Rows, vectors.Columns);
        Products.Multiply(op, turn, frame.Copy(top), top, workspace);
    }
}
