namespace LapackPseudo.Solver;

/// <summary>
/// σ_min(P(z)), scaled. The SVD errs by rounding times the norm, which in mixed units can be more than σ_min itself.
/// There it is taken as 1/‖P(z)⁻¹‖, with the inverse applied through a <see cref="Resolvent"/> in extended precision.
/// </summary>
internal static class SingularValues
{
    /// <summary>By the SVD alone.</summary>
    /// <exception cref="NumericalException">That does not converge.</exception>
    public static double SmallestInNorm(Polynomial p, Complex z, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        (Band band, int n) = (p.Band, p.Order);
        Span<Complex> matrix = frame.Take<Complex>(band.Length);
        Span<double> values = frame.Take<double>(n);
        p.Evaluate(z, matrix);
        if (!matrix.ContainsAnyExcept(Complex.Zero))
        {
            return 0;
        }

        bool converged = band.IsNarrow
            ? workspace.Lapack.BandSingularValues(new(matrix, band.Width, n), band.Upper, values, workspace.Scratch)
            : workspace.Lapack.Svd(new(matrix, n, n), values, default, default, workspace.Scratch);
        return converged ? values[^1] : throw Failures.NoConvergence("The singular values of P(z)");
    }

    /// <summary>To nine digits or more, by the cheaper way where that has them.</summary>
    public static double Smallest(Polynomial p, Complex z, Workspace workspace) =>
        SmallestInNorm(p, z, workspace) is var sigma && sigma >= Tolerance.ResolvedBySvd * p.NormAt(z)
            ? sigma
            : ThroughInverse(p, z, workspace);

    /// <summary>
    /// Also writes unit vectors with P(z)v = σu, to eleven digits. A large dense matrix takes the SVD where that has them, since
    /// Lanczos's method is slow on a cluster.
    /// </summary>
    public static double Smallest(Polynomial p, Extended z, Span<Complex> u, Span<Complex> v, Workspace workspace)
    {
        if (p.Order > 100 && !p.Band.IsNarrow && z.Tail == Complex.Zero)
        {
            using Scratch.Frame frame = workspace.Open();
            int n = p.Order;
            MatrixView matrix = frame.Matrix(n, n), left = frame.Matrix(n, n), rightAdjoint = frame.Matrix(n, n);
            Span<double> values = frame.Take<double>(n);
            p.Evaluate(z.Head, matrix.Data);
            if (workspace.Lapack.Svd(matrix, values, left, rightAdjoint, workspace.Scratch)
                && values[^1] >= Tolerance.VectorsBySvd * p.NormAt(z.Head))
            {
                left.Column(n - 1).CopyTo(u);
                rightAdjoint.Block(n - 1, 0, 1, n).CopyAdjointTo(new(v, n, 1));
                return values[^1];
            }
        }

        return ThroughInverse(p, z, u, v, workspace);
    }

    /// <summary>An upper bound that is within a factor of about 2, for the price of one LU factorization.</summary>
    public static double RoughlySmallest(Polynomial p, Complex z, Workspace workspace) =>
        p.BackwardError(z, workspace) is var error and > Tolerance.ResolvedByLu ? error * p.NormAt(z) : ThroughInverse(p, z, workspace);

    public static double ThroughInverse(Polynomial p, Extended z, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        return ThroughInverse(p, z, frame.Take<Complex>(p.Order), frame.Take<Complex>(p.Order), workspace);
    }

    /// <summary>Also writes unit vectors with P(z)v = σu, which holds to extended precision however far the iteration has come.</summary>
    public static double ThroughInverse(Polynomial p, Extended z, Span<Complex> u, Span<Complex> v, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var balanced = new Balanced(z.IsZero ? p.Coefficient(0) : p, frame);
        if (!balanced.TryCover(z.Head, workspace))
        {
            return 0;
        }

        var resolvent = new Resolvent(ref balanced, z, Precision.Extended, frame, workspace);
        DominantDirection(resolvent, u, workspace);
        u.CopyTo(v);
        int exponent = resolvent.Solve(Op.None, v);
        Product sigma = new Product(Complex.One, -exponent).Times(1 / Vectors.Normalize(v));
        for (int j = 0; j < p.Degree; j++)
        {
            sigma = sigma.Times(1 / Math.Max(1, z.Head.Abs()));
        }

        return double.IsNaN(sigma.Value.Real) ? 0 : sigma.Value.Real;
    }

