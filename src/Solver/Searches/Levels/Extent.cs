namespace LapackPseudo.Solver;

/// <summary>
/// How far the unstructured pseudospectrum reaches in a family of curves: its abscissa for lines and its radius for circles.
/// This is the criss-cross method, with the outward searches by root finding.
/// J. V. Burke, A. S. Lewis and M. L. Overton, Robust stability and a criss-cross algorithm for pseudospectra, IMA J. Numer. Anal. 23
/// (2003).
/// </summary>
internal sealed class Extent(Admissible admissible, Decomposition eigen, Boundary family, double epsilon, Workspace workspace)
{
    /// <summary>A secant step stays this share of its bracket away from the ends.</summary>
    private const double LeastShare = 1e-3;

    private readonly CurveSearch search = new(admissible, eigen, workspace);
    private readonly Eigenvalue[] items = [.. eigen.Items];
    private readonly bool mirrored = eigen.Polynomial.IsReal && family.IsOwnConjugate;

    /// <summary>An outermost point of Λ_ε, or null if that is unbounded.</summary>
    public Complex? Outermost()
    {
        if (epsilon >= LimitAtInfinity.ValueOf(admissible, eigen, workspace))
        {
            return null;
        }

        if (eigen.Count == 0)
        {
            throw new NumericalException(
                NumericalFailure.NoEigenvalue, "The pseudospectrum is empty: the polynomial has no finite eigenvalue.");
        }

        // Each component of Λ_ε holds an eigenvalue. So once past them all, a curve that misses Λ_ε has all of it inside.
        if (family is Line)
        {
            Sharpen();
        }

        Eigenvalue outermost = items.Where(IsStart).MaxBy(item => family.PositionOf(item.Value));
        (double position, double t) = items.Where(IsStart)
            .OrderByDescending(item => family.PositionOf(item.Value) + FirstOrderRadius(item))
            .Take(4).Append(outermost).Select(OutwardFrom).MaxBy(point => point.Position);
        double stride = Math.Max(position - family.PositionOf(outermost.Value), FirstStep(outermost) / 1024);
        for (int round = 0; round < 100 && position < search.Horizon; round++)
        {
            (position, t) = Climb(position, t, stride);
            Boundary beyond = At(position + Margin(position, t));
            if (position < search.Horizon && search.Below(beyond, epsilon, t) is var inside)
            {
                if (inside is not { } lowPoint)
                {
                    return At(position).At(t);
                }

                (position, t) = (Outward(beyond.Position, lowPoint.T, stride / 16), lowPoint.T);
            }
        }

        throw new NumericalException(
            NumericalFailure.NoConvergence,
            "The edge of the pseudospectrum could not be located: epsilon is too near to where it becomes unbounded.");
    }

    /// <summary>The pseudospectrum of a real polynomial is symmetric, so if the curves are too, the upper half-plane speaks for both.</summary>
    private bool IsStart(Eigenvalue item) => !mirrored || item.Value.Imaginary >= 0;

    private Boundary At(double position) => family with { Position = position };

    private double Margin(double position, double t)
    {
        Complex z = At(position).At(t);
        double fromSpectrum = items.Min(item => (item.Value - z).Abs());
        return (Tolerance.Extent * Math.Abs(position)) + (Tolerance.ExtentAtOrigin * eigen.LeastModulus)
            + Math.Min(Tolerance.ExtentBesideModulus * z.Abs(), Tolerance.ExtentBesideDistance * fromSpectrum);
    }

