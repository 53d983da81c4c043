namespace LapackPseudo.Solver;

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
