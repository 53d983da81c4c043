namespace LapackPseudo.Solver;

/// <summary>
/// Rough costs in processor cycles, for choosing among methods. They do not depend on the machine,
/// so every node of a cluster makes the same choice.
/// </summary>
internal static class Costs
{
    /// <summary>All eigenvalues by the standard route.</summary>
    public static double Eigensolve(int size) => ((4.5 * size) + 1200) * size * size;

    /// <summary>One Aberth pass on a secular function.</summary>
    public static double SecularPass(int size) => ((2.5 * size) + 100) * size;

    /// <summary>Expanding a perturbation of low rank in partial fractions, and finding the roots from a cold start.</summary>
    public static double LowRankSample(Polynomial p, int rank) =>
        (rank * p.Size * ((((2.0 * p.Degree) + 6) * p.Order) + (rank * ((0.3 * p.Size) + (4 * rank) + 60)))) + (6 * SecularPass(p.Size))
        + (30_000 * (p.Degree + 1));

    /// <summary>One Aberth pass on the determinant of a banded polynomial.</summary>
    public static double BandPass(Band band, int degree)
    {
        double n = band.Order, width = Math.Min(n, band.Width), size = n * degree;
        double elimination = band.Lower == 1 && band.Upper == 1 ? 20 : 40 + (Math.Min(band.Lower * width, n * n / 3) * 14);
        return (Lanes.Pad((int)size) / Lanes.Widest * n * (elimination + (width * degree * 5))) + ((size + 100) * size);
    }

    /// <summary>One step of the modal iteration for one root.</summary>
    public static double ModalStep(Family family)
    {
        Polynomial p = family.Unperturbed;
        double row = family.Band.IsNarrow ? 4 * family.Band.Width : p.Order;
        return (1.2 * p.Order * (((p.Degree + 1) * row) + (2 * p.Size))) + (30 * p.Size) + 1000;
    }

    /// <summary>How many backward errors of a member can be measured for the price of solving it; at most all of them.</summary>
    public static int ChecksPerEigensolve(Family family)
    {
        Polynomial p = family.Unperturbed;
        return (int)Math.Min(p.Size, Eigensolve(p.Size) / Check(family.Band, p.Degree));
    }

    /// <summary>Newton's method in extended precision for one root of a member.</summary>
    public static double Correction(Family family) => 20 * Check(family.Band, family.Unperturbed.Degree);

    public static double Check(Polynomial p) => Check(p.Band, p.Degree);

    /// <summary>One measurement of a backward error, by LU.</summary>
    public static double Check(Band band, int degree)
    {
        double n = band.Order;
        return 2000 + (band.IsNarrow
            ? n * band.Width * (100 + (10 * band.Lower) + (5 * degree))
            : ((0.25 * n) + 60 + (3 * degree)) * n * n);
    }
}
