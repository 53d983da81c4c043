using CsCheck;

namespace LapackPseudo.Tests.Eigen;

/// <summary>Problems that are singular at one end by their norms alone, and whose eigenvalues are well determined all the same.</summary>
public class GradingTests
{
    /// <summary>The penalty fixes the first node, which leaves a chain of n − 1 and one very fast mode.</summary>
    [Theory]
    [InlineData(20, 1e14)]
    [InlineData(20, 1e20)]
    [InlineData(12, 1e30)]
    [InlineData(80, 1e20)]
    public void A_penalty_for_a_boundary_condition_wipes_out_no_mode(int n, double penalty)
    {
        Complex[,] k = Problems.Matrix(n, (i, j) => i + j == 0 ? penalty : i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0);
        Eigensystem eigen = new MatrixPolynomial(k, Problems.Times(0.1, Problems.Identity(n)), Problems.Identity(n)).Eigensystem();
        Complex[] expected = [.. Enumerable.Range(1, n - 1).Select(j => 2 - (2 * Math.Cos(j * Math.PI / n))).Append(penalty)
            .Select(stiffness => Complex.Sqrt(0.0025 - stiffness)).SelectMany(root => new[] { root - 0.05, -root - 0.05 })];
        Truth.AssertSameSpectrum(expected, eigen.Values, 1e-11);
        Truth.AssertAccurate(eigen);
        Assert.Empty(eigen.Warnings);
    }

    /// <summary>D(z)V with a diagonal D has the roots of D's entries, here k_i + m_i z².</summary>
    [Fact]
    public void Rows_that_are_graded_in_one_coefficient_keep_their_eigenvalues() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[2, 9], Gen.Bool, Gen.Bool).ForAll(60, c =>
        {
            (int seed, int n, bool real, bool inMass) = c;
            var random = new Random(seed);
            Complex[] graded = [.. Enumerable.Range(0, n).Select(i => (Complex)((1 + (0.1 * i)) * Math.Pow(10, i == 0 ? 0 : i == 1 ? -17 : -random.Next(25))))];
            Complex[,] v = Problems.Unitary(random, n, real), scaled = Problems.Times(Problems.Diagonal(graded), v);
            Eigensystem eigen = new MatrixPolynomial(inMass ? v : scaled, new Complex[n, n], inMass ? scaled : v).Eigensystem();
            Complex[] roots = [.. graded.Select(g => Complex.Sqrt(inMass ? -1 / g : -g))];
            Truth.AssertSameSpectrum([.. roots, .. roots.Select(root => -root)], eigen.Values, 1e-9);
            Truth.AssertAccurate(eigen);
        });

    [Theory]
    [InlineData(30, 1)]
    [InlineData(60, 1)]
    [InlineData(60, -1)]
    public void A_nonnormal_triangular_pencil_has_the_eigenvalues_of_its_diagonal(int n, int side)
    {
        Complex[,] a = Problems.Matrix(n, (i, j) => i == j ? (i + 1.0) / n : j == i + side ? 2 : 0);
        Complex[] diagonal = [.. Enumerable.Range(0, n).Select(i => a[i, i])];
        Eigensystem eigen = MatrixPolynomial.FromMatrix(a).Eigensystem();
        Truth.AssertSameSpectrum(diagonal, eigen.Values, 1e-14);
        Truth.AssertAccurate(eigen);
        Truth.AssertSameSpectrum(
            [.. diagonal.Select(d => -1 / d)], new MatrixPolynomial(Problems.Identity(n), a).Eigensystem().Values, 1e-14);
    }

    [Fact]
    public void Eigenvectors_that_span_more_than_the_range_of_doubles_are_found()
    {
        const int n = 120;
        Complex[,] a = Problems.Matrix(n, (i, j) => i == j ? 1 + (1e-5 * i) : j == i + 1 ? 2 : 0);
        Truth.AssertAccurate(MatrixPolynomial.FromMatrix(a).Eigensystem(), 10);
    }

    /// <summary>A coordinate with no mass takes one eigenvalue to infinity, and another if it has no damping either.</summary>
    [Fact]
    public void Heavy_damping_of_low_rank_beside_a_singular_end_is_not_called_singular() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 3], Gen.Int[1, 5], Gen.OneOf(1e5, 1e7), Gen.Bool).ForAll(60, c =>
        {
            (int seed, int dampers, int massless, double damping, bool real) = c;
            Complex[][,] a = Problems.Coefficients(seed, 8, 2, real);
            a[0] = Problems.Matrix(8, (i, j) => a[0][i, j] + (i == j ? 4 : 0));
            a[1] = Problems.Matrix(8, (i, j) => i == j && i < dampers ? damping : 0);
            a[2] = Problems.Matrix(8, (i, j) => i == j && i >= massless ? 1 : 0);
            Eigensystem eigen = Problems.Hidden(seed, real, a).Eigensystem();
            Assert.Equal(massless + Math.Max(0, massless - dampers), eigen.InfiniteCount);
            Truth.AssertAccurate(eigen);
        });
}
