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
