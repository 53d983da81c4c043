namespace LapackPseudo.Solver;

/// <summary>
/// Local searches that start from the modes of a selection. Each solves for ε within one family, then aims again with the eigenvectors
/// that it got there, until that gains nothing. N. Guglielmi and M. L. Overton, Fast algorithms for the approximation of the
/// pseudospectral abscissa and pseudospectral radius of a matrix, SIAM J. Matrix Anal. Appl. 32 (2011).
/// </summary>
internal sealed class SelectionSearch(Surroundings around, Workspace workspace)
{
    private const int MostAims = 40, MostPairs = 3, MostFactorizations = 3;

    /// <summary>A start is left out if its estimate is this many times what has been found.</summary>
    private const double Hopeless = 2;

    private readonly ReducedModel plain = around.FirstModel(extended: true, workspace);
    private readonly Decomposition modes = around.Modes;

    /// <summary>The least ε without structure at the points that a crossing aimed for and missed. It needs no witness to be true.</summary>
    public double LeastMissed { get; private set; } = double.PositiveInfinity;

    /// <summary>The least perturbation that takes a selected mode to a boundary; null if none was found.</summary>
    /// <param name="admissible">The perturbations.</param>
    /// <param name="boundary">All selected modes are inside it.</param>
    /// <param name="hint">The result without structure, as one more start.</param>
    public Hit? Crossing(ImplicitAdmissible admissible, Boundary boundary, Hit? hint)
    {
        List<(Aim Aim, double Distance)> starts = [];
        foreach (int k in Distinct(admissible, boundary.IsOwnConjugate))
        {
            Complex value = modes.Items[k].Value;
            foreach (Complex z in boundary.SpecialPoints.Append(boundary.At(boundary.ParameterOf(value))).Distinct())
            {
                starts.Add((Toward(admissible, modes.Left(k).ToArray(), modes.Right(k).ToArray(), z), 2 * (z - value).Abs()));
            }
        }

        if (hint is not null)
        {
            starts.Add((Toward(admissible, hint.Next.Left, hint.Next.Right, hint.Point), 2 * around.Movement(hint.Point)));
        }

        Hit? best = null;
        starts = [.. starts.OrderBy(start => double.IsNormal(start.Aim.Epsilon) ? start.Aim.Epsilon : double.PositiveInfinity)];
        foreach ((int rank, (Aim aim, double distance)) in starts.DistinctBy(start => (start.Aim.At, start.Aim.Epsilon)).Index())
        {
            if (!(aim.Epsilon > Hopeless * best?.Score))
            {
                var goal = new CrossingGoal(boundary, distance);
                Hit? hit = double.IsNormal(aim.Epsilon) ? Descend(admissible, goal, [aim], plain) : null;
                best = Better(best, hit ?? (rank < MostFactorizations ? FromSingularVectors(admissible, goal, aim.At) : null));
            }
        }

        return best;
    }

    /// <summary>The outermost point to which a perturbation of this size takes a selected mode; null if none was found.</summary>
    public Complex? Outermost(ImplicitAdmissible admissible, Boundary curves, double epsilon)
    {
        (Hit? best, double lost) = (null, double.NegativeInfinity);
        double Movement(int k) => epsilon * ConditionNumber.Unstructured(admissible.Weights, modes.Items[k]);
        if (Enumerable.Range(0, modes.Count).Any(k => modes.Items[k].IsMode && Movement(k) > around.Found.Covered))
        {
            throw new NumericalException(
                NumericalFailure.NoConvergence,
                "This epsilon carries the selected modes far beyond their neighbours, so they have no extent of their own. "
                    + "Choose a smaller one, or select more modes.");
        }

        foreach (int k in Distinct(admissible, curves.IsOwnConjugate).OrderByDescending(k => curves.PositionOf(modes.Items[k].Value) + Movement(k)))
        {
            Complex value = modes.Items[k].Value;
            if (!(curves.PositionOf(value) + (Hopeless * Movement(k)) < -best?.Score))
            {
                var aim = new Aim(modes.Left(k).ToArray(), modes.Right(k).ToArray(), value, (-curves.Normal(value)).Phase, epsilon);
                double distance = Math.Min(4 * Movement(k), 4 * (around.Radius + value.Abs())) + (2 * modes.Items[k].ValueBound);
                Hit? hit = Descend(admissible, new ExtentGoal(curves, distance + (Tolerance.Tie * value.Abs()), modes.Count), [aim], plain);
                best = Better(best, hit);
                lost = hit is not null ? lost : Math.Max(lost, curves.PositionOf(value) + (modes.Items[k].IsMode ? Movement(k) / Hopeless : 0));
            }
        }

        // A mode whose search has failed must not be one that goes farther.
        return best is not null && -best.Score >= lost ? best.Point : null;
    }

