namespace LapackPseudo.Solver;

/// <summary>‖Proj(e^{iθ} M)‖² = Mean + Re(Swing · e^{2iθ}). The swing is zero for a complex-linear structure.</summary>
internal readonly record struct ProjectedNorm(double Mean, Complex Swing)
{
    public double At(Complex phase) => Math.Sqrt(Math.Max(0, Mean + (Swing * phase * phase).Real));
}

/// <summary>
/// The matrices of one order that have a structure, with the orthogonal projection onto them.
/// </summary>
internal sealed class Subspace
{
    /// <summary>Null for all matrices, and one object for a complex-linear structure.</summary>
    private readonly EntryClasses? real, imaginary;

    /// <summary>The structure for coefficient <paramref name="power"/> of p, whose zeros it takes if it asks for a pattern.</summary>
    public Subspace(Constraints constraints, Polynomial p, int power)
    {
        Ties ties = Ties = constraints.Ties;
        Band limit = ties.HasFlag(Ties.Pattern) ? p.Band.Occupied(p[power]) : Band.Full(p.Order);
        Band = new(p.Order, Math.Min(constraints.Lower, limit.Lower), Math.Min(constraints.Upper, limit.Upper));
        if (ties == Ties.None && Band == Band.Full(p.Order))
        {
            return;
        }

        Limits.RequireMemory(50.0 * Band.Length, $"A structure of order {p.Order}");
        Complex[] pattern = ties.HasFlag(Ties.Pattern) ? new Complex[Band.Length] : [];
        if (pattern.Length > 0)
        {
            p.Band.Copy(p[power], Band, pattern);
        }

        real = new(Band, constraints.TiesOfRealPart, pattern);
        imaginary = IsComplexLinear ? real : new(Band, constraints.TiesOfImaginaryPart, pattern);
    }

    public Band Band { get; }

    public Ties Ties { get; }

    public bool IsFull => real is null;

    public bool IsComplexLinear => (Ties & Ties.RealLinear) == 0;

    /// <summary>Whether it only ties each entry to its own conjugate and to its mirror image, as real and symmetric do.</summary>
    public bool IsMirror => (Ties & ~Ties.Mirrors) == 0 && Band == Band.Full(Band.Order);

    /// <summary>For a mirror structure, the same one at the order of a <see cref="Compression"/>.</summary>
    public Subspace Compressed => field ??= new(new(Ties & Ties.Mirrors), new StoredPolynomial(Band.Full(Compression.Order), 1).View, 0);

    /// <summary>The norm of the projection of e^{iθ} y xᴴ, for unit x and y.</summary>
    public ProjectedNorm NormOfOuter(ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, Workspace workspace)
    {
        if (real is null || imaginary is null)
        {
            return new(1, Complex.Zero);
        }

        using Scratch.Frame frame = workspace.Open();
        if (IsMirror && x.Length > 8 * Compression.Order)
        {
            MatrixView coordinates = frame.Matrix(Compression.Order, 2);
            Compression.Span(y, x, frame.Matrix(x.Length, Compression.Order), coordinates);
            return Compressed.NormOfOuter(coordinates.Column(0), coordinates.Column(1), workspace);
        }

        Span<Complex> sums = frame.Take<Complex>(Math.Max(real.Count, imaginary.Count));
        real.SumOuter(Complex.One, y, x, sums);
        (double mean, Complex swing) = real.Squares(sums[..real.Count]);
        if (IsComplexLinear)
        {
            return new(mean, Complex.Zero);
        }

        // (Re s)² = (|s|² + Re s²)/2 and (Im s)² = (|s|² − Re s²)/2.
        imaginary.SumOuter(Complex.One, y, x, sums);
        (double otherMean, Complex otherSwing) = imaginary.Squares(sums[..imaginary.Count]);
        return new((mean + otherMean) / 2, (swing - otherSwing) / 2);
    }

