namespace LapackPseudo.Solver;

/// <summary>
/// A perturbation that has passed its check: P + εΔ has an eigenvalue at the point, which may be <see cref="Reduction.Infinity"/>.
/// The check shares nothing with the searches. It forms the polynomial as a user would, and takes a full SVD.
/// </summary>
internal sealed class Certificate
{
    /// <summary>The largest backward error of the eigenvalue.</summary>
    private const double Singular = 2e-13;

    /// <summary>The largest relative |yᴴQ′(z)x| of a defective eigenvalue.</summary>
    private const double Defective = 1e-7;

    /// <summary>A point near the unit circle that is special to no polynomial.</summary>
    public static readonly Complex Anywhere = new(0.6180339887, 0.7548776662);

    private Certificate(double epsilon, Complex point, StoredPolynomial delta) => (Epsilon, Point, Delta) = (epsilon, point, delta);

    public double Epsilon { get; }

    public Complex Point { get; }

    public StoredPolynomial Delta { get; }

    /// <summary>
    /// Null unless the change is admissible and gives an eigenvalue at z: a multiple one of a regular polynomial, if asked.
    /// </summary>
    public static Certificate? Check(Admissible admissible, Complex[] change, Complex z, bool multiple, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = admissible.Take(frame);
        var delta = new StoredPolynomial(admissible.Band, q.Degree);
        double epsilon = Change.Size(admissible, change);

        // Where a coefficient cancels altogether, only an exact zero is small beside it, and one ε in a few gives that.
        for (int nudge = 0; !Form(admissible, change, epsilon, delta.View, q) && nudge < 200; nudge++)
        {
            epsilon = Math.BitIncrement(epsilon) * (1 + (nudge * Vectors.Epsilon));
        }

        z = q.Norms[0] == 0 && z.Abs() < 1e-10 ? 0 : z;
        return IsAdmissible(admissible, delta.View, workspace) && HasEigenvalue(q, z, multiple, workspace)
            && !(multiple && HasBecomeSingular(admissible.Polynomial.View, q, workspace)) ? new(epsilon, z, delta) : null;
    }

    /// <summary>Writes Δ and Q = P + εΔ. False if a coefficient of Q is nothing but rounding error.</summary>
    private static bool Form(Admissible admissible, Complex[] change, double epsilon, Polynomial delta, Polynomial q)
    {
        bool clean = true;
        admissible.Polynomial.View.CopyTo(q);
        for (int j = 0; j <= q.Degree && epsilon > 0; j++)
        {
            Span<Complex> a = q[j], d = delta[j];
            Span<Complex> part = Change.Part(admissible, change, j);
            a.CopyTo(d);
            Vectors.AddScaled(admissible.Weights[j], part, d);
            bool cancels = Vectors.Norm(d) < 1e-11 * q.Norms[j];
            for (int i = 0; i < a.Length; i++)
            {
                d[i] = (cancels ? -a[i] : admissible.Weights[j] * part[i]) / epsilon;
                a[i] += epsilon * d[i];
            }

            clean &= !cancels || Vectors.Norm(a) == 0;
        }

        q.UpdateNorms();
        delta.UpdateNorms();
        return clean;
    }

    private static bool IsAdmissible(Admissible admissible, Polynomial delta, Workspace workspace)
    {
        for (int j = 0; j <= delta.Degree; j++)
        {
            double weight = admissible.Weights[j], astray = admissible.Subspaces[j].RelativeDistance(delta, j, workspace) * delta.Norms[j];
            if (!(delta.Norms[j] <= weight * (1 + 2e-11) && astray <= 2e-11 * weight))
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasEigenvalue(Polynomial q, Complex z, bool multiple, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        using Scratch.Frame frame = workspace.Open();
        int n = q.Order;
        MatrixView value = frame.Matrix(n, n), u = multiple ? frame.Matrix(n, n) : default, vh = multiple ? frame.Matrix(n, n) : default;
        Span<double> sigma = frame.Take<double>(n);
        q.Band.Expand(Reduction.Derivative(q, z, 0, frame), 1, value);
        if (!workspace.Lapack.Svd(value, sigma, u, vh, workspace.Scratch) || !(sigma[^1] <= Singular * q.NormAt(z)))
        {
            return false;
        }

        if (!multiple || (n > 1 && sigma[^2] <= Singular * q.NormAt(z)))
        {
            return true;
        }

        Span<Complex> moved = frame.Take<Complex>(n);
        vh.CopyAdjointTo(value);
        q.Band.Multiply(Op.None, Reduction.Derivative(q, z, 1, frame), value.Column(n - 1), moved);
        double[] norms = q.Norms.ToArray();
        double scale = Reduction.PowersAt(z, q.Degree, 1).Select((power, j) => power.Abs() * norms[j]).Sum();
        return Vectors.Dot(u.Column(n - 1), moved).Abs() <= Defective * scale;
    }

    /// <summary>If det Q ≡ 0, every point passes for an eigenvalue, and so does one that is taken at random.</summary>
    private static bool HasBecomeSingular(Polynomial p, Polynomial q, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        return Factorization.At(q, Anywhere, frame, workspace).SmallestSingularValue()
            <= 1e-7 * Factorization.At(p, Anywhere, frame, workspace).SmallestSingularValue();
    }
}
