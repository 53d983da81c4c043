using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Gives the vectors of a step balanced norms of 1, and the phases that continue the last step: x is as near to its last vector as a
/// phase can bring it, and yᴴP′(λ)x ≥ 0. Both vary as smoothly as P does, so the vectors can be extrapolated.
/// </summary>
internal readonly unsafe ref struct ModePhases(ModeSet last, ModeSet next, ModeUnits units, bool isFirst) : IKernel
{
    public void Run<T>()
        where T : unmanaged, ILanes<T> => Continue<T>(symmetric: false);

    /// <summary>False if a vector has turned far from its last one. If P is symmetric, x gives the w of a simple iterate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Continue<T>(bool symmetric)
        where T : unmanaged, ILanes<T>
    {
        bool allNear = true;
        for (int index = 0; index < next.Count; index++)
        {
            ref FollowedMode mode = ref next[index];
            if (!next.IsLeader(index) || mode.IsVacant)
            {
                continue;
            }

            PlanarVector<T> x = new(next.Right, index), w = new(next.Left, index);
            PlanarVector<T> dual = symmetric && mode.Eigenvalue.IsSimple && next.IsMoving(index) ? x : w;
            Lengths right = x.Lengths(units.OfVectors(Side.Right)), left = dual.Lengths(units.OfVectors(Side.Left));
            Complex overlap = Overlap(Side.Right, index, x) / right.Balanced, turn = overlap.Phase();

            // The slope of a multiple eigenvalue may be only rounding error, so there y continues as x does.
            Complex leftTurn = mode.Eigenvalue.IsSimple
                ? mode.Eigenvalue.Slope.Phase() * Complex.Conjugate(turn)
                : Overlap(Side.Left, index, w).Phase();
            w.Set(Complex.Conjugate(leftTurn) / left.Balanced, dual);
            x.Set(Complex.Conjugate(turn) / right.Balanced, x);

            bool near = overlap.Abs() >= Tolerance.SameMode;
            mode.Eigenvalue.Slope = mode.Eigenvalue.Slope.Abs();
            (mode.RightLength, mode.LeftLength) = (right.Plain / right.Balanced, left.Plain / left.Balanced);
            mode.Probe = x.Dot(new(units.Probe, 0));
            mode.Age = near && IsOnOnePath(index) ? Math.Min(last[index].Age + 1, ModeHistory.Longest) : 1;
            allNear &= near;
        }

        return allNear;
    }

    private bool IsOnOnePath(int index) =>
        !isFirst && last.IsReal == next.IsReal && last.IsLeader(index) && last[index].Mirror == next[index].Mirror
        && (last[index].Eigenvalue.IsSimple || !next[index].Eigenvalue.IsSimple);

    /// <summary>The balanced inner product of the last vector at an index with the next. It is real for a mode on the axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Overlap<T>(Side side, int index, PlanarVector<T> vector)
        where T : unmanaged, ILanes<T>
    {
        if (isFirst)
        {
            return Complex.Zero;
        }

        var before = new PlanarVector<T>(last.Vectors(side), last.IsLeader(index) ? index : last[index].Mirror);
        Complex overlap = before.Dot(vector, units.OfVectors(side), conjugated: last.IsLeader(index));
        return next.IsOnAxis(index) ? overlap.Real : overlap;
    }
}
