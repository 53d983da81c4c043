using LapackPseudo.Interop;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Eigen;

/// <summary>Hyman's method by itself. In a whole solve the QR algorithm would stand in for it, and hide a fault.</summary>
public sealed class HessenbergTests : IDisposable
{
    private readonly Workspace workspace = new(LapackLibrary.Default.Routines);

    public static TheoryData<int, bool> Orders =>
        [.. new[] { 1, 2, 3, 7, 8, 9, 16, 17, 42, 139 }.SelectMany(n => new[] { (n, false), (n, true) })];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [MemberData(nameof(Orders))]
    public void Both_vectors_have_small_residuals(int n, bool real) => AssertSolved(Problems.Dense(new(n), n, real));

    /// <summary>At an eigenvalue far outside the others, x grows by more than the range of doubles.</summary>
    [Fact]
    public void A_recurrence_that_would_overflow_is_rescaled()
    {
        Complex[,] a = Problems.Dense(new(1), 120);
        a[5, 5] = 1e4;
        AssertSolved(a);
    }

    [Fact]
    public void Modes_that_do_not_touch_each_other_are_all_found() =>
        AssertSolved(Problems.Matrix(30, (i, j) => i == j ? i - 3 : 0));

    [Fact]
    public void A_multiple_eigenvalue_is_left_to_the_QR_algorithm()
    {
        using Scratch.Frame frame = workspace.Open();
        Complex[,] q = Problems.Unitary(new(1), 5, real: true), transposed = Problems.Matrix(5, (i, j) => q[j, i]);
        Complex[,] a = Problems.Times(Problems.Times(q, Problems.Diagonal(1, 2, 2, 3, 4)), transposed);
        Assert.False(new HessenbergForm(View(a), 1, frame, workspace).Start(new Complex[5], workspace));
        Truth.AssertAccurate(MatrixPolynomial.FromMatrix(a).Eigensystem());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_product_is_right_for_every_shape_at_every_width(bool real)
    {
        for (int size = 1; size <= 19; size++)
        {
            (int rows, int inner, int columns, Op op) = (size, 1 + (size * 7 % 11), 20 - size, size % 2 == 0 ? Op.None : Op.Adjoint);
            (Complex[,] a, Complex[,] b) = (Problems.Dense(new(size), 20, real), Problems.Dense(new(size + 20), 20));
            foreach (int bits in Widths.All)
            {
                MatrixView whole = View(a), c = View(b).Block(0, 0, rows, columns);
                MatrixView factor = op == Op.None ? whole.Block(0, 0, rows, inner) : whole.Block(0, 0, inner, rows);
                var kernel = new ProductKernel(op, factor, View(b).Block(0, 0, inner, columns), c, accumulate: true, workspace);
                Widths.Run(bits, new Fields.InItsField<ProductKernel>(kernel));
                for (int k = 0; k < rows * columns; k++)
                {
                    (int i, int j) = (k % rows, k / rows);
                    Complex expected = Enumerable.Range(0, inner)
                        .Aggregate(b[i, j], (sum, l) => sum + ((op == Op.None ? a[i, l] : Complex.Conjugate(a[l, i])) * b[l, j]));
                    Assert.InRange((c[i, j] - expected).Magnitude, 0, 1e-13);
                }
            }
        }
    }

    /// <summary>The order is large enough for the vectors, the residuals and the refinement to be shared.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_number_of_threads_changes_no_bit(bool real)
    {
        MatrixPolynomial p = Problems.Random(3, 130, 2, real);
        Decomposition alone = p.Eigensystem(new() { Threads = 1 }).Decomposition;
        Decomposition shared = p.Eigensystem(new() { Threads = 3 }).Decomposition;
        Assert.Equal(alone.Items, shared.Items);
        Assert.True(alone.Rights.AsSpan().SequenceEqual(shared.Rights) && alone.Lefts.AsSpan().SequenceEqual(shared.Lefts));
    }

    [Fact]
    public void Nor_does_it_in_a_reduction_that_is_large_enough_to_share()
    {
        Complex[] a = Problems.ColumnMajor([Problems.Dense(new(1), 760, real: true)]);
        Assert.True(LastColumn(threads: 1).SequenceEqual(LastColumn(threads: 3)));

        Complex[] LastColumn(int threads) => new Workers(workspace.Lapack, threads, default).Run(
            own =>
            {
                PlanarMatrix h = new HouseholderReduction(new(a, 760, 760), own.Open(), own).H;
                return Enumerable.Range(0, 760).Select(i => h[i, 759]).ToArray();
            },
            shared: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_symmetric_problem_has_true_left_vectors(bool real)
    {
        Complex[][,] model = [.. Problems.Coefficients(5, 40, 2, real).Select(a => Problems.Matrix(40, (i, j) => a[i, j] + a[j, i]))];
        Eigensystem eigen = new MatrixPolynomial(model).Eigensystem();
        Assert.Equal("standard", eigen.Engine);
        Truth.AssertAccurate(eigen, 80);
    }

    private static MatrixView View(Complex[,] a) => new(Problems.ColumnMajor([a]), a.GetLength(0), a.GetLength(0));

    private void AssertSolved(Complex[,] a)
    {
        using Scratch.Frame frame = workspace.Open();
        (int n, double norm) = (a.GetLength(0), Truth.Norm(a));
        var form = new HessenbergForm(View(a), norm / Math.Sqrt(n), frame, workspace);
        var values = new Complex[n];
        Assert.True(form.Start(values, workspace));
        Complex[] iterated = [.. values];
        Assert.True(form.Converge(iterated, workspace));
        MatrixView right = frame.Matrix(n, n), left = frame.Matrix(n, n);
        form.Eigenvectors(values, Gaps.Of(values, folded: false, frame), right, left, workspace);
        for (int k = 0; k < n; k++)
        {
            Complex[] x = right.Column(k).ToArray(), y = left.Column(k).ToArray(), r = new Complex[n], s = new Complex[n];
            for (int entry = 0; entry < n * n; entry++)
            {
                (int i, int j) = (entry % n, entry / n);
                Complex shifted = i == j ? a[i, j] - values[k] : a[i, j];
                r[i] += shifted * x[j];
                s[j] += Complex.Conjugate(y[i]) * shifted;
            }

            Assert.InRange(Math.Max(Truth.Norm(r) / Truth.Norm(x), Truth.Norm(s) / Truth.Norm(y)), 0, 16 * Truth.Eps * norm);
            Assert.InRange((values[k] - iterated[k]).Magnitude, 0, 1e-13 * norm);
        }
    }
}
