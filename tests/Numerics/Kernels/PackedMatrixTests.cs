using LapackPseudo.Interop;
using LapackPseudo.Solver;

namespace LapackPseudo.Tests.Kernels;

public class PackedMatrixTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(17, 7, 17)]
    [InlineData(40, PackedBatch.Size, 3)]
    public void Products_equal_plain_sums_at_every_width_and_precision(int n, int count, int band)
    {
        foreach (int bits in Widths.All)
        {
            foreach (bool real in (bool[])[true, false])
            {
                Widths.Run(bits, new Check<double>(n, count, band, real, n * 1e-15));
                Widths.Run(bits, new Check<float>(n, count, band, real, n * 5e-7));
            }
        }
    }

    private readonly unsafe struct Check<TNumber>(int n, int count, int band, bool real, double tolerance) : IKernel
        where TNumber : unmanaged, IFloatingPoint<TNumber>
    {
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var scratch = new Scratch();
            using Scratch.Frame frame = scratch.Open();
            Complex[,] a = Problems.Dense(new Random(1), n, real, band), x = Problems.Dense(new Random(2), n), exact = Problems.Times(a, x);
            var matrix = new PackedMatrix<T, TNumber>(n, n, real, frame, band, band);
            PackedBatch<T, TNumber> vectors = new(n, frame), products = new(n, frame);
            for (int k = 0; k < n * n; k++)
            {
                matrix.Set(k % n, k / n, a[k % n, k / n].Real, a[k % n, k / n].Imaginary);
            }

            for (int k = 0; k < count; k++)
            {
                var column = SplitArray.Of([.. Enumerable.Range(0, n).Select(i => x[i, k])], frame);
                for (int i = 0; i < n; i += T.Count)
                {
                    vectors[k, i] = column.Load<T>(i);
                }
            }

            matrix.Multiply(vectors, count, products);
            for (int k = 0; k < count * n; k++)
            {
                (int column, int row) = Math.DivRem(k, n);
                Wide<T> entries = products[column, row - (row % T.Count)];
                Assert.InRange((Lane.Get(&entries, row % T.Count) - exact[row, column]).Magnitude, 0, tolerance);
            }
        }
    }
}
