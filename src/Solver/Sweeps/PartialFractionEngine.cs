namespace LapackPseudo.Solver;

/// <summary>
/// For W(z) = w(z) y xᴴ, with no further eigensolve. The eigentriplets expand
/// v(z) = w(z) P(z)⁻¹ y = v_∞ + Σ g_k x_k / (z − λ_k), with g_k = w(λ_k) y_kᴴy / d_k and v_∞ = w_m A_m⁻¹ y,
/// and det(P + tW) / det P = 1 + t xᴴv(z). At a root, v(z) is the eigenvector, and its residual bounds the backward error.
/// </summary>
internal sealed class PartialFractionEngine : TrackingEngine
{
    private readonly MaximalPerturbation family;
    private readonly Complex[] nodes, residues;
    private readonly Complex atInfinity;

    /// <summary>ε|g_k|, and the residual of triplet k, not damped.</summary>
    private readonly double[] sizes, errors;

    /// <summary>By powers of z, the norm of ε(P(z)v(z) − w(z)y) apart from those residuals: how incomplete the basis is.</summary>
    private readonly double[] defects;

    /// <summary>A root that stays this near its own node is vouched for in advance.</summary>
    private readonly double[] safeRadii;

    private PartialFractionEngine(MaximalPerturbation family, Workspace workspace)
        : base(family)
    {
        this.family = family;
        Polynomial p = family.Unperturbed;
        Decomposition eigen = family.Eigen;
        (nodes, residues, sizes, errors) = (new Complex[p.Size], new Complex[p.Size], new double[p.Size], new double[p.Size]);
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> w = frame.Take<Complex>(p.Degree + 1), powers = frame.Take<Complex>(p.Degree + 1);
        Complex turn = Complex.One;
        for (int j = 0; j <= p.Degree; j++, turn *= Complex.Conjugate(family.Lambda.Phase()))
        {
            w[j] = family.Epsilon * family.Admissible.Weights[j] * turn;
        }

        // Column 0 is εv_∞, and column q + 1 is the moment ε Σ g_k λ_k^q x_k.
        MatrixView moments = frame.Matrix(p.Order, p.Degree + 1);
        moments.Clear();
        Vectors.Scale(w[^1], family.Left, moments.Column(0));
        new Factorization(p.Band, p[p.Degree], frame, workspace).Solve(Op.None, moments.Column(0));
        atInfinity = Vectors.Dot(family.Right, moments.Column(0));
        for (int k = 0; k < nodes.Length; k++)
        {
            Eigenvalue item = eigen.Items[k];
            Powers.Fill(nodes[k] = item.Value, powers);
            Vectors.Conjugate(powers, powers);
            Complex g = Vectors.Dot(powers, w) * Vectors.Dot(eigen.Left(k).Span, family.Left) / item.Slope.Real;
            residues[k] = g * Vectors.Dot(family.Right, eigen.Right(k).Span);
            sizes[k] = g.Abs();
            errors[k] = Math.Max(item.BackwardError(p), Vectors.Epsilon / 2) * Undamped(p.Norms, item.Value);
            for (int q = 1; q <= p.Degree; q++, g *= item.Value)
            {
                Vectors.AddScaled(g, eigen.Right(k).Span, moments.Column(q));
            }
        }

        defects = Defects(w, moments, workspace);
        safeRadii = new double[nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            // Within this radius no distance to another node, and no power of |z|, changes by more than a factor 3/2.
            double doubt = Doubt(nodes[k], k, out double gap);
            safeRadii[k] = 2 * doubt <= Vouched ? Math.Min(gap, (nodes[k].Abs() + Scale) / p.Degree) / 3 : -1;
        }
    }

    public override string Name => "partial-fractions";

    /// <summary>Null unless the perturbation has rank one and the eigenvectors are a basis good enough to pass a trial.</summary>
    public static Engine? Plan(MaximalPerturbation family, Workspace workspace)
    {
        bool suits = family.Admissible.IsUnstructured && family.Eigen.InfiniteCount == 0 && Array.TrueForAll(family.Eigen.Items, e => e.IsSimple);
        return suits && new PartialFractionEngine(family, workspace) is var engine && engine.PassesTrial(workspace) ? engine : null;
    }

