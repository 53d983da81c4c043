namespace LapackPseudo.Solver;

/// <summary>The boundary of a half-plane: z = Outward · (Position + it), where Outward is 1, i or −i.</summary>
internal abstract record Line(double Position, Complex Outward) : Boundary(Position)
{
    public override Complex[] SpecialPoints => [At(0)];

    public override Complex Normal(Complex z) => Outward;

    public override double Width(double distance) => distance;

    public override List<double> WithEnds(IEnumerable<double> crossings)
    {
        List<double> heights = [.. crossings.Append(0).Order()];
        return [Math.Min(3 * heights[0], -1), .. heights, Math.Max(3 * heights[^1], 1)];
    }

    /// <summary>ω(|z|) is a polynomial in the parameter y only if its odd weights vanish. Otherwise a substitution makes it one.</summary>
    public override Complex[] Crossings(Admissible admissible, double level, Workspace workspace)
    {
        (double x, Complex i) = (Position, Complex.ImaginaryOne);
        (StoredPolynomial p, double[] weights) = (admissible.Polynomial, admissible.Weights);
        if (IsEven(weights))
        {
            return EvenCrossings(p, weights, level, workspace);
        }

        if (x == 0)
        {
            // |z| = ±y, so each half-axis is a problem of its own. For a real polynomial the halves of the imaginary axis are alike.
            Complex[] above = HalfAxis(i);
            return [.. above, .. (p.IsReal && IsOwnConjugate ? above : HalfAxis(-i)).Select(u => -u)];
        }

        // For u > 0, y = u − q/u with q = x²/4 runs through the whole line, and |z| = u + q/u. This doubles the degree.
        double q = x * x / 4;
        return [.. RealRoots(p, [-i * q, x, i], [0, 1], Height([0, 1], j => Power([q, 0, 1], j), weights, level), workspace)
            .Where(u => u.Real > 0).Select(u => u - (q / u))];

        Complex[] HalfAxis(Complex direction) =>
            [.. RealRoots(p, [0, direction], [1], Height([1], j => Power([0, 1], j), weights, level), workspace).Where(u => u.Real > 0)];
    }

    /// <summary>The same for weights of which the odd ones vanish.</summary>
    public Complex[] EvenCrossings(StoredPolynomial p, double[] weights, double level, Workspace workspace) => RealRoots(
        p, [Position, Complex.ImaginaryOne], [1], Height([1], j => Power([Position * Position, 0, 1], j / 2), weights, level), workspace);

    public static bool IsEven(double[] weights) => weights.Where((_, j) => j % 2 == 1).All(weight => weight == 0);

    /// <summary>The level times ω(|z|) · denominator(u)^m, where |z|^j = modulus(j)(u) / denominator(u)^j.</summary>
    private static Complex[] Height(Complex[] denominator, Func<int, Complex[]> modulus, double[] weights, double level)
    {
        int m = weights.Length - 1;
        Complex[] height = new Complex[(m * denominator.Length) + 1];
        for (int j = 0; j <= m; j++)
        {
            Vectors.AddScaled(level * weights[j], Times(modulus(j), Power(denominator, m - j)), height);
        }

        return height;
    }

    private static Complex[] Power(Complex[] polynomial, int exponent) =>
        Enumerable.Repeat(polynomial, exponent).Aggregate((Complex[])[1], Times);

    private static Complex[] Times(Complex[] a, Complex[] b)
    {
        Complex[] product = new Complex[a.Length + b.Length - 1];
        for (int k = 0; k < a.Length; k++)
        {
            Vectors.AddScaled(a[k], b, product.AsSpan(k));
        }

        return product;
    }

    /// <summary>
    /// For z = Outward · numerator(u) / denominator(u). The unknown is iu on a vertical line: with an even height, a real polynomial
    /// then gives a real problem, which is several times cheaper.
    /// </summary>
    private Complex[] RealRoots(StoredPolynomial p, Complex[] numerator, Complex[] denominator, Complex[] height, Workspace workspace)
    {
        Complex turn = IsOwnConjugate ? -Complex.ImaginaryOne : 1;
        numerator = Array.ConvertAll(numerator, term => Outward * term);
        Complex[][] factors =
            [.. Enumerable.Range(0, p.Degree + 1).Select(j => Times(Power(numerator, j), Power(denominator, p.Degree - j)))];
        Complex[][] upper = Array.ConvertAll(factors, Turned);
        Complex[][] lower = Array.ConvertAll(factors, factor => Turned(factor.Select(Complex.Conjugate)));
        return [.. LevelPolynomial.Roots(p, upper, lower, Turned(height), Turned(height), workspace)
            .Where(root => Math.Abs((turn * root.Value).Imaginary) <= root.Slack * root.Value.Abs()).Select(root => turn * root.Value)];

        Complex[] Turned(IEnumerable<Complex> polynomial) => [.. polynomial.Select((term, k) => term * Powers.Raise(turn, k))];
    }
}

/// <summary>Re z = Position, by imaginary part. The inside is on its left.</summary>
internal sealed record VerticalLine(double Position) : Line(Position, Complex.One)
{
    public override bool IsOwnConjugate => true;

    public override Complex At(double t) => new(Position, t);

    public override double ParameterOf(Complex z) => z.Imaginary;

    public override double PositionOf(Complex z) => z.Real;

    public override double ExactOffset(Extended z) => (z + (Complex)(-Position)).Head.Real;
}

/// <summary>Side · Im z = Position. With Side = 1 the inside is below the line, and with −1 above it.</summary>
internal sealed record HorizontalLine(double Position, int Side) : Line(Position, new(0, Side))
{
    /// <summary>The real axis, around Im z &gt; 0.</summary>
    public static HorizontalLine UpperHalfPlane { get; } = new(0, -1);

    /// <summary>The real axis, around Im z &lt; 0.</summary>
    public static HorizontalLine LowerHalfPlane { get; } = new(0, 1);

    public override bool IsOwnConjugate => false;

    /// <summary>The sum removes −0, which would turn arg z from π to −π.</summary>
    public override Complex At(double t) => new Complex(-Side * t, Side * Position) + Complex.Zero;

    public override double ParameterOf(Complex z) => -Side * z.Real;

    public override double PositionOf(Complex z) => Side * z.Imaginary;

    public override double ExactOffset(Extended z) => Side * (z + new Complex(0, -Side * Position)).Head.Imaginary;
}
