namespace LapackPseudo.Solver;

/// <summary>The Ritz pairs nearest to a target, on one side.</summary>
/// <param name="Values">Those that have converged, none of which is missing. For left vectors too they are the eigenvalues themselves.</param>
/// <param name="Rings">For a value in the ring that rounding makes of a defective eigenvalue, a bound on its error; otherwise 0.</param>
/// <param name="Vectors">Their vectors, and then rough ones of the next few eigenvalues.</param>
/// <param name="Radius">That of a circle around the target that holds these values and no other eigenvalue.</param>
/// <param name="Covered">The distance of the nearest eigenvalue that has no vector here.</param>
/// <param name="IsAll">Whether all other eigenvalues look infinite from this shift.</param>
internal sealed record RitzPairs(Complex[] Values, double[] Rings, StoredMatrix Vectors, double Radius, double Covered, bool IsAll);

/// <summary>Grows a Krylov space at one shift until the eigenvalues nearest to a target have converged, and none can be missing.</summary>
internal sealed class KrylovRun
{
    /// <summary>Rough vectors that are kept beyond the converged ones, for perturbations that move their eigenvalues inwards.</summary>
    public const int MostSpares = 8;

    private const int MostChangesOfUnit = 4, MostStarts = 64;

    private readonly ShiftedInverse inverse;
    private readonly Op op;
    private readonly Complex target;
    private readonly int count, block;

    /// <summary>Whether to converge to rounding error.</summary>
    private readonly bool strict;

    private readonly Workspace workspace;
    private readonly Arnoldi arnoldi;

    /// <summary>‖A_j x‖ for a smooth unit vector x.</summary>
    private readonly double[] slopes;

    private RitzValues? ritz;
    private double tightening = 1;

    public KrylovRun(ShiftedInverse inverse, Op op, Complex target, int count, bool strict, Workspace workspace)
    {
        (this.inverse, this.op, this.count, this.strict, this.workspace) = (inverse, op, count, strict, workspace);
        (this.target, SparsePolynomial p) = (op == Op.None ? target : Complex.Conjugate(target), inverse.Polynomial);
        block = Math.Max(3, inverse.CheapBlock * 2 / 3);
        using Scratch.Frame frame = workspace.Open();
        MatrixView given = frame.Matrix(p.Order, block), samples = frame.Matrix(p.Order, block);
        MatrixView probes = frame.Matrix(p.Order, p.Degree + 1);
        inverse.FillRandom(op, given, 0);
        given.CopyTo(samples);
        inverse.Solve(op, samples, workspace);
        double[]? sizes = Weighted.Sizes(samples, inverse.Units(op));

        // One more solve gives the error of a solve, from a residual, and the distance at which each power of z begins to matter.
        MatrixView x = samples.ColumnRange(0, 1);
        slopes = new double[p.Degree + 1];
        inverse.Residual(op, given.ColumnRange(0, 1), x, probes.ColumnRange(0, 1), workspace);
        for (int j = 1; j <= p.Degree; j++)
        {
            p.Multiply(op, j, x, probes.ColumnRange(j, 1), inverse.IsCareful, workspace);
            slopes[j] = Vectors.Norm(probes.Column(j)) / Vectors.Norm(x.Data);
        }

        inverse.Solve(op, probes, workspace);
        double norm = Weighted.Norm(x.Data, sizes);
        (SolveError, Nearest) = (Weighted.Norm(probes.Column(0), sizes) / norm, double.PositiveInfinity);
        for (int j = 1; j <= p.Degree; j++)
        {
            Nearest = double.MinNumber(Nearest, Math.Pow(norm / Weighted.Norm(probes.Column(j), sizes), 1.0 / j));
        }

        Nearest = double.IsNormal(Nearest) ? Nearest : 1;
        arnoldi = new(inverse, op, Math.Max(inverse.Shift.Abs(), 4 * Nearest), sizes);
        IsUsable = samples.IsFinite() && probes.IsFinite() && double.IsFinite(SolveError);
        if (IsUsable)
        {
            arnoldi.AddStarts(samples, workspace);
        }
    }

    /// <summary>False if the solves overflow.</summary>
    public bool IsUsable { get; }

    /// <summary>The relative error of a solve.</summary>
    public double SolveError { get; }

    /// <summary>Roughly, the distance from the shift to the nearest eigenvalue.</summary>
    public double Nearest { get; private set; }

