namespace LapackPseudo.Solver;

/// <summary>The admissible perturbations of a whole spectrum, with maximal ones for its semisimple eigenvalues too.</summary>
/// <param name="admissible">The perturbations.</param>
/// <param name="structures">The same in implicit form, which is made only for a multiple eigenvalue.</param>
/// <param name="workers">For finding its vectors.</param>
internal sealed class AnyMode(Admissible admissible, Lazy<ImplicitAdmissible> structures, Workers workers) : PerturbationSet
{
    /// <summary>The triplet of the maximal perturbation of eigenvalue k; null if that is defective.</summary>
    public Decomposition? ModeOf(Decomposition eigen, int k)
    {
        if (eigen.Items[k].IsSimple)
        {
            return eigen.One(k);
        }

        Complex value = eigen.Items[k].Value;
        Decomposition near = workers.Run(workspace => Selector.Nearest(eigen, structures.Value.Polynomial, value, 1, workspace));
        int first = Enumerable.Range(0, near.Count).MinBy(i => (near.Items[i].Value - value).Abs());
        return near.Items[first].IsMode
            ? new DenseSelection(near, eigen, value, structures.Value, () => admissible, workers).Modes.One(first)
            : null;
    }

    public override double[] ConditionNumbers(Decomposition eigen, Workers workers) => admissible.ConditionNumbers(eigen, workers);

    public override bool HasMaximalPerturbation(Decomposition eigen, int k) => ModeOf(eigen, k) is not null;

    public override IFamily MaximalPerturbation(Decomposition eigen, int k, double epsilon, int samples) =>
        new MaximalPerturbation(eigen, admissible, epsilon, samples, k, ModeOf(eigen, k)!);

    public override IFamily RandomPerturbation(Decomposition eigen, double epsilon, int samples, long seed) =>
        admissible.RandomPerturbation(eigen, epsilon, samples, seed);
}
