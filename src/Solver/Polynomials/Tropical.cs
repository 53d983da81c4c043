namespace LapackPseudo.Solver;

/// <summary>The tropical roots: the moduli at which two terms of max ‖A_j‖ r^j tie, and near which eigenvalues gather.</summary>
internal static class Tropical
{
    /// <summary>log₂ of the modulus at which the outermost nonzero coefficients tie.</summary>
    public static double LogMeanRoot(ReadOnlySpan<double> norms)
    {
        int low = norms.IndexOfAnyExcept(0.0), high = norms.LastIndexOfAnyExcept(0.0);
        return high > low ? (Math.Log2(norms[low]) - Math.Log2(norms[high])) / (high - low) : 0;
    }

    public static double MeanRoot(ReadOnlySpan<double> norms) => double.Exp2(LogMeanRoot(norms));

    /// <summary>The root of the given rank, from 0 to m − 1 in ascending order: a slope of the Newton polygon.</summary>
    public static double Root(ReadOnlySpan<double> norms, int rank)
    {
        double root = double.NegativeInfinity;
        for (int low = 0; low <= rank; low++)
        {
            double tie = norms[low] > 0 ? double.PositiveInfinity : double.NegativeInfinity;
            for (int high = rank + 1; high < norms.Length && norms[low] > 0; high++)
            {
                tie = Math.Min(tie, (Math.Log2(norms[low]) - Math.Log2(norms[high])) / (high - low));
            }

            root = Math.Max(root, tie);
        }

        return double.Exp2(root);
    }
}