    /// <summary>
    /// The unit vector that the resolvent stretches most, by bidiagonalization with full reorthogonalization. G. H. Golub and W. Kahan,
    /// Calculating the singular values and pseudo-inverse of a matrix, SIAM J. Numer. Anal. 2 (1965).
    /// </summary>
    private static void DominantDirection(Resolvent resolvent, Span<Complex> direction, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int n, int most) = (direction.Length, Math.Min(direction.Length, 400));
        MatrixView sources = frame.Matrix(n, most + 1), images = frame.Matrix(n, most);
        Span<double> diagonal = frame.Take<double>(most), above = frame.Take<double>(most);
        SplitMix.FillStart(sources.Column(0), 0);
        Vectors.Normalize(sources.Column(0));
        int? unit = null;
        for (int k = 0, check = 0; ; k++)
        {
            workspace.ThrowIfCancelled();
            diagonal[k] = Extend(resolvent, Op.None, sources.Column(k), images.ColumnRange(0, k + 1), ref unit);
            above[k] = Extend(resolvent, Op.Adjoint, images.Column(k), sources.ColumnRange(0, k + 2), ref unit);
            bool last = k + 1 == most || !(above[k] > Vectors.Epsilon * diagonal[0]);
            if (k == check || last)
            {
                check += 1 + (k / 4);
                if (Ritz(diagonal[..(k + 1)], above, sources, direction, workspace) <= Tolerance.InverseNorm || last)
                {
                    return;
                }
            }
        }
    }

    /// <summary>Fills the last column of the basis with what is new in op(resolvent) x, and returns its length in units of 2^unit.</summary>
    private static double Extend(Resolvent resolvent, Op op, ReadOnlySpan<Complex> x, MatrixView basis, ref int? unit)
    {
        Span<Complex> next = basis.Column(basis.Columns - 1);
        x.CopyTo(next);
        int exponent = resolvent.Solve(op, next);
        unit ??= exponent;
        for (int k = 0; k < 2 * (basis.Columns - 1); k++)
        {
            Span<Complex> earlier = basis.Column(k % (basis.Columns - 1));
            Vectors.AddScaled(-Vectors.Dot(earlier, next), earlier, next);
        }

        return Math.ScaleB(Vectors.Normalize(next), exponent - unit.Value);
    }

    /// <summary>Writes the leading Ritz vector and returns its relative residual.</summary>
    private static double Ritz(
        ReadOnlySpan<double> diagonal, ReadOnlySpan<double> above, MatrixView sources, Span<Complex> direction, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int k = diagonal.Length;
        MatrixView bidiagonal = frame.Matrix(k, k), left = frame.Matrix(k, k), rightAdjoint = frame.Matrix(k, k);
        Span<double> values = frame.Take<double>(k);
        bidiagonal.Clear();
        for (int i = 0; i < k; i++)
        {
            bidiagonal[Math.Max(i - 1, 0), i] = above[Math.Max(i - 1, 0)];
            bidiagonal[i, i] = diagonal[i];
        }

        if (!workspace.Lapack.Svd(bidiagonal, values, left, rightAdjoint, workspace.Scratch))
        {
            sources.Column(0).CopyTo(direction);
            return 0;
        }

        workspace.Lapack.Multiply(
            Op.None, sources.ColumnRange(0, k), Op.Adjoint, rightAdjoint.Block(0, 0, 1, k), new(direction, direction.Length, 1));
        return above[k - 1] * left[k - 1, 0].Abs() / values[0];
    }
}
