namespace LapackPseudo.Solver;

/// <summary>
/// For a <see cref="LowRankForm"/>, R(z) = P(z)⁻¹Y(z) = R_∞ + Σ x_k g_kᵀ / (z − λ_k), in which g_kᵀ = y_kᴴY(λ_k) / d_k and
/// R_∞ = Σ λ_k^{m−1} x_k y_kᴴY_m / d_k. With computed eigenvectors, P(z)R(z) = Y(z) + E(z) + Σ P(λ_k)x_k g_kᵀ / (z − λ_k),
/// and the polynomial E, the defect, is not quite zero. With an <see cref="InfinitePart"/>, R_∞ is a polynomial of degree m:
/// DY(z) + Σ x_k y_kᴴ(Y(z) − Y(λ_k)) / (d_k (z − λ_k)). A polynomial is stored as its coefficients side by side.
/// </summary>
internal readonly ref struct ResolventExpansion
{
    private readonly Polynomial p;
    private readonly Decomposition eigen;
    private readonly MatrixView left, weights, defect;

    /// <summary>R(z) in falling powers of z, from the degree of R_∞ down to −m.</summary>
    private readonly MatrixView moments;

    /// <summary>The moments are X times these, apart from DY. Row k of the block of the power −q − 1 is λ_k^q g_kᵀ.</summary>
    private readonly MatrixView shares;

    private readonly InfinitePart? infinite;

    public ResolventExpansion(
        Polynomial p, Decomposition eigen, InfinitePart? infinite, MatrixView left, MatrixView weights, bool normwise, Scratch.Frame frame,
        Workspace workspace)
    {
        this.p = p;
        this.eigen = eigen;
        this.left = left;
        this.weights = weights;
        this.infinite = infinite;
        int width = (Degree + p.Degree + 1) * Terms;
        defect = frame.Matrix(p.Order, width);
        moments = frame.Matrix(p.Order, width);
        shares = frame.Matrix(eigen.Count, width);
        shares.Clear();

        MatrixView projections = frame.Matrix(eigen.Count, (p.Degree + 1) * Terms);
        Weigh(1, SmallMatrices.Product(Op.Adjoint, eigen.Triplets.Left, Op.None, left, frame, workspace), projections);
        Expand(1, projections, workspace);

        // The defect has as many entries as there are shares, so a step of iterative refinement takes it to rounding level.
        // That is rounding in norm, which can spoil the g_k of modes that the norm hides.
        if (normwise && infinite is null && !IsAtRoundingLevel())
        {
            workspace.Lapack.Multiply(Op.Adjoint, eigen.Triplets.Left, Op.None, defect, projections);
            Expand(-1, projections, workspace);
        }
    }

    /// <summary>Row k is g_kᵀ.</summary>
    public MatrixView Coefficients => Block(shares, Degree + 1);

    /// <summary>That of R_∞.</summary>
    public int Degree => infinite is null ? 0 : p.Degree;

    /// <summary>R_∞, in falling powers.</summary>
    public MatrixView AtInfinity => moments.ColumnRange(0, (Degree + 1) * Terms);

    private int Terms => left.Columns;

    /// <summary>The norm of a coefficient of E.</summary>
    public double Defect(int power) => Block(defect, power).Norm();

    private MatrixView Block(MatrixView blocks, int index) => blocks.ColumnRange(index * Terms, Terms);

    private bool IsAtRoundingLevel()
    {
        for (int j = 0; j <= p.Degree; j++)
        {
            if (!(Defect(j) <= Vectors.Epsilon * p.Norms[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the polynomial whose column c is ±w_c(z) times that of a matrix.</summary>
    private void Weigh(double sign, MatrixView columns, MatrixView destination)
    {
        for (int c = 0; c < destination.Columns; c++)
        {
            Vectors.Scale(sign * weights[c / Terms, c % Terms], columns.Column(c % Terms), destination.Column(c));
        }
    }

    /// <summary>Adds the partial fractions of ±P(z)⁻¹ times a polynomial, given its products with the y_k, and finds the new defect.</summary>
    private void Expand(double sign, MatrixView projections, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int m = p.Degree;
        Span<Complex> powers = frame.Take<Complex>(m + 1);
        for (int k = 0; k < eigen.Count; k++)
        {
            Powers.Fill(eigen.Items[k].Value, powers);
            double factor = sign / eigen.Items[k].Slope.Real;
            for (int c = 0; c < Terms; c++)
            {
                for (int j = 0; j <= m; j++)
                {
                    Complex projection = factor * projections[k, (j * Terms) + c];
                    shares[k, ((Degree + 1) * Terms) + c] += powers[j] * projection;

                    // If all eigenvalues are finite, the sums over k cancel but for Y_m in the power 0.
                    for (int power = 0; power < j && power <= Degree && (j == m || infinite is not null); power++)
                    {
                        shares[k, ((Degree - power) * Terms) + c] += powers[j - power - 1] * projection;
                    }
                }
            }

            for (int c = (Degree + 2) * Terms; c < shares.Columns; c++)
            {
                shares[k, c] = shares[k, c - Terms] * eigen.Items[k].Value;
            }
        }

        workspace.Lapack.Multiply(Op.None, eigen.Triplets.Right, Op.None, shares, moments);
        if (infinite is not null)
        {
            MatrixView images = SmallMatrices.Product(Op.None, infinite.Constant, Op.None, left, frame, workspace);
            for (int c = 0; c < (m + 1) * Terms; c++)
            {
                Vectors.AddScaled(weights[m - (c / Terms), c % Terms], images.Column(c % Terms), moments.Column(c));
            }
        }

        FindDefect(workspace);
    }

    /// <summary>E_j = Σ A_i · (the moment of the power j − i) − Y_j.</summary>
    private void FindDefect(Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView products = frame.Matrix(p.Order, moments.Columns);
        defect.Clear();
        Weigh(-1, left, defect.ColumnRange(0, (p.Degree + 1) * Terms));
        for (int i = 0; i <= p.Degree; i++)
        {
            int top = Degree + i;
            p.Multiply(Op.None, i, moments.ColumnRange(0, (top + 1) * Terms), products.ColumnRange(0, (top + 1) * Terms), workspace);
            for (int j = 0; j <= top; j++)
            {
                Vectors.AddScaled(Complex.One, Block(products, top - j).Data, Block(defect, j).Data);
            }
        }
    }
}
