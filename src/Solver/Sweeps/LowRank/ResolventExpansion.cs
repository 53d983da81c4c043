namespace LapackPseudo.Solver;

/// <summary>
/// For a <see cref="LowRankForm"/>, R(z) = P(z)⁻¹Y(z) = R_∞ + Σ x_k g_kᵀ / (z − λ_k), in which g_kᵀ = y_kᴴY(λ_k) / d_k and
/// R_∞ = Σ λ_k^{m−1} x_k y_kᴴY_m / d_k. With computed eigenvectors, P(z)R(z) = Y(z) + E(z) + Σ P(λ_k)x_k g_kᵀ / (z − λ_k),
/// and the polynomial E, the defect, is not quite zero. A polynomial is stored as its coefficients side by side.
/// </summary>
internal readonly ref struct ResolventExpansion
{
    private readonly Polynomial p;
    private readonly Decomposition eigen;
    private readonly MatrixView left, weights, defect;

    /// <summary>R(z) in powers of 1/z is X times these. Row k of block q + 1 is λ_k^q g_kᵀ.</summary>
    private readonly MatrixView shares;

    private readonly MatrixView moments;

    public ResolventExpansion(Family family, MatrixView left, MatrixView weights, bool normwise, Scratch.Frame frame, Workspace workspace)
    {
        p = family.Unperturbed;
        eigen = family.Eigen;
        this.left = left;
        this.weights = weights;
        int width = (p.Degree + 1) * Terms;
        defect = frame.Matrix(p.Order, width);
        moments = frame.Matrix(p.Order, width);
        shares = frame.Matrix(p.Size, width);
        shares.Clear();

        MatrixView projections = frame.Matrix(p.Size, width);
        Weigh(1, SmallMatrices.Product(Op.Adjoint, eigen.Triplets.Left, Op.None, left, frame, workspace), projections);
        Expand(1, projections, workspace);

        // The defect has as many entries as there are shares, so a step of iterative refinement takes it to rounding level.
        // That is rounding in norm, which can spoil the g_k of modes that the norm hides.
        if (normwise && !IsAtRoundingLevel())
        {
            workspace.Lapack.Multiply(Op.Adjoint, eigen.Triplets.Left, Op.None, defect, projections);
            Expand(-1, projections, workspace);
        }
    }

    /// <summary>Row k is g_kᵀ.</summary>
    public MatrixView Coefficients => Block(shares, 1);

    public MatrixView AtInfinity => Block(moments, 0);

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
        for (int k = 0; k < p.Size; k++)
        {
            Powers.Fill(eigen.Items[k].Value, powers);
            double factor = sign / eigen.Items[k].Slope.Real;
            for (int c = 0; c < Terms; c++)
            {
                shares[k, c] += factor * powers[m - 1] * projections[k, (m * Terms) + c];
                for (int j = 0; j <= m; j++)
                {
                    shares[k, Terms + c] += factor * powers[j] * projections[k, (j * Terms) + c];
                }
            }

            for (int c = 2 * Terms; c < shares.Columns; c++)
            {
                shares[k, c] = shares[k, c - Terms] * eigen.Items[k].Value;
            }
        }

        // E_j = Σ_{i ≥ j} A_i · (block i − j of the moments) − Y_j.
        MatrixView products = frame.Matrix(p.Order, moments.Columns);
        workspace.Lapack.Multiply(Op.None, eigen.Triplets.Right, Op.None, shares, moments);
        Weigh(-1, left, defect);
        for (int i = 0; i <= m; i++)
        {
            p.Multiply(Op.None, i, moments.ColumnRange(0, (i + 1) * Terms), products.ColumnRange(0, (i + 1) * Terms), workspace);
            for (int j = 0; j <= i; j++)
            {
                Vectors.AddScaled(Complex.One, Block(products, i - j).Data, Block(defect, j).Data);
            }
        }
    }
}
