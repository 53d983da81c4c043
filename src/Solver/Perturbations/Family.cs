namespace LapackPseudo.Solver;

/// <summary>Perturbed polynomials P + εΔ, one for each sample.</summary>
internal abstract class Family(Decomposition eigen, Admissible admissible, double epsilon, int samples)
{
    public Decomposition Eigen { get; } = eigen;

    public Admissible Admissible { get; } = admissible;

    public double Epsilon { get; } = epsilon;

    public int Samples { get; } = samples;

    public Polynomial Unperturbed => Admissible.Polynomial.View;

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

/// <summary>
/// The perturbations that move one eigenvalue λ farthest, by about −εκe^{iθ}: Δ_j = ω_j G_j/‖G_j‖ with
/// G_j = Proj_j(e^{i(θ − j arg λ)} y xᴴ). These are W and Wˢ of the paper's Algorithms 1 and 2.
/// </summary>
internal sealed class MaximalPerturbation(Decomposition eigen, Admissible admissible, double epsilon, int samples, int index)
    : Family(eigen, admissible, epsilon, samples)
{
    public Complex Lambda => Eigen.Items[index].Value;

    public ReadOnlySpan<Complex> Right => Eigen.Right(index).Span;

    public ReadOnlySpan<Complex> Left => Eigen.Left(index).Span;

    public double Angle(int sample) => 2 * Math.PI * sample / Samples;

    public override void Fill(int sample, Polynomial q, Workspace workspace) => FillAt(Angle(sample), q, workspace);

    public void FillAt(double theta, Polynomial q, Workspace workspace)
    {
        Unperturbed.CopyTo(q);
        Complex turn = Complex.FromPolarCoordinates(1, theta), back = Complex.Conjugate(Lambda.Phase());
        for (int j = 0; j <= q.Degree; j++, turn *= back)
        {
            Perturb(q, j, turn, Left, Right, workspace);
        }
    }
}

/// <summary>The paper's baseline: a fresh random rank-one matrix for each coefficient and sample, projected and normalised.</summary>
internal sealed class RandomPerturbation(Decomposition eigen, Admissible admissible, double epsilon, int samples, long seed)
    : Family(eigen, admissible, epsilon, samples)
{
    public override void Fill(int sample, Polynomial q, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> x = frame.Take<Complex>(q.Order), y = frame.Take<Complex>(q.Order);
        var random = new SplitMix(seed, sample);
        Unperturbed.CopyTo(q);
        for (int j = 0; j <= q.Degree; j++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = random.NextGaussian();
                y[i] = random.NextGaussian();
            }

            Vectors.Normalize(x);
            Vectors.Normalize(y);
            Perturb(q, j, Complex.One, y, x, workspace);
        }
    }
}
