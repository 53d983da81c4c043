namespace LapackPseudo.Solver;

/// <summary>Perturbed polynomials P + εΔ, one for each sample.</summary>
internal abstract class Family(Decomposition eigen, Admissible admissible, double epsilon, int samples)
{
    public Decomposition Eigen { get; } = eigen;

    public Admissible Admissible { get; } = admissible;

    public double Epsilon { get; } = epsilon;

    public int Samples { get; } = samples;

    public Polynomial Unperturbed => Admissible.Polynomial.View;

    /// <summary>The size of the perturbation beside that of the polynomial, at z.</summary>
    public double RelativeSize(Complex z) => Epsilon * Admissible.WeightAt(z) / Unperturbed.NormAt(z);

    /// <summary>Writes the polynomial of a sample into room from <see cref="Admissible.Take"/>.</summary>
    public abstract void Fill(int sample, Polynomial q, Workspace workspace);

    /// <summary>Adds ε ω_j G/‖G‖ to coefficient j, where G is the projection of turn · y xᴴ.</summary>
    protected void Perturb(Polynomial q, int j, Complex turn, ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, Workspace workspace)
    {
        if (Admissible.Weights[j] > 0)
        {
            Admissible.Subspaces[j].AddNormalizedOuter(Epsilon * Admissible.Weights[j], turn, y, x, q.Band, q[j], workspace);
            q.Norms[j] = Vectors.Norm(q[j]);
        }
    }
}
