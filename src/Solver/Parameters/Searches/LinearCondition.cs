namespace LapackPseudo.Solver;

/// <summary>Σ g_k δ_k = r for a real step δ: two real equations, or one if all g_k have one direction.</summary>
internal sealed class LinearCondition
{
    /// <summary>Turns the g_k so that their real and imaginary parts are orthogonal vectors, the real one the longer.</summary>
    private readonly Complex turn;

    /// <summary>The lengths of those two; the second is 0 if it is rounding error.</summary>
    private readonly double major, minor;

    /// <summary>The turned g_k, with both vectors of unit length.</summary>
    private readonly Complex[] whitened;

    public LinearCondition(Complex[] gradient)
    {
        turn = Complex.FromPolarCoordinates(1, -gradient.Aggregate(Complex.Zero, (sum, g) => sum + (g * g)).Phase / 2);
        Complex[] turned = Array.ConvertAll(gradient, g => g * turn);
        (major, minor) = (Math.Sqrt(turned.Sum(g => g.Real * g.Real)), Math.Sqrt(turned.Sum(g => g.Imaginary * g.Imaginary)));
        minor = minor > Tolerance.SecondEquation * major ? minor : 0;
        whitened = Array.ConvertAll(turned, Whiten);
    }

    /// <summary>False if no parameter acts, or if the gradient is not finite.</summary>
    public bool IsUsable => major > 0 && double.IsFinite(major);

    /// <summary>The shortest step that solves it as well as any can, and what that leaves of r.</summary>
    public (double[] Step, double Left) Solve(Complex r)
    {
        Complex wanted = Whiten(r * turn);
        return (Array.ConvertAll(whitened, g => Along(wanted, g)), minor > 0 ? 0 : Math.Abs((r * turn).Imaginary));
    }

    /// <summary>The point of least size that steps with r = 0 reach from a point, if step k is at most radius k.</summary>
    public double[] Lowest(double[] point, double[] radii)
    {
        // The steps in a box map to a polygon, whose sides are parallel to the g_k. If it is flat, its ends are perpendicular to them.
        Complex[] normals = [.. whitened.Where(g => g != Complex.Zero).SelectMany(g => new[] { g.Phase(), g.Phase() * Complex.ImaginaryOne })];
        (double low, double high) = (0, ParameterBox.SizeOf(point));
        for (int halving = 0; halving < 52; halving++)
        {
            double size = (low + high) / 2;
            (double From, double To)[] ranges = Ranges(point, radii, size);
            bool isReached = Array.TrueForAll(ranges, range => range.From <= range.To)
                && Array.TrueForAll(normals, normal => Extent(normal, ranges, 0) is ( <= 0, >= 0));
            (low, high) = isReached ? (low, size) : (size, high);
        }

        return [.. point.Zip(Steps(Ranges(point, radii, high), normals), (share, step) => share + step)];
    }

    private static (double From, double To)[] Ranges(double[] point, double[] radii, double size) =>
        [.. point.Zip(radii, (share, radius) => (Math.Max(-size - share, -radius), Math.Min(size - share, radius)))];

    private static double Along(Complex direction, Complex z) => (direction.Real * z.Real) + (direction.Imaginary * z.Imaginary);

    private Complex Whiten(Complex z) => new(z.Real / major, minor > 0 ? z.Imaginary / minor : 0);

    /// <summary>Each in turn is the shortest that the later ones can still make up for.</summary>
    private double[] Steps((double From, double To)[] ranges, Complex[] normals)
    {
        double[] steps = new double[ranges.Length];
        Complex owed = 0;
        for (int k = 0; k < steps.Length; k++)
        {
            (double from, double to) = ranges[k];
            foreach (Complex normal in normals)
            {
                if (Along(normal, whitened[k]) is var rate && Math.Abs(rate) > Tolerance.SecondEquation)
                {
                    (double least, double most) = Extent(normal, ranges, k + 1);
                    (double one, double other) = ((Along(normal, owed) - least) / rate, (Along(normal, owed) - most) / rate);
                    (from, to) = (Math.Max(from, Math.Min(one, other)), Math.Min(to, Math.Max(one, other)));
                }
            }

            steps[k] = Math.Clamp(from <= to ? Math.Clamp(0, from, to) : (from + to) / 2, ranges[k].From, ranges[k].To);
            owed -= steps[k] * whitened[k];
        }

        return steps;
    }

    /// <summary>How far the steps from this one on can go along a direction.</summary>
    private (double Least, double Most) Extent(Complex direction, (double From, double To)[] ranges, int first)
    {
        (double least, double most) = (0, 0);
        for (int k = first; k < ranges.Length; k++)
        {
            double rate = Along(direction, whitened[k]), one = rate * ranges[k].From, other = rate * ranges[k].To;
            (least, most) = (least + Math.Min(one, other), most + Math.Max(one, other));
        }

        return (least, most);
    }
}
