namespace LapackPseudo;

/// <summary>Names the structure that a coefficient has.</summary>
internal static class StructureDetector
{
    /// <summary>A matrix that is this near a structure, relatively, has it.</summary>
    public const double Tolerance = 1e-13;

    public static Structure Detect(StoredPolynomial polynomial, int power)
    {
        Polynomial p = polynomial.View;
        if (p.Order == 1 || p.Norms[power] == 0)
        {
            return Structure.Full;
        }

        using var workspace = new Workspace(new ManagedLapack());
        Band band = p.Band.Occupied(p[power]);
        Structure shape = band.Width == 1 ? Structure.Diagonal
            : band == Band.Full(p.Order) ? Structure.Full
            : band is { Lower: 1, Upper: 1 } ? Structure.Tridiagonal
            : Structure.Banded(band.Lower, band.Upper);
        if (band.Width == 1)
        {
            return Has(Structure.Identity) ? Structure.Identity : shape;
        }

        Structure symmetry = First(Structure.Hankel, Structure.Symmetric, Structure.SkewSymmetric);
        Structure shift = First(Structure.Circulant, Structure.Toeplitz);
        return symmetry.Intersect(shape).Intersect(shift).Intersect(IsSparse(p, power, band) ? Structure.Pattern : Structure.Full);

        Structure First(params Structure[] candidates) => Array.Find(candidates, Has) ?? Structure.Full;

        bool Has(Structure structure) =>
            new Subspace(structure.Intersect(shape).Constraints, polynomial.View, power).RelativeDistance(
                polynomial.View, power, workspace) <= Tolerance;
    }

    /// <summary>Whether more than half of the band is zero, which is no accident of the values.</summary>
    private static bool IsSparse(Polynomial p, int power, Band band)
    {
        long balance = 0;
        for (int j = 0; j < p.Order; j++)
        {
            for (int i = band.FirstRow(j); i < band.EndRow(j); i++)
            {
                balance += p[power][p.Band.Index(i, j)] == Complex.Zero ? 1 : -1;
            }
        }

        return balance > 0;
    }
}
