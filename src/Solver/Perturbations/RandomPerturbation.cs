namespace LapackPseudo.Solver;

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