    /// <summary>Roughly, the radius of the selection. Known after <see cref="Scout"/>.</summary>
    public double Reach { get; private set; }

    /// <summary>The factor by which eigenvalues near the shift magnify the rounding errors of the farthest wanted one.</summary>
    public double Imbalance { get; private set; } = 1;

    /// <summary>The space is not restarted, and its memory and its small eigenproblem set this limit.</summary>
    private int MostDimension =>
        Math.Min((6 * count) + (30 * arnoldi.Starts.Count) + 400, (int)Math.Min(int.MaxValue, Limits.Memory / 2 / 16 / inverse.Polynomial.Order));

    private RitzValues Ritz => ritz ??= new(arnoldi, target, count, SolveError, workspace);

    /// <summary>Takes a few steps, to see whether the shift suits the selection.</summary>
    public void Scout() => GrowTo(Math.Max(2 * count, 3 * block));

    /// <summary>Goes on to the end. The result has fewer values than were asked for if there are no more, or no more converge.</summary>
    public RitzPairs Finish() => TryFinish(() => false)!;

    /// <summary>The same, but null as soon as the caller has seen enough.</summary>
    public RitzPairs? TryFinish(Func<bool> givesUp)
    {
        for (Scout(); !givesUp();)
        {
            int cut = Ritz.Cut(count);
            double shortfall = cut < count && arnoldi.Waiting > 0 ? 1e4 : cut == 0 ? 0 : Shortfall(cut);
            shortfall = double.IsNaN(shortfall) ? double.PositiveInfinity : shortfall;
            if (shortfall <= 1 && (cut == 0 || HasRoomForCopies(cut)))
            {
                // The goals are estimates, so the residuals are measured while the space can still grow.
                RitzPairs pairs = Pairs(cut, isAll: arnoldi.Waiting == 0 && cut == Ritz.Items.Count);
                shortfall = strict || tightening < 1 || arnoldi.Waiting == 0 ? 0 : MeasuredShortfall(pairs);
                if (shortfall <= 1)
                {
                    arnoldi.Release(workspace);
                    return pairs;
                }

                tightening = Math.Min(0.5, ResidualShortfall(cut) / (4 * shortfall));
            }

            if (arnoldi.Dimension >= MostDimension || (shortfall > 1 && arnoldi.Waiting == 0)
                || (cut > 0 && !HasRoomForCopies(cut) && !AddStarts() && shortfall <= 1))
            {
                return Pairs(Converged(cut), isAll: false);
            }

            // A step gains two digits at best, and a look at a large space costs as much as many steps.
            double d = arnoldi.Dimension, forDigits = block * Math.Log10(Math.Clamp(shortfall, 1, 1e12)) / 2;
            GrowTo((int)(d + Math.Clamp(Math.Max(forDigits, 8 * d * d / inverse.Polynomial.Order), 1, Math.Max(1, d / 4))));
        }

        return null;
    }

    private void GrowTo(int dimension)
    {
        for (; arnoldi.Waiting > 0 && (arnoldi.Dimension < dimension || arnoldi.Starts[^1] >= arnoldi.Dimension); ritz = null)
        {
            arnoldi.Step(workspace);
        }

        for (int change = 0; Ritz.Items.Count > 0; change++, ritz = null)
        {
            RitzValue last = Ritz.Items[Math.Min(count, Ritz.Items.Count) - 1];
            (Reach, Nearest) = (last.Distance, Ritz.Items.Min(Ritz.FromShift));
            Imbalance = Ritz.Norm * Ritz.FromShift(last) / arnoldi.Unit;
            double modulus = last.Value.Abs();
            if (change == MostChangesOfUnit || modulus < 4 * arnoldi.Unit || arnoldi.Unit > Tolerance.Imbalance * Nearest)
            {
                break;
            }

            arnoldi.ChangeUnit(Math.Min(modulus, 256 * arnoldi.Unit), workspace);
        }
    }

    private bool HasRoomForCopies(int cut) =>
        Ritz.MostCopies(cut) < arnoldi.Starts.Count || arnoldi.Dimension == inverse.Polynomial.Order * inverse.Polynomial.Degree;

