namespace LapackPseudo.Solver;

/// <summary>The paper's estimate of the distance to defectivity: the least ε at which two disks of radius εκ touch.</summary>
internal readonly record struct MostSensitivePair(double Epsilon, int First, int Second)
{
    /// <summary>Ratios that agree this well are a tie, which the pair with the lowest indices wins.</summary>
    private const double Tie = 1e-9;

    /// <summary>Minimises |λ_i − λ_j| / (κ_i + κ_j). An eigenvalue whose κ is NaN takes no part. Null if no ratio is finite.</summary>
    public static MostSensitivePair? Find(ReadOnlySpan<Complex> values, ReadOnlySpan<double> conditions)
    {
        MostSensitivePair? best = null;
        double toBeat = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = i + 1; j < values.Length; j++)
            {
                double ratio = (values[i] - values[j]).Abs() / (conditions[i] + conditions[j]);
                if (ratio < toBeat)
                {
                    (best, toBeat) = (new(ratio, i, j), ratio * (1 - Tie));
                }
            }
        }

        return best;
    }
}
