namespace LapackPseudo.Solver;

/// <summary>Picks for a family the cheapest engine that passes its own trial.</summary>
internal static class Planner
{
    private const int MostAnchors = 64;

    /// <summary>The workers are for the eigensolves that planning may take.</summary>
    public static Engine Plan(Family family, Workers workers, Workspace workspace)
    {
        Engine? fast = family.IsCurve ? ForCurve(family, workers, workspace) : ForSamples(family, workspace);
        return fast ?? new DirectEngine(family);
    }

    private static Engine? ForCurve(Family family, Workers workers, Workspace workspace) =>
        (family.LowRank() is { } form ? PartialFractionEngine.Plan(family, form, workspace) : null)
        ?? BandEngineBelow(Math.Min(AnchorCost(family), DirectCost(family)), family, workspace)
        ?? (AreAnchorsDear(family)
            ? EigenbasisEngine.Plan(family, workspace) ?? Anchors(family, workers, workspace)
            : Anchors(family, workers, workspace) ?? EigenbasisEngine.Plan(family, workspace))
        ?? (BandCost(family) >= AnchorCost(family) ? BandEngineBelow(DirectCost(family), family, workspace) : (Engine?)null);

    private static Engine? ForSamples(Family family, Workspace workspace) =>
        (family.LowRank() is { } form && Costs.LowRankSample(family.Unperturbed, form.Rank) < Math.Min(BandCost(family), DirectCost(family))
            ? PartialFractionEngine.Plan(family, form, workspace)
            : null)
        ?? ModalEngine.Plan(family, Math.Min(BandCost(family), DirectCost(family) * (family.ForwardDemands is null ? 1 : 4)), workspace)
        ?? BandEngineBelow(DirectCost(family), family, workspace)
        ?? EigenbasisEngine.Plan(family, workspace);

    private static double DirectCost(Family family) => Costs.Eigensolve(family.Unperturbed.Size);

    /// <summary>Per sample, with the passes that are usual: few along a curve, more from a cold start.</summary>
    private static double BandCost(Family family) => (family.IsCurve ? 2 : 5) * Costs.BandPass(family.Band, family.Unperturbed.Degree);

    private static double AnchorCost(Family family)
    {
        int anchors = family.DegreeInAngle is { } degree ? Math.Min(degree + 1, 8) : MostAnchors;
        return (anchors * DirectCost(family) / family.Samples) + (3 * Costs.SecularPass(family.Unperturbed.Size));
    }

    /// <summary>Whether their corrections in extended precision alone would cost more than a plain eigensolve of every sample.</summary>
    private static bool AreAnchorsDear(Family family) =>
        AnchorCost(family) / DirectCost(family) * ForwardAccuracy.CorrectionCost(family) > DirectCost(family);

    /// <summary>The second try is for a structure that keeps the infinite eigenvalues, as the pattern of a mass matrix does.</summary>
    private static BandEngine? BandEngineBelow(double cost, Family family, Workspace workspace)
    {
        if (!(BandCost(family) < cost && new BandEngine(family) is var engine
            && (family.Band.IsNarrow || engine.Corrected * Costs.Correction(family) < 4 * cost)))
        {
            return null;
        }

        return engine.PassesTrial(workspace) ? engine
            : family.Eigen is { InfiniteCount: > 0, Count: > 0 } && Specimen.Of(family, workspace) is { Freed.IsEmpty: true } specimen
                && new BandEngine(family, specimen) is var finite && finite.PassesTrial(workspace) ? finite
            : null;
    }

    /// <summary>Doubles the number of anchors, keeping those already solved, until the interpolant passes its check.</summary>
    private static AnchorEngine? Anchors(Family family, Workers workers, Workspace workspace)
    {
        int most = Math.Min(MostAnchors, family.Samples / 2), count = FewestAnchors(family, workspace);
        if (count > most)
        {
            return null;
        }

        // A band that is too wide to serve every angle may still be the cheapest way to an anchor.
        bool isPlain = family.ForwardDemands is null && family.Eigen.AreAllSimple;
        BandEngine? band = isPlain && 3 * Costs.BandPass(family.Band, family.Unperturbed.Degree) < DirectCost(family) ? new(family) : null;
        Complex reference = Anchor.Reference(family, workspace);
        for (Anchor[] solved = []; count <= most; count *= 2)
        {
            Anchor[] earlier = solved, anchors = solved = new Anchor[count];
            workers.For(count, (b, own) => anchors[b] = earlier.Length > 0 && b % 2 == 0
                ? earlier[b / 2]
                : Anchor.At(family, band, AnchorEngine.Angle(b, anchors.Length), reference, own));
            if (Array.Exists(anchors, anchor => anchor.Roots.Length != anchors[0].Roots.Length))
            {
                return null;
            }

            var engine = new AnchorEngine(family, anchors, workers);
            bool[] accurate = new bool[2];
            workers.For(2, (side, own) => accurate[side] = engine.IsAccurateAfter(side * anchors.Length / 2, own));
            if (accurate[0] && accurate[1])
            {
                return engine;
            }

            if (count > family.DegreeInAngle)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Where the determinant is no polynomial in e^{iθ}, enough anchors for the Fourier terms of Δ to have died away.</summary>
    private static int FewestAnchors(Family family, Workspace workspace)
    {
        if (family.DegreeInAngle is { } degree)
        {
            return Math.Min(degree + 1, 4);
        }

        double decay = family.FourierDecay(workspace);
        double size = family.RelativeSize(family.Eigenvalue is { } k ? family.Eigen.Items[k].Value : Complex.One);
        int count = 8;
        while (count <= MostAnchors && size * Math.Pow(decay, count / 4) > Tolerance.LastFourierTerm)
        {
            count *= 2;
        }

        return count;
    }
}