    /// <summary>The least perturbation that makes two of the selected modes meet; null if none was found.</summary>
    public Hit? Meeting(ImplicitAdmissible admissible, double[] conditions)
    {
        int[] firsts = [.. SelectedPerturbations.FirstCopies(modes)];
        bool mirrored = modes.Polynomial.IsReal && around.Found.Target.Imaginary == 0;
        (Hit? best, int tried) = (null, 0);
        foreach ((int a, int b) in firsts.SelectMany(a => firsts.Where(b => b > a).Select(b => (a, b)))
            .Where(pair => !mirrored || (modes.Items[pair.a].Value + modes.Items[pair.b].Value).Imaginary >= 0).OrderBy(pair => Estimate(pair.a, pair.b)))
        {
            if (tried++ >= (best is null ? 3 : 1) * MostPairs
                || !double.IsFinite(Estimate(a, b)) || Estimate(a, b) > 2 * Hopeless * best?.Score)
            {
                break;
            }

            double steepest = Array.TrueForAll(modes.Items, item => item.IsSimple)
                ? double.PositiveInfinity
                : Math.Min(Slope(a), Slope(b)) / 8;
            best = Better(best, Descend(admissible, new MeetingGoal(Gap(a, b), steepest), MeetingStarts(admissible, a, b), plain));
        }

        return best;

        double Gap(int a, int b) => (modes.Items[a].Value - modes.Items[b].Value).Abs();

        double Estimate(int a, int b) => Gap(a, b) / (conditions[a] + conditions[b]);

        double Slope(int k) => modes.Items[k].Slope.Real * Powers.ScaleFactor(modes.Items[k].Value, modes.Polynomial.Degree);
    }

    private static Hit? Better(Hit? best, Hit? other) =>
        best is null || other?.Score < best.Score - (Tolerance.Tie * Math.Abs(best.Score)) ? other : best;

    private static Complex[] Blend(ReadOnlySpan<Complex> first, Complex share, ReadOnlySpan<Complex> second)
    {
        Complex[] sum = first.ToArray();
        Vectors.AddScaled(share, second, sum);
        Vectors.Normalize(sum);
        return sum;
    }

    /// <summary>The first copy of each mode; of a conjugate pair, the upper one if the other would give the same.</summary>
    private IEnumerable<int> Distinct(ImplicitAdmissible admissible, bool mirrored)
    {
        for (int k = 0; k < modes.Count; k += modes.Items[k].Copies)
        {
            Complex value = modes.Items[k].Value;
            if (!(mirrored && admissible.Polynomial.IsReal && value.Imaginary < 0 && Array.Exists(modes.Items, item => item.Value == Complex.Conjugate(value))))
            {
                yield return k;
            }
        }
    }

    /// <summary>The ε and θ that would make z an eigenvalue if its vectors were these.</summary>
    private Aim Toward(ImplicitAdmissible admissible, Complex[] y, Complex[] x, Complex z)
    {
        var image = new Complex[x.Length];
        admissible.Polynomial.MultiplyAt(Op.None, z, x, image, workspace);
        Complex value = Vectors.Dot(y, image);
        var aim = new Aim(y, x, z, (-value).Phase, 1);
        var perturbation = new OuterPerturbation(admissible.Weights, admissible.Project(y, x, workspace));
        Complex pull = perturbation.Between(y, x, workspace)(perturbation.Shares(1, perturbation.Phases(aim.Theta, z)), z);
        return aim with { Epsilon = value.Abs() / (Complex.Conjugate(-value.Phase()) * pull).Real is > 0 and var epsilon ? epsilon : double.NaN };
    }

