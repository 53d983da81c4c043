namespace LapackPseudo.Solver;

/// <summary>The convention for the phases of eigenvectors, so that they do not depend on the route.</summary>
internal static class Phases
{
    /// <summary>Makes the largest entry of x and the slope real and positive.</summary>
    /// <exception cref="NumericalException">A vector is not finite.</exception>
    public static void Fix(Triplets triplets)
    {
        foreach (ref Eigenvalue item in triplets.Items)
        {
            item.Value += Complex.Zero; // −0 would turn arg λ from π to −π.
        }

        for (int k = 0; k < triplets.Right.Columns; k++)
        {
            Span<Complex> x = triplets.Right.Column(k), y = triplets.Left.Column(k);
            if (!Vectors.IsFinite(x) || !Vectors.IsFinite(y) || !double.IsFinite(triplets[k].Residual))
            {
                throw new NumericalException(
                    NumericalFailure.OutOfRange, "An eigenvector could not be computed within the range of double precision.");
            }

            Complex largest = default;
            foreach (Complex entry in x)
            {
                largest = entry.AbsSquared() > (1 + Tolerance.LargestEntryTie) * largest.AbsSquared() ? entry : largest;
            }

            Complex rotation = Complex.Conjugate(largest.Phase());
            Vectors.Scale(rotation, x, x);
            Vectors.Scale(rotation * triplets[k].Slope.Phase(), y, y);
            triplets[k].Slope = triplets[k].Slope.Abs();
        }
    }
}
