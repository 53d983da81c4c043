using static LapackPseudo.Solver.SmallMatrices;

namespace LapackPseudo.Solver;

/// <summary>Bases X and Y of equally many right and left vectors that a coefficient of a balanced polynomial may annihilate.</summary>
internal readonly ref struct NullSpaces(MatrixView right, MatrixView left)
{
    public MatrixView Right { get; } = right;

    public MatrixView Left { get; } = left;

    public int Count => Right.Columns;

    public NullSpaces Slice(int first, int count) => new(Right.ColumnRange(first, count), Left.ColumnRange(first, count));

    /// <summary>YᴴA_jX.</summary>
    public MatrixView Between(Polynomial q, int power, Scratch.Frame frame, Workspace workspace) =>
        Product(Op.Adjoint, Left, Op.None, Images(Op.None, q, power, frame, workspace), frame, workspace);

    /// <summary>A_jX or A_jᴴY.</summary>
    public MatrixView Images(Op op, Polynomial q, int power, Scratch.Frame frame, Workspace workspace)
    {
        MatrixView images = frame.Matrix(q.Order, Count);
        q.Multiply(op, power, op == Op.None ? Right : Left, images, workspace);
        return images;
    }

    /// <summary>
    /// Moves orthonormal bases to the null spaces of A_0, if it has such nearby. With B = A_0 + sYXᴴ, those are B⁻¹Y and B⁻ᴴX.
    /// </summary>
    public void MoveTo(Polynomial q, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView bordered = frame.Matrix(q.Order, q.Order), x = frame.Copy(Left), y = frame.Copy(Right);
        q.Expand(0, q.Norms[0] > 0 ? Math.Sqrt(q.Order) / q.Norms[0] : 0, bordered);
        workspace.Lapack.Multiply(Op.None, Left, Op.Adjoint, Right, bordered, accumulate: true);
        var factors = new Factorization(Band.Full(q.Order), bordered.Data, frame, workspace);
        for (int k = 0; k < Count; k++)
        {
            factors.Solve(Op.None, x.Column(k));
            factors.Solve(Op.Adjoint, y.Column(k));
        }

        x.CopyTo(Right);
        y.CopyTo(Left);
        Orthonormalize(Right);
        Orthonormalize(Left);
    }

    /// <summary>
    /// The rank of YᴴA_jX, less what is well within the rounding of the entries. In echelon form no vector mixes two separate bodies,
    /// so the noise of a stiff one cannot hide a spring on a soft one.
    /// </summary>
    public int RankUnder(Polynomial q, int power, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView x = InEchelonForm(Right, frame), y = InEchelonForm(Left, frame);
        Span<Uncertain> rows = frame.Take<Uncertain>(q.Order * Count), images = frame.Zeros<Uncertain>(rows.Length);
        for (int entry = 0; entry < rows.Length; entry++)
        {
            rows[entry] = Uncertain.Exact(x[entry / Count, entry % Count]);
        }

        foreach (Entry entry in q.Nonzeros(power))
        {
            var stored = Uncertain.Stored(entry.Value, entry.Position);
            Uncertain.AddScaled(stored, rows.Slice(entry.Column * Count, Count), images.Slice(entry.Row * Count, Count));
        }

        var between = new Echelon(Count, 1, frame) { Caution = Tolerance.ClearlyNoise };
        for (int k = 0; k < Count; k++)
        {
            for (int i = 0; i < q.Order; i++)
            {
                Uncertain.AddScaled(Uncertain.Exact(Complex.Conjugate(y[i, k])), images.Slice(i * Count, Count), between.Row(k));
            }
        }

        between.Eliminate(Count, workspace);
        return between.Rank;
    }

    /// <summary>Changes the bases so that YᴴA_jX, which has this rank, is zero outside its first rows and columns.</summary>
    public void Separate(Polynomial q, int power, int rank, Workspace workspace)
    {
        for (int done = 0; done < rank && rank < Count; done++)
        {
            using Scratch.Frame frame = workspace.Open();
            NullSpaces rest = Slice(done, Count - done);
            MatrixView between = rest.Between(q, power, frame, workspace);
            (int column, int row) = Math.DivRem(Largest(between.Data), rest.Count);
            for (int k = 0; k < rest.Count; k++)
            {
                Subtract(between[row, k] / between[row, column], rest.Right, column, k);
                Subtract(Complex.Conjugate(between[k, column] / between[row, column]), rest.Left, row, k);
            }

            MoveToFront(rest.Right, column);
            MoveToFront(rest.Left, row);
        }
    }

    private static MatrixView InEchelonForm(MatrixView basis, Scratch.Frame frame)
    {
        MatrixView form = frame.Copy(basis);
        for (int pivot = 0; pivot < form.Columns; pivot++)
        {
            int row = Largest(form.Column(pivot));
            for (int k = 0; k < form.Columns; k++)
            {
                Subtract(form[row, k] / form[row, pivot], form, pivot, k);
            }
        }

        return form;
    }

    /// <summary>Subtracts a multiple of the pivot's column from any other.</summary>
    private static void Subtract(Complex multiple, MatrixView vectors, int pivot, int column)
    {
        if (column != pivot)
        {
            Vectors.AddScaled(-multiple, vectors.Column(pivot), vectors.Column(column));
        }
    }

    private static void MoveToFront(MatrixView vectors, int column)
    {
        for (int i = 0; i < vectors.Rows; i++)
        {
            (vectors[i, 0], vectors[i, column]) = (vectors[i, column], vectors[i, 0]);
        }
    }

    private static int Largest(ReadOnlySpan<Complex> entries)
    {
        int largest = 0;
        for (int i = 1; i < entries.Length; i++)
        {
            largest = entries[i].Abs1() > entries[largest].Abs1() ? i : largest;
        }

        return largest;
    }
}
