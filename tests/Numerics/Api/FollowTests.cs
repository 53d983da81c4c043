namespace LapackPseudo.Tests.Api;

public class FollowTests
{
    [Fact]
    public void The_three_forms_of_input_and_any_choice_of_outputs_give_the_same_bits()
    {
        using ReusableSolver complex = new(2, 2), real = new(2, 2), arrays = new(2, 2);
        Complex[] expected = new Complex[4], values = new Complex[4], right = new Complex[8], ofArrays = new Complex[8];
        for (int step = 0; step < 12; step++)
        {
            double[] entries = Entries(step);
            double[,] k = { { entries[0], -1 }, { -3, 2 } }, c = { { 0.4, 0.2 }, { 0, 0.1 } }, m = { { 1, 0 }, { 0, 2 } };
            Assert.Equal(4, complex.Follow([.. entries.Select(x => (Complex)x)], expected, right, new Complex[8]));
            real.Follow(entries, values);
            Assert.Equal(expected, values);
            arrays.Follow([k, c, m], values, step % 2 == 0 ? default : ofArrays);
            Assert.Equal(expected, values);
            Assert.True(step % 2 == 0 || right.SequenceEqual(ofArrays));
        }
    }

    [Fact]
    public void Failed_steps_and_calls_of_Solve_leave_no_trace()
    {
        using ReusableSolver plain = new(2, 2), disturbed = new(2, 2);
        Complex[] expected = new Complex[4], values = new Complex[5], expectedRight = new Complex[8], right = new Complex[8];
        for (int step = 0; step < 12; step++)
        {
            Assert.Throws<InvalidInputException>(() => disturbed.Follow([.. Entries(step)[1..], double.NaN], values));
            Assert.Throws<InvalidInputException>(() => disturbed.Follow(Entries(step), values, new Complex[7]));
            Assert.Throws<NumericalException>(() => disturbed.Follow([1.0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0], values, right));
            Assert.All([.. values, .. right], (Complex z) => Assert.True(Complex.IsNaN(z)));
            disturbed.Solve(Entries(100), values);

            plain.Follow(Entries(step), expected, expectedRight);
            disturbed.Follow(Entries(step), values, right);
            Assert.Equal([.. expected, Complex.NaN], values);
            Assert.Equal(expectedRight, right);
        }
    }

    [Fact]
    public void A_first_step_has_the_values_and_phases_of_Solve_and_Reset_starts_over()
    {
        var solver = new ReusableSolver(6, 2);
        Complex[] expected = new Complex[12], values = new Complex[12], expectedVectors = new Complex[144], vectors = new Complex[144];
        for (int seed = 0; seed < 4; seed++)
        {
            Complex[] entries = Problems.ColumnMajor(Problems.Coefficients(seed, 6, 2, real: seed < 2));
            solver.Solve(entries, expected, expectedVectors.AsSpan(0, 72), expectedVectors.AsSpan(72));
            solver.Follow(entries, values, vectors.AsSpan(0, 72), vectors.AsSpan(72));
            Assert.Equal(expected, values);
            Assert.All(vectors, (z, i) => Assert.InRange((z - expectedVectors[i]).Magnitude, 0, 1e-15));
            solver.Reset();
        }

        solver.Dispose();
        Assert.Throws<ObjectDisposedException>(solver.Reset);
        Assert.Throws<ObjectDisposedException>(() => solver.Follow(new double[108], values));
    }

    [Fact]
    public void No_kind_of_step_allocates()
    {
        Complex[][,] free = Models.Beam(new Random(1), 3, 1, free: true);
        Complex[,] damper = Problems.Diagonal(0, 0, 30, 0, 0, 0, 0, 0);
        Complex[][][,] starts =
        [
            Problems.Coefficients(1, 8, 2), Problems.Coefficients(2, 8, 2, real: true), Models.Make("round", 1), Models.Make("massless", 1),
            Models.Make("ties", 1), Models.InOtherUnits(Models.Make("beam", 1), 1), free, [free[0], damper, free[2]],
        ];
        Complex[][] steps = [.. starts.SelectMany(p => Enumerable.Range(0, 12).Select(step =>
            Problems.ColumnMajor(p).Select((z, k) => k < 128 ? z : z * (1 + (step * step * 1e-3 * Math.Cos(k / 8 % 4)))).ToArray()))];
        using var solver = new ReusableSolver(8, 2);
        Complex[] values = new Complex[16], right = new Complex[128], left = new Complex[128];
        double[] conditions = new double[16], errors = new double[16];
        Sweep();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Sweep();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Sweep()
        {
            solver.Reset();
            foreach (Complex[] entries in steps)
            {
                solver.Follow(entries, values, right, left, conditions, errors);
            }
        }
    }

    private static double[] Entries(int step) => [2 + (step / 100.0), -3, -1, 2, 0.4, 0, 0.2, 0.1, 1, 0, 0, 2];
}
