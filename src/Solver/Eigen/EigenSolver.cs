namespace LapackPseudo.Solver;

/// <summary>How the eigenvalues were found.</summary>
internal enum Route
{
    Triangular,
    Band,
    Standard,
    Qz,
    Krylov,
}

/// <summary>What a solve must reach, and by which means.</summary>
/// <param name="Goal">A relative error bound up to this needs no Newton step.</param>
/// <param name="Focus">The centre of a disk whose eigenvalues are refined to full precision in any case.</param>
/// <param name="FocusRadius">Its radius.</param>
/// <param name="QzOnly">Whether to leave out the faster routes.</param>
/// <param name="ValuesOnly">
/// Whether the vectors only serve to bound the errors of the values. They then need not meet the normwise bound, and are not returned.
/// </param>
internal readonly record struct Demands(
    double Goal, Complex Focus = default, double FocusRadius = 0, bool QzOnly = false, bool ValuesOnly = false)
{
    public static Demands Usual => new(Tolerance.EigenvalueGoal);

    /// <summary>The backward error above which a triplet is refined.</summary>
    public double ResidualGoal(int order) => Math.Max(NormwiseError.Goal(order), ValuesOnly ? Tolerance.ResidualBehindValues : 0);

    /// <summary>The backward error above which a dearer method is tried.</summary>
    public double ResidualAccepted(int order) => Math.Max(NormwiseError.Accepted(order), ResidualGoal(order));

    public bool AreMetBy(Complex value, double errorBound) => errorBound <= Goal * value.Abs() && (value - Focus).Abs() >= FocusRadius;
}

