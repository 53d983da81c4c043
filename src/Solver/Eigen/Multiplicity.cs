namespace LapackPseudo.Solver;

/// <summary>Tells simple eigenvalues from multiple ones: a simple one stands apart by more than rounding error can move it.</summary>
internal static class Multiplicity
{
    /// <summary>A defective eigenvalue splits into a ring a few times wider than the first-order error of its members.</summary>
    private const double Margin = 16;

    /// <summary>Marks triplets that were measured on p. If they are folded, their conjugates count as neighbours too.</summary>
    public static void Mark(Polynomial p, Grading grading, Triplets triplets, bool folded, Workspace workspace)
    {
        Span<Eigenvalue> items = triplets.Items;
        using Scratch.Frame frame = workspace.Open();
        Span<double> errors = frame.Take<double>(items.Length), gaps = frame.Take<double>(items.Length);
        for (int k = 0; k < items.Length; k++)
        {
            Eigenvalue item = items[k];
            double slope = item.Slope.Abs();
            double noise = grading.IsGraded
                ? RowNoise(grading, item.Value.Abs(), triplets.Left.Column(k))
                : Math.Max(item.Residual, Vectors.Epsilon * p.NormAt(item.Value));
            errors[k] = slope > 0 ? noise / slope : double.PositiveInfinity;
            gaps[k] = folded && item.Value.Imaginary != 0 ? 2 * item.Value.Imaginary : double.MaxValue;
            items[k].IsSimple = gaps[k] > 2 * Margin * errors[k];
        }

        for (int k = 0; k < items.Length; k++)
        {
            for (int i = 0; i < k; i++)
            {
                double gap = (items[i].Value - items[k].Value).Abs();
                (gaps[i], gaps[k]) = (double.MinNative(gaps[i], gap), double.MinNative(gaps[k], gap));
                if (gap <= 2 * Margin * double.MinNative(errors[i], errors[k]))
                {
                    items[i].IsSimple = items[k].IsSimple = false;
                }
            }
        }

        // A short Jordan chain beside a longer one is well conditioned, and sits in the middle of the other's ring.
        double scale = Tropical.MeanRoot(p.Norms);
        for (int ring = 0; ring < items.Length; ring++)
        {
            double reach = Math.Min(2 * gaps[ring], 1e-2 * Math.Max(items[ring].Value.Abs(), 1e-3 * scale));
            for (int k = 0; k < items.Length && Margin * errors[ring] >= gaps[ring]; k++)
            {
                items[k].IsSimple &= k != ring && (items[k].Value - items[ring].Value).Abs() > reach;
            }
        }
    }

    /// <summary>What rounding errors in each row, a few units of its own size, add to yᴴP(λ)x.</summary>
    private static double RowNoise(Grading grading, double modulus, ReadOnlySpan<Complex> y)
    {
        double sum = 0;
        for (int i = 0; i < y.Length; i++)
        {
            sum += y[i].Abs() * grading.SizeAt(i, modulus);
        }

        return 4 * Vectors.Epsilon * sum;
    }
}
