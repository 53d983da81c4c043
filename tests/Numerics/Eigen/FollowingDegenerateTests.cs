using static LapackPseudo.Tests.Problems;

namespace LapackPseudo.Tests.Eigen;

/// <summary>Sweeps with multiple, zero and infinite eigenvalues. <see cref="FollowedSweep"/> holds each step to a fresh solve.</summary>
public class FollowingDegenerateTests
{
    private static readonly Dictionary<string, Func<double, Complex[][,]>> Beams = new()
    {
        ["round"] = t => Copies(2, Beam(t)),
        ["round and slender"] = t => Copies(2, Beam(t, elements: 24)),
        ["round on a turning axis"] = t => Turned(Copies(2, Beam(t)), 0.4 + t),
        ["triple and complex"] = t => Arrays(Hidden(1, real: false, Copies(3, Beam(t, elements: 2)))),
        ["free, damped by its mass"] = t => Beam(t, free: true),
        ["free and undamped"] = t => Rayleigh(Beam(t, free: true), 0, 0),
        ["free, damped by its stiffness"] = t => Rayleigh(Beam(t, free: true), 0, 1e-5),
        ["free, with one damper"] = t => Plus(Rayleigh(Beam(t, free: true), 0, 0), power: 1, row: 2, 30),
        ["free and growing"] = t => Rayleigh(Models.Beam(new Random(1), 4, 1 + t, free: true), 0, 0),
        ["free pencil"] = t => Pencil(Beam(t, free: true)),
        ["hinged, with negative damping"] = t => Plus(Rayleigh(Beam(t, free: true), -2, 0), power: 0, row: 0, 1e6),
        ["massless"] = t => Models.Massless(Beam(t)),
        ["massless, damped by its stiffness"] = t => Rayleigh(Models.Massless(Beam(t)), 0.3, 1e-5),
        ["massless pencil"] = t => Pencil(Models.Massless(Beam(t))),
        ["round, free and massless"] = t => Copies(2, Rayleigh(Models.Massless(Beam(t, free: true)), 0, 0)),
    };

    public static MatrixTheoryData<string, int> BeamsInUnits => new(Beams.Keys, [0, 20]);

