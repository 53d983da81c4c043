namespace LapackPseudo.Solver;

/// <summary>
/// Finds the eigenvalues that Newton's method cannot: those with worthless starts, and defective ones. Values of det P in extended
/// precision at the present guesses z_i give det P(z) ∝ Π (z − z_k) · (1 + Σ W_i / (z − z_i)), whose roots are the next guesses.
/// Any k disks of radius u|W_i| around the u guesses that overlap each other, and no others, hold exactly k eigenvalues.
/// D. A. Bini and L. Robol, Solving secular and polynomial equations: a multiprecision algorithm, J. Comput. Appl. Math. 272 (2014).
/// </summary>
internal ref struct Weierstrass
{
    private const int MostRounds = 100;

    /// <summary>The iteration ends after so many rounds without progress, since then rounding hides a multiple root.</summary>
    private const int Patience = 6;

    /// <summary>Near a multiple root the determinant is mostly rounding error, and a W_i may be too small by chance.</summary>
    private const double NoiseMargin = 8;

    private const double RingGap = 16;

    private readonly Span<Eigenvalue> items;
    private readonly Span<Complex> corrections;
    private readonly int zeroCount;
    private readonly Precision precision;
    private readonly Workspace workspace;

    /// <summary>What is added to P, if anything.</summary>
    private readonly LowRankUpdate update;

    /// <summary>The indices of the eigenvalues that still move, by ascending modulus.</summary>
    private Span<int> open;

    private Weierstrass(
        LowRankUpdate update, Span<Eigenvalue> items, int zeroCount, Precision precision, Scratch.Frame frame, Workspace workspace)
    {
        this.update = update;
        this.items = items;
        this.zeroCount = zeroCount;
        this.precision = precision;
        this.workspace = workspace;
        corrections = frame.Take<Complex>(items.Length);
        open = frame.Take<int>(items.Length);
        int count = 0;
        for (int k = 0; k < items.Length; k++)
        {
            open[count] = k;
            count += items[k].IsCertified ? 0 : 1;
        }

        open = open[..count];
    }

    /// <summary>
    /// Moves the values that are not certified and sets their error bounds, which hold if the precision is extended.
    /// The list has every eigenvalue but 0 and ∞.
    /// </summary>
    public static void Converge(ref Balanced balanced, Span<Eigenvalue> items, int zeroCount, Precision precision, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var iteration = new Weierstrass(default, items, zeroCount, precision, frame, workspace);
        iteration.Separate(Tolerance.SeparatedStarts);
        iteration.Run(ref balanced);
    }

    /// <summary>
    /// Takes distinct guesses to the eigenvalues of P, or of P plus an update, other than 0 and ∞. False unless every one has settled to
    /// its last digit.
    /// </summary>
    public static bool Settle(ref Balanced balanced, LowRankUpdate update, Span<Complex> values, int zeroCount, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Eigenvalue> items = frame.Zeros<Eigenvalue>(values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            items[k].Value = values[k];
        }

        bool settled = new Weierstrass(update, items, zeroCount, Precision.Extended, frame, workspace).Run(ref balanced);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = items[k].Value;
        }

        return settled;
    }

    /// <summary>det P(z) over the factors z − λ of the zero eigenvalues and the listed ones, of which one may be omitted.</summary>
    public static Product Quotient(
        ref Balanced balanced, Complex z, ReadOnlySpan<Eigenvalue> items, int zeroCount, Precision precision, Workspace workspace,
        int omitted = -1) => balanced.Determinant(z, precision, workspace).Over(Factors(z, items, zeroCount, omitted));

    private static Product Factors(Complex z, ReadOnlySpan<Eigenvalue> items, int zeroCount, int omitted)
    {
        Product factors = Product.One;
        for (int k = -zeroCount; k < items.Length; k++)
        {
            Complex factor = k < 0 ? z : z - items[k].Value;
            factors = k >= 0 && k == omitted ? factors : factors.Times(factor == Complex.Zero ? Vectors.Epsilon * z : factor);
        }

        return factors;
    }

    /// <summary>Returns whether all values have settled.</summary>
    private bool Run(scoped ref Balanced balanced)
    {
        double least = double.PositiveInfinity;
        for (int round = 1, idle = 0; Measure(ref balanced, round); round++)
        {
            int before = open.Length;
            double size = Enclose();
            (least, idle) = size < least - 0.1 || open.Length < before ? (size, 0) : (least, idle + 1);
            if (open.IsEmpty || idle == Patience || round == MostRounds)
            {
                return open.IsEmpty;
            }

            Advance();
        }

        foreach (int k in open)
        {
            items[k].ErrorBound = double.PositiveInfinity;
        }

        return false;
    }

    /// <summary>Equal guesses would divide by zero, and real ones would stay real.</summary>
    private readonly void Separate(double amount)
    {
        for (int i = 0; i < open.Length; i++)
        {
            items[open[i]].Value *= 1 + Complex.FromPolarCoordinates(amount, 0.9 + (2.4 * i));
        }
    }

    /// <summary>Computes the W_i. False if they are beyond the range of doubles.</summary>
    private readonly bool Measure(ref Balanced balanced, int round)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> moduli = frame.Take<double>(open.Length);
        for (int i = 0; i < open.Length; i++)
        {
            moduli[i] = items[open[i]].Value.Abs();
        }

        moduli.Sort(open);
        bool finite = true;
        for (int first = 0; first < open.Length; first += Ring(first).Length)
        {
            // One more point gives the constant factor.
            ReadOnlySpan<int> ring = Ring(first);
            Complex reference = Complex.FromPolarCoordinates(1.7 * items[ring[^1]].Value.Abs(), 0.7 + (2.4 * round));
            Product atReference = Quotient(ref balanced, reference, -1);
            Complex constant = Complex.One;
            foreach (int k in ring)
            {
                corrections[k] = Quotient(ref balanced, items[k].Value, k).Over(atReference).Value;
                constant -= corrections[k] / (reference - items[k].Value);
            }

            finite &= Complex.IsFinite(constant);
            foreach (int k in ring)
            {
                corrections[k] /= constant.Abs() < Vectors.Epsilon ? Vectors.Epsilon : constant;
            }
        }

        return finite;
    }

    /// <summary>
    /// The open eigenvalues from this one up to a wide gap in modulus. Each such ring has an equation of its own, since far
    /// outside it may lie roots of the stored entries that count as infinite, and change the constant factor.
    /// </summary>
    private readonly ReadOnlySpan<int> Ring(int first)
    {
        int end = first + 1;
        while (end < open.Length && items[open[end]].Value.Abs() <= RingGap * items[open[end - 1]].Value.Abs())
        {
            end++;
        }

        return open[first..end];
    }

    private readonly Product Quotient(ref Balanced balanced, Complex z, int omitted) => update.IsEmpty
        ? Quotient(ref balanced, z, items, zeroCount, precision, workspace, omitted)
        : update.Determinant(ref balanced, z, workspace).Over(Factors(z, items, zeroCount, omitted));

    /// <summary>Sets the bounds, and closes each group of overlapping disks that has settled. Returns the mean log of the relative W_i.</summary>
    private double Enclose()
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> order = frame.Take<int>(open.Length);
        open.CopyTo(order);
        Span<bool> closed = frame.Take<bool>(items.Length);
        (int total, double logs) = (open.Length, 0);
        for (int first = 0, end = 1; first < total; first = end++)
        {
            (double diameter, bool settled) = (0, true);
            for (int i = first; i < end; i++)
            {
                (Complex value, double correction) = (items[order[i]].Value, corrections[order[i]].Abs());
                diameter += 2 * ((total * correction) + (Vectors.Epsilon * value.Abs()));
                settled &= correction <= (precision == Precision.Extended ? Tolerance.GuessSettled : Tolerance.GuessNear) * value.Abs();
                logs += Math.Log(Math.Max(correction / value.Abs(), Tolerance.GuessSettled));
                for (int j = end; j < total; j++)
                {
                    if ((items[order[j]].Value - value).Abs() <= total * (correction + corrections[order[j]].Abs()))
                    {
                        (order[j], order[end]) = (order[end], order[j]);
                        end++;
                    }
                }
            }

            foreach (int k in order[first..end])
            {
                items[k].ErrorBound = NoiseMargin * diameter;
                items[k].Value -= settled && end == first + 1 ? corrections[k] : Complex.Zero;
                closed[k] = settled;
            }
        }

        int kept = 0;
        foreach (int k in open)
        {
            open[kept] = k;
            kept += closed[k] ? 0 : 1;
        }

        open = open[..kept];
        return logs / total;
    }

    private readonly void Advance()
    {
        for (int first = 0; first < open.Length;)
        {
            ReadOnlySpan<int> ring = Ring(first);
            first += ring.Length;
            Advance(ring);
        }
    }

    private readonly void Advance(ReadOnlySpan<int> ring)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> nodes = frame.Take<Complex>(ring.Length), residues = frame.Take<Complex>(ring.Length);
        Span<Complex> roots = frame.Take<Complex>(ring.Length);
        int scale = (Math.ILogB(items[ring[0]].Value.Abs()) + Math.ILogB(items[ring[^1]].Value.Abs())) / 2;
        for (int i = 0; i < ring.Length; i++)
        {
            (nodes[i], residues[i]) = (items[ring[i]].Value.ScaleB(-scale), corrections[ring[i]].ScaleB(-scale));
            roots[i] = nodes[i] - (residues[i] * Math.Min(0.9, 0.01 * nodes[i].Abs() / residues[i].Abs()));
        }

        // Where it does not converge, the roots are still as near as this equation can tell.
        Aberth.Converge(new SecularFunction(nodes, residues, Complex.One), roots, 0, 60 + (2 * ring.Length), Vectors.Epsilon, workspace);
        for (int i = 0; i < ring.Length; i++)
        {
            bool repeated = roots[..i].Contains(roots[i]);
            roots[i] *= repeated ? 1 + Complex.FromPolarCoordinates(4 * Vectors.Epsilon * i, 2.4 * i) : Complex.One;
            items[ring[i]].Value = double.IsNormal(roots[i].Abs()) ? roots[i].ScaleB(scale) : items[ring[i]].Value;
        }
    }
}
