namespace LapackPseudo.Tests.Api;

public class SolverTests
{
    [Fact]
    public void The_reusable_solver_equals_the_eigensystem_and_allocates_nothing_on_any_route()
    {
        Complex[][,] singularLead = Problems.Coefficients(4, 40, 2);
        singularLead[2] = Problems.Matrix(40, (i, j) => i == j && i > 2 ? 1 : 0);
        MatrixPolynomial[] problems =
            [Problems.Random(1, 40, 2), Problems.Random(2, 40, 2, real: true), Examples.Spring(40), Problems.Scaled(3, 40, true, 1, 1e7, 1), new(singularLead)];
        using var solver = new ReusableSolver(40, 2);
        Complex[] values = new Complex[80], right = new Complex[3200], left = new Complex[3200];
        double[] conditions = new double[80], errors = new double[80];
        foreach (MatrixPolynomial p in problems)
        {
            Complex[] entries = [.. Enumerable.Range(0, 4800).Select(k => p[k / 1600, k % 40, k / 40 % 40])];
            solver.Solve(entries, values);
            solver.Solve(entries, values, right);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(entries, values);
            int count = solver.Solve(entries, values, right, left, conditions, errors);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

            Sensitivity expected = Problems.Relative(p);
            Assert.Equal(expected.Eigensystem.Values, values[..count]);
            Assert.Equal(expected.Eigensystem.BackwardErrors, errors[..count]);
            Assert.Equal(expected.ConditionNumbers.Select(condition => condition!.Value), conditions[..count]);
            Assert.Equal(expected.Eigensystem.RightVector(1).ToArray(), right[40..80]);
            Assert.Equal(expected.Eigensystem.LeftVector(1).ToArray(), left[40..80]);
        }
    }

    [Fact]
    public void The_reusable_solver_refuses_misuse_and_goes_on()
    {
        var solver = new ReusableSolver(1, 1);
        Complex[] values = new Complex[1];
        Assert.Contains("must hold 2", Assert.Throws<InvalidInputException>(() => solver.Solve([1], values)).Message);
        Assert.Contains("A1", Assert.Throws<InvalidInputException>(() => solver.Solve([1, double.NaN], values)).Message);
        Assert.Equal((1, -2), (solver.Solve([2, 1], values), values[0]));
        solver.Dispose();
        solver.Dispose();
        Assert.Throws<ObjectDisposedException>(() => solver.Solve([2, 1], values));
    }

    [Fact]
    public void Real_spans_and_arrays_give_what_complex_spans_give_and_allocate_nothing()
    {
        double[,] k = { { 2, -1 }, { -3, 2 } }, c = { { 0.4, 0.2 }, { 0, 0.1 } }, m = { { 1, 0 }, { 0, 2 } };
        double[] real = [2, -3, -1, 2, 0.4, 0, 0.2, 0.1, 1, 0, 0, 2];
        Complex[] complex = [.. real], values = new Complex[4];
        Complex[] expected = new Complex[8], ofSpan = new Complex[8], ofArrays = new Complex[8];
        using var solver = new ReusableSolver(2, 2);
        solver.Solve(complex, values, expected);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(real, values, ofSpan);
        solver.Solve([k, c, m], values, ofArrays);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(expected, ofSpan);
        Assert.Equal(expected, ofArrays);

        Assert.Contains("needs 3 matrices", Assert.Throws<InvalidInputException>(() => solver.Solve([k, m], values)).Message);
        Assert.Contains("A1 is 2 × 3", Assert.Throws<InvalidInputException>(() => solver.Solve([k, new double[2, 3], m], values)).Message);
        Assert.Contains("A2", Assert.Throws<ArgumentNullException>(() => solver.Solve([k, c, null!], values)).Message);
        Assert.Contains("must hold 8", Assert.Throws<InvalidInputException>(() => solver.Solve(real, values, values)).Message);
    }

    /// <summary>diag(2 + z, 3) has one finite eigenvalue.</summary>
    [Fact]
    public void Long_spans_are_taken_and_all_that_holds_no_result_is_NaN()
    {
        Complex[] values = new Complex[3], right = new Complex[5], left = new Complex[4];
        double[] conditions = new double[4], errors = new double[2];
        using var solver = new ReusableSolver(2, 1);
        Assert.Equal(1, solver.Solve([2, 0, 0, 3, 1, 0, 0, 0, double.NaN], values, right, left, conditions, errors));
        Assert.Equal(-2, values[0].Real, 1e-14);
        Assert.All([.. values[1..], .. right[2..], .. left[2..]], (Complex z) => Assert.True(Complex.IsNaN(z)));
        Assert.All([.. conditions[1..], .. errors[1..]], (double x) => Assert.True(double.IsNaN(x)));

        Assert.Throws<NumericalException>(() => solver.Solve([1, 0, 0, 0, 1, 0, 0, 0], values));
        Assert.All(values, z => Assert.True(Complex.IsNaN(z)));
    }

    /// <summary>For diag(3, 4) − zI: √(‖A0‖² + λ²‖A1‖²) / (1 + λ²).</summary>
    [Fact]
    public void Polyeig_gives_vectors_values_and_chordal_condition_numbers()
    {
        (Complex[,] vectors, Complex[] values, double[] conditions) = MatrixPolynomial.FromMatrix(Problems.Diagonal(4, 3)).Polyeig();
        Truth.AssertSameSpectrum([3, 4], values, 1e-15);
        Assert.Equal([0, 1, 1, 0], vectors.Cast<Complex>().Select(entry => Math.Round(entry.Real, 14)));
        Assert.Equal(Math.Sqrt(25 + 18) / 10, conditions[0], 1e-15);
        Assert.Equal(Math.Sqrt(25 + 32) / 17, conditions[1], 1e-15);
    }
}
