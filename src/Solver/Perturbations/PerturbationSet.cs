namespace LapackPseudo.Solver;

/// <summary>
/// The perturbations Δ that a model admits, at ε = 1. <see cref="NoscheseReichel"/> knows them only through this.
/// </summary>
internal abstract class PerturbationSet
{
    /// <summary>The most that each eigenvalue moves, to first order, for each unit of ε. NaN for one that is not simple.</summary>
    public abstract double[] ConditionNumbers(Decomposition eigen, Workers workers);

    /// <summary>False for a defective eigenvalue.</summary>
    public virtual bool HasMaximalPerturbation(Decomposition eigen, int k) => eigen.Items[k].IsMode;

    /// <summary>For each direction in the plane, the member that moves eigenvalue k farthest that way.</summary>
    public abstract IFamily MaximalPerturbation(Decomposition eigen, int k, double epsilon, int samples);

    /// <summary>Random members. Each depends on the seed and on its number alone.</summary>
    public abstract IFamily RandomPerturbation(Decomposition eigen, double epsilon, int samples, long seed);
}
