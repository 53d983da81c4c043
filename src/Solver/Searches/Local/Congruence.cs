namespace LapackPseudo.Solver;

/// <summary>
/// VᵀP(z)V for a few real orthonormal columns V. Structures that only transpose and conjugate survive this, so an admissible change D
/// of the small polynomial stands for the admissible change V D Vᵀ of P, which has the same size.
/// </summary>
internal sealed class Congruence
{
    private const int FirstOrder = 12, MostOrder = 40;

    /// <summary>The columns that a right and a left vector bring: the real and the imaginary part of each.</summary>
    private const int Pair = 4;

    private readonly Admissible full;
    private readonly StoredMatrix basis;

    private Congruence(Admissible full, MatrixView basis, Workspace workspace)
    {
        (this.full, this.basis, int order) = (full, StoredMatrix.Of(basis), basis.Columns);
        using Scratch.Frame frame = workspace.Open();
        var small = new StoredPolynomial(Band.Full(order), full.Polynomial.Degree);
        MatrixView images = frame.Matrix(basis.Rows, order);
        for (int j = 0; j <= small.Degree; j++)
        {
            full.Polynomial.Multiply(Op.None, j, basis, images, workspace);
            Products.Multiply(Op.Adjoint, basis, images, new(small.View[j], order, order), workspace);
        }

        small.View.UpdateNorms();
        Small = new(small, full.Weights, [.. full.Subspaces.Select(subspace => new Constraints(subspace.Ties & Ties.Mirrors))]);
    }

    public Admissible Small { get; }

    /// <summary>Onto the vectors of the eigenvalues nearest to a point. It keeps those eigenvalues.</summary>
    public static Congruence Near(Complex point, Admissible full, Decomposition eigen, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView room = frame.Matrix(full.Polynomial.Order, FirstOrder + Pair);
        int count = 0;
        foreach (int k in Enumerable.Range(0, eigen.Count).OrderBy(k => (eigen.Items[k].Value - point).Abs()).TakeWhile(_ => count < FirstOrder))
        {
            count = Append(eigen.Left(k).Span, room, Append(eigen.Right(k).Span, room, count));
        }

        return new(full, room.ColumnRange(0, count), workspace);
    }

    /// <summary>
    /// Takes in the residuals that a candidate's right and left vector leave in the full problem, for a change that cancels them,
    /// and P(z)⁻¹ times those, for vectors that avoid them. Once too large, it starts again from its first columns and those two vectors.
    /// </summary>
    public Congruence Enlarged(Candidate candidate, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = full.Polynomial.View;
        int count = basis.Columns + (2 * Pair) > MostOrder ? FirstOrder : basis.Columns;
        MatrixView room = frame.Matrix(p.Order, count + (3 * Pair)), vector = frame.Matrix(p.Order, 1);
        Span<Complex> value = frame.Take<Complex>(p.Band.Length), residual = frame.Take<Complex>(p.Order);
        basis.View.ColumnRange(0, count).CopyTo(room.ColumnRange(0, count));
        p.Evaluate(candidate.Point, value);
        var factors = new Factorization(p.Band, value, frame, workspace);
        foreach ((Op op, Complex[] coordinates) in new[] { (Op.None, candidate.Reduced.Right[0]), (Op.Adjoint, candidate.Reduced.Left[0]) })
        {
            workspace.Lapack.Multiply(Op.None, basis, Op.None, new(coordinates, basis.Columns, 1), vector);
            p.Band.Multiply(op, value, vector.Data, residual);
            count = Append(residual, room, Append(vector.Data, room, count));
            Orthogonalize(residual, basis);
            factors.Solve(op, residual);
            count = Append(residual, room, count);
        }

        return new(full, room.ColumnRange(0, count), workspace);
    }

    /// <summary>The change of P that a small one stands for.</summary>
    public Complex[] Lift(Complex[] change, Workspace workspace) => Transform(change, basis, full, workspace);

    /// <summary>As much of a small change as another congruence holds.</summary>
    public Complex[] Carry(Complex[] change, Congruence other, Workspace workspace) =>
        Transform(change, StoredMatrix.Product(Op.Adjoint, other.basis, Op.None, basis, workspace), other.Small, workspace);

    /// <summary>T D Tᵀ for each part D, with no rounding error left outside the structure.</summary>
    private Complex[] Transform(Complex[] change, MatrixView t, Admissible target, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Complex[] result = new Complex[Change.Length(target)];
        MatrixView half = frame.Matrix(t.Rows, t.Columns);
        for (int j = 0; j < full.Weights.Length; j++)
        {
            workspace.Lapack.Multiply(Op.None, t, Op.None, new(Change.Part(Small, change, j), t.Columns, t.Columns), half);
            workspace.Lapack.Multiply(Op.None, half, Op.Adjoint, t, new(Change.Part(target, result, j), t.Rows, t.Rows));
            Change.Project(target, result, j, workspace);
        }

        return result;
    }

    /// <summary>Adds what is new in the real and the imaginary part of a vector to so many columns, and returns how many there are.</summary>
    private static int Append(ReadOnlySpan<Complex> vector, MatrixView room, int count)
    {
        double floor = Tolerance.NewDirection * Vectors.Norm(vector);
        for (int part = 0; part < 2; part++)
        {
            Span<Complex> column = room.Column(count);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = part == 0 ? vector[i].Real : vector[i].Imaginary;
            }

            Orthogonalize(column, room.ColumnRange(0, count));
            count += Vectors.Normalize(column) > floor ? 1 : 0;
        }

        return count;
    }

    /// <summary>Gram–Schmidt, twice over.</summary>
    private static void Orthogonalize(Span<Complex> vector, MatrixView columns)
    {
        for (int k = 0; k < 2 * columns.Columns; k++)
        {
            Span<Complex> column = columns.Column(k % columns.Columns);
            Vectors.AddScaled(-Vectors.Dot(column, vector), column, vector);
        }
    }
}
