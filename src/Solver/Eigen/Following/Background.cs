namespace LapackPseudo.Solver;

/// <summary>
/// What the eigenvalues at ∞ and at 0 add to the partial fractions of P(z)⁻¹: terms c u vᵀ / z^power with unit vectors, in balanced
/// units. The power is 0 for <see cref="MasslessRows"/>, and 1 or 2 for <see cref="ZeroModes"/>.
/// </summary>
internal ref struct Background(int order, int most, Scratch.Frame frame)
{
    private readonly MatrixView right = frame.Matrix(order, most), left = frame.Matrix(order, most);

    /// <summary>For each power a row with the c of its terms, and zeros for the others; and the sum of that row.</summary>
    private readonly Span<double> sizes = frame.Zeros<double>(3 * Lanes.Pad(most)), sums = frame.Zeros<double>(3);

    public int Count { get; private set; }

    /// <summary>The u of a term, or its v.</summary>
    public readonly ReadOnlySpan<Complex> Vector(Side side, int term) => (side == Side.Right ? right : left).Column(term);

    /// <summary>Padded to whole vectors.</summary>
    public readonly Span<double> Sizes(int power) => sizes.Slice(power * (sizes.Length / 3), sizes.Length / 3);

    /// <summary>A bound on the norm of all terms at z.</summary>
    public readonly double NormAt(Complex z) => Count > 0 && z.Abs() is var r ? sums[0] + ((sums[1] + (sums[2] / r)) / r) : 0;

    /// <summary>Adds x yᴴ / z^power.</summary>
    public void Add(int power, scoped MatrixView x, scoped MatrixView y)
    {
        for (int k = 0; k < x.Columns; k++, Count++)
        {
            x.Column(k).CopyTo(right.Column(Count));
            Vectors.Conjugate(y.Column(k), left.Column(Count));
            sums[power] += Sizes(power)[Count] = Vectors.Normalize(right.Column(Count)) * Vectors.Normalize(left.Column(Count));
        }
    }
}