    /// <summary>
    /// Refines each eigenvalue that may be the outermost, if its error is not small beside its component of Λ_ε.
    /// The mode of a penalty spring has a real part far below the last digit of its frequency.
    /// </summary>
    private void Sharpen()
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial p = admissible.Polynomial.View;
        var balanced = new Balanced(p, frame);
        Span<bool> grouped = frame.Zeros<bool>(items.Length);
        Span<int> room = frame.Take<int>(items.Length);
        double surely = items.Max(item => family.PositionOf(item.Value) - item.ValueBound);
        for (int k = 0; k < items.Length; k++)
        {
            Eigenvalue item = eigen.Items[k];
            double radius = FirstOrderRadius(item), blur = item.ValueBound + (Vectors.Epsilon * item.Value.Abs());
            if (!grouped[k] && IsStart(item) && family.PositionOf(item.Value) + blur + radius >= surely
                && !(item.IsSimple && blur <= Tolerance.BlurredStart * radius))
            {
                using Scratch.Frame inner = workspace.Open();
                Span<int> members = Groups.Gather(eigen.Items, k, grouped, room);
                var refined = Triplets.Take(inner, p.Order, members.Length);
                bool sharp = Groups.Sharpen(
                    Groups.NewtonFor(eigen.Items, members, mirrored, Precision.Working), ref balanced, refined, workspace);
                for (int i = 0; sharp && i < members.Length; i++)
                {
                    items[members[i]] = refined[i];
                }
            }
        }
    }

    /// <summary>The first-order radius εκ, within reason.</summary>
    private double FirstOrderRadius(Eigenvalue item)
    {
        double radius = epsilon * ConditionNumber.Unstructured(admissible.Weights, item);
        return double.IsNaN(radius) ? Tolerance.RoughStart * eigen.LeastModulus : Math.Min(radius, item.Value.Abs() + eigen.LeastModulus);
    }

    private double FirstStep(Eigenvalue item) => Math.Max(
        FirstOrderRadius(item),
        (Tolerance.LeastStep * Math.Abs(family.PositionOf(item.Value))) + (Tolerance.ExtentAtOrigin * eigen.LeastModulus));

    private (double Position, double T) OutwardFrom(Eigenvalue item)
    {
        (double position, double t) = (family.PositionOf(item.Value), family.ParameterOf(item.Value));

        // Where not even extended precision resolves the component, the first order is as good as exact.
        double radius = FirstOrderRadius(item);
        if (item.IsSemisimple && item.ErrorBound > Tolerance.BlurredStart * radius)
        {
            return (position + radius, t);
        }

        Complex tail = family switch
        {
            VerticalLine => new Complex(0, item.Tail.Imaginary),
            HorizontalLine => item.Tail.Real,
            _ => default,
        };
        return (Outward(position, t, FirstStep(item), tail), t);
    }

    /// <summary>Goes to the deepest point nearby on the curve and from there outward, until that gains nothing.</summary>
    private (double Position, double T) Climb(double position, double t, double stride)
    {
        for (int step = 0; step < 50 && stride > Margin(position, t) / 64 && position < search.Horizon; step++)
        {
            CurvePoint deepest = search.Descend(At(position), t, At(position).Width(stride));
            if (!(deepest.Height < epsilon))
            {
                break;
            }

            double next = Outward(position, deepest.T, stride / 4);
            (position, t, stride) = (next, deepest.T, next - position);
        }

        return (position, t);
    }

    /// <summary>From a point of Λ_ε to its edge at the same t: by doubling steps, and then by the Illinois method.</summary>
    /// <remarks>The tail is added to each point, for a component that is narrower than the last digit of t.</remarks>
    private double Outward(double inner, double t, double step, Complex tail = default)
    {
        (double below, double outer, double above) = (Math.Min(Excess(inner), 0), inner + step, Excess(inner + step));
        while (above <= 0)
        {
            if (outer >= search.Horizon)
            {
                return outer;
            }

            (inner, below, outer) = (outer, above, outer + (step *= 2));
            above = Excess(outer);
        }

        for (int iteration = 0, side = 0; iteration < 100 && outer - inner > Margin(inner, t) / 256; iteration++)
        {
            double share = below / (below - above);
            double middle = inner + ((share > 0 ? Math.Clamp(share, LeastShare, 1 - LeastShare) : 0.5) * (outer - inner));
            double excess = Excess(middle);

            // An end that stays twice in a row has its value halved.
            if (excess <= 0)
            {
                (inner, below, above, side) = (middle, excess, side < 0 ? above / 2 : above, -1);
            }
            else
            {
                (outer, above, below, side) = (middle, excess, side > 0 ? below / 2 : below, 1);
            }
        }

        return inner;

        double Excess(double position) => search.At((Extended)At(position).At(t) + tail) - epsilon;
    }
}
