namespace LapackPseudo.Solver;

/// <summary>
/// Block Arnoldi on S, the shifted and inverted companion form, whose eigenvalues are unit / (λ − σ). All m blocks of every Arnoldi
/// vector lie in one basis of length n, so only their coordinates are held. D. Lu, Y. Su and Z. Bai, Stability analysis of the
/// two-level orthogonal Arnoldi procedure, SIAM J. Matrix Anal. Appl. 37 (2016).
/// </summary>
/// <param name="inverse">P(σ)⁻¹.</param>
/// <param name="op">The adjoint gives the left vectors, and the conjugates of the eigenvalues.</param>
/// <param name="unit">About the modulus of the wanted eigenvalues: block j of an eigenvector is (λ / unit)^j x.</param>
/// <param name="sizes">The typical sizes of the entries.</param>
internal sealed class Arnoldi(ShiftedInverse inverse, Op op, double unit, double[]? sizes)
{
    private readonly Basis basis = new(inverse.Polynomial.Order, sizes);
    private readonly int degree = inverse.Polynomial.Degree;
    private readonly List<int> starts = [];
    private readonly int[]?[] rowsRead = [.. Enumerable.Range(0, inverse.Polynomial.Degree + 1).Select(j => FewRowsRead(inverse.Polynomial[j], op))];

    /// <summary>Row i·m + j of a column is the share of basis vector i in block j of that Arnoldi vector.</summary>
    private StoredMatrix vectors = new(0, 0);

    private StoredMatrix hessenberg = new(0, 0);
    private SplitMix random = new(0, 0);

    /// <summary>The number of vectors that S has been applied to.</summary>
    public int Dimension { get; private set; }

    /// <summary>The number that wait for it. With none, the space is invariant.</summary>
    public int Waiting { get; private set; }

    /// <summary>Which of the vectors were random.</summary>
    public IReadOnlyList<int> Starts => starts;

    public Complex Shift => op == Op.None ? inverse.Shift : Complex.Conjugate(inverse.Shift);

    public double Unit => unit;

    /// <summary>H in S V = V H + W F.</summary>
    public MatrixView Square => hessenberg.View.Block(0, 0, Dimension, Dimension);

    /// <summary>F, the share of the waiting vectors W.</summary>
    public MatrixView Remainder => hessenberg.View.Block(Dimension, 0, Waiting, Dimension);

    /// <summary>Adds Arnoldi vectors whose blocks are random combinations of these vectors, which are overwritten.</summary>
    public void AddStarts(MatrixView samples, Workspace workspace)
    {
        StoredMatrix coordinates = basis.Append(samples, Tolerance.Breakdown, workspace);
        MakeRoom(samples.Columns);
        for (int k = 0; k < samples.Columns; k++)
        {
            Complex[] vector = new Complex[vectors.Rows];
            for (int mix = 0; mix < degree * samples.Columns; mix++)
            {
                double share = random.NextGaussian().Real / Math.Max(
                    Vectors.Norm(coordinates.Column(mix / degree)), SafeRange.LeastDivisor);
                for (int i = 0; i < basis.Count; i++)
                {
                    vector[(i * degree) + (mix % degree)] += share * coordinates[i, mix / degree];
                }
            }

            if (TryAdd(vector, new Complex[hessenberg.Rows]))
            {
                starts.Add(Dimension + Waiting - 1);
            }
        }
    }

    /// <summary>
    /// Applies S to the waiting vectors v. With s = σ / unit, k_0 = 0 and k_{j+1} = s k_j + v_j, block j of Sv is s^j w + k_j,
    /// where w = −P(σ)⁻¹ Σ unit^j A_j k_j.
    /// </summary>
    public void Step(Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int block, int known, Complex s) = (Waiting, basis.Count, Shift / unit);
        var k = new StoredMatrix(known, (degree + 1) * block);
        for (int column = block; column < k.Columns; column++)
        {
            for (int i = 0; i < known; i++)
            {
                k[i, column] = (s * k[i, column - block]) + vectors[(i * degree) + (column / block) - 1, Dimension + (column % block)];
            }
        }

