namespace LapackPseudo.Solver;

/// <summary>A box of parameters as it acts on a spectrum or a selection. Its maximal perturbations are an <see cref="Outline"/>.</summary>
internal sealed class ParameterPerturbations : PerturbationSet
{
    private readonly ParameterBox box;
    private readonly Func<BoxSamples, double, int?, IFamily> family;
    private readonly double[] conditions;

    /// <param name="eigen">The eigenvalues.</param>
    /// <param name="polynomial">Their polynomial, which is needed only for a multiple eigenvalue outside a selection.</param>
    /// <param name="box">The parameters.</param>
    /// <param name="family">Makes a family of samples, their size and their eigenvalue, for the engines that suit the solver.</param>
    /// <param name="workers">For the derivatives.</param>
    public ParameterPerturbations(
        Decomposition eigen, Func<SparsePolynomial> polynomial, ParameterBox box, Func<BoxSamples, double, int?, IFamily> family, Workers workers)
    {
        (this.box, this.family) = (box, family);
        (Derivatives, conditions) = (new Complex[]?[eigen.Count], [.. eigen.Items.Select(_ => double.NaN)]);
        List<int[]> groups = Selector.Groups(eigen.Items);
        workers.For(groups.Count, (index, workspace) =>
        {
            int[] members = groups[index];
            Eigenvalue first = eigen.Items[members[0]];
            Triplets mode = first.IsSimple || first.Copies == members.Length
                ? eigen.Triplets.Slice(members[0], members.Length)
                : new Mode(eigen, members, polynomial(), z => Factorizer.UnitsAt(polynomial(), z), workspace).Triplets;
            if (mode[0].IsMode)
            {
                var derivatives = new ModeDerivatives(box, mode, workspace);
                double condition = first.IsMode ? derivatives.ConditionNumber() : double.NaN;
                foreach ((int k, Complex[] row) in members.Zip(derivatives.Rows))
                {
                    (Derivatives[k], conditions[k]) = (row, condition);
                }
            }
        });
    }

    /// <summary>For each eigenvalue, ∂λ/∂t_k for each parameter; null for a defective one.</summary>
    public Complex[]?[] Derivatives { get; }

    public override double[] ConditionNumbers(Decomposition eigen, Workers workers) => conditions;

    public override bool HasMaximalPerturbation(Decomposition eigen, int k) => Derivatives[k] is not null;

    public override IFamily MaximalPerturbation(Decomposition eigen, int k, double epsilon, int samples) =>
        family(new Outline(Derivatives.Skip(k).Take(Math.Max(1, eigen.Items[k].Copies))!, box.Tolerances, samples), epsilon, k);

    public override IFamily RandomPerturbation(Decomposition eigen, double epsilon, int samples, long seed) =>
        family(new UniformSamples(box.Count, samples, seed), epsilon, null);
}