/// <summary>
/// All finite eigenvalues of a polynomial with both vectors and an error bound, whatever its units. Ranks give those at 0 and ∞,
/// a backward stable method gives starts for the rest, and each start that is not provably accurate is corrected in extended precision.
/// </summary>
internal readonly ref struct EigenSolver
{
    private readonly Polynomial p;
    private readonly Scaling scaling;
    private readonly Deflation deflation;
    private readonly Demands demands;
    private readonly Workspace workspace;
    private readonly bool real;

    private EigenSolver(Polynomial p, Demands demands, Scratch.Frame frame, Workspace workspace)
    {
        this.p = p;
        this.demands = demands;
        this.workspace = workspace;
        real = p.IsReal;
        scaling = Scaling.Of(p, workspace);
        deflation = new(p, scaling, frame, workspace);
    }

    /// <summary>
    /// Returns the finite eigenvalues, sorted, at the front of <paramref name="room"/>, which holds mn.
    /// The vectors have unit norm and yᴴP′(λ)x ≥ 0. If values alone are demanded, nothing else in the result is set.
    /// </summary>
    /// <exception cref="NumericalException">The polynomial is singular, or QZ does not converge.</exception>
    public static Triplets Solve(Polynomial p, Demands demands, Triplets room, Workspace workspace, out Route route)
    {
        using Scratch.Frame frame = workspace.Open();
        return new EigenSolver(p, demands, frame, workspace).Solve(room, out route);
    }

    private Triplets Solve(Triplets room, out Route route)
    {
        int zeros = deflation.ZeroCount;
        Triplets rest = room.Slice(zeros, p.Size - deflation.Count), found = Start(rest, out route, out bool measuredOnP);
        deflation.FillZeros(p, room.Slice(0, zeros), workspace);
        if (!found.AreCertified() || !(demands.ValuesOnly || (measuredOnP && found.WorstError() <= NormwiseError.Accepted(p.Order))))
        {
            found = new Correction(p, real, zeros, demands, workspace).Run(rest, found.Count, measuredOnP);
        }

        double ring = ZeroEigenvalues.Radius(p, zeros, found.Items, real, workspace);
        if (double.IsFinite(ring) && HiddenModes.AnyIn(found.Items, ring))
        {
            int count = HiddenModes.Restart(p, real, zeros, ring, rest, found.Count, workspace);
            found = new Correction(p, real, zeros, demands, workspace).Run(rest, count, measuredOnP: false);
            ring = ZeroEigenvalues.Radius(p, zeros, found.Items, real, workspace);
        }

        if (demands.ValuesOnly)
        {
            room = new(room.Items, default, default);
        }
        else
        {
            ZeroEigenvalues.Assess(p, room.Slice(0, zeros), found.Items, ring, real, workspace);
            Multiplicity.Mark(room.Items[..(zeros + found.Count)], real, workspace);
        }

        found = room.Slice(0, zeros + found.Count);
        Phases.Fix(found);
        found = real ? Conjugates.Unfold(room, found.Count) : found;
        found.Sort(workspace);
        return found;
    }

    /// <summary>The cheapest starts that will do, folded if P is real. Those that are accurate already come certified.</summary>
    private Triplets Start(Triplets room, out Route route, out bool measuredOnP)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> values = frame.Take<Complex>(p.Size);
        (route, measuredOnP) = (Route.Triangular, false);
        if (TriangularRoute.Suits(p, workspace) && TriangularRoute.SolveNonzero(p, values, workspace) == room.Count)
        {
            return WithoutVectors(values, room);
        }

        route = Route.Qz;
        if (room.Count == 0)
        {
            return room;
        }

        if (scaling.IsEven && StartNormwise(p, default, Methods.Any, room, out Triplets found, out route))
        {
            measuredOnP = true;
            return found;
        }

        var balanced = new Balanced(p, frame);
        var tropical = new TropicalSpectrum(p, frame, workspace);
        balanced.MoveTo(tropical.Median(workspace), workspace);
        Polynomial q = balanced.Polynomial;
        if (!Scaling.Of(q, workspace).IsGraded && StartNormwise(q, balanced, Methods.Fast, room, out found, out route))
        {
            balanced.Unscale(found);
            return found;
        }

        route = Route.Band;
        if (!demands.QzOnly && deflation.Count == 0 && BandRoute.Solve(q, Tolerance.RoughStart, values, workspace))
        {
            Vectors.Scale(Math.ScaleB(1, balanced.Scale), values, values);
            return WithoutVectors(values, room);
        }

        route = BalancedLadder.Solve(p, deflation, demands.QzOnly, room.Items, workspace);
        return WithoutVectors(values[..ReplaceLost(room.Items, tropical, values)], room);
    }

    private bool StartNormwise(Polynomial q, scoped Balanced units, Methods methods, Triplets room, out Triplets found, out Route route)
    {
        using Scratch.Frame frame = workspace.Open();
        var residuals = new Residuals<Polynomial>(q, frame, workspace, rough: demands.ValuesOnly) { IsSymmetric = q.IsSymmetric() };
        return new NormwiseSolver(q, residuals, real, demands, workspace).Solve(
            deflation, demands.QzOnly ? Methods.Qz : methods, room, out found, out route)
            && ResidualBounds.Certify(q, residuals, units, deflation, demands, real, found, workspace);
    }

    /// <summary>Puts a guess of the right size for each value that is 0 or ∞, unless that size is beyond the range of doubles.</summary>
    private int ReplaceLost(ReadOnlySpan<Eigenvalue> items, TropicalSpectrum tropical, Span<Complex> values)
    {
        int count = 0;
        for (int k = 0; k < items.Length; k++)
        {
            Complex value = double.IsNormal(items[k].Value.Abs())
                ? items[k].Value
                : Complex.FromPolarCoordinates(Math.ScaleB(1, tropical.Scale(k + deflation.ZeroCount, workspace)), 2.4 * k);
            values[count] = value;
            count += Complex.IsFinite(value) ? 1 : 0;
        }

        return count;
    }

    private Triplets WithoutVectors(ReadOnlySpan<Complex> values, Triplets room)
    {
        room = room.Slice(0, Math.Min(room.Count, values.Length));
        room.Right.Clear();
        room.Left.Clear();
        for (int k = 0; k < room.Count; k++)
        {
            room[k] = new() { Value = values[k] };
        }

        return real ? Conjugates.Fold(room, workspace) : room;
    }
}
