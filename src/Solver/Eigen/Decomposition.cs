namespace LapackPseudo.Solver;

/// <summary>
/// Finite eigentriplets of a normalized polynomial, with memory of their own, as an eigensolver returns them.
/// </summary>
/// <param name="Polynomial">What they belong to.</param>
/// <param name="Items">By ascending modulus, each with its error bound.</param>
/// <param name="Rights">The right vectors, one after another.</param>
/// <param name="Lefts">The left ones.</param>
/// <param name="InfiniteCount">Null if the items are a selection, which says nothing of the other eigenvalues.</param>
/// <param name="Route">How they were found.</param>
internal sealed record Decomposition(
    IPolynomialNorms Polynomial, Eigenvalue[] Items, Complex[] Rights, Complex[] Lefts, int? InfiniteCount, Route Route)
{
    public int Count => Items.Length;

    /// <summary>Whether all mn eigenvalues are here, finite and simple.</summary>
    public bool AreAllSimple => InfiniteCount == 0 && Array.TrueForAll(Items, item => item.IsSimple);

    /// <summary>That of the least eigenvalue that is not zero; 1 if there is none.</summary>
    public double LeastModulus => Array.FindIndex(Items, item => item.Value != Complex.Zero) is var k and >= 0 ? Items[k].Value.Abs() : 1;

    /// <summary>That of the largest eigenvalue, and at least the solver's unit.</summary>
    public double LargestModulus => Math.Max(1, Count > 0 ? Items[^1].Value.Abs() : 0);

    public Triplets Triplets => new(Items, new(Rights, Polynomial.Order, Count), new(Lefts, Polynomial.Order, Count));

    /// <summary>A copy of one triplet, as a selection.</summary>
    public Decomposition One(int k) => new(Polynomial, [Items[k]], Right(k).ToArray(), Left(k).ToArray(), null, Route);

    public ReadOnlyMemory<Complex> Right(int k) => Rights.AsMemory(k * Polynomial.Order, Polynomial.Order);

    public ReadOnlyMemory<Complex> Left(int k) => Lefts.AsMemory(k * Polynomial.Order, Polynomial.Order);

    /// <summary>That of a record would box the triplets, which cannot be done.</summary>
    public override string ToString() => $"{Count} triplets by {Route}";
}