    /// <summary>Adds size · G/‖G‖ to a matrix, where G is the projection of phase · y xᴴ, or nothing if G vanishes.</summary>
    public void AddNormalizedOuter(
        double size, Complex phase, ReadOnlySpan<Complex> y, ReadOnlySpan<Complex> x, double vanishing, Band storage, Span<Complex> matrix,
        Workspace workspace)
    {
        if (real is null || imaginary is null)
        {
            for (int j = 0; j < x.Length; j++)
            {
                Vectors.AddScaled(size * phase * Complex.Conjugate(x[j]), y, storage.Column(matrix, j));
            }

            return;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> first = frame.Take<Complex>(real.Count), second = frame.Take<Complex>(IsComplexLinear ? 0 : imaginary.Count);
        real.SumOuter(phase, y, x, first);
        if (!IsComplexLinear)
        {
            imaginary.SumOuter(phase, y, x, second);
        }

        if (KeepParts(first, second) is var norm && norm > vanishing)
        {
            AddAverages(size / norm, first, second, storage, matrix);
        }
    }

    /// <summary>Replaces a matrix, stored in a band that holds this one, by its projection.</summary>
    public void Project(Band storage, Span<Complex> matrix, Workspace workspace)
    {
        if (real is null || imaginary is null)
        {
            return;
        }

        if (IsMirror && !storage.IsNarrow)
        {
            ProjectMirrors(new(matrix, Band.Order, Band.Order));
            return;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> first = frame.Take<Complex>(real.Count), second = frame.Take<Complex>(IsComplexLinear ? 0 : imaginary.Count);
        real.Sum(storage, matrix, first);
        if (!IsComplexLinear)
        {
            imaginary.Sum(storage, matrix, second);
        }

        KeepParts(first, second);
        matrix.Clear();
        AddAverages(1, first, second, storage, matrix);
    }

    /// <summary>‖A − Proj A‖ / ‖A‖ for a coefficient of p.</summary>
    public double RelativeDistance(Polynomial p, int power, Workspace workspace)
    {
        if (IsFull || p.Norms[power] == 0)
        {
            return 0;
        }

        using Scratch.Frame frame = workspace.Open();
        Band storage = Band.Union(p.Band);
        Span<Complex> given = frame.Take<Complex>(storage.Length), projected = frame.Take<Complex>(storage.Length);
        p.Band.Copy(p[power], storage, given);
        given.CopyTo(projected);
        Project(storage, projected, workspace);
        Vectors.AddScaled(-1, projected, given);
        return Vectors.Norm(given) / p.Norms[power];
    }

    /// <summary>The shares that a part of an entry takes from itself and from its mirror image.</summary>
    private static (double Own, double Mirror) Shares(Ties ties) => ties switch
    {
        Ties.None => (1, 0),
        Ties.Symmetric => (0.5, 0.5),
        Ties.SkewSymmetric => (0.5, -0.5),
        _ => (0, 0),
    };

    /// <summary>The same averages in one pass, which a search of a large dense problem takes thousands of times.</summary>
    private void ProjectMirrors(MatrixView a)
    {
        var (re, im) = (Shares(new Constraints(Ties).TiesOfRealPart), Shares(new Constraints(Ties).TiesOfImaginaryPart));
        for (int j = 0; j < a.Columns; j++)
        {
            for (int i = j; i < a.Rows; i++)
            {
                (Complex below, Complex above) = (a[i, j], a[j, i]);
                a[i, j] = new((re.Own * below.Real) + (re.Mirror * above.Real), (im.Own * below.Imaginary) + (im.Mirror * above.Imaginary));
                a[j, i] = new((re.Own * above.Real) + (re.Mirror * below.Real), (im.Own * above.Imaginary) + (im.Mirror * below.Imaginary));
            }
        }
    }

    /// <summary>Keeps of each class sum the part that its classes govern, and returns the norm of the projection.</summary>
    private double KeepParts(Span<Complex> first, Span<Complex> second)
    {
        for (int c = 0; c < first.Length && !IsComplexLinear; c++)
        {
            first[c] = first[c].Real;
        }

        foreach (ref Complex sum in second)
        {
            sum = new(0, sum.Imaginary);
        }

        return Math.Sqrt(real!.Squares(first).Hermitian + imaginary!.Squares(second).Hermitian);
    }

    private void AddAverages(double factor, Span<Complex> first, Span<Complex> second, Band storage, Span<Complex> matrix)
    {
        real!.AddAverages(factor, first, storage, matrix);
        if (!IsComplexLinear)
        {
            imaginary!.AddAverages(factor, second, storage, matrix);
        }
    }
}
