namespace LapackPseudo.Solver;

/// <summary>
/// The moduli that the eigenvalues would have if nothing in det P cancelled: the corners of its largest term as a function of
/// log |z|. No change of units for rows or columns moves them. M. Akian, R. Bapat and S. Gaubert, Non-archimedean valuations of
/// eigenvalues of matrix polynomials, Linear Algebra Appl. 498 (2016).
/// </summary>
internal readonly ref struct TropicalSpectrum
{
    /// <summary>log₂ of a modulus beyond every corner that doubles can show.</summary>
    private const double Beyond = 4096;

    private readonly Assignment assignment;
    private readonly (double Constant, int Power) lowest, highest;

    /// <exception cref="NumericalException">The zero entries alone make the polynomial singular.</exception>
    public TropicalSpectrum(Polynomial p, Scratch.Frame frame, Workspace workspace)
    {
        assignment = new(p, frame);
        lowest = LargestTerm(-Beyond, workspace);
        highest = LargestTerm(Beyond, workspace);
    }

    /// <summary>The number of eigenvalues that the zero entries put at 0.</summary>
    public int ZeroCount => lowest.Power;

    /// <summary>The number of eigenvalues that the zero entries do not put at ∞.</summary>
    public int FiniteCount => highest.Power;

    /// <summary>log₂ of the middle modulus, the scale that suits most eigenvalues.</summary>
    public int Median(Workspace workspace) => Scale((lowest.Power + highest.Power) / 2, workspace);

    /// <summary>About log₂ of the modulus of the given rank, from 0. A rank at 0 or ∞ gives the nearest modulus that is neither.</summary>
    public int Scale(int rank, Workspace workspace)
    {
        (var below, var above, double scale) = (lowest, highest, 0);
        for (int step = 0; step < 12 && above.Power > below.Power; step++)
        {
            // Where the two terms tie, either they are the largest or a third one between them is.
            scale = (below.Constant - above.Constant) / (above.Power - below.Power);
            var between = LargestTerm(scale, workspace);
            double excess = between.Constant - below.Constant + ((between.Power - below.Power) * scale);
            if (excess <= 1 || between.Power <= below.Power || between.Power >= above.Power)
            {
                break;
            }

            (below, above) = between.Power <= rank ? (between, above) : (below, between);
        }

        return (int)Math.Round(scale);
    }

    private (double Constant, int Power) LargestTerm(double scale, Workspace workspace)
    {
        // A multiple of 2⁻⁸ keeps every sum exact.
        scale = Math.Round(scale * 256) / 256;
        return assignment.Solve(scale, workspace) ? assignment.Monomial(scale) : throw Failures.SingularPolynomial();
    }
}