    /// <summary>
    /// The vectors of either mode, which is best if they are nearly parallel, and mixtures that push the two towards each other, which is
    /// best if they are orthogonal. Each gets the θ that closes the gap fastest, and half the ε that would close it: h is linear in ε.
    /// </summary>
    private List<Aim> MeetingStarts(ImplicitAdmissible admissible, int a, int b)
    {
        const int angles = 16;
        (Complex gap, Complex middle) = (modes.Items[b].Value - modes.Items[a].Value, (modes.Items[a].Value + modes.Items[b].Value) / 2);
        List<Aim> starts = [];
        foreach ((int own, int other, Complex mix) in new (int, int, Complex)[] { (a, b, 1), (a, b, Complex.ImaginaryOne), (a, b, 0), (b, a, 0) })
        {
            Complex[] x = Blend(modes.Right(own).Span, mix, modes.Right(other).Span);
            Complex[] y = Blend(modes.Left(own).Span, -mix, modes.Left(other).Span);
            var perturbation = new OuterPerturbation(admissible.Weights, admissible.Project(y, x, workspace));
            Func<double, Complex>[] movements = Array.ConvertAll([a, b], k => MovementOf(k, perturbation, middle));
            double theta = Enumerable.Range(0, angles).Select(k => gap.Phase + (2 * Math.PI * k / angles)).MaxBy(Closing);
            double epsilon = 0.5 / Closing(theta);
            if (epsilon > 0 && double.IsFinite(epsilon))
            {
                starts.Add(new(y, x, middle, theta, epsilon));
            }

            double Closing(double angle) => ((movements[0](angle) - movements[1](angle)) / gap).Real;
        }

        return starts;
    }

    /// <summary>How mode k moves, to first order, at each angle.</summary>
    private Func<double, Complex> MovementOf(int k, OuterPerturbation perturbation, Complex z)
    {
        Eigenvalue item = modes.Items[k];
        Func<StoredMatrix, Complex, Complex> pull = perturbation.Between(modes.Left(k).ToArray(), modes.Right(k).ToArray(), workspace);
        return theta => -pull(perturbation.Shares(1, perturbation.Phases(theta, z)), item.Value)
            / (item.Slope * Powers.ScaleFactor(item.Value, modes.Polynomial.Degree));
    }

    /// <summary>
    /// A mode that is far from the boundary says little of the way there. The least singular vectors at a point of it are a witness
    /// without structure, and a start with one, at the price of a factorization.
    /// </summary>
    private Hit? FromSingularVectors(ImplicitAdmissible admissible, AimGoal goal, Complex z)
    {
        var pairs = LeastSingularPairs.At(around.Found.Inverse.Factorizer, z, workspace);
        Aim? aim = pairs.Values is [> 0, ..] ? Toward(admissible, pairs.Left.Column(0).ToArray(), pairs.Right.Column(0).ToArray(), z) : null;
        if (aim is null || !double.IsNormal(aim.Epsilon))
        {
            return null;
        }

        Hit? hit = Descend(admissible, goal, [aim], plain.Enlarged(pairs.Right, pairs.Left, Tolerance.DependentCorrection, workspace));
        LeastMissed = hit is null && admissible.IsUnstructured ? Math.Min(LeastMissed, aim.Epsilon) : LeastMissed;
        return hit;
    }

    /// <summary>From the best of some starts. A step that gains nothing is tried again at half its length.</summary>
    private Hit? Descend(ImplicitAdmissible admissible, AimGoal goal, List<Aim> starts, ReducedModel model)
    {
        Hit? best = starts.Aggregate((Hit?)null, (found, aim) => Better(found, Reach(aim)));
        for ((int step, double length) = (0, 1); best is not null && step < MostAims && length > 0.1; step++)
        {
            (Aim from, Aim to) = (best.Aim, best.Next);
            Complex heading = ((1 - length) * Complex.FromPolarCoordinates(1, from.Theta)) + (length * Complex.FromPolarCoordinates(1, to.Theta));
            double stay = (1 - length) / length;
            Hit? next = Reach(new(Blend(to.Left, stay, from.Left), Blend(to.Right, stay, from.Right), to.At, heading.Phase, to.Epsilon));
            double gain = best.Score - (next?.Score ?? double.PositiveInfinity), enough = goal.Settled * Math.Abs(best.Score);
            (best, length) = gain > 0 ? (next, length) : (best, length / 2);
            length = Math.Abs(gain) <= enough ? 0 : length;
        }

        return best;

        Hit? Reach(Aim aim)
        {
            try
            {
                var family = new AimedFamily(around, model, admissible, aim, workspace);
                Hit? hit = goal.Reach(family);
                model = family.Model.Dimension <= 2 * plain.Dimension + 20 ? family.Model : plain;
                return hit;
            }
            catch (NumericalException lost) when (lost.Failure == NumericalFailure.NoConvergence)
            {
                return null;
            }
        }
    }
}