    protected override bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace)
    {
        // Divided by e^{iθ}, only the constant depends on the angle.
        double theta = family.Angle(sample);
        var f = new SecularFunction(nodes, residues, atInfinity + Complex.FromPolarCoordinates(1, -theta));
        if (!warm)
        {
            f.Guess(roots);
        }

        if (!Aberth.Converge(f, roots, Scale, MaxPasses, Vectors.Epsilon, workspace))
        {
            return false;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> doubtful = frame.Take<Complex>(roots.Length);
        int count = 0;
        for (int k = 0; k < roots.Length && count <= checks; k++)
        {
            if ((roots[k] - nodes[k]).Abs1() > safeRadii[k] && !(Doubt(roots[k], NearestNode(roots[k]), out _) <= Vouched))
            {
                doubtful[count++] = roots[k];
            }
        }

        return count <= checks && Measure(theta, doubtful[..count], Vouched, workspace);
    }

    private static double Undamped(ReadOnlySpan<double> coefficients, Complex z)
    {
        double sum = 0, r = z.Abs();
        for (int j = coefficients.Length - 1; j >= 0; j--)
        {
            sum = (sum * r) + coefficients[j];
        }

        return sum;
    }

    /// <summary>The coefficient of z^j is Σ_{i ≥ j} A_i · (column i − j of the moments) − w_j y.</summary>
    private double[] Defects(ReadOnlySpan<Complex> w, MatrixView moments, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = family.Unperturbed;
        MatrixView sums = frame.Matrix(p.Order, p.Degree + 1), products = frame.Matrix(p.Order, p.Degree + 1);
        sums.Clear();
        double[] norms = new double[p.Degree + 1];
        for (int i = p.Degree; i >= 0; i--)
        {
            p.Multiply(Op.None, i, moments.ColumnRange(0, i + 1), products.ColumnRange(0, i + 1), workspace);
            for (int j = 0; j <= i; j++)
            {
                Vectors.AddScaled(Complex.One, products.Column(i - j), sums.Column(j));
            }

            // The last term is the rounding error of the secular function itself.
            Vectors.AddScaled(-w[i], family.Left, sums.Column(i));
            norms[i] = Vectors.Norm(sums.Column(i)) + (Vectors.Epsilon * w[i].Abs());
        }

        return norms;
    }

    private int NearestNode(Complex z)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int k = 0; k < nodes.Length; k++)
        {
            if ((z - nodes[k]).AbsSquared() is var squared && squared < least)
            {
                (nearest, least) = (k, squared);
            }
        }

        return nearest;
    }

    /// <summary>
    /// The backward error of a root z. There ‖εv‖ ≥ 1, so each term of v adds its size times its residual. The one term that may be
    /// huge, of the root's own node, is at most ‖v‖ plus the others. Independent errors are added in squares.
    /// </summary>
    private double Doubt(Complex z, int own, out double gap)
    {
        double others = 0, weighted = 0, nearest = double.PositiveInfinity;
        for (int k = 0; k < nodes.Length; k++)
        {
            if (k != own)
            {
                double squared = (z - nodes[k]).AbsSquared(), term = sizes[k] * sizes[k] / squared;
                others += term;
                weighted += term * errors[k] * errors[k];
                nearest = double.MinNative(nearest, squared);
            }
        }

        gap = Math.Sqrt(nearest);
        double rounding = Vectors.Epsilon * family.Epsilon * Undamped(family.Admissible.Weights, z) * Math.Sqrt(others);
        double residual = (errors[own] * (1 + Math.Sqrt(others))) + Math.Sqrt(weighted) + Undamped(defects, z) + rounding;
        return Undamped(family.Unperturbed.Norms, z) is var norm && double.IsFinite(norm) ? residual / norm : double.PositiveInfinity;
    }
}
