namespace LapackPseudo.Solver;

/// <summary>What a search on a selection wants of a perturbation. It solves for ε and θ within one family.</summary>
internal abstract class AimGoal
{
    protected const int MostSteps = 80;

    /// <summary>A descent ends when a step gains less than this share of the score.</summary>
    public abstract double Settled { get; }

    /// <summary>Null if the family does not get there.</summary>
    public abstract Hit? Reach(AimedFamily family);

    /// <summary>The index of the value that is farthest out among those in a disk; −1 if it holds none.</summary>
    protected static int Outermost(Complex[] values, Boundary boundary, Complex centre, double radius) => Enumerable.Range(0, values.Length)
        .Where(k => (values[k] - centre).Abs() <= radius).OrderByDescending(k => boundary.PositionOf(values[k])).FirstOrDefault(-1);
}

/// <summary>The least ε that puts an eigenvalue on a boundary, within some distance of where it is expected.</summary>
internal sealed class CrossingGoal(Boundary boundary, double distance) : AimGoal
{
    public override double Settled => 1e-8;

    /// <summary>Newton's method in ε, kept inside a bracket. Whichever eigenvalue crosses first is a witness, so none is followed.</summary>
    public override Hit? Reach(AimedFamily family)
    {
        Aim aim = family.Aim;
        (double epsilon, double inside, double outside) = (aim.Epsilon, 0, double.PositiveInfinity);
        for (int step = 0; step < MostSteps && epsilon < 1e3 * aim.Epsilon; step++)
        {
            (ReducedPolynomial q, Complex[] values) = family.Member(epsilon, aim.Theta);
            if (Outermost(values, boundary, aim.At, distance + (Tolerance.Tie * aim.At.Abs())) is not (>= 0 and var index))
            {
                epsilon = (inside + (outside = epsilon)) / 2;
                continue;
            }

            ReducedPoint point = Surroundings.Point(q, values, index);
            (double offset, Complex normal) = (boundary.Offset(point.Value), boundary.Normal(point.Value));

            // A mode may start so near the boundary that rounding hides the rest of its way. Then the bracket closes instead.
            double size = Math.Max(point.Value.Abs(), distance / 100);
            bool isPinned = outside - inside <= Tolerance.ProjectedWitness * inside;
            double near = Tolerance.ProjectedWitness * (isPinned ? size : Math.Min(distance, size));
            bool isThere = Math.Abs(offset) <= Math.Max(near, Vectors.Epsilon * size);
            if (isThere || step % 8 == 7)
            {
                if (!family.Confirm(q, point))
                {
                    (inside, outside) = (0, double.PositiveInfinity);
                    continue;
                }

                if (isThere)
                {
                    return family.HitAt(epsilon, aim.Theta, boundary.At(boundary.ParameterOf(point.Value)), point, epsilon, normal);
                }
            }

            (inside, outside) = offset < 0 ? (epsilon, outside) : (inside, epsilon);
            double next = epsilon - (offset / (Complex.Conjugate(normal) * q.Movement(point, family.Shares(1, aim.Theta))).Real);
            epsilon = next > inside && next < Math.Min(outside, 2 * epsilon) ? next
                : double.IsFinite(outside) ? (inside + outside) / 2 : 2 * epsilon;
        }

        return null;
    }
}

/// <summary>The farthest that a perturbation of a given size takes one of the selected eigenvalues across a family of curves.</summary>
internal sealed class ExtentGoal(Boundary curves, double distance, int selected) : AimGoal
{
    public override double Settled => 1e-9;

    public override Hit? Reach(AimedFamily family)
    {
        Aim aim = family.Aim;
        while (true)
        {
            (ReducedPolynomial q, Complex[] values) = family.Member(aim.Epsilon, aim.Theta);
            Complex[] own = Descendants(values, family.Member(0, aim.Theta).Values);
            if (Outermost(own, curves, aim.At, distance) is not (>= 0 and var index))
            {
                return null;
            }

            if (Surroundings.Point(q, values, Array.IndexOf(values, own[index])) is var point && family.Confirm(q, point))
            {
                return family.HitAt(
                    aim.Epsilon, aim.Theta, point.Value, point, -curves.PositionOf(point.Value), curves.Normal(point.Value));
            }
        }
    }

    /// <summary>What is left of the perturbed values when each eigenvalue outside the selection has claimed the one nearest to it.</summary>
    private Complex[] Descendants(Complex[] perturbed, Complex[] unperturbed)
    {
        List<Complex> left = [.. perturbed];
        foreach (Complex other in unperturbed.Skip(selected).Reverse().TakeWhile(_ => left.Count > selected))
        {
            left.Remove(left.MinBy(z => (z - other).Abs()));
        }

        return [.. left];
    }
}
