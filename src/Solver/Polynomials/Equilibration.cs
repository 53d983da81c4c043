namespace LapackPseudo.Solver;

/// <summary>
/// Powers of two that bring rows and columns in different units to one size: D₁ P D₂. Rows and columns are only
/// scaled up, and only as far as the largest, so a small backward error of the result is a small one of P.
/// </summary>
internal readonly ref struct Equilibration
{
    /// <summary>Milder differences cost no accuracy worth a copy.</summary>
    private const double Worthwhile = 64;

    private readonly Span<double> rows;
    private readonly Span<double> columns;

    public Equilibration(Polynomial p, Scratch.Frame frame)
    {
        Band band = p.Band;
        rows = frame.Zeros<double>(p.Order);
        columns = frame.Zeros<double>(p.Order);
        FindLargest(p, rows, default);
        double spread = ToFactors(rows);
        FindLargest(p, rows, columns);
        IsNeeded = spread * ToFactors(columns) >= Worthwhile;
        Result = IsNeeded ? Polynomial.Take(frame, band, p.Degree) : p;
        if (!IsNeeded)
        {
            return;
        }

        p.CopyTo(Result);
        for (int power = 0; power <= p.Degree; power++)
        {
            for (int j = 0; j < p.Order; j++)
            {
                Span<Complex> column = band.Column(Result[power], j);
                for (int i = 0, first = band.FirstRow(j); i < column.Length; i++)
                {
                    column[i] = column[i] * rows[first + i] * columns[j];
                }
            }
        }

        Result.UpdateNorms();
    }

    public bool IsNeeded { get; }

    /// <summary>D₁ P D₂, or P itself.</summary>
    public Polynomial Result { get; }

    /// <summary>Turns eigenvectors of the result into unit eigenvectors of P.</summary>
    public void Undo(Span<Complex> right, Span<Complex> left)
    {
        for (int i = 0; i < right.Length; i++)
        {
            right[i] *= columns[i];
            left[i] *= rows[i];
        }

        Vectors.Normalize(right);
        Vectors.Normalize(left);
    }

    /// <summary>The largest entry, relative to its coefficient, of each row; or of each column once the rows have their factors.</summary>
    private static void FindLargest(Polynomial p, Span<double> rows, Span<double> columns)
    {
        for (int power = 0; power <= p.Degree; power++)
        {
            double scale = 1 / p.Norms[power];
            for (int j = 0; j < p.Order && double.IsFinite(scale); j++)
            {
                Span<Complex> column = p.Band.Column(p[power], j);
                Span<double> part = rows.Slice(p.Band.FirstRow(j), column.Length);
                for (int i = 0; i < column.Length; i++)
                {
                    double size = column[i].Abs1() * scale;
                    ref double largest = ref columns.IsEmpty ? ref part[i] : ref columns[j];
                    largest = double.MaxNative(largest, columns.IsEmpty ? size : size * part[i]);
                }
            }
        }
    }

    private static double ToFactors(Span<double> sizes)
    {
        double largest = 0, spread = 1;
        foreach (double size in sizes)
        {
            largest = Math.Max(largest, size);
        }

        foreach (ref double size in sizes)
        {
            size = size > 0 ? Math.ScaleB(1, Math.Min(Math.ILogB(largest / size), 1000)) : 1;
            spread = Math.Max(spread, size);
        }

        return spread;
    }
}
