namespace LapackPseudo.Solver;

/// <summary>
/// Eigenvalues that are zero by rank are reported as exactly 0. Unless zero entries put them there, those of the stored entries may
/// lie a little way off, as the rigid-body modes of a rounded stiffness matrix do. The determinant shows how far.
/// </summary>
internal static class ZeroEigenvalues
{
    /// <summary>The radius is sought from 2^−this to 2^(4 · this) times the least other eigenvalue.</summary>
    private const int Range = 64;

    /// <summary>Measures the zero triplets, and gives them and the doubtful others the bound of their <see cref="Radius"/>.</summary>
    public static void Assess(Polynomial p, Triplets zeros, Span<Eigenvalue> others, double radius, bool folded, Workspace workspace)
    {
        if (zeros.Count == 0)
        {
            return;
        }

        using Scratch.Frame frame = workspace.Open();
        var residuals = new Residuals<Polynomial>(p, frame, workspace);
        residuals.Measure(zeros, workspace);
        new Refinement<Polynomial>(p, residuals, folded, NormwiseError.Accepted(p.Order), certified: true).Improve(zeros, workspace);
        foreach (ref Eigenvalue other in others)
        {
            other.ErrorBound = HiddenModes.IsDoubtful(other, radius) ? Math.Max(other.ErrorBound, 2 * radius) : other.ErrorBound;
        }

        for (int k = 0; k < zeros.Count; k++)
        {
            zeros[k].EntrywiseShift = Entrywise.Terms(p, 0, zeros.Left.Column(k), zeros.Right.Column(k), workspace) / zeros[k].Slope.Abs();
            (zeros[k].ErrorBound, zeros[k].IsCertified) = (radius, true);
        }
    }

    /// <summary>
    /// det P(z) over the factors of all known eigenvalues is constant, except near those that were taken for zero.
    /// This is the radius of a small circle on which it still is. The others are certified, and folded if P is real.
    /// </summary>
    public static double Radius(Polynomial p, int zeroCount, ReadOnlySpan<Eigenvalue> others, bool folded, Workspace workspace)
    {
        if (zeroCount == 0)
        {
            return 0;
        }

        using Scratch.Frame frame = workspace.Open();
        var tropical = new TropicalSpectrum(p, frame, workspace);
        if (tropical.ZeroCount >= zeroCount)
        {
            return 0;
        }

        var balanced = new Balanced(p, frame);
        int outer = others.IsEmpty ? tropical.Median(workspace) : int.MaxValue;
        foreach (ref readonly Eigenvalue other in others)
        {
            outer = Math.Min(outer, Math.ILogB(other.Value.Abs()) - 1);
        }

        Precision precision = p.IsNarrow || p.Order <= 64 ? Precision.Extended : Precision.Working;

        // The ring may be wider than the least other eigenvalue.
        Product constant = Quotient(ref balanced, Complex.FromPolarCoordinates(Math.ScaleB(1, outer), 2), others);
        for (int most = outer + (4 * Range); !IsConstant(ref balanced, outer + 1, constant, others);)
        {
            if ((outer += 2) > most)
            {
                return double.PositiveInfinity;
            }

            constant = Quotient(ref balanced, Complex.FromPolarCoordinates(Math.ScaleB(1, outer), 2), others);
        }

        for (int inner = outer - Range; outer - inner > 2;)
        {
            int middle = (inner + outer) >> 1;
            (inner, outer) = IsConstant(ref balanced, middle, constant, others) ? (inner, middle) : (middle, outer);
        }

        return Math.ScaleB(1, outer + 1);

        bool IsConstant(ref Balanced units, int exponent, Product value, ReadOnlySpan<Eigenvalue> known)
        {
            bool holds = true;
            for (int side = 0; side < 2 && holds; side++)
            {
                Complex z = Complex.FromPolarCoordinates(Math.ScaleB(1, exponent), 0.6 + side);
                holds = (Quotient(ref units, z, known).Over(value).Value - 1).Abs() <= Tolerance.SteadyQuotient;
            }

            return holds;
        }

        Product Quotient(ref Balanced units, Complex z, ReadOnlySpan<Eigenvalue> known)
        {
            Product factors = Product.One;
            for (int k = 0; k < zeroCount; k++)
            {
                factors = factors.Times(z);
            }

            foreach (ref readonly Eigenvalue other in known)
            {
                factors = factors.Times(z - other.Value);
                factors = folded && other.Value.Imaginary != 0 ? factors.Times(z - Complex.Conjugate(other.Value)) : factors;
            }

            return units.Determinant(z, precision, workspace).Over(factors);
        }
    }
}