    [Theory]
    [MemberData(nameof(BeamsInUnits))]
    public void A_beam_is_followed_without_a_fresh_solve(string kind, int units)
    {
        Complex[][,] start = Beams[kind](0);
        using var sweep = new FollowedSweep(start[0].GetLength(0), start.Length - 1);
        for (int step = 0; step < (start[0].GetLength(0) > 50 ? 2 : 12); step++)
        {
            sweep.Step(Models.InOtherUnits(Beams[kind](1e-3 * (step + (0.4 * Math.Sin(step)))), 1, units));
            Assert.InRange(sweep.Movement, 0, 0.05);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    /// <summary>Wave j of a free ring has the stiffness 4 sin²(πj/n) + 4t sin²(2πj/n), so its double modes cross as t grows.</summary>
    [Theory]
    [InlineData(8, 0)]
    [InlineData(9, 0)]
    [InlineData(9, 30)]
    public void The_double_modes_of_a_free_ring_keep_their_waves_through_crossings(int n, int units)
    {
        using var sweep = new FollowedSweep(n);
        int[] waves = [];
        for (double t = 0; t < 1; t += 0.0213)
        {
            Complex[,] k = Matrix(n, (i, j) =>
                Math.Min((i - j + n) % n, (j - i + n) % n) switch { 0 => 2 + (2 * t), 1 => -1, 2 => -t, _ => 0 });
            sweep.Step(Models.InOtherUnits([k, Times(0.01, k), Identity(n)], 1, units));
            waves = t > 0 ? waves : [.. sweep.Values.Select(z => Enumerable.Range(0, n).MinBy(j => Math.Abs(Frequency(j) - z.Magnitude)))];
            Assert.All(sweep.Values, (z, index) => Assert.Equal(Frequency(waves[index]), z.Magnitude, 1e-10));
            Assert.InRange(sweep.Movement, 0, 1e-6);

            double Frequency(int j) => 2 * double.Hypot(double.SinPi((double)j / n), Math.Sqrt(t) * double.SinPi(2.0 * j / n));
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    /// <summary>A mass hangs on two springs in a row, which act as one of stiffness 3k/(3 + k).</summary>
    [Fact]
    public void A_massless_node_joins_its_springs_in_series()
    {
        using var sweep = new FollowedSweep(2);
        for (double k = 1; k < 2; k += 0.05)
        {
            sweep.Step([new Complex[,] { { k, -k }, { -k, 3 + k } }, Diagonal(0, 0), Diagonal(1, 0)]);
            Assert.Equal([0, 1], sweep.Finite);
            Assert.Equal(Math.Sqrt(3 * k / (3 + k)), sweep.Values[0].Imaginary, 1e-14);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    /// <summary>The matrices are full and not symmetric, the null spaces turn, and the path is not smooth.</summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    public void Every_kind_at_once_is_followed_through_a_random_walk(int degree, bool real)
    {
        Complex[][,] p = Coefficients(1, 6, degree, real);
        using var sweep = new FollowedSweep(12, degree);
        for (int step = 0; step < 10; step++)
        {
            p = [.. p.Zip(Coefficients(2 + step, 6, degree, real), (a, change) => Matrix(6, (i, j) => a[i, j] + (1e-4 * change[i, j])))];
            Complex[,] k = p[0];
            sweep.Step(Copies(2, [
                Matrix(6, (i, j) => i == 0 ? k[1, j] + (k[0, 0] * k[2, j]) : k[i, j]),
                .. p[1..].Select(a => Matrix(6, (i, j) => i == 5 || j == 4 ? 0 : a[i, j]))]));
            Assert.Equal((10 * degree, 2), (sweep.Finite.Length, sweep.Values.Count(z => z == 0)));
            Assert.InRange(sweep.Movement, 0, 0.05);
        }

        Assert.Equal(1, sweep.Solver.FreshSteps);
    }

    /// <summary>One entry grows from far below rounding error, until it splits the copies or moves eigenvalues from 0 or ∞.</summary>
    [Theory]
    [InlineData("round", 0, 0)]
    [InlineData("round", 1, 3)]
    [InlineData("free and undamped", 0, 2)]
    [InlineData("free and undamped", 1, 2)]
    [InlineData("free, damped by its mass", 0, 2)]
    [InlineData("free, damped by its stiffness", 1, 2)]
    [InlineData("massless", 1, 1)]
    [InlineData("massless", 2, 1)]
    public void A_small_change_that_ends_a_degeneracy_is_seen_as_soon_as_by_a_fresh_solve(string kind, int power, int row)
    {
        using var sweep = new FollowedSweep(Beams[kind](0)[0].GetLength(0));
        sweep.Step(Beams[kind](0));
        int before = Distinct();
        for (double entry = 1e-16; entry < 1e-2; entry *= 3)
        {
            sweep.Step(Plus(Beams[kind](0), power, row, entry));
        }

        Assert.True(Distinct() > before);

        int Distinct() => sweep.Finite.DistinctBy(k => ((float)sweep.Values[k].Real, Math.Round(sweep.Values[k].Imaginary, 9))).Count();
    }

    /// <summary>The rounding of the stiff body's entries is far larger than the spring that comes to hold the soft one.</summary>
    [Fact]
    public void A_stiff_free_body_hides_no_spring_on_a_soft_one()
    {
        using var sweep = new FollowedSweep(4);
        foreach (double spring in (double[])[0, 0, 1e-9, 0, 0])
        {
            Complex[,] k = { { 1e9, -1e9, 0, 0 }, { -1e9, 1e9, 0, 0 }, { 0, 0, 1 + spring, -1 }, { 0, 0, -1, 1 } };
            sweep.Step([k, new Complex[4, 4], Diagonal(1e9, 2e9, 1, 3)]);
            Assert.Equal(spring > 0 ? 2 : 4, sweep.Values.Count(z => z == 0));
        }
    }

    /// <summary>1 + cz + z² is critically damped at c = 2.</summary>
    [Fact]
    public void Double_modes_are_followed_again_after_critical_damping()
    {
        using var sweep = new FollowedSweep(4);
        for (int step = -20; step <= 20; step++)
        {
            sweep.Step(Copies(2, [Diagonal(1, 9), new Complex[,] { { 2.1 - (Math.Abs(step) / 97.0), 0.25 }, { 0, 0.1 } }, Identity(2)]));
        }

        Assert.InRange(sweep.Solver.FreshSteps, 3, 7);
    }

    /// <summary>Each step follows a problem that is complex, or real, so it is solved afresh.</summary>
    [Fact]
    public void Fresh_solves_keep_the_vectors_of_double_modes_continuous()
    {
        using var sweep = new FollowedSweep(16);
        for (int step = 0; step < 30; step++)
        {
            Complex[][,] p = Beam(2e-3 * step);
            sweep.Step(Copies(2, [Times(new Complex(1, step % 2 * 1e-30), p[0]), p[1], p[2]]));
            Assert.InRange(sweep.Movement, 0, 0.01);
        }

        Assert.Equal(30, sweep.Solver.FreshSteps);
    }

    /// <summary>Its first half is stiffer by the share t.</summary>
    private static Complex[][,] Beam(double t, int elements = 4, bool free = false)
    {
        Complex[][,] p = Models.Beam(new Random(0), elements, 1, free);
        Complex[,] half = Models.Beam(new Random(0), elements / 2, 1, free)[0];
        return [Matrix(p[0].GetLength(0), (i, j) => p[0][i, j] + (Math.Max(i, j) < half.GetLength(0) ? t * half[i, j] : 0)), p[1], p[2]];
    }

    private static Complex[][,] Copies(int count, Complex[][,] p) =>
        [.. p.Select(a => Matrix(count * a.GetLength(0), (i, j) => i % count == j % count ? a[i / count, j / count] : 0))];

    /// <summary>Two equal planes in turned coordinates, which changes only the rounding.</summary>
    private static Complex[][,] Turned(Complex[][,] p, double angle)
    {
        Complex[,] turn = Matrix(p[0].GetLength(0), (i, j) => i / 2 != j / 2 ? 0 : i == j ? Math.Cos(angle) : (i - j) * Math.Sin(angle));
        return [.. p.Select(a => Times(Matrix(a.GetLength(0), (i, j) => turn[j, i]), Times(a, turn)))];
    }

    private static Complex[][,] Rayleigh(Complex[][,] p, double alpha, double beta) =>
        [p[0], Matrix(p[0].GetLength(0), (i, j) => (alpha * p[2][i, j]) + (beta * p[0][i, j])), p[2]];

    private static Complex[][,] Pencil(Complex[][,] p) => [p[0], p[2]];

    private static Complex[][,] Plus(Complex[][,] p, int power, int row, double entry)
    {
        p[power][row, row] += entry;
        return p;
    }
}
