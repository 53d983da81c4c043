namespace LapackPseudo.Solver;

/// <summary>The least ε that puts an eigenvalue on the boundary of a stable region.</summary>
/// <param name="Unstructured">Its value without structure, and so a lower bound, if all eigenvalues are inside.</param>
/// <param name="UpperBound">The ε of a checked perturbation; infinite if none was found.</param>
/// <param name="Witness">That perturbation or, if it acts at infinity, one nearly as small with a finite point where there is one.</param>
/// <param name="IsSetByInfinity">Whether the eigenvalue leaves the half-plane through infinity.</param>
/// <param name="IsMarginal">Whether rounding error alone can put an eigenvalue on the boundary.</param>
internal sealed record StabilityRadius(double Unstructured, double UpperBound, Certificate? Witness, bool IsSetByInfinity, bool IsMarginal)
{
    public static StabilityRadius Find(
        Admissible admissible, Decomposition eigen, Frontier boundary, Workers workers, Action<double> progress)
    {
        bool inside = boundary.CountOutside(eigen) == 0;
        UnstructuredRadius radius =
            workers.Run(workspace => UnstructuredRadius.Find(admissible, eigen, boundary, global: inside, workspace));
        progress(0.4);
        Terrain Survey(Workspace workspace) => new(admissible, eigen, workspace);
        Complex point = radius.Point ?? Reduction.Infinity;
        bool marginal = radius.Point is { } lowest && workers.Run(workspace => radius.Value <= 4 * Survey(workspace).Noise(lowest));
        bool leadMoves = admissible.Weights[^1] > 0;
        Certificate? witness = workers.Run(workspace => marginal || (radius.Value == 0 && leadMoves)
            ? Certificate.Check(admissible, new Complex[Change.Length(admissible)], point, multiple: false, workspace)
            : !admissible.IsUnstructured ? null
            : RankOne(admissible, radius.Point is null && !leadMoves ? new(0, Survey(workspace).Horizon) : point, workspace));
        witness ??= admissible.IsUnstructured ? null : new InstabilitySearch(admissible, eigen, boundary, radius, workers).Find(progress);
        if (witness is null)
        {
            return new(radius.Value, double.PositiveInfinity, null, false, marginal);
        }

        bool infinite = witness.Point == Reduction.Infinity;
        Certificate shown = !infinite ? witness
            : workers.Run(workspace => FarOut(admissible, witness, Terrain.ScaleOf(eigen), workspace)) ?? witness;
        double lower = admissible.IsUnstructured && (infinite || radius.Point is not null) ? witness.Epsilon
            : Math.Min(radius.Value, witness.Epsilon);
        return new(lower, witness.Epsilon, shown, infinite || (admissible.IsUnstructured && radius.Point is null), marginal);
    }

    /// <summary>Δ_j = −ω_j e^{−ij arg z} u vᴴ at ε = g(z), with the singular vectors of σ_min(P(z)).</summary>
    private static Certificate? RankOne(Admissible admissible, Complex z, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = admissible.Polynomial.View;
        int n = p.Order;
        MatrixView value = frame.Matrix(n, n), u = frame.Matrix(n, n), vh = frame.Matrix(n, n);
        Span<double> sigma = frame.Take<double>(n);
        p.Band.Expand(Reduction.Derivative(p, z, 0, frame), 1, value);
        if (!workspace.Lapack.Svd(value, sigma, u, vh, workspace.Scratch))
        {
            return null;
        }

        vh.CopyAdjointTo(value);
        Complex[] change = new Complex[Change.Length(admissible)];
        Change.Gradient(admissible, z, [u.Column(n - 1).ToArray()], [value.Column(n - 1).ToArray()], change, workspace);
        for (int j = 0; j <= p.Degree; j++)
        {
            Span<Complex> part = Change.Part(admissible, change, j);
            Vectors.Normalize(part);
            Vectors.Scale(-sigma[^1] / admissible.WeightAt(z), part, part);
        }

        return Certificate.Check(admissible, change, z, multiple: false, workspace);
    }

    /// <summary>
    /// A perturbation nearly as small as one at infinity, with its eigenvalue far up the axis. A structure may allow none.
    /// </summary>
    private static Certificate? FarOut(Admissible admissible, Certificate atInfinity, double scale, Workspace workspace)
    {
        Complex[] change = new Complex[Change.Length(admissible)];
        int m = admissible.Polynomial.Degree;
        Vectors.Scale(atInfinity.Epsilon / admissible.Weights[m], atInfinity.Delta.View[m], Change.Part(admissible, change, m));
        double whole = admissible.Polynomial.View.Norms[m] / admissible.Weights[m], ceiling = (1.001 * atInfinity.Epsilon) + (1e-6 * whole);
        foreach (double height in (double[])[1e9, 1e6, 1e3, 1e2])
        {
            var z = new Complex(0, height * scale);
            Certificate? finite = admissible.IsUnstructured ? RankOne(admissible, z, workspace)
                : new Descent(admissible, workspace).Reach(new(new AtPoint(), z, 1, ceiling) { From = change }, 4 * ceiling) is { } reached
                ? Certificate.Check(admissible, reached.Change, z, multiple: false, workspace)
                : null;
            if (finite?.Epsilon <= ceiling)
            {
                return finite;
            }
        }

        return null;
    }
}
