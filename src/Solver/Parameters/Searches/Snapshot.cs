namespace LapackPseudo.Solver;

/// <summary>The eigenvalues at one point of a box, and how they depend on a step δ from it. Only the thread that made it may use it.</summary>
internal sealed class Snapshot(BoxProblem problem, double[] shares, Decomposition eigen, Workspace workspace)
{
    public double[] Shares => shares;

    public Eigenvalue[] Items => eigen.Items;

    public BoxProblem Problem => problem;

    /// <summary>The eigenvalues that count.</summary>
    public int[] Watched { get; } = problem.Selection is var (target, count)
        ? [.. Enumerable.Range(0, eigen.Count).OrderBy(k => (eigen.Items[k].Value - target).Abs()).Take(count)]
        : [.. Enumerable.Range(0, eigen.Count)];

    /// <summary>Each simple eigenvalue alone, and the copies of each multiple one together.</summary>
    public List<int[]> Groups => field ??= Selector.Groups(Items);

    /// <summary>
    /// F_k with det(P + Σ δ_k τ_k E_k) = det P · det(D(z) − Σ δ_k F_k) / det D(z), where D(z) = diag(z − λ_i). So the diagonal holds the
    /// derivatives. Where E_k P⁻¹ does not vanish at infinity, there are more rows and columns than eigenvalues, and D has ones in them.
    /// Not finite beside a defective eigenvalue.
    /// </summary>
    public StoredMatrix[] Couplings => field ??= FindCouplings();

    private ParameterBox Box => problem.Box;

    /// <summary>R with P(z)⁻¹ = Σ r_i y_iᴴ / (z − λ_i) + a polynomial, scaled.</summary>
    private StoredMatrix Residues => field ??= FindResidues();

    /// <summary>∂λ_i/∂s_k for each parameter.</summary>
    public Complex[] Gradient(int i)
    {
        Complex[] gradient = new Complex[Box.Count], image = new Complex[Residues.Rows];
        for (int k = 0; k < Box.Count; k++)
        {
            Box.Images(k, Items.AsSpan(i, 1), Residues.View.ColumnRange(i, 1), new(image, image.Length, 1), extended: false, workspace);
            gradient[k] = -Box.Tolerances[k] * Vectors.Dot(eigen.Left(i).Span, image);
        }

        return gradient;
    }

    /// <summary>
    /// Y and the L_k of F_k = [Yᴴ; I] L_k, in the rows that the parameters touch. E_k P⁻¹ = U_k diag(z − λ_i)⁻¹ Yᴴ + C_k, where column i of
    /// U_k is E_k(λ_i) r_i, and L_k = −τ_k [U_k, C_k]. Where all C_k vanish, they and the I are left out. A selection is far from
    /// infinity, so it leaves them out too.
    /// </summary>
    public (StoredMatrix Y, StoredMatrix[] Loads) CouplingFactors()
    {
        using Scratch.Frame frame = workspace.Open();
        (int count, int[] rows) = (eigen.Count, Box.Rows);
        int extra = problem.Selection is null && (eigen.InfiniteCount > 0 || Box.Weights[^1] > 0) ? rows.Length : 0;
        MatrixView y = Touched(eigen.Triplets.Left, frame), images = frame.Matrix(Residues.Rows, count);
        Complex far = Complex.FromPolarCoordinates(Tolerance.NearlyInfinite * eigen.LargestModulus, 0.7);
        MatrixView inverse = extra > 0 ? InverseAt(far, frame) : default;
        var loads = new StoredMatrix[Box.Count];
        for (int k = 0; k < Box.Count; k++)
        {
            using Scratch.Frame inner = workspace.Open();
            Box.Images(k, Items, Residues, images, extended: false, workspace);
            loads[k] = new(rows.Length, count + extra);
            Touched(images, inner).CopyTo(loads[k].View.ColumnRange(0, count));
            if (extra > 0)
            {
                FillConstant(k, far, inverse, y, loads[k]);
            }

            Vectors.Scale(-Box.Tolerances[k], loads[k].Data, loads[k].Data);
        }

        return (StoredMatrix.Of(y), loads);
    }

    /// <summary>What turns the right and the left null vectors of D(z) − Σ δ_k F_k into eigenvectors, with the columns in an order.</summary>
    public (StoredMatrix Right, StoredMatrix Left) Bases(int[] order)
    {
        (StoredMatrix right, StoredMatrix left) = (new(Residues.Rows, order.Length), new(Residues.Rows, order.Length));
        foreach ((int place, int i) in order.Index())
        {
            if (i < eigen.Count)
            {
                Vectors.Scale(1 / Powers.ScaleFactor(Items[i].Value, Box.Degree), Residues.Column(i), right.Column(place));
                eigen.Left(i).Span.CopyTo(left.Column(place));
            }
            else
            {
                left[Box.Rows[i - eigen.Count], place] = 1;
            }
        }

        return (right, left);
    }

