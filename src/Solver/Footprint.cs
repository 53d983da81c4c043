namespace LapackPseudo.Solver;

/// <summary>
/// The bytes that one worker may come to hold, beside what all share. Each counts the dearest fallback, since what sends one worker
/// there is likely to send them all.
/// </summary>
internal static class Footprint
{
    private const double Number = 16;

    /// <summary>A thread's stack, its first chunks of scratch memory, and what it touches of the BLAS's buffer.</summary>
    private const double Thread = 16 << 20;

    /// <summary>A perturbed polynomial with its copies and factors, and QZ with both sets of vectors.</summary>
    public static double OfSweep(int order, int degree)
    {
        double size = (double)order * degree;
        return Thread + (Number * ((6 * size * size) + (2 * size * order) + (4.0 * (degree + 1) * order * order)));
    }

    /// <summary>
    /// A sample of a sparse selection: a perturbation on the pattern, the long vectors that pass through the maps, and for each mode
    /// its residuals, its corrections and a few rounds of enlargement. A basis that grows further asks for its memory then.
    /// </summary>
    public static double OfProjection(SparsePolynomial p, int modes) => Thread + (Number * (p.Count + ((64 + (12.0 * modes)) * p.Order)));

    /// <summary>The factors of as many points as there are lanes, by two methods, and the matrix of an SVD.</summary>
    public static double OfGrid(Band band) =>
        Thread + (Number * ((2 * Lanes.Widest) + 1) * band.Order * Math.Min(band.Width, band.Order));

    /// <summary>The changes that a descent keeps, and the eigensolve that checks its witness.</summary>
    public static double OfSearch(int order, int degree) => OfSweep(order, degree) + (Number * 8 * (degree + 1) * order * order);

    /// <summary>An eigensolve, and the couplings of its modes through each parameter.</summary>
    public static double OfBoxSearch(int order, int degree, int parameters) =>
        OfSweep(order, degree) + (Number * parameters * Math.Pow((double)order * (degree + 1), 2));
}
