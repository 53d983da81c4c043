namespace LapackPseudo;

/// <summary>The coefficients of one call of a <see cref="ReusableSolver"/>, in whichever of three forms the caller has them.</summary>
internal readonly ref struct SolverInput
{
    private const string Name = "coefficients";

    private readonly ReadOnlySpan<Complex> complex;
    private readonly ReadOnlySpan<double> real;
    private readonly ReadOnlySpan<double[,]> arrays;

    public SolverInput(ReadOnlySpan<Complex> entries) => complex = entries;

    public SolverInput(ReadOnlySpan<double> entries) => real = entries;

    public SolverInput(ReadOnlySpan<double[,]> matrices) => arrays = matrices;

    /// <summary>Checks them, and copies them into the narrowest band that holds them.</summary>
    public Polynomial Load(int order, int degree, Scratch.Frame frame)
    {
        var full = Polynomial.Take(frame, Band.Full(order), degree);
        if (arrays.IsEmpty)
        {
            CopyEntries(full.Entries);
        }
        else
        {
            CopyArrays(arrays, full);
        }

        full.UpdateNorms();
        var band = new Band(order, 0, 0);
        for (int j = 0; j <= degree; j++)
        {
            if (!double.IsFinite(full.Norms[j]))
            {
                throw new InvalidInputException($"A{j} has an entry that is NaN, infinite or too large.", Name);
            }

            band = band == full.Band ? band : band.Union(full.Band.Occupied(full[j]));
        }

        if (band == full.Band)
        {
            return full;
        }

        var banded = Polynomial.Take(frame, band, degree);
        full.CopyTo(banded);
        return banded;
    }

    private void CopyEntries(Span<Complex> entries)
    {
        Require.Room(Math.Max(complex.Length, real.Length), entries.Length, Name);
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = real.IsEmpty ? complex[k] : real[k];
        }
    }

    private static void CopyArrays(ReadOnlySpan<double[,]> coefficients, Polynomial full)
    {
        int n = full.Order;
        if (coefficients.Length != full.Degree + 1)
        {
            throw new InvalidInputException(
                $"Degree {full.Degree} needs {full.Degree + 1} matrices, but there are {coefficients.Length}.", Name);
        }

        for (int power = 0; power < coefficients.Length; power++)
        {
            double[,] a = coefficients[power] ?? throw new ArgumentNullException(nameof(coefficients), $"A{power} is null.");
            if (a.GetLength(0) != n || a.GetLength(1) != n)
            {
                throw new InvalidInputException($"A{power} is {a.GetLength(0)} × {a.GetLength(1)}, but must be {n} × {n}.", Name);
            }

            (int firstRow, int firstColumn) = (a.GetLowerBound(0), a.GetLowerBound(1));
            var matrix = new MatrixView(full[power], n, n);
            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                {
                    matrix[i, j] = a[firstRow + i, firstColumn + j];
                }
            }
        }
    }
}
