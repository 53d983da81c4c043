using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Parameters;

public sealed class CrossApproximationTests
{
    /// <summary>Among many entries some nearly cancel, and pass their rounding errors on to a whole row or column.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 1e6)]
    [InlineData(5, 1)]
    public void Rounding_adds_no_terms_to_a_dense_matrix(int rank, double unit)
    {
        const int n = 150;
        Complex[][,] factors = Problems.Coefficients(rank, n, 1, real: true);
        Complex[,] a = Problems.Matrix(n, (i, j) =>
            (i % 2 == 0 ? unit : 0.3) * Enumerable.Range(0, rank).Sum(r => factors[0][i, r].Real * factors[1][j, r].Real));
        SparseMatrix sparse = SparseAssembly.FromBand(Band.Full(n), [.. Enumerable.Range(0, n * n).Select(k => a[k % n, k / n])]);
        List<(Complex[] Left, Complex[] Right)> terms = CrossApproximation.Of(sparse, 40)!;
        Assert.Equal(rank, terms.Count);
        Assert.All(Enumerable.Range(0, n), i => Assert.InRange(
            (terms.Aggregate(Complex.Zero, (sum, t) => sum + (t.Left[i] * Complex.Conjugate(t.Right[7]))) - a[i, 7]).Magnitude,
            0,
            1e-13 * (i % 2 == 0 ? unit : 1)));
    }
}
