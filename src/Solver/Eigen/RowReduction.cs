namespace LapackPseudo.Solver;

/// <summary>
/// Counts the eigenvalues at ∞. Rows that vanish in the leading coefficient are multiplied by z, which removes one infinite
/// eigenvalue each, until that coefficient is regular. Working on the coefficients, and not on a pencil, lets every
/// row be judged against the rounding error of the coefficient that it came from, however far apart their norms are.
/// </summary>
internal readonly ref struct RowReduction
{
    private readonly int n;

    /// <summary>The coefficients side by side, the leading one first.</summary>
    private readonly MatrixView rows;

    /// <summary>noise[i + n·c] is the size below which row i of block c counts as zero.</summary>
    private readonly Span<double> noise;

    private RowReduction(Polynomial p, Grading grading, bool reversed, Scratch.Frame frame)
    {
        n = p.Order;
        rows = frame.Matrix(n, n * (p.Degree + 1));
        noise = frame.Take<double>(rows.Columns);
        double least = double.MaxValue;
        foreach (double norm in p.Norms)
        {
            least = norm > 0 ? Math.Min(least, norm) : least;
        }

        for (int c = 0; c <= p.Degree; c++)
        {
            int power = reversed ? c : p.Degree - c;
            p.Band.Expand(p[power], 1, rows.ColumnRange(c * n, n));
            double largestColumn = 0;
            for (int j = 0; j < n; j++)
            {
                largestColumn = Math.Max(largestColumn, Vectors.Norm(rows.Column((c * n) + j)));
            }

            noise.Slice(c * n, n).Fill(Tolerance * (largestColumn > 0 ? largestColumn : least));
            for (int i = 0; i < n && grading.IsGraded; i++)
            {
                double own = 100 * Tolerance * grading.Row(i)[power];
                noise[(c * n) + i] = own > 0 ? Math.Min(noise[(c * n) + i], own) : noise[(c * n) + i];
            }
        }
    }

    private double Tolerance => Math.Max(n, 10) * Vectors.Epsilon;

    /// <summary>The Weyr characteristic at ∞, or at 0. It stops if its sum passes mn.</summary>
    public static ReadOnlySpan<int> Nullities(Polynomial p, Grading grading, bool atZero, Span<int> room, Workspace workspace)
    {
        Limits.RequireDense(p.Size, 3);
        using Scratch.Frame frame = workspace.Open();
        var reduction = new RowReduction(p, grading, atZero, frame);
        int steps = 0;
        for (int total = 0; total <= p.Size && reduction.Step(steps == 0 ? p.Order : room[steps - 1], workspace) is var nullity and > 0;)
        {
            total += room[steps++] = nullity;
        }

        return room[..steps];
    }

    private int Step(int most, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        ScaleRowsToUnitNoise();
        MatrixView factors = frame.Copy(rows.ColumnRange(0, n));
        Span<Complex> tau = frame.Take<Complex>(n);
        workspace.Lapack.FactorQr(factors, tau, pivot: true, workspace.Scratch);
        int rank = n;
        while (rank > n - most && factors[rank - 1, rank - 1].Abs() <= 1)
        {
            rank--;
        }

        if (rank < n)
        {
            MatrixView q = frame.Matrix(n, n);
            q.SetIdentity();
            workspace.Lapack.ApplyQ(Side.Left, Op.None, factors, tau[..rank], q, workspace.Scratch);
            workspace.Lapack.ApplyQ(Side.Left, Op.Adjoint, factors, tau[..rank], rows, workspace.Scratch);
            CarryNoise(q, frame.Take<double>(n));
            MultiplyByZ(rank);
        }

        return n - rank;
    }

    private void ScaleRowsToUnitNoise()
    {
        for (int j = 0; j < rows.Columns; j++)
        {
            for (int i = 0; i < n; i++)
            {
                rows[i, j] = rows[i, j].ScaleB(-Math.ILogB(noise[i]));
            }
        }

        for (int k = noise.Length - 1; k >= 0; k--)
        {
            noise[k] = Math.ScaleB(noise[k], -Math.ILogB(noise[k % n]));
        }
    }

    /// <summary>
    /// Mixes the noise as the rows were mixed. The uncertainty of the null space is not added: its worst case compounds from step
    /// to step and swallows finite eigenvalues, which is worse than leaving an infinite one as a huge number.
    /// </summary>
    private void CarryNoise(MatrixView q, Span<double> before)
    {
        for (int start = 0; start < noise.Length; start += n)
        {
            noise.Slice(start, n).CopyTo(before);
            for (int i = 0; i < n; i++)
            {
                double mixed = 0;
                for (int k = 0; k < n; k++)
                {
                    mixed += q[k, i].AbsSquared() * before[k];
                }

                noise[start + i] = mixed;
            }
        }
    }

    private void MultiplyByZ(int firstRow)
    {
        int count = n - firstRow, last = rows.Columns - n;
        rows.Block(firstRow, n, count, last).CopyTo(rows.Block(firstRow, 0, count, last));
        rows.Block(firstRow, last, count, n).Clear();
        for (int start = 0; start < last; start += n)
        {
            noise.Slice(start + n + firstRow, count).CopyTo(noise[(start + firstRow)..]);
        }
    }
}
