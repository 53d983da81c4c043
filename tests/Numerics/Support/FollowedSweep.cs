using LapackPseudo.Interop;

namespace LapackPseudo.Tests;

/// <summary>Follows a sequence of polynomials, and holds every step to the promises by plain arithmetic and a fresh solve.</summary>
internal sealed class FollowedSweep(int order, int degree = 2) : IDisposable
{
    private Complex[] lastRight = [], lastLeft = [];

    public ReusableSolver Solver { get; } = new(order, degree);

    public Complex[] Values { get; } = new Complex[order * degree];

    public Complex[] Right { get; private set; } = [];

    public Complex[] Left { get; private set; } = [];

    /// <summary>The indices that hold a mode.</summary>
    public int[] Finite => [.. Enumerable.Range(0, Values.Length).Where(k => !Complex.IsNaN(Values[k]))];

    /// <summary>The farthest that a right or left vector moved at the last step.</summary>
    public double Movement => lastRight.Length == 0 ? 0 : Finite.Where(k => !Complex.IsNaN(lastRight[k * order])).Max(k => Math.Max(
        Distance(Vector(Right, k), Vector(lastRight, k)), Distance(Vector(Left, k), Vector(lastLeft, k))));

    public Complex[] Vector(Complex[] vectors, int k) => vectors[(k * order)..((k + 1) * order)];

    public void Step(Complex[][,] p)
    {
        int size = Values.Length;
        Complex[] entries = Problems.ColumnMajor(p), fresh = new Complex[size], right = new Complex[order * size], left = [.. right];
        double[] conditions = new double[size], errors = new double[size], freshConditions = new double[size];
        int count = Solver.Follow(entries, Values, right, left, conditions, errors);
        (lastRight, lastLeft, Right, Left) = (Right, Left, right, left);

        Assert.Equal(Solver.Solve(entries, fresh, conditionNumbers: freshConditions), count);
        Truth.AssertSameSpectrum(fresh[..count], [.. Finite.Select(k => Values[k])], 1e-10);
        double[] norms = [.. p.Select(a => Truth.SingularValues(a)[0])];
        foreach (int k in Finite)
        {
            AssertTriplet(p, norms, k, simple: double.IsFinite(conditions[k]));
            Assert.InRange(errors[k], 0, Math.Max(order, 10) * Vectors.Epsilon);
            double expected = freshConditions[Enumerable.Range(0, count).MinBy(i => (fresh[i] - Values[k]).Magnitude)];
            Assert.True(expected == conditions[k] || Math.Abs((conditions[k] / expected) - 1) < 1e-4, $"{conditions[k]} is not {expected}");
            Assert.True(!Vectors.IsReal(entries) || Finite.Any(i => IsMirror(i, k)), $"{Values[k]} has no exact conjugate");
        }

        Assert.All(Enumerable.Range(0, size).Except(Finite), k => Assert.All(
            [.. Vector(Right, k), .. Vector(Left, k), conditions[k], errors[k]], (Complex z) => Assert.True(Complex.IsNaN(z))));
    }

    public void Dispose() => Solver.Dispose();

    private static double Distance(Complex[] a, Complex[] b) => Truth.Norm([.. a.Zip(b, (x, y) => x - y)]);

    private bool IsMirror(int i, int k) => Values[i] == Complex.Conjugate(Values[k])
        && Vector(Right, i).SequenceEqual(Vector(Right, k).Select(Complex.Conjugate))
        && Vector(Left, i).SequenceEqual(Vector(Left, k).Select(Complex.Conjugate));

    /// <summary>Unit vectors, the bound on the backward error of both, and yᴴP′(λ)x > 0.</summary>
    private void AssertTriplet(Complex[][,] p, double[] norms, int k, bool simple)
    {
        Complex[,] value = Truth.RelativeValue(p, norms, Values[k]);
        Complex[] x = Vector(Right, k), y = Vector(Left, k), right = new Complex[order], left = new Complex[order];
        (Complex slope, double terms) = (0, 0);
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < order; j++)
            {
                Complex derivative = 0;
                for (int power = degree; power > 0; power--)
                {
                    derivative = (derivative * Values[k]) + (power * p[power][i, j]);
                }

                right[i] += value[i, j] * x[j];
                left[j] += Complex.Conjugate(y[i]) * value[i, j];
                slope += Complex.Conjugate(y[i]) * derivative * x[j];
                terms += (y[i] * derivative * x[j]).Magnitude;
            }
        }

        Assert.Equal(1, Truth.Norm(x), 1e-13);
        Assert.Equal(1, Truth.Norm(y), 1e-13);
        Assert.InRange(Math.Max(Truth.Norm(right), Truth.Norm(left)), 0, Math.Max(order, 10) * Vectors.Epsilon);

        // The sum that forms the slope here has its own rounding error.
        Assert.InRange(simple ? (slope - slope.Magnitude).Magnitude : 0, 0, (1e-6 * slope.Magnitude) + (10 * order * Truth.Eps * terms));
    }
}