    private StoredMatrix FindResidues()
    {
        using Scratch.Frame frame = workspace.Open();
        var residues = new StoredMatrix(eigen.Polynomial.Order, eigen.Count);
        Polynomial member = Groups.Count < eigen.Count ? problem.Member(shares, frame, workspace) : default;
        foreach (int[] group in Groups)
        {
            if (group is [int only])
            {
                Vectors.Scale(1 / Items[only].Slope, eigen.Right(only).Span, residues.Column(only));
            }
            else
            {
                FillResidues(member, group, residues);
            }
        }

        return residues;
    }

    /// <summary>X (YᴴP′(λ)X)⁻¹ for the copies of one eigenvalue.</summary>
    private void FillResidues(Polynomial member, int[] group, StoredMatrix residues)
    {
        using Scratch.Frame frame = workspace.Open();
        var copies = Triplets.Take(frame, member.Order, group.Length);
        MatrixView slopes = frame.Matrix(member.Order, group.Length), inverse = frame.Matrix(group.Length, group.Length);
        for (int c = 0; c < group.Length; c++)
        {
            eigen.Triplets.CopyOne(group[c], copies, c);
        }

        member.MultiplyDerivative(copies[0].Value, copies.Right, slopes, workspace);
        if (!SmallMatrices.Invert(SmallMatrices.Product(Op.Adjoint, copies.Left, Op.None, slopes, frame, workspace), inverse, workspace))
        {
            inverse.Data.Fill(Complex.NaN);
        }

        for (int c = 0; c < group.Length; c++)
        {
            workspace.Lapack.Multiply(Op.None, copies.Right, Op.None, inverse.ColumnRange(c, 1), residues.View.ColumnRange(group[c], 1));
        }
    }

    private StoredMatrix[] FindCouplings()
    {
        (StoredMatrix y, StoredMatrix[] loads) = CouplingFactors();
        return Array.ConvertAll(loads, terms =>
        {
            var coupling = new StoredMatrix(terms.Columns, terms.Columns);
            int extra = terms.Columns - eigen.Count;
            workspace.Lapack.Multiply(Op.Adjoint, y, Op.None, terms, coupling.View.Block(0, 0, eigen.Count, terms.Columns));
            terms.View.Block(0, 0, extra, terms.Columns).CopyTo(coupling.View.Block(eigen.Count, 0, extra, terms.Columns));
            return coupling;
        });
    }

    /// <summary>Writes C_k behind U_k, as what the partial fractions leave of E_k P⁻¹ at a far point.</summary>
    private void FillConstant(int k, Complex far, MatrixView inverse, MatrixView y, MatrixView terms)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView images = frame.Matrix(inverse.Rows, inverse.Columns), fractions = frame.Matrix(terms.Rows, eigen.Count);
        Span<Eigenvalue> points = frame.Take<Eigenvalue>(inverse.Columns);
        points.Fill(new() { Value = far });
        Box.Images(k, points, inverse, images, extended: false, workspace);
        for (int i = 0; i < eigen.Count; i++)
        {
            Vectors.Scale(1 / (Items[i].Value - far), terms.Column(i), fractions.Column(i));
        }

        MatrixView constant = terms.ColumnRange(eigen.Count, inverse.Columns);
        Touched(images, frame).CopyTo(constant);
        workspace.Lapack.Multiply(Op.None, fractions, Op.Adjoint, y, constant, accumulate: true);
    }

    /// <summary>The touched columns of the inverse of the scaled P(z).</summary>
    private MatrixView InverseAt(Complex z, Scratch.Frame frame)
    {
        MatrixView inverse = frame.Matrix(Residues.Rows, Box.Rows.Length);
        Factorization factors = problem.Member(shares, frame, workspace).FactorAt(z, frame, workspace);
        inverse.Clear();
        for (int c = 0; c < inverse.Columns; c++)
        {
            inverse[Box.Rows[c], c] = 1;
            factors.Solve(Op.None, inverse.Column(c));
        }

        return inverse;
    }

    private MatrixView Touched(MatrixView whole, Scratch.Frame frame)
    {
        int[] rows = Box.Rows;
        MatrixView part = frame.Matrix(rows.Length, whole.Columns);
        for (int c = 0; c < whole.Columns; c++)
        {
            for (int r = 0; r < rows.Length; r++)
            {
                part[r, c] = whole[rows[r], c];
            }
        }

        return part;
    }
}