        MatrixView w = frame.Matrix(basis.Length, block);
        RightSides(k, w, workspace);
        inverse.Solve(op, w, workspace);
        StoredMatrix top = basis.Append(w, Tolerance.Breakdown, workspace);
        MakeRoom(block);
        (Dimension, Waiting) = (Dimension + block, 0);
        for (int c = 0; c < block; c++)
        {
            Complex[] vector = new Complex[vectors.Rows];
            Complex power = Complex.One;
            for (int j = 0; j < degree; j++, power *= s)
            {
                for (int i = 0; i < basis.Count; i++)
                {
                    vector[(i * degree) + j] = (power * top[i, c]) + (i < known ? k[i, (j * block) + c] : 0);
                }
            }

            TryAdd(vector, hessenberg.Column(Dimension - block + c));
        }
    }

    /// <summary>
    /// Measures z in another unit. The space stays the same, and only its inner product changes. With too small a unit the operator is
    /// nearly nilpotent on the wanted eigenvalues, and has Ritz values that mean nothing.
    /// </summary>
    public void ChangeUnit(double larger, Workspace workspace)
    {
        (int count, double ratio) = (Dimension + Waiting, larger / unit);
        var rescaled = StoredMatrix.Of(vectors.View.ColumnRange(0, count));
        for (int entry = 0; entry < rescaled.Data.Length; entry++)
        {
            rescaled.Data[entry] *= Math.ScaleB(1, -Math.ILogB(ratio) * (entry % degree));
        }

        StoredMatrix r = SmallMatrices.GramSchmidt(rescaled, new double[count], count), inverseR = new(Dimension, Dimension);
        if (r.Rows == count && SmallMatrices.Invert(StoredMatrix.Of(r.View.Block(0, 0, Dimension, Dimension)), inverseR, workspace))
        {
            MatrixView h = hessenberg.View.Block(0, 0, count, Dimension);
            Vectors.Scale(Math.ScaleB(1, Math.ILogB(ratio)), inverseR.Data, inverseR.Data);
            workspace.Lapack.Multiply(Op.None, StoredMatrix.Product(Op.None, r, Op.None, h, workspace), Op.None, inverseR, h);
            rescaled.View.CopyTo(vectors);
            unit = Math.ScaleB(unit, Math.ILogB(ratio));
        }
    }

    /// <summary>
    /// The largest block of S V y for each column y. That is V y again for a Ritz vector, less its noise and its part at infinity.
    /// </summary>
    public StoredMatrix RitzVectors(MatrixView y, ReadOnlySpan<Complex> values, Workspace workspace)
    {
        int count = Dimension + Waiting;
        StoredMatrix images = StoredMatrix.Product(Op.None, hessenberg.View.Block(0, 0, count, Dimension), Op.None, y, workspace);
        StoredMatrix whole = StoredMatrix.Product(Op.None, vectors.View.ColumnRange(0, count), Op.None, images, workspace);
        StoredMatrix coordinates = new(basis.Count, y.Columns), x = new(basis.Length, y.Columns);
        for (int c = 0; c < y.Columns; c++)
        {
            for (int i = 0, j = values[c].Abs() > 4 * unit ? degree - 1 : 0; i < basis.Count; i++)
            {
                coordinates[i, c] = whole[(i * degree) + j, c];
            }

            Vectors.Normalize(coordinates.Column(c));
        }

        basis.Combine(coordinates, x, workspace);
        return x;
    }

    public void Release(Workspace workspace) => basis.Release(workspace);

    /// <summary>The rows of a vector that a matrix reads, if they are few, as for some local dampers; otherwise null.</summary>
    private static int[]? FewRowsRead(SparseMatrix a, Op op)
    {
        int[] starts = (op == Op.None ? a : a.Transpose).Starts;
        return a.Count <= a.Order / 16 ? [.. Enumerable.Range(0, a.Order).Where(j => starts[j] < starts[j + 1])] : null;
    }

    /// <summary>w = −Σ unit^j A_j k_j. Two coefficients share one pass over the basis.</summary>
    private void RightSides(StoredMatrix k, MatrixView w, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int block = w.Columns;
        MatrixView terms = frame.Matrix(w.Rows, Math.Min(degree, 2) * block);
        w.Clear();
        for (int first = 1, count; first <= degree; first += count)
        {
            count = first < degree && rowsRead[first] is null && rowsRead[first + 1] is null ? 2 : 1;
            var scaled = StoredMatrix.Of(k.View.ColumnRange(first * block, count * block));
            for (int c = 0; c < scaled.Columns; c++)
            {
                Vectors.Scale(-Math.Pow(unit, first + (c / block)), scaled.Column(c), scaled.Column(c));
            }

            if (rowsRead[first] is { } rows)
            {
                basis.CombineRows(rows, scaled, terms, workspace);
            }
            else
            {
                basis.Combine(scaled, terms.ColumnRange(0, count * block), workspace);
            }

            for (int j = 0; j < count; j++)
            {
                new CoefficientMap(inverse.Polynomial, first + j, inverse.IsCareful).AddProduct(
                    op, terms.ColumnRange(j * block, block), w, workspace);
            }
        }
    }

    private void MakeRoom(int more)
    {
        int count = Math.Max(Dimension + Waiting + more, vectors.Columns);
        (vectors, hessenberg) = (vectors.Enlarged(degree * basis.Count, count), hessenberg.Enlarged(count, count));
    }

    /// <summary>Orthogonalises a vector twice, notes its coordinates, and lets it wait unless nothing is left of it.</summary>
    private bool TryAdd(Complex[] vector, Span<Complex> coordinates)
    {
        (int count, double norm) = (Dimension + Waiting, Vectors.Norm(vector));
        for (int k = 0; k < 2 * count; k++)
        {
            Complex share = Vectors.Dot(vectors.Column(k % count), vector);
            coordinates[k % count] += share;
            Vectors.AddScaled(-share, vectors.Column(k % count), vector);
        }

        double rest = Vectors.Normalize(vector);
        if (count == vector.Length || rest <= Tolerance.Breakdown * norm)
        {
            return false;
        }

        vector.CopyTo(vectors.Column(count));
        coordinates[count] = rest;
        Waiting++;
        return true;
    }
}
