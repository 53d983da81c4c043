namespace LapackPseudo.Interop;

/// <summary>Eigenvectors of a triangular pencil s − zt, by substitution in β s − α t.</summary>
internal static class TriangularEigenvectors
{
    /// <summary>Replaces the Schur vectors, where given, by the eigenvectors of the original pencil.</summary>
    public static void BackTransform(MatrixView s, MatrixView t, MatrixView left, MatrixView right, Scratch scratch)
    {
        using Scratch.Frame frame = scratch.Open();
        int n = s.Rows;
        Span<Complex> x = frame.Take<Complex>(n);
        double normS = s.Norm(), normT = t.Norm();

        // Each vector combines Schur vectors on one side of its own, so this order overwrites none that is still needed.
        for (int k = n - 1; k >= 0 && !right.IsEmpty; k--)
        {
            var shifted = new Shifted(s, t, k, normS, normT);
            x.Clear();
            x[k] = Complex.One;
            for (int i = k; i >= 0; i--)
            {
                x[i] = i < k ? x[i] / shifted.Pivot(s, t, i) : x[i];
                KeepInRange(x, i);
                Vectors.AddScaled(-shifted.Beta * x[i], s.Column(i)[..i], x);
                Vectors.AddScaled(shifted.Alpha * x[i], t.Column(i)[..i], x);
            }

            Combine(right, x, k, 0, k);
        }

        for (int k = 0; k < n && !left.IsEmpty; k++)
        {
            var shifted = new Shifted(s, t, k, normS, normT);
            x.Clear();
            x[k] = Complex.One;
            for (int i = k + 1; i < n; i++)
            {
                Complex sum =
                    (shifted.Alpha * Vectors.Dot(x[k..i], t.Column(i)[k..])) - (shifted.Beta * Vectors.Dot(x[k..i], s.Column(i)[k..]));
                x[i] = Complex.Conjugate(sum / shifted.Pivot(s, t, i));
                KeepInRange(x, i);
            }

            Combine(left, x, k, k + 1, n);
        }
    }

    private static void KeepInRange(Span<Complex> x, int newest)
    {
        if (x[newest].Abs1() > 1e100)
        {
            Vectors.Scale(1e-100, x, x);
        }
    }

    private static void Combine(MatrixView vectors, ReadOnlySpan<Complex> x, int k, int from, int to)
    {
        Vectors.Scale(x[k], vectors.Column(k), vectors.Column(k));
        for (int i = from; i < to; i++)
        {
            Vectors.AddScaled(x[i], vectors.Column(i), vectors.Column(k));
        }

        Vectors.Normalize(vectors.Column(k));
    }

    /// <summary>The eigenvalue at position k, scaled so that β s − α t has a norm near 1.</summary>
    private readonly struct Shifted
    {
        public Shifted(MatrixView s, MatrixView t, int k, double normS, double normT)
        {
            double scale = Math.Max((t[k, k].Abs() * normS) + (s[k, k].Abs() * normT), 1e-300);
            (Alpha, Beta) = (s[k, k] / scale, t[k, k] / scale);
        }

        public Complex Alpha { get; }

        public Complex Beta { get; }

        /// <summary>A diagonal entry, kept away from zero where the eigenvalue repeats.</summary>
        public Complex Pivot(MatrixView s, MatrixView t, int i)
        {
            Complex pivot = (Beta * s[i, i]) - (Alpha * t[i, i]);
            double least = Vectors.Epsilon / s.Rows;
            return pivot.Abs1() > least ? pivot : least;
        }
    }
}
