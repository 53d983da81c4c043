namespace LapackPseudo.Solver;

/// <summary>A polynomial with parameters that is small enough to be solved whole at each point of the box.</summary>
/// <param name="polynomial">At the centre of the box.</param>
/// <param name="box">The parameters.</param>
/// <param name="selection">At each point only so many eigenvalues count, the nearest to the target; null for all.</param>
internal sealed class BoxProblem(StoredPolynomial polynomial, ParameterBox box, (Complex Target, int Count)? selection)
{
    private readonly Band band = box.BandWith(polynomial.Band);

    public ParameterBox Box => box;

    public (Complex Target, int Count)? Selection => selection;

    /// <summary>Whether the polynomial is real at every point.</summary>
    public bool IsReal { get; } = polynomial.IsReal && Array.TrueForAll(box.Changes, change => change.IsReal);

    /// <summary>The same with one more parameter, which changes the last digits of every entry at random, and so splits a multiple eigenvalue.</summary>
    public BoxProblem Splitting => field ??= new(polynomial, new([.. box.Changes, Noise()], [.. box.Tolerances, Tolerance.Splitting]), selection);

    /// <summary>That of a snapshot with its couplings, as <see cref="Costs"/> counts.</summary>
    public double SnapshotCost => polynomial.View.Size is var size ? 2e5 + (((3.0 * size) + 1500) * size * size) : 0;

    /// <summary>The polynomial at a point, with no rounding error.</summary>
    public Polynomial Member(double[] shares, Scratch.Frame frame, Workspace workspace)
    {
        var member = Polynomial.Take(frame, band, polynomial.Degree, tails: true);
        polynomial.View.CopyTo(member);
        box.AddTo(member, shares, workspace);
        return member;
    }

    /// <summary>Null at a point where the polynomial is singular, or cannot be solved.</summary>
    public Snapshot? At(double[] shares, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial member = Member(shares, frame, workspace);
        try
        {
            return new(this, shares, AllEigenvalues.Solve(member, polynomial, workspace), workspace);
        }
        catch (ArithmeticException failure) when (failure is NumericalException or PrecisionOverflowException)
        {
            return null;
        }
    }

    private SparsePolynomial Noise()
    {
        (var noise, var random) = (new StoredPolynomial(polynomial.Band, polynomial.Degree), new SplitMix(0, 0));
        polynomial.View.CopyTo(noise.View);
        foreach (ref Complex entry in noise.View.Entries)
        {
            entry *= random.NextUniform();
        }

        return SparsePolynomial.Of(noise);
    }
}
