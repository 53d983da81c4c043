using LapackPseudo.Interop;

namespace LapackPseudo.Tests.Interop;

public class LapackTests
{
    [Fact]
    public void A_library_that_was_asked_for_is_never_replaced() =>
        Assert.Contains(
            "no-such-lapack.so: not found", Assert.Throws<DllNotFoundException>(() => LapackLibrary.Load("no-such-lapack.so")).Message);

    [Fact]
    public void Bad_shapes_and_values_never_reach_the_library()
    {
        using var scratch = new Scratch();
        Lapack lapack = LapackLibrary.Default.Routines;
        Complex[] nan = [1, double.NaN, 0, 1];
        Assert.Throws<ArgumentException>(() => lapack.Eigen(new(new Complex[6], 2, 3), new Complex[2], default, default, scratch));
        Assert.False(lapack.Eigen(new(nan, 2, 2), new Complex[2], default, default, scratch));
        Assert.False(lapack.Svd(new(nan, 2, 2), new double[2], default, default, scratch));
        Assert.False(lapack.FactorLu(new(nan, 2, 2), new int[2], scratch));
    }

    /// <summary>QZ with plain Wilkinson shifts cycles for ever on a permutation matrix.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    public void The_managed_fallback_solves_a_cyclic_permutation(int n)
    {
        var p = MatrixPolynomial.FromMatrix(Problems.Matrix(n, (i, j) => i == (j + 1) % n ? 1 : 0));
        Eigensystem eigen = p.Eigensystem(new() { Lapack = LapackLibrary.Load("managed") });
        Truth.AssertSameSpectrum(
            [.. Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / n))], eigen.Values, 1e-14);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void When_qz_does_not_converge_another_form_is_tried(int failures)
    {
        Eigensystem eigen = Examples.Wing().Eigensystem(new() { Lapack = new(new Unreliable(failures), []) });
        Assert.Equal("qz", eigen.Engine);
        Truth.AssertSameSpectrum(Examples.Wing().Eigensystem().Values, eigen.Values, 1e-13);
        Truth.AssertAccurate(eigen);
    }

    [Fact]
    public void When_nothing_converges_that_is_said() => Assert.Contains(
        "did not converge", Assert.Throws<NumericalException>(
            () => Examples.Wing().Eigensystem(new() { Lapack = new(new Unreliable(99), []) })).Message);

    /// <summary>Its QR iteration never converges, and its QZ iteration only after some failures.</summary>
    private sealed class Unreliable(int failures) : ManagedLapack
    {
        protected override bool Geev(MatrixView a, Span<Complex> values, MatrixView left, MatrixView right, Scratch scratch) => false;

        protected override bool Ggev(
            MatrixView a, MatrixView b, Span<Complex> alpha, Span<Complex> beta, MatrixView left, MatrixView right, Scratch scratch) =>
            failures-- <= 0 && base.Ggev(a, b, alpha, beta, left, right, scratch);
    }
}
