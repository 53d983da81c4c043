namespace LapackPseudo.Solver;

/// <summary>A family in which each Δ_j is a matrix of rank one, projected onto its structure and scaled to its weight.</summary>
internal abstract class ProjectedFamily(Decomposition eigen, Admissible admissible, double epsilon, int samples)
    : Family(eigen, admissible.Polynomial, epsilon, samples)
{
    public override Band Band => Admissible.Band;

    public override ReadOnlySpan<double> Weights => Admissible.Weights;

    protected Admissible Admissible { get; } = admissible;

    /// <summary>A form of low rank defines these perturbations as well as their entries do.</summary>
    public override int? SolveByDeterminant(double position, Span<Complex> spectrum, Workspace workspace) =>
        DeterminantSolver.Solve(this, position, spectrum, workspace);

    /// <summary>A projection onto the structure of this coefficient counts as zero if it is no larger.</summary>
    protected virtual double Vanishing(int power) => Tolerance.VanishingProjection;

    /// <summary>Adds ε ω_j G/‖G‖ to coefficient j, where G is the projection of phase · y xᴴ.</summary>
    protected void Perturb(Polynomial q, int j, Complex phase, ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, Workspace workspace)
    {
        if (Weights[j] == 0)
        {
            return;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> target = q.Tails.IsEmpty ? q[j] : frame.Zeros<Complex>(q[j].Length);
        Admissible.Subspaces[j].AddNormalizedOuter(Epsilon * Weights[j], phase, y, x, Vanishing(j), Band, target, workspace);
        if (!q.Tails.IsEmpty)
        {
            q.Add(j, 1, target);
        }

        q.Norms[j] = Vectors.Norm(q[j]);
    }
}