    /// <summary>Doubles the random starts. False if they would be too many, or add nothing.</summary>
    private bool AddStarts()
    {
        if (arnoldi.Starts.Count >= MostStarts)
        {
            return false;
        }

        using Scratch.Frame frame = workspace.Open();
        int before = arnoldi.Starts.Count;
        MatrixView samples = frame.Matrix(inverse.Polynomial.Order, before);
        inverse.FillRandom(op, samples, before);
        inverse.Solve(op, samples, workspace);
        arnoldi.AddStarts(samples, workspace);
        return arnoldi.Starts.Count > before;
    }

    /// <summary>The factor by which the residuals of so many values, or else the test for a missing one, are still too large.</summary>
    private double Shortfall(int cut)
    {
        double worst = ResidualShortfall(cut);
        double nearest = Ritz.Items.Min(Ritz.FromShift), farthest = Ritz.Radius(cut) + (target - arnoldi.Shift).Abs();

        // A solve has smoothed the starts, which leaves an eigenvector the less of a share the farther out it is.
        // Left vectors need no such test: the right ones have passed it, and each of those must find its partner.
        return worst > 1 ? worst
            : !Ritz.Items[..cut].TrueForAll(Ritz.HasDigits) ? double.PositiveInfinity
            : op == Op.Adjoint ? 0
            : Ritz.HiddenShare(cut, workspace) / (Tolerance.HiddenShare * nearest / farthest);
    }

    private double ResidualShortfall(int cut) =>
        Ritz.Items[..cut].Max(item => item.Residual / (strict ? Vectors.Epsilon : Math.Max(tightening * Goal(item), Vectors.Epsilon)));

    /// <summary>The same for the residuals in the polynomial, of the farthest values, which converge last.</summary>
    private double MeasuredShortfall(RitzPairs pairs)
    {
        using Scratch.Frame frame = workspace.Open();
        SparsePolynomial p = inverse.Polynomial;
        Eigenvalue[] items = [.. pairs.Values.TakeLast(4).Select(value => new Eigenvalue { Value = value })];
        MatrixView x = pairs.Vectors.View.ColumnRange(pairs.Values.Length - items.Length, items.Length);
        MatrixView residuals = frame.Matrix(p.Order, items.Length);
        SparseAccuracy.MultiplyAt(p, op, items, x, residuals);
        double worst = 0;
        for (int k = 0; k < items.Length; k++)
        {
            double allowed = SparseAccuracy.Residual(p, items[k].Value) * Powers.ScaleFactor(items[k].Value, p.Degree);
            worst = double.MaxNumber(worst, 1.2 * Vectors.Norm(residuals.Column(k)) / Vectors.Norm(x.Column(k)) / allowed);
        }

        return worst;
    }

    /// <summary>A residual ρ under S is one of about ρ |λ − σ| ‖P′(λ)x‖ in the polynomial.</summary>
    private double Goal(RitzValue item)
    {
        double modulus = Math.Max(item.Value.Abs(), arnoldi.Shift.Abs()), slope = 0;
        for (int j = 1; j < slopes.Length; j++)
        {
            slope += j * Math.Pow(modulus, j - 1) * slopes[j];
        }

        double allowed = SparseAccuracy.Residual(inverse.Polynomial, item.Value) * Powers.ScaleFactor(item.Value, slopes.Length - 1);
        return Math.Clamp(allowed / (4 * slope * Ritz.FromShift(item)), Vectors.Epsilon, Tolerance.RitzResidual);
    }

    /// <summary>The most values, below this count, that are settled.</summary>
    private int Converged(int cut)
    {
        do
        {
            cut--;
        }
        while (cut > 0 && !(Ritz.Cut(cut) == cut && Shortfall(cut) <= 1 && HasRoomForCopies(cut)));
        return Math.Max(cut, 0);
    }

    private RitzPairs Pairs(int cut, bool isAll)
    {
        List<RitzValue> items = Ritz.Items;
        int kept = cut + items.Skip(cut).Take(MostSpares).TakeWhile(item => item.Residual <= Tolerance.SpareResidual).Count();
        Complex[] values = [.. items[..cut].Select(item => op == Op.None ? item.Value : Complex.Conjugate(item.Value))];
        double radius = isAll ? double.PositiveInfinity : cut > 0 ? Ritz.Radius(cut) : 0;
        double covered = kept < items.Count ? items[kept].Distance : arnoldi.Waiting == 0 ? double.PositiveInfinity : radius;
        return new(values, [.. items[..cut].Select(Ritz.Ring)], Ritz.VectorsOf(kept, workspace), radius, covered, isAll);
    }
}
