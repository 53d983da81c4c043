namespace LapackPseudo.Solver;

/// <summary>
/// The entries of a band, tied into classes that are equal up to sign. Projection averages each class,
/// and an intersection of structures merges classes. Class 0 holds the entries that must be zero.
/// </summary>
internal sealed class EntryClasses
{
    private readonly int[] classes;
    private readonly sbyte[] signs;

    /// <summary>1 / size of each class, and 0 for class 0.</summary>
    private readonly double[] shares;

    /// <param name="band">Entries outside it are zero.</param>
    /// <param name="ties">The complex-linear ties, and <see cref="Ties.Real"/> if every entry is zero.</param>
    /// <param name="pattern">Stored in the band; under <see cref="Ties.Pattern"/> its zeros are zeros.</param>
    public EntryClasses(Band band, Ties ties, ReadOnlySpan<Complex> pattern)
    {
        Band = band;
        int zero = band.Length;
        (classes, signs) = (new int[zero + 1], new sbyte[zero + 1]);
        for (int entry = 0; entry <= zero; entry++)
        {
            (classes[entry], signs[entry]) = (entry, 1);
        }

        for (int j = 0; j < band.Order; j++)
        {
            for (int i = band.FirstRow(j); i < band.EndRow(j); i++)
            {
                if (ties.HasFlag(Ties.Real) || (ties.HasFlag(Ties.Pattern) && pattern[band.Index(i, j)] == Complex.Zero))
                {
                    Tie(band.Index(i, j), zero, 1);
                }

                TieToPartners(i, j, ties);
            }
        }

        shares = NumberClasses();
    }

    public Band Band { get; }

    public int Count => shares.Length;

    /// <summary>The signed sum of each class in factor · y xᴴ.</summary>
    public void SumOuter(Complex factor, ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, Span<Complex> sums)
    {
        sums.Clear();
        for (int j = 0; j < x.Length; j++)
        {
            Complex column = factor * Complex.Conjugate(x[j]);
            for (int i = Band.FirstRow(j), end = Band.EndRow(j), start = Band.Index(0, j); i < end; i++)
            {
                sums[classes[start + i]] += y[i] * column * signs[start + i];
            }
        }
    }

    /// <summary>The signed sum of each class in a matrix, which is stored in a band that holds this one.</summary>
    public void Sum(Band storage, ReadOnlySpan<Complex> matrix, Span<Complex> sums)
    {
        sums.Clear();
        for (int j = 0; j < Band.Order; j++)
        {
            for (int i = Band.FirstRow(j), end = Band.EndRow(j), start = Band.Index(0, j); i < end; i++)
            {
                sums[classes[start + i]] += matrix[storage.Index(i, j)] * signs[start + i];
            }
        }
    }

    /// <summary>Σ |s|²/size and Σ s²/size over the class sums s. The first is the squared norm of the projection.</summary>
    public (double Hermitian, Complex Bilinear) Squares(ReadOnlySpan<Complex> sums)
    {
        (double hermitian, Complex bilinear) = (0, Complex.Zero);
        for (int c = 1; c < sums.Length; c++)
        {
            hermitian += sums[c].AbsSquared() * shares[c];
            bilinear += sums[c] * sums[c] * shares[c];
        }

        return (hermitian, bilinear);
    }

    /// <summary>Adds a multiple of the projection with these class sums to a matrix.</summary>
    public void AddAverages(double factor, ReadOnlySpan<Complex> sums, Band storage, Span<Complex> matrix)
    {
        for (int j = 0; j < Band.Order; j++)
        {
            for (int i = Band.FirstRow(j), end = Band.EndRow(j), start = Band.Index(0, j), target = storage.Index(0, j); i < end; i++)
            {
                int c = classes[start + i];
                matrix[target + i] += sums[c] * (factor * shares[c] * signs[start + i]);
            }
        }
    }

    /// <summary>Ties run both ways, because a partner outside the band is zero and is never visited itself.</summary>
    private void TieToPartners(int i, int j, Ties ties)
    {
        int n = Band.Order;
        for (int step = -1; step <= 1; step += 2)
        {
            TieIf(Ties.Toeplitz, i + step, j + step, 1);
            TieIf(Ties.Hankel, i + step, j - step, 1);
            TieIf(Ties.Circulant, (i + step + n) % n, (j + step + n) % n, 1);
        }

        TieIf(Ties.Symmetric, j, i, 1);
        TieIf(Ties.SkewSymmetric, j, i, -1);

        void TieIf(Ties tie, int row, int column, int sign)
        {
            if ((ties & tie) != 0 && (uint)row < n && (uint)column < n)
            {
                Tie(Band.Index(i, j), Band.Contains(row, column) ? Band.Index(row, column) : Band.Length, sign);
            }
        }
    }

    /// <summary>
    /// Union–find with signs: until the classes are numbered, each entry names its parent. The larger root wins, so zero stays
    /// one.
    /// </summary>
    private void Tie(int a, int b, int sign)
    {
        (int rootA, int rootB) = (Root(a), Root(b));
        sign *= signs[a] * signs[b];
        if (rootA != rootB)
        {
            (classes[Math.Min(rootA, rootB)], signs[Math.Min(rootA, rootB)]) = (Math.Max(rootA, rootB), (sbyte)sign);
        }
        else if (sign < 0)
        {
            classes[rootA] = Band.Length; // It equals its own negative.
        }
    }

    /// <summary>Finds the root and makes it the entry's parent, halving the path on the way.</summary>
    private int Root(int entry)
    {
        int node = entry, sign = 1;
        for (; classes[node] != node; node = classes[node])
        {
            int parent = classes[node];
            (classes[node], signs[node]) = (classes[parent], (sbyte)(signs[node] * signs[parent]));
            sign *= signs[node];
        }

        (classes[entry], signs[entry]) = (node, (sbyte)sign);
        return node;
    }

    private double[] NumberClasses()
    {
        int[] numbers = new int[classes.Length];
        List<double> sizes = [double.PositiveInfinity];
        for (int entry = 0; entry < classes.Length; entry++)
        {
            Root(entry);
        }

        for (int j = 0; j < Band.Order; j++)
        {
            for (int entry = Band.Index(Band.FirstRow(j), j); entry < Band.Index(Band.EndRow(j), j); entry++)
            {
                int root = classes[entry];
                if (numbers[root] == 0 && root != Band.Length)
                {
                    numbers[root] = sizes.Count;
                    sizes.Add(0);
                }

                sizes[classes[entry] = numbers[root]]++;
            }
        }

        double[] reciprocals = new double[sizes.Count];
        for (int c = 0; c < reciprocals.Length; c++)
        {
            reciprocals[c] = 1 / sizes[c];
        }

        return reciprocals;
    }
}
