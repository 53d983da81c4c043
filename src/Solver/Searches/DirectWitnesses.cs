namespace LapackPseudo.Solver;

/// <summary>The witnesses of instability that take no search: those of rank one, and those that infinity provides.</summary>
internal sealed class DirectWitnesses(Admissible admissible, Decomposition eigen, Boundary boundary, Workspace workspace)
{
    /// <summary>An eigenvalue that is this many times as far out as any of P counts as having reached infinity.</summary>
    public const double Far = 1e5;

    private readonly WitnessCheck check = new(admissible, eigen, workspace);

    /// <summary>Multiples of the largest eigenvalue at which a finite point may stand in for infinity, the best first.</summary>
    private static ReadOnlySpan<double> Heights => [1e9, 1e6, 1e3, 1e2];

    private Polynomial P => admissible.Polynomial.View;

    /// <summary>Null if a structure needs a search.</summary>
    public Certificate? For(UnstructuredRadius radius)
    {
        if (radius.Point is { } point)
        {
            return admissible.IsUnstructured ? RankOne(point) : null;
        }

        if (radius.Value == 0)
        {
            return admissible.IsUnstructured || FreesAnUnstableEigenvalue()
                ? check.AtInfinity(new Complex[Change.Length(admissible)], 0)
                : null;
        }

        if (!admissible.IsUnstructured || !double.IsFinite(radius.Value))
        {
            return null;
        }

        Complex[] change = ChangeAtInfinity();
        return check.AtInfinity(change, Far * eigen.LargestModulus)
            ?? check.AtInfinity(change, 100 * eigen.LargestModulus) ?? RankOne(boundary.At(Far * eigen.LargestModulus));
    }

    /// <summary>A perturbation nearly as small as one at infinity, with its eigenvalue far along the axis. A structure may allow none.</summary>
    public Certificate? FarOut(Certificate atInfinity)
    {
        Complex[] change = Change.Of(admissible, atInfinity);
        int last = admissible.LastPerturbed;
        double ceiling = (1.001 * atInfinity.Epsilon) + (Tolerance.StandInForLimit * P.Norms[last] / admissible.Weights[last]);
        foreach (double height in Heights)
        {
            Complex z = boundary.At(height * eigen.LargestModulus);
            Certificate? finite = admissible.IsUnstructured
                ? RankOne(z)
                : Reached(new(new AtPoint(), z, 1, ceiling) { From = change }, ceiling);
            if (finite is { IsBoundOnly: false, MakesSingular: false } && finite.Epsilon <= ceiling
                && finite.Epsilon >= atInfinity.Epsilon * (1 - Tolerance.SameSize))
            {
                return finite;
            }
        }

        return null;
    }

    /// <summary>Δ_j = −ω_j e^{−ij arg z} u vᴴ at ε = g(z), with the singular vectors of σ_min(P(z)), projected onto the structure.</summary>
    public Complex[] RankOneChange(Extended z)
    {
        Complex[] u = new Complex[P.Order], v = new Complex[P.Order], change = new Complex[Change.Length(admissible)];
        Complex factor = -SingularValues.Smallest(P, z, u, v, workspace) / admissible.WeightAt(z.Head);
        for (int j = 0; j <= (z.IsZero ? 0 : P.Degree) && Complex.IsFinite(factor); j++, factor *= Complex.Conjugate(z.Head.Phase()))
        {
            if (admissible.Weights[j] > 0)
            {
                Change.AddOuter(admissible, change, j, factor, u, v);
                Change.Project(admissible, change, j, workspace);
            }
        }

        return change;
    }

    /// <summary>The same for infinity, where g has a limit that is positive and finite.</summary>
    public Complex[] ChangeAtInfinity()
    {
        var limit = LimitAtInfinity.Of(admissible, eigen, workspace);
        Complex[] change = new Complex[Change.Length(admissible)];
        Change.AddOuter(admissible, change, limit.Power, -limit.Value, limit.Left, limit.Right);
        Change.Project(admissible, change, limit.Power, workspace);
        return change;
    }

    /// <summary>On a large problem that needs no extended precision, a descent without it first shows whether there is any way.</summary>
    private Certificate? Reached(Start start, double ceiling)
    {
        bool isScreened = Effort.IsLarge(admissible) && Arithmetics.For(P, eigen, workspace) == Arithmetic.Plain;
        return (!isScreened || Meet(Arithmetic.Plain) is not null) && Meet(Arithmetic.Extended) is { } reached
            ? check.At(start.Point, reached.Change, 1)
            : null;

        Candidate? Meet(Arithmetic arithmetic) =>
            Multistart.Attempt(() => new Descent(admissible, arithmetic, workspace).MeetGoal(start, 4 * ceiling)) is { } met
                && met.Size <= ceiling ? met : null;
    }

    private Certificate? RankOne(Extended z) => check.At(z, RankOneChange(z), 1);

    /// <summary>
    /// Whether an arbitrarily small structured change turns an infinite eigenvalue into a finite one outside the half-plane.
    /// A structure that keeps the infinite ones, as the pattern of a mass matrix does, frees none.
    /// </summary>
    private bool FreesAnUnstableEigenvalue()
    {
        double scale = eigen.LargestModulus;
        double size = Tolerance.ArbitrarilySmall * new CurveSearch(admissible, eigen, workspace).At(new Complex(scale, scale));
        if (FreesOneAtLowRank(size))
        {
            return true;
        }

        for (int trial = 0; trial < 4; trial++)
        {
            using Scratch.Frame frame = workspace.Open();
            Polynomial q = admissible.Take(frame, tails: true);

            // A change that rounding of the entries would hide frees nothing, so the later trials are larger.
            double signed = (trial % 2 == 0 ? size : -size) * (trial < 2 ? 1 : 1e4);
            Change.Apply(admissible, Change.Random(admissible, signed, trial / 2, workspace), q);
            Triplets found = EigenSolver.Solve(q, Demands.Usual, Triplets.Take(frame, q.Order, q.Size), workspace, out _);
            foreach (Eigenvalue item in found.Items[Math.Min(eigen.Count, found.Count)..])
            {
                if (boundary.Offset(item.Value) > item.ValueBound)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>On a narrow band a change of low rank needs no eigensolve, and mostly shows it. False says nothing.</summary>
    private bool FreesOneAtLowRank(double size)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> spectrum = frame.Take<Complex>(P.Size);
        int? count = P.IsNarrow
            ? new RandomPerturbation(eigen, admissible, size, samples: 1, seed: 0).SolveByDeterminant(0, spectrum, workspace)
            : null;
        foreach (Complex z in spectrum[..(count ?? 0)])
        {
            if (count > eigen.Count && z.Abs() > 2 * eigen.LargestModulus && boundary.Offset(z) > Tolerance.FreedRoot * z.Abs())
            {
                return true;
            }
        }

        return false;
    }
}
