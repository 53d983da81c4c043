namespace LapackPseudo.Solver;

/// <summary>
/// The first companion pencil of P(γμ), scaled so that its largest coefficient is as large as an identity block:
/// A = [−A_{m−1} … −A_0; I 0], B = diag(A_m, I). Its right eigenvectors are [μ^{m−1}x; …; x], and its left ones start with y.
/// </summary>
internal readonly ref struct Companion
{
    private readonly Polynomial p;
    private readonly Span<Complex> factors;
    private readonly Span<double> norms;

    public Companion(Polynomial p, double gamma, Scratch.Frame frame)
    {
        this.p = p;
        Gamma = gamma;
        factors = frame.Take<Complex>(p.Degree + 1);
        norms = frame.Take<double>(p.Degree + 1);
        Powers.Fill(gamma, factors);
        double largest = 1e-300;
        for (int j = 0; j <= p.Degree; j++)
        {
            largest = Math.Max(largest, factors[j].Real * p.Norms[j]);
        }

        for (int j = 0; j <= p.Degree; j++)
        {
            norms[j] = factors[j].Real * p.Norms[j] / largest;
            factors[j] *= Math.Sqrt(p.Order) / largest;
        }
    }

    public double Gamma { get; }

    public void FillA(MatrixView a)
    {
        int n = p.Order;
        a.Clear();
        a.Block(n, 0, p.Size - n, p.Size - n).SetIdentity();
        for (int j = 0; j < p.Degree; j++)
        {
            p.Band.Expand(p[j], -factors[j], a.Block(0, (p.Degree - 1 - j) * n, n, n));
        }
    }

    /// <summary>Fills B, or only its first block if that is all that b holds.</summary>
    public void FillB(MatrixView b)
    {
        b.SetIdentity();
        p.Band.Expand(p[p.Degree], factors[p.Degree], b.Block(0, 0, p.Order, p.Order));
    }

    /// <summary>How much a backward error of the pencil grows as one of P at the eigenvalue λ. It is about 1 where |λ| = γ.</summary>
    public double Growth(Complex lambda) => Complex.IsFinite(lambda) ? 1 / Powers.Sum(norms, lambda.Abs() / Gamma) : double.PositiveInfinity;

    /// <summary>Takes x from the larger end of a right eigenvector of the pencil.</summary>
    public void ExtractRight(Complex lambda, ReadOnlySpan<Complex> vector, Span<Complex> x)
    {
        (lambda.Abs() >= Gamma ? vector[..x.Length] : vector[^x.Length..]).CopyTo(x);
        Vectors.Normalize(x);
    }
}
