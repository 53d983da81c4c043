namespace LapackPseudo.Solver;

/// <summary>Picks for a family the cheapest engine that passes its own trial.</summary>
internal static class Planner
{
    private const int MostAnchors = 64;

    /// <summary>The engine, if it can be planned without an eigensolve. Otherwise <see cref="Thorough"/> goes on.</summary>
    public static Engine? Quick(Family family, Workspace workspace)
    {
        if (family is not MaximalPerturbation maximal)
        {
            return Band(family, DirectCost(family), workspace) ?? (Engine)new DirectEngine(family);
        }

        return PartialFractionEngine.Plan(maximal, workspace) ?? Band(family, Math.Min(AnchorCost(family), DirectCost(family)), workspace);
    }

    public static Engine Thorough(MaximalPerturbation family, Workers workers) =>
        Anchors(family, workers)
        ?? workers.Run(workspace => BandCost(family) >= AnchorCost(family) ? Band(family, DirectCost(family), workspace) : null)
        ?? (Engine)new DirectEngine(family);

    private static double DirectCost(Family family) => Costs.Eigensolve(family.Unperturbed.Size);

    /// <summary>Per sample, with the passes that are usual: few along a curve, more from a cold start.</summary>
    private static double BandCost(Family family) =>
        (family is MaximalPerturbation ? 2 : 5) * Costs.BandPass(family.Admissible.Band, family.Unperturbed.Degree);

    private static double AnchorCost(Family family)
    {
        int anchors = family.Admissible.IsComplexLinear ? Math.Min(family.Admissible.Rank + 1, 8) : MostAnchors;
        return (anchors * DirectCost(family) / family.Samples) + (3 * Costs.SecularPass(family.Unperturbed.Size));
    }

    private static BandEngine? Band(Family family, double toBeat, Workspace workspace) =>
        BandCost(family) < toBeat && new BandEngine(family) is var engine && engine.PassesTrial(workspace) ? engine : null;

    /// <summary>Doubles the number of anchors, keeping those already solved, until the interpolant passes its check.</summary>
    private static AnchorEngine? Anchors(MaximalPerturbation family, Workers workers)
    {
        bool linear = family.Admissible.IsComplexLinear;
        int most = Math.Min(MostAnchors, family.Samples / 2);
        int count = linear ? Math.Min(family.Admissible.Rank + 1, 4) : workers.Run(workspace => AnchorsForSwing(family, workspace));
        if (count > most)
        {
            return null;
        }

        Complex reference = workers.Run(workspace => Anchor.Reference(family, workspace));
        for (Anchor[] solved = []; count <= most; count *= 2)
        {
            Anchor[] earlier = solved, anchors = solved = new Anchor[count];
            workers.For(count, (b, workspace) => anchors[b] = earlier.Length > 0 && b % 2 == 0
                ? earlier[b / 2]
                : Anchor.At(family, AnchorEngine.Angle(b, anchors.Length), reference, workspace));
            if (Array.Exists(anchors, anchor => anchor.Roots.Length != anchors[0].Roots.Length))
            {
                return null;
            }

            var engine = new AnchorEngine(family, anchors, workers);
            bool[] accurate = new bool[2];
            workers.For(2, (side, workspace) => accurate[side] = engine.IsAccurateAfter(side * anchors.Length / 2, workspace));
            if (accurate[0] && accurate[1])
            {
                return engine;
            }

            if (linear && count > family.Admissible.Rank)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// The fewest anchors worth trying under a real-linear structure. Where ‖G(θ)‖² swings by a share ρ of its mean,
    /// the Fourier terms of G/‖G‖ fall by ρ/(1 + √(1 − ρ²)) for every second frequency.
    /// </summary>
    private static int AnchorsForSwing(MaximalPerturbation family, Workspace workspace)
    {
        var norms = new ProjectedNorm[family.Admissible.Weights.Length];
        family.Admissible.NormsOfOuter(family.Left, family.Right, norms, workspace);
        double swing = 0;
        foreach (ProjectedNorm norm in norms)
        {
            swing = norm.Mean > 0 ? Math.Clamp(norm.Swing.Abs() / norm.Mean, swing, 1) : swing;
        }

        double decay = swing / (1 + Math.Sqrt(1 - (swing * swing)));
        double size = family.RelativeSize(family.Lambda);
        int count = 8;
        while (count <= MostAnchors && size * Math.Pow(decay, count / 4) > 1e-14)
        {
            count *= 2;
        }

        return count;
    }
}
