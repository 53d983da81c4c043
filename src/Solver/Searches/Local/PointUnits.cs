namespace LapackPseudo.Solver;

/// <summary>Row and column factors that balance the scaled Q(z). Null stands for none.</summary>
internal sealed record PointUnits(double[] Rows, double[] Columns, Precision Precision)
{
    /// <summary>The most by which a factor may differ from 1, in binary digits, so that products of them stay in range.</summary>
    private const int Widest = 240;

    /// <summary>No vector that is a unit in these units has a shorter outer product in the user's.</summary>
    public double LeastGain => Rows.Min() * Columns.Min();

    /// <summary>They go by the sizes of P and the change before those cancel, or they would scale up the very entry that is to vanish.</summary>
    public static PointUnits? Of(Admissible admissible, Complex[] change, Complex z, Arithmetic arithmetic, Workspace workspace)
    {
        if (arithmetic == Arithmetic.Plain)
        {
            return null;
        }

        using Scratch.Frame frame = workspace.Open();
        Polynomial q = admissible.Take(frame);
        admissible.Polynomial.View.CopyTo(q);
        for (int entry = 0; entry < change.Length; entry++)
        {
            q.Entries[entry] = q.Entries[entry].Abs1() + (admissible.Weights[entry / q.Band.Length] * change[entry].Abs1());
        }

        bool infinite = z == Powers.Infinity, atEnd = infinite || z == Complex.Zero;
        var balanced = new Balanced(atEnd ? q.Coefficient(infinite ? q.Degree : 0) : q, frame);
        double[] rows = new double[q.Order], columns = new double[q.Order];
        bool regular = balanced.TryCover(atEnd ? Complex.One : z, workspace);
        int scale = atEnd ? 0 : q.Degree * Math.Max(0, balanced.Scale);
        int common = regular ? (balanced.Rows[0] + scale - balanced.Columns[0]) / 2 : 0;
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = regular ? Math.ScaleB(1, Math.Clamp(balanced.Rows[i] + scale - common, -Widest, Widest)) : 1;
            columns[i] = regular ? Math.ScaleB(1, Math.Clamp(balanced.Columns[i] + common, -Widest, Widest)) : 1;
        }

        return new(rows, columns, arithmetic == Arithmetic.Extended ? Precision.Extended : Precision.Working);
    }

    /// <summary>Factors Q(z) in these units.</summary>
    public Factorization Factor(Polynomial q, Complex z, Scratch.Frame frame, Workspace workspace)
    {
        bool infinite = z == Powers.Infinity;
        var value = new ExtendedMatrix(infinite ? q.Coefficient(q.Degree) : q, infinite ? Complex.One : z, 0, frame);
        ExtendedSpan entries = value.Entries;
        double scale = infinite ? 1 : Powers.ScaleFactor(z, q.Degree);
        for (int j = 0; j < q.Order; j++)
        {
            for (int i = q.Band.FirstRow(j); i < q.Band.EndRow(j); i++)
            {
                entries[q.Band.Index(i, j)] *= (Complex)(Rows[i] / scale * Columns[j]);
            }
        }

        return new(value, Precision, frame, workspace);
    }

    public void Scale(Band band, Span<Complex> matrix)
    {
        for (int j = 0; j < band.Order; j++)
        {
            for (int i = band.FirstRow(j); i < band.EndRow(j); i++)
            {
                matrix[band.Index(i, j)] *= Rows[i] * Columns[j];
            }
        }
    }
}
