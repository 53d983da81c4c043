namespace LapackPseudo;

/// <summary>The ε below which a pseudospectrum is bounded: 0 if A_m is singular, and infinite if it is regular and not perturbed.</summary>
public sealed class Boundedness
{
    internal Boundedness(double exact, double firstOrder, double structuredFirstOrder) =>
        (Exact, FirstOrder, StructuredFirstOrder) = (exact, firstOrder, structuredFirstOrder);

    /// <summary>σ_min(A_m)/ω_m. The unstructured pseudospectrum is bounded exactly below it, and so a structured one is too.</summary>
    public double Exact { get; }

    /// <summary>The paper's estimate of it, from the eigenvalues of A_m and their condition numbers.</summary>
    public double FirstOrder { get; }

    /// <summary>That estimate under the structure of A_m.</summary>
    public double StructuredFirstOrder { get; }
}
