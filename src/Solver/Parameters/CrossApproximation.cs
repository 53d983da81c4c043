namespace LapackPseudo.Solver;

/// <summary>
/// A matrix as a sum of terms u vᴴ, by elimination with complete pivoting. It ends when what is left of every entry is rounding error
/// beside what was subtracted from that entry and from its two factors, so no units can hide a term.
/// </summary>
internal static class CrossApproximation
{
    /// <summary>Null if it takes more terms than that.</summary>
    public static List<(Complex[] Left, Complex[] Right)>? Of(SparseMatrix a, int mostTerms)
    {
        int[] rows = [.. a.Rows.Distinct()], columns = [.. Enumerable.Range(0, a.Order).Where(j => a.Starts[j] < a.Starts[j + 1])];

        // So few entries in so many rows and columns cannot have a low rank.
        if ((double)rows.Length * columns.Length > (double)mostTerms * mostTerms * a.Count)
        {
            return null;
        }

        var rest = new StoredMatrix(rows.Length, columns.Length);
        double[] handled = new double[rest.Data.Length];
        for (int entry = 0; entry < handled.Length; entry++)
        {
            rest.Data[entry] = a[rows[entry % rows.Length], columns[entry / rows.Length]];
            handled[entry] = rest.Data[entry].Abs1();
        }

        double[] inherited = new double[handled.Length];
        List<(Complex[] Left, Complex[] Right)> terms = [];
        for (int pivot; (pivot = Pivot(rest.Data, handled, inherited)) >= 0;)
        {
            if (terms.Count == mostTerms)
            {
                return null;
            }

            (int j, int i) = Math.DivRem(pivot, rows.Length);
            (Complex[] column, Complex divisor) = (rest.Column(j).ToArray(), rest[i, j]);
            (Complex[] left, Complex[] right) = (new Complex[a.Order], new Complex[a.Order]);
            double[] ofColumn = handled.AsSpan(j * rows.Length, rows.Length).ToArray();
            for (int c = 0; c < columns.Length; c++)
            {
                Complex factor = rest[i, c] / divisor;
                double ofFactor = handled[i + (c * rows.Length)] / divisor.Abs1();
                right[columns[c]] = Complex.Conjugate(factor);
                for (int r = 0; r < rows.Length; r++)
                {
                    left[rows[r]] = column[r];
                    rest[r, c] -= factor * column[r];
                    handled[r + (c * rows.Length)] += factor.Abs1() * column[r].Abs1();
                    inherited[r + (c * rows.Length)] += (factor.Abs1() * ofColumn[r]) + (ofFactor * column[r].Abs1());
                }
            }

            terms.Add((left, right));
        }

        return terms;
    }

    /// <summary>The largest entry that is no rounding error; −1 if there is none.</summary>
    private static int Pivot(Complex[] rest, double[] handled, double[] inherited)
    {
        (int pivot, double largest) = (-1, 0);
        for (int entry = 0; entry < rest.Length; entry++)
        {
            if (rest[entry].Abs1() is var size && size > largest && size > Tolerance.EliminatedEntry * (handled[entry] + inherited[entry]))
            {
                (pivot, largest) = (entry, size);
            }
        }

        return pivot;
    }
}
