namespace LapackPseudo.Solver;

/// <summary>
/// The members of a family as εΔ(z) = Y(z) K Vᴴ. Column c of Y(z) is a vector u_c times a scalar polynomial w_c(z), and the core K
/// is small. Along a curve only K changes.
/// </summary>
/// <param name="terms">The columns of Y.</param>
/// <param name="rank">The columns of V.</param>
/// <param name="gain">A bound on ‖K‖ ‖V‖.</param>
internal abstract class LowRankForm(int terms, int rank, double gain)
{
    public int Terms => terms;

    public int Rank => rank;

    public double Gain => gain;

    /// <summary>Whether only K changes, although the family is no curve.</summary>
    public virtual bool HasFixedFactors => false;

    /// <summary>Writes the u_c, V, and in each column of the weights the coefficients of a w_c.</summary>
    public abstract void Factors(double position, MatrixView left, MatrixView weights, MatrixView right, Workspace workspace);

    public abstract void Core(double position, MatrixView core, Workspace workspace);

    /// <summary>One perturbation of p, with U = YK. Each entry of U is rounded once, so that the ranks of K can be told from it.</summary>
    public LowRankUpdate At(Polynomial p, double position, Scratch.Frame frame, Workspace workspace)
    {
        MatrixView left = frame.Matrix(p.Order, Terms), weights = frame.Matrix(p.Degree + 1, Terms), right = frame.Matrix(p.Order, Rank);
        MatrixView core = frame.Matrix(Terms, Rank), product = frame.Matrix(p.Order, (p.Degree + 1) * Rank);
        Factors(position, left, weights, right, workspace);
        Core(position, core, workspace);
        product.Clear();
        for (int k = 0; k < product.Columns; k++)
        {
            var sum = ExtendedSpan.Over(product.Column(k), frame);
            for (int c = 0; c < Terms; c++)
            {
                sum.AddScaled(0, (Extended)weights[k / Rank, c] * core[c, k % Rank], new(left.Column(c), default));
            }
        }

        return new(product, right);
    }
}

/// <summary>εΔ(z) = e^{iθ} w(z) y xᴴ, with the coefficients of w in ascending powers.</summary>
internal sealed class RankOneForm(ReadOnlyMemory<Complex> y, ReadOnlyMemory<Complex> x, Complex[] coefficients) : LowRankForm(1, 1, 1)
{
    public override void Factors(double position, MatrixView left, MatrixView weights, MatrixView right, Workspace workspace)
    {
        y.Span.CopyTo(left.Data);
        x.Span.CopyTo(right.Data);
        coefficients.CopyTo(weights.Data);
    }

    public override void Core(double position, MatrixView core, Workspace workspace) =>
        core[0, 0] = Complex.FromPolarCoordinates(1, position);
}
