using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Eigen;

/// <summary>Every step here is also checked by <see cref="FollowedSweep"/>, against the promises and a fresh solve.</summary>
public class FollowingTests
{
    public static TheoryData<string> Kinds => [.. Models.Kinds];

    [Theory]
    [InlineData(1, 5, false, 0)]
    [InlineData(7, 1, true, 0)]
    [InlineData(9, 3, false, 0)]
    [InlineData(20, 2, false, 0)]
    [InlineData(20, 2, false, 30)]
    [InlineData(19, 2, true, 30)]
    public void A_drift_in_unequal_steps_is_followed_without_a_fresh_solve(int n, int degree, bool real, int units)
    {
        Complex[][,] start = Coefficients(1, n, degree, real), change = Coefficients(2, n, degree, real);
        using var sweep = new FollowedSweep(n, degree);
        for (int step = 0; step < 25; step++)
        {
            sweep.Step(Models.InOtherUnits(Along(start, 1e-4 * (step + (0.4 * Math.Sin(step))), change), 3, units));
            Assert.InRange(sweep.Movement, 0, 0.1);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    [Theory]
    [InlineData(true, 40)]
    [InlineData(true, 2)]
    [InlineData(false, 2)]
    public void Symmetric_and_banded_models_are_followed_through_a_random_walk(bool symmetric, int band)
    {
        Complex[][,] p = Along([Diagonal([.. Enumerable.Range(2, 40).Select(k => (Complex)k)]), Identity(40), Identity(40)], 0.05, Change(0));
        using var sweep = new FollowedSweep(40);
        for (int step = 1; step < 8; step++)
        {
            sweep.Step(p = Along(p, 1e-4, Change(step)));
            Assert.InRange(sweep.Movement, 0, 0.1);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);

        Complex[][,] Change(int seed) => [.. Coefficients(seed, 40, 2, real: true, band)
            .Select(a => Matrix(40, (i, j) => symmetric ? a[i, j] + a[j, i] : a[i, j]))];
    }

    /// <summary>The sweep passes through speed 0, where every mode is double, and then forward whirls cross backward ones.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_Campbell_diagram_keeps_each_whirl_at_its_index(int units)
    {
        using var sweep = new FollowedSweep(8);
        int[] branches = [];
        for (int step = -10; step <= 100; step++)
        {
            sweep.Step(Models.InOtherUnits(Rotor(8, step / 100.0), 1, units));
            branches = AssertBranches(sweep.Values, branches, Whirls(8, step / 100.0));
            Assert.InRange(sweep.Movement, 0, 0.02);
        }

        Assert.InRange(sweep.Solver.FreshSteps, 1, 3);
    }

    /// <summary>The double modes of the first step cannot know how they will split, so the branches are named at the second.</summary>
    [Fact]
    public void A_rotor_that_starts_from_rest_has_no_jump_in_a_thousand_steps()
    {
        (Complex[] rest, Complex[] spinning) = (ColumnMajor(Rotor(32, 0)), ColumnMajor(Rotor(32, 1)));
        Complex[] values = new Complex[64], right = new Complex[2048], last = new Complex[2048];
        using var solver = new ReusableSolver(32, 2);
        solver.Follow(rest, values);
        int[] branches = [];
        for (int step = 1; step <= 1000; step++, (last, right) = (right, last))
        {
            double speed = step / 1000.0;
            solver.Follow([.. rest.Zip(spinning, (a, b) => a + (speed * (b - a)))], values, right);
            branches = AssertBranches(values, branches, Whirls(32, speed));
            Assert.True(step == 1 || right.Zip(last, (a, b) => (a - b).Magnitude).Max() < 1e-5);
        }

        Assert.InRange(solver.FreshSteps, 2, 5);
    }

    /// <summary>The crossing falls on a step if there is no offset. A weak coupling makes a veering that a step passes over.</summary>
    [Theory]
    [InlineData(true, 0, 0)]
    [InlineData(false, 0, 0)]
    [InlineData(true, 1e-7, 0)]
    [InlineData(false, 0.003, 0)]
    [InlineData(true, 0.005, 1e-7)]
    public void Modes_keep_their_vectors_through_a_crossing(bool real, double offset, double coupling)
    {
        using var sweep = new FollowedSweep(3);
        for (int step = -10; step <= 10; step++)
        {
            double t = (step / 100.0) + offset;
            Complex[,] k = { { 2 + t, coupling, 0 }, { coupling, 2 - t, 0 }, { 0, 0, 5 } };
            sweep.Step(Mixed(real, k, Times(0.1, Identity(3)), Identity(3)));
            Assert.InRange(sweep.Movement, 0, 1e-3);
            Assert.Equal(2 + t, Math.Pow(sweep.Values[0].Magnitude, 2), 1e-10);
        }
    }

    [Fact]
    public void Modes_exchange_their_vectors_through_a_veering_that_the_steps_resolve()
    {
        using var sweep = new FollowedSweep(2);
        for (int step = -20; step <= 20; step++)
        {
            double t = step / 100.0;
            sweep.Step(Mixed(true, new Complex[,] { { 2 + t, 0.015 }, { 0.015, 2 - t } }, Times(0.1, Identity(2)), Identity(2)));
            Assert.InRange(sweep.Movement, 0, 0.35);
            Assert.Equal(2 - double.Hypot(t, 0.015), Math.Pow(sweep.Values[0].Magnitude, 2), 1e-10);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    [Fact]
    public void Modes_that_stay_double_keep_continuous_vectors()
    {
        using var sweep = new FollowedSweep(4);
        for (int step = 0; step < 100; step++)
        {
            double t = step / 50.0;
            Complex[,] k = Matrix(4, (i, j) => i % 2 != j % 2 ? 0 : i != j ? t : 2 + (i / 2));
            sweep.Step(Mixed(true, k, Times(0.1, Identity(4)), Identity(4)));
            Assert.InRange(sweep.Movement, 0, 0.03);
        }
    }

    /// <summary>1 + cz + z² is critically damped at c = 2.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.004)]
    public void A_pair_turns_into_two_real_eigenvalues_and_back_at_the_same_indices(double offset)
    {
        using var sweep = new FollowedSweep(3);
        for (int step = -30; step <= 30; step++)
        {
            double c = 2.125 + offset - (Math.Abs(step) / 128.0);
            sweep.Step([Diagonal(1, 9, 16), new Complex[,] { { c, 0.25, 0 }, { 0, 0.1, 0.5 }, { 0, 0, 0.2 } }, Identity(3)]);
            Truth.AssertSameSpectrum(Roots(1, c), sweep.Values[..2], 1e-10);
            Assert.Equal(1, sweep.Right[0].Real, 1e-12);
            Assert.Equal(1, sweep.Right[3].Real, 1e-12);
        }

        Assert.InRange(sweep.Solver.FreshSteps, 3, 7);
    }

    /// <summary>With K = [1 q; −q 3], the squared frequencies 2 ± √(1 − q²) coalesce at q = 1.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.004)]
    public void Two_modes_coalesce_in_flutter_and_leave_the_third_alone(double offset)
    {
        using var sweep = new FollowedSweep(3);
        for (int step = -20; step <= 20; step++)
        {
            double q = 1 + offset + (step / 128.0);
            sweep.Step([new Complex[,] { { 1, q, 0.5 }, { -q, 3, 0.25 }, { 0, 0, 9 } }, Times(0.125, Identity(3)), Identity(3)]);
            Complex split = Complex.Sqrt(1 - (q * q));
            Truth.AssertSameSpectrum([.. Roots(2 - split, 0.125), .. Roots(2 + split, 0.125)], sweep.Values[..4], 1e-10);
            Assert.Equal([1, -1, 1, -1, 1, -1], sweep.Values.Select(z => Math.Sign(z.Imaginary)));
        }

        Assert.InRange(sweep.Solver.FreshSteps, 1, 3);
    }

    /// <summary>The mass of the first oscillator vanishes for a while, and the third never has one.</summary>
    [Fact]
    public void A_mode_that_becomes_infinite_leaves_its_index_vacant_until_it_returns()
    {
        using var sweep = new FollowedSweep(3);
        foreach (double mass in (double[])[1, 0.9, 0, 0, 0.9, 1])
        {
            sweep.Step([Diagonal(1, 9, 16), Diagonal(0, 0.1, 1), Diagonal(mass, 1, 0)]);
            Assert.Equal(mass == 0 ? [2, 3, 4] : [0, 1, 2, 3, 4], sweep.Finite);
            Assert.Equal(3, sweep.Values[2].Magnitude, 1e-14);
            Assert.True(mass == 0 || Math.Abs(sweep.Values[0].Imaginary - (1 / Math.Sqrt(mass))) < 1e-14);
        }
    }

    /// <summary>A stiffness or a mass falls to nothing in ever smaller steps, where only the ranks can tell when it has gone.</summary>
    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    public void A_mode_is_followed_all_the_way_to_zero_or_infinity(int power, bool real)
    {
        using var sweep = new FollowedSweep(3);
        for (int step = 0; step <= 220; step++)
        {
            Complex[][,] p = [Diagonal(1, 9, 16), Diagonal(3, 0.1, 0.2), Identity(3)];
            p[power][0, 0] = Math.Pow(0.8, step);
            sweep.Step(Mixed(real, p));
        }

        Assert.True(power == 0 ? sweep.Values[0] == 0 : Complex.IsNaN(sweep.Values[1]));
    }

    [Fact]
    public void Rigid_body_modes_stay_exactly_zero_with_continuous_vectors()
    {
        using var sweep = new FollowedSweep(8);
        for (int step = 0; step < 10; step++)
        {
            Complex[][,] beam = Models.Beam(new Random(1), 3, 1, free: true);
            beam[2][0, 0] *= 1 + (step / 100.0);
            sweep.Step([beam[0], new Complex[8, 8], beam[2]]);
            Assert.Equal([0, 0, 0, 0], sweep.Values[..4]);
            Assert.InRange(sweep.Movement, 0, 0.05);
        }
    }

    /// <summary>The low modes of a fine beam need their entrywise bounds and a step in extended precision.</summary>
    [Fact]
    public void A_stiff_beam_is_followed_to_ten_digits()
    {
        Complex[][,] beam = Models.Beam(new Random(1), 30, 1e-3);
        using var sweep = new FollowedSweep(60);
        for (int step = 0; step < 5; step++)
        {
            beam[2][58, 58] *= 1.01;
            sweep.Step(beam);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Engineering_models_keep_the_promises_in_any_units(string kind)
    {
        for (int seed = 0; seed < 2 * Property.Effort; seed++)
        {
            Complex[][,] p = Models.InOtherUnits(Models.Make(kind, seed), seed, most: seed % 2 * 40);
            int n = p[0].GetLength(0);
            using var sweep = new FollowedSweep(n, p.Length - 1);
            for (int step = 0; step < 6; step++)
            {
                sweep.Step([.. p[..^1], Matrix(n, (i, j) => p[^1][i, j] * (1 + (step * 1e-3 * Math.Cos(i + j))))]);
            }
        }
    }

    [Fact]
    public void Steps_of_any_length_and_unrelated_problems_lose_no_eigenvalue()
    {
        var random = new Random(1);
        using var sweep = new FollowedSweep(6);
        Complex[][,] p = [];
        for (int step = 0; step < 300 * Property.Effort; step++)
        {
            bool real = step / 50 % 2 == 0;
            Complex[][,] other = Coefficients(step, 6, 2, real);
            p = step % 25 == 0 ? other : Along(p, Math.Pow(10, -4 * random.NextDouble()), other);
            sweep.Step(p);
        }
    }

    [Fact]
    public void A_change_in_the_scale_of_z_or_of_P_interrupts_nothing()
    {
        Complex[][,] p = Coefficients(1, 6, 2);
        using var sweep = new FollowedSweep(6);
        for (int step = 0; step < 60; step++)
        {
            sweep.Step([.. p.Select((a, power) => Times(1e-150 * Math.Pow(1.03, step * (power + 1)) * Math.Pow(1e60, power), a))]);
            Assert.InRange(sweep.Movement, 0, 1e-10);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    private static Complex[][,] Along(Complex[][,] p, double t, Complex[][,] change) =>
        [.. p.Select((a, power) => Matrix(a.GetLength(0), (i, j) => a[i, j] + (t * change[power][i, j])))];

    /// <summary>The same eigenvalues with full matrices.</summary>
    private static Complex[][,] Mixed(bool real, params Complex[][,] p) => Arrays(Hidden(1, real, p));

    /// <summary>Those of k + cz + z².</summary>
    private static Complex[] Roots(Complex k, Complex c)
    {
        Complex half = Complex.ImaginaryOne * Complex.Sqrt(k - (c * c / 4));
        return [(-c / 2) + half, (-c / 2) - half];
    }

    /// <summary>Disks with k + (0.02 + ΩgJ)z + z², where J turns by 90°.</summary>
    private static Complex[][,] Rotor(int n, double speed) => Mixed(
        true,
        Matrix(n, (i, j) => i == j ? Disk(i).Stiffness : 0),
        Matrix(n, (i, j) => i / 2 != j / 2 ? 0 : i == j ? 0.02 : (i - j) * speed * Disk(i).Spin),
        Identity(n));

    /// <summary>They whirl at the roots of k + (0.02 ± iΩg)z + z².</summary>
    private static Complex[] Whirls(int n, double speed) =>
        [.. Enumerable.Range(0, n).SelectMany(i => Roots(Disk(i).Stiffness, new(0.02, (i % 2 == 0 ? speed : -speed) * Disk(i).Spin)))];

    private static (double Stiffness, double Spin) Disk(int row) => (Math.Pow(1.4, row / 2), 1 + (0.4 * Math.Sin(row / 2)));

    /// <summary>Each index holds the branch that it held at the first step, when none is known yet.</summary>
    private static int[] AssertBranches(Complex[] values, int[] branches, Complex[] exact)
    {
        branches = branches.Length > 0 ? branches : [.. values.Select(z => Array.IndexOf(exact, exact.MinBy(e => (e - z).Magnitude)))];
        Assert.Equal(values.Length, branches.Distinct().Count());
        Assert.All(values, (z, k) => Assert.InRange((z - exact[branches[k]]).Magnitude, 0, 1e-10 * z.Magnitude));
        return branches;
    }
}
