using CsCheck;
using static LapackPseudo.Tests.Searches.Witnesses;

namespace LapackPseudo.Tests.Searches;

public sealed class StabilityTests
{
    /// <summary>With only K perturbed, the mode k + cz + z² has the radius min |k − y² + icy| = c √(k − c²/4).</summary>
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-7)]
    public void The_narrowest_peak_of_a_lightly_damped_system_is_found(double damping)
    {
        double[] k = [.. Enumerable.Range(1, 40).Select(i => (double)i * i)], c =
            [.. k.Select(x => damping * (x == 529 ? 0.9 : 1) / Math.Sqrt(x))];
        MatrixPolynomial p = Problems.Hidden(
            2, true, Problems.Diagonal([.. k.Select(x => (Complex)x)]), Problems.Diagonal(
                [.. c.Select(x => (Complex)x)]), Problems.Identity(40));
        Stability found = Checked(Weighted(p, [1, 0, 0]));
        Assert.Equal(c[22] * Math.Sqrt(529 - (c[22] * c[22] / 4)), found.LowerBound, 2e-12);
        Assert.Equal(23, Math.Abs(found.Witness!.Point!.Value.Imaginary), 1e-6);
    }

    /// <summary>
    /// Thirteen nearly defective pairs have huge condition numbers, and look more exposed than the sharp mode that sets the radius.
    /// Only the level set sees it. It lies on one half-axis, and the odd weight makes each half a problem of its own.
    /// </summary>
    [Theory]
    [InlineData(1, StableRegion.LeftHalfPlane)]
    [InlineData(-1, StableRegion.LeftHalfPlane)]
    [InlineData(-1, StableRegion.UnitDisk)]
    public void A_minimum_that_first_order_estimates_hide_is_found(int side, StableRegion region)
    {
        Complex Place(double depth, double t) =>
            region == StableRegion.UnitDisk ? Complex.FromPolarCoordinates(1 - depth, t) : new(-depth, t);
        Complex[,] a = Problems.Diagonal(
            [.. Enumerable.Range(0, 26).Select(i => Place(0.5 + (i % 2 * 1e-6), i / 2 * 0.05)), Place(1e-3, 2.5 * side)]);
        for (int i = 0; i < 26; i += 2)
        {
            a[i, i + 1] = 0.1;
        }

        // The least of √(d² + (y − y₀)²) / (1 + |y|/2) is d / √((1 + |y₀|/2)² + d²/4).
        Stability found = Checked(Weighted(MatrixPolynomial.FromMatrix(a), [1, 0.5]), region);
        Assert.Equal(1e-3 / (region == StableRegion.UnitDisk ? 1.5 : double.Hypot(2.25, 5e-4)), found.LowerBound, 1e-13);
    }

    /// <summary>
    /// Decoys hide a mode that is barely the most exposed, and far in frequency from the second, so that a bound on the odd weight
    /// cannot tell them apart. With weights 1, w, 1 the valley of (z + d − if)(z + 9) has the floor d |9 + if| / (1 + wf + f²).
    /// </summary>
    [Theory]
    [InlineData(0.01, 0.9999)]
    [InlineData(3, 0.9999)]
    [InlineData(3, 1.0001)]
    public void Valleys_of_almost_one_depth_are_told_apart_under_an_odd_weight(double w, double ratio)
    {
        Complex Mode(double floor, double f) => new(-floor * (1 + (w * Math.Abs(f)) + (f * f)) / double.Hypot(9, f), f);
        Complex[,] a = Problems.Diagonal([.. Enumerable.Range(0, 22).Select(i => new Complex(-0.5 - (i % 2 * 1e-9), i / 2 * 0.05)),
            Mode(1e-6, 1), Mode(1.00005e-6, 1.5), Mode(1.0002e-6, 4), Mode(ratio * 1e-6, -20)]);
        for (int i = 0; i < 22; i += 2)
        {
            a[i, i + 1] = 0.1;
        }

        var p = new MatrixPolynomial(Problems.Times(-9, a), Problems.Matrix(26, (i, j) => (i == j ? 9 : 0) - a[i, j]), Problems.Identity(26));
        Assert.Equal(Math.Min(ratio, 1) * 1e-6, Checked(Weighted(p, [1, w, 1])).LowerBound, 1e-12);
    }

    [Fact]
    public void No_point_of_the_boundary_lies_below_the_radius() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 5], Gen.Int[1, 4], Gen.Bool, LeftOrDisk, Gen.Int[0, 6]).ForAll(60, test =>
        {
            (int seed, int n, int degree, bool real, StableRegion region, int exempt) = test;
            MatrixPolynomial p = Stable(seed, n, degree, real, region, seed % 2 == 0 ? 1e-4 : 0.5);
            Sensitivity sensitivity = Weighted(p, [.. Enumerable.Range(0, degree + 1).Select(j => j == exempt ? 0 : p.Norm(j))]);
            Stability found = Checked(sensitivity, region);
            IEnumerable<double> angles = Enumerable.Range(0, 500).Select(i => (i - 249.5) * Math.PI / 250);
            IEnumerable<Complex> scan = region == StableRegion.UnitDisk
                ? angles.Concat(sensitivity.Eigensystem.Values.Select(z => z.Phase)).Select(t => Complex.FromPolarCoordinates(1, t))
                : angles.Select(t => Math.Tan(t / 2)).Concat(sensitivity.Eigensystem.Values.Select(z => z.Imaginary)).Select(
                    y => new Complex(0, y));
            Assert.Equal(found.LowerBound, found.UpperBound);
            Assert.InRange(found.LowerBound, 1e-300, (scan.Min(Level(sensitivity)) * (1 + 1e-8)) + 1e-15);
        });

    [Fact]
    public void Every_structure_gives_a_checked_upper_bound_beside_the_unstructured_radius()
    {
        int next = 0;
        Gen.Select(Gen.Int[0, 9999], Gen.Int[2, 4], Gen.Int[1, 4], Gen.Bool, LeftOrDisk).ForAll(Structures.Length, test =>
        {
            (int seed, int n, int degree, bool real, StableRegion region) = test;
            MatrixPolynomial p = Stable(seed, n, degree, real, region);
            Stability found = Checked(Problems.Relative(p, Structures[next++ % Structures.Length]), region);
            Assert.Equal(1, found.LowerBound / Problems.Relative(p).Stability(region).LowerBound, 1e-8);
            Assert.InRange(found.UpperBound, found.LowerBound, double.MaxValue);
        });
    }

    /// <summary>A real quadratic is stable while its coefficients are positive, and one of them must vanish.</summary>
    [Theory]
    [InlineData(3, 0.25, 2)]
    [InlineData(0.3, 5, 2)]
    [InlineData(3, 5, 0.7)]
    public void The_real_radius_of_a_scalar_quadratic_is_its_least_coefficient(double k, double c, double m)
    {
        Stability found = Checked(Weighted(Scalar(k, c, m), [1, 1, 1], "real"));
        Assert.Equal(Math.Min(k, Math.Min(c, m)), found.UpperBound, 1e-8);
        Assert.Equal(m < Math.Min(k, c), found.IsSetByInfinity);
    }

    /// <summary>
    /// The trace of a real 2 × 2 matrix must vanish, which takes 2d/√2, however large the coupling that lowers the complex radius.
    /// </summary>
    /// <summary>Real symmetric changes keep a damped model stable until one of K, C and M stops being definite.</summary>
    [Fact]
    public void The_real_symmetric_radius_of_a_large_mechanical_model_is_that_of_its_least_definite_end()
    {
        Complex[][,] a = Models.Mechanical(1, 116, 0.1);
        var p = new MatrixPolynomial(a);
        Sensitivity sensitivity = p.Eigensystem().Sensitivity(PerturbationModel.Weighted(p, [p.Norm(0), 0, p.Norm(2)], Structure.Parse("real+symmetric")));
        double least = Math.Min(Truth.SingularValues(a[0]).Min() / p.Norm(0), Truth.SingularValues(a[2]).Min() / p.Norm(2));
        Assert.Equal(least, sensitivity.Stability(StableRegion.LeftHalfPlane).UpperBound, 1e-9 * least);
    }

    /// <summary>A real change must move a conjugate pair together, which costs √2 times its distance from the axis.</summary>
    [Theory]
    [InlineData("real", 1)]
    [InlineData("real+symmetric", 1e7)]
    public void The_real_radius_of_a_large_normal_matrix_is_that_of_its_least_damped_pair(string structure, double unit)
    {
        const int n = 144;
        Complex[,] blocks = Problems.Matrix(n, (i, j) => i == j ? -1e-3 * (1 + (i / 2 * 7 % 72)) : i / 2 == j / 2 ? (j - i) * (1 + (i / 2)) : 0);
        Complex[,] u = Problems.Unitary(new(1), n, real: true);
        Complex[,] a = Problems.Times(unit, Problems.Times(u, Problems.Times(blocks, Problems.Matrix(n, (i, j) => u[j, i]))));
        Assert.Equal(1e-3 * Math.Sqrt(2), Checked(Weighted(MatrixPolynomial.FromMatrix(a), [1, 0], structure)).UpperBound / unit, 1e-10);
    }

    /// <summary>A symmetric change must make a coefficient indefinite. The damping is the cheapest, but no mode lies along it.</summary>
    [Fact]
    public void A_large_search_finds_a_way_that_mixes_all_modes()
    {
        Complex[][,] a = Models.Mechanical(1, 116, 0.1);
        a[1] = Problems.Matrix(116, (i, j) => a[1][i, j] - (i == j ? 0.08 : 0));
        var p = new MatrixPolynomial(a);
        double[] singular = [.. a.Select((c, j) => Truth.SingularValues(c).Min() / p.Norm(j))];
        Assert.InRange(Checked(Problems.Relative(p, "real+symmetric")).UpperBound, singular[1], 0.6 * Math.Min(singular[0], singular[2]));
    }

    [Fact]
    public void The_real_radius_can_be_far_above_the_complex_one()
    {
        Stability found = Checked(Weighted(MatrixPolynomial.FromMatrix(new Complex[,] { { -0.01, 100 }, { -1, -0.01 } }), [1, 0], "real"));
        Assert.Equal(0.01 * Math.Sqrt(2), found.UpperBound, 1e-10);
        Assert.InRange(found.LowerBound, 0.0019, 0.002);
    }

    [Fact]
    public void A_radius_set_by_infinity_is_named_and_approached_by_a_finite_witness()
    {
        // g(iy) = √(1 + y²/100) / |y| falls toward 1/10.
        Stability found = Checked(Weighted(new(Problems.Identity(2), Problems.Diagonal(0.1, 1)), [0, 1]));
        Assert.True(found.IsSetByInfinity);
        Assert.Equal(0.1, found.LowerBound, 1e-15);
        Assert.Equal(0.1, found.Witness!.Epsilon, 1e-9);
        Assert.NotNull(found.Witness.Point);
        Assert.Contains("infinity", Assert.Single(found.Warnings));
    }

    [Theory]
    [InlineData(3, 1, 0, true)]
    [InlineData(3, 0, 1, false)]
    [InlineData(0.5, 0, 0.5, false)]
    public void Infinite_eigenvalues_cost_all_stability_unless_they_are_fixed(
        double constraint, double leadWeight, double radius, bool byInfinity)
    {
        Stability found = Checked(Weighted(new(Problems.Diagonal(1, constraint), Problems.Diagonal(1, 0)), [1, leadWeight]));
        Assert.Equal(radius, found.LowerBound, 1e-8);
        Assert.Equal(byInfinity, found.IsSetByInfinity);
    }

    [Theory]
    [InlineData("full")]
    [InlineData("real")]
    public void Eigenvalues_deep_inside_the_disk_reach_it_when_the_leading_coefficient_is_singular(string structure)
    {
        MatrixPolynomial p = new(Problems.Diagonal(1e-60, 1e-60), Problems.Diagonal(3, 4));
        Stability found = Problems.Relative(p, structure).Stability(StableRegion.UnitDisk);
        Assert.Equal(0.6, found.UpperBound, 1e-12);

        // An entry would have to cancel to sixty digits.
        Assert.Null(found.Witness);
        Assert.Contains("no witness", Assert.Single(found.Warnings));
    }

    [Fact]
    public void Unstable_and_marginal_systems_have_radius_0()
    {
        (MatrixPolynomial, StableRegion)[] systems =
        [
            (Examples.Wing(), StableRegion.LeftHalfPlane), (Examples.Spring(3), StableRegion.UnitDisk), (Scalar(2, 0, 1),
                StableRegion.LeftHalfPlane),
            (new(Problems.Identity(2), Problems.Diagonal(3, 0)), StableRegion.UnitDisk),
        ];
        Assert.All(systems, system =>
        {
            Sensitivity sensitivity = Problems.Relative(system.Item1);
            Stability found = sensitivity.Stability(system.Item2);
            Assert.Equal((false, 0, 0), (found.IsStable, found.LowerBound, found.UpperBound));
            Assert.Contains("not stable", Assert.Single(found.Warnings));
            AssertOnBoundary(sensitivity, found);
        });
    }

    [Fact]
    public void Where_no_perturbation_destabilises_the_search_says_so_and_gives_the_lower_bound()
    {
        Sensitivity dissipative = Weighted(MatrixPolynomial.FromMatrix(Problems.Diagonal(-1.5, -2)), [1, 0], "skew-hermitian");
        Assert.Contains("1.5, is a lower bound", Assert.Throws<NumericalException>(() => dissipative.Stability()).Message);
    }

    private static Stability Checked(Sensitivity sensitivity, StableRegion region = StableRegion.LeftHalfPlane)
    {
        Stability found = sensitivity.Stability(region);
        Assert.True(found.IsStable);
        AssertOnBoundary(sensitivity, found);
        return found;
    }
}
