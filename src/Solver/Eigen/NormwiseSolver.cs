namespace LapackPseudo.Solver;

/// <summary>The routes that a solve may take.</summary>
internal enum Methods
{
    Any,
    Fast,
    Qz,
}

/// <summary>
/// The eigenvalues that are not deflated, with both vectors and small residuals in norm. Routes are tried from the fastest to the
/// safest, and one is accepted when the residuals that it leaves, after refinement, meet the bound.
/// </summary>
internal readonly ref struct NormwiseSolver(Polynomial p, Residuals<Polynomial> residuals, bool real, Demands demands, Workspace workspace)
{
    private readonly Polynomial p = p;
    private readonly Residuals<Polynomial> residuals = residuals;

    /// <summary>
    /// Returns measured triplets, folded if P is real, at the front of <paramref name="room"/>, which holds all that are not deflated.
    /// False if one was lost to overflow, or the methods that are allowed do not meet the bound.
    /// </summary>
    /// <exception cref="NumericalException">QZ does not converge.</exception>
    public bool Solve(Deflation deflation, Methods methods, Triplets room, out Triplets found, out Route route)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> values = frame.Take<Complex>(p.Size);
        route = Route.Band;
        if (methods != Methods.Qz && deflation.Count == 0
            && BandRoute.Solve(p, Vectors.Epsilon, values, workspace) && Meets(found = WithVectors(values, room)))
        {
            return true;
        }

        route = Route.Standard;
        if (methods != Methods.Qz && StandardRoute.Solve(p, deflation, room, workspace)
            && Meets(found = Repair(Fold(room), room, deflation)))
        {
            return true;
        }

        route = Route.Qz;
        found = room;
        if (methods == Methods.Fast)
        {
            return false;
        }

        // The staircase keeps only right vectors. A left one that is zero is found by the refinement.
        room.Left.Clear();
        Triplets wanted = deflation.Count > 0 ? new(room.Items, room.Right, default) : room;
        ScalingLadder.Solve(p, deflation, residuals, 16 * NormwiseError.Goal(p.Order), wanted, workspace);
        found = room.KeepFinite();
        if (found.Count < room.Count)
        {
            return false;
        }

        residuals.Measure(found = Fold(found), workspace);
        Refine(found);
        return true;
    }

    /// <summary>The refinement finds the vectors, as it would repair any that are worthless.</summary>
    private Triplets WithVectors(ReadOnlySpan<Complex> values, Triplets room)
    {
        room.Right.Clear();
        room.Left.Clear();
        for (int k = 0; k < values.Length; k++)
        {
            room[k] = new() { Value = values[k], Error = double.PositiveInfinity, Residual = double.PositiveInfinity };
        }

        return Refine(Fold(room));
    }

    private bool Meets(Triplets triplets) => triplets.WorstError() <= demands.ResidualAccepted(p.Order);

    private Triplets Fold(Triplets all) => real ? Conjugates.Fold(all, workspace) : all;

    private Triplets Refine(Triplets triplets)
    {
        new Refinement<Polynomial>(p, residuals, real, demands.ResidualGoal(p.Order), certified: false).Improve(triplets, workspace);
        return triplets;
    }

    /// <summary>Measures what the standard route has found, at the front of the room, and refines it if that is safe.</summary>
    private Triplets Repair(Triplets triplets, Triplets room, Deflation deflation)
    {
        using Scratch.Frame frame = workspace.Open();
        var vectors = ResidualVectors.Take(frame, p.Order, triplets.Count);
        residuals.Measure(triplets, workspace, kept: vectors);
        if (triplets.WorstError() > Tolerance.Repairable)
        {
            return triplets;
        }

        if (deflation.ZeroCount == 0)
        {
            BulkRefinement.Improve(p, residuals, room, vectors, demands.ResidualGoal(p.Order), real, workspace);
        }

        return Refine(triplets);
    }
}
