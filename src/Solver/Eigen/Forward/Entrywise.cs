namespace LapackPseudo.Solver;

/// <summary>
/// |y|ᵀW|x| with W = Σ |z|^j |A_j|: the size of yᴴP(z)x before its terms cancel. Over the slope it is the most that an eigenvalue
/// moves, to first order, for each unit of relative change in every entry. D. J. Higham and N. J. Higham, Structured backward error
/// and condition of generalized eigenvalue problems, SIAM J. Matrix Anal. Appl. 20 (1998).
/// </summary>
internal static class Entrywise
{
    private const int Batch = 128;

    /// <summary>The scaled sum for one pair of vectors.</summary>
    public static double Terms(Polynomial p, Complex z, ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> left = frame.Take<double>(y.Length), sums = frame.Zeros<double>(p.Degree + 1);
        for (int i = 0; i < y.Length; i++)
        {
            left[i] = Size(y[i]);
        }

        for (int j = 0; j < x.Length; j++)
        {
            ReadOnlySpan<double> rows = left[p.Band.FirstRow(j)..];
            double right = Size(x[j]);
            for (int power = 0; power <= p.Degree; power++)
            {
                ReadOnlySpan<Complex> column = p.Band.Column(p[power], j);
                double sum = 0;
                for (int i = 0; i < column.Length; i++)
                {
                    sum += rows[i] * Size(column[i]);
                }

                sums[power] += sum * right;
            }
        }

        return Powers.Sum(sums, z.Abs());
    }

    /// <summary>Sets the entrywise shift of measured triplets, by matrix products.</summary>
    public static void SetShifts(Polynomial p, Triplets triplets, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var sizes = p.TakeLike(frame);
        for (int entry = 0; entry < p.Entries.Length; entry++)
        {
            sizes.Entries[entry] = Size(p.Entries[entry]);
        }

        workspace.InBatches(triplets.Count, Batch, p.Entries.Length / 4.0, new Work(sizes, triplets));
    }

    private static double Size(Complex entry) => entry.Imaginary == 0 ? Math.Abs(entry.Real) : entry.Abs();

    /// <summary>All numbers are real, so each complex column carries two vectors.</summary>
    private static void SetShiftsOfBatch(Polynomial sizes, Triplets batch, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int pairs, int terms) = ((batch.Count + 1) / 2, sizes.Degree + 1);
        MatrixView right = Pack(batch.Right, frame), left = Pack(batch.Left, frame), products = frame.Matrix(sizes.Order, pairs);
        Span<double> sums = frame.Take<double>(2 * pairs * terms);
        for (int power = 0; power < terms; power++)
        {
            sizes.Multiply(Op.None, power, right, products, workspace);
            for (int pair = 0; pair < pairs; pair++)
            {
                ReadOnlySpan<Complex> y = left.Column(pair), product = products.Column(pair);
                (double even, double odd) = (0, 0);
                for (int i = 0; i < y.Length; i++)
                {
                    even += y[i].Real * product[i].Real;
                    odd += y[i].Imaginary * product[i].Imaginary;
                }

                sums[(2 * pair * terms) + power] = even;
                sums[(((2 * pair) + 1) * terms) + power] = odd;
            }
        }

        for (int k = 0; k < batch.Count; k++)
        {
            batch[k].EntrywiseShift = Powers.Sum(sums.Slice(k * terms, terms), batch[k].Value.Abs()) / batch[k].Slope.Abs();
        }
    }

    private static MatrixView Pack(MatrixView vectors, Scratch.Frame frame)
    {
        MatrixView packed = frame.Matrix(vectors.Rows, (vectors.Columns + 1) / 2);
        for (int pair = 0; pair < packed.Columns; pair++)
        {
            ReadOnlySpan<Complex> even = vectors.Column(2 * pair), odd = vectors.Column(Math.Min((2 * pair) + 1, vectors.Columns - 1));
            Span<Complex> both = packed.Column(pair);
            for (int i = 0; i < both.Length; i++)
            {
                both[i] = new(Math.Sqrt(even[i].AbsSquared()), Math.Sqrt(odd[i].AbsSquared()));
            }
        }

        return packed;
    }

    private readonly ref struct Work(Polynomial sizes, Triplets triplets) : IBatchWork
    {
        private readonly Polynomial sizes = sizes;
        private readonly Triplets triplets = triplets;

        public void Run(int first, int count, Workspace workspace) => SetShiftsOfBatch(sizes, triplets.Slice(first, count), workspace);
    }
}
