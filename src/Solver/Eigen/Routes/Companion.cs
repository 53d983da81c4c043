namespace LapackPseudo.Solver;

/// <summary>
/// The first companion pencil of P(γμ), scaled so that its largest coefficient is as large as an identity block:
/// A = [−A_{m−1} … −A_0; I 0], B = diag(A_m, I). Its right eigenvectors are [μ^{m−1}x; …; x], and its left ones start with y.
/// H.-Y. Fan, W.-W. Lin and P. Van Dooren, Normwise scaling of second order polynomial matrices, SIAM J. Matrix Anal. Appl. 26 (2004).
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
        double largest = SafeRange.LeastDivisor;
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

    public Polynomial Polynomial => p;

    /// <summary>Whether A_0 or A_m is so small beside another coefficient, as under heavy damping, that one scale cannot do.</summary>
    public bool IsLopsided => norms[0] is > 0 and < Tolerance.Lopsided || norms[^1] is > 0 and < Tolerance.Lopsided;

    public void FillA(MatrixView a)
    {
        int n = p.Order;
        a.Clear();
        a.Block(n, 0, p.Size - n, p.Size - n).SetIdentity();
        for (int j = 0; j < p.Degree; j++)
        {
            p.Expand(j, -factors[j], a.Block(0, (p.Degree - 1 - j) * n, n, n));
        }
    }

    /// <summary>Fills B, or only its first block if that is all that b holds.</summary>
    public void FillB(MatrixView b)
    {
        b.SetIdentity();
        p.Expand(p.Degree, factors[p.Degree], b.Block(0, 0, p.Order, p.Order));
    }

    /// <summary>Takes the triplets of P from those of the pencil.</summary>
    public void Extract(
        ReadOnlySpan<Complex> alpha, ReadOnlySpan<Complex> beta, MatrixView right, MatrixView left, double error, Triplets result)
    {
        for (int k = 0, n = p.Order; k < result.Count; k++)
        {
            Complex mu = alpha[k] / beta[k];
            result[k] = Eigenvalue(mu, error);
            if (!right.IsEmpty)
            {
                BlockOfX(mu, right.Column(k)).CopyTo(result.Right.Column(k));
                Vectors.Normalize(result.Right.Column(k));
            }

            if (!left.IsEmpty)
            {
                left.Column(k)[..n].CopyTo(result.Left.Column(k));
                Vectors.Normalize(result.Left.Column(k));
            }
        }
    }

    /// <summary>The eigenvalue of P, with the error that a backward error of the pencil predicts.</summary>
    public Eigenvalue Eigenvalue(Complex mu, double error) => Complex.IsFinite(mu * Gamma)
        ? new() { Value = mu * Gamma, Error = error * Growth(mu.Abs()) }
        : new() { Value = double.PositiveInfinity, Error = double.PositiveInfinity };

    /// <summary>The largest block of a right eigenvector, which is the most accurate multiple of x.</summary>
    public Span<Complex> BlockOfX(Complex mu, Span<Complex> vector) => mu.Abs() < 1 ? vector[^p.Order..] : vector[..p.Order];

    /// <summary>By how much an error of the pencil grows as one of P. It is about 1 where |μ| = 1.</summary>
    private double Growth(double modulus) => 1 / Powers.Sum(norms, modulus);
}
