using LapackPseudo.Interop;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Kernels;

/// <summary>Extended precision on spans beside the same sums taken one number at a time, for every length of the last vector.</summary>
public sealed class ExtendedTests : IDisposable
{
    private readonly Workspace workspace = new(LapackLibrary.Default.Routines);

    [Fact]
    public void Scaled_sums_and_dot_products_keep_thirty_digits() => Assert.All(Enumerable.Range(1, 37), count =>
    {
        using Scratch.Frame frame = workspace.Open();
        var random = new Random(count);
        ExtendedSpan x = Numbers(random, count, frame), y = Numbers(random, count + 2, frame);
        Extended factor = Numbers(random, 1, frame)[0], dot = default;
        var sums = new Extended[count + 2];
        for (int i = 0; i < sums.Length; i++)
        {
            bool isInside = i > 0 && i <= count;
            sums[i] = isInside ? y[i] + (factor * x[i - 1]) : y[i];
            dot += isInside ? x[i - 1].Conjugate() * y[i] : default;
        }

        Assert.InRange((y.Dot(1, x) + -dot).Head.Magnitude, 0, 1e-30 * count);
        y.AddScaled(1, factor, x);
        for (int i = 0; i < sums.Length; i++)
        {
            Assert.InRange((y[i] + -sums[i]).Head.Magnitude, 0, 1e-30);
        }
    });

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(7, 7, 7)]
    [InlineData(22, 22, 22)]
    [InlineData(30, 1, 0)]
    [InlineData(30, 0, 2)]
    [InlineData(60, 5, 2)]
    public void A_solve_leaves_a_residual_of_thirty_digits(int order, int lower, int upper)
    {
        using Scratch.Frame frame = workspace.Open();
        var random = new Random(order);
        var matrix = new ExtendedMatrix(new Band(order, lower, upper), frame);
        for (int j = 0; j < order; j++)
        {
            ExtendedSpan column = matrix.Entries.Column(matrix.Band, j);
            column.AddScaled(0, Complex.One, Numbers(random, column.Length, frame));
        }

        ExtendedSpan residual = Numbers(random, order, frame), x = ExtendedSpan.Zeros(order, frame);
        x.AddScaled(0, Complex.One, residual);
        new ExtendedLu(matrix, frame, workspace).Solve(x);
        for (int j = 0; j < order; j++)
        {
            residual.AddScaled(matrix.Band.FirstRow(j), -x[j], matrix.Entries.Column(matrix.Band, j));
        }

        Assert.InRange(Vectors.Norm(residual.Heads), 0, 1e-30 * Vectors.Norm(x.Heads));
    }

    public void Dispose() => workspace.Dispose();

    private static ExtendedSpan Numbers(Random random, int count, Scratch.Frame frame)
    {
        var numbers = ExtendedSpan.Take(count, frame);
        for (int i = 0; i < count; i++)
        {
            numbers[i] = (Extended)Next() * Next();
        }

        return numbers;

        Complex Next() => new((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
    }
}
