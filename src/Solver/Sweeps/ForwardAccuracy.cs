namespace LapackPseudo.Solver;

/// <summary>
/// A sweep must show how far each mode moves. A backward stable method errs by the normwise condition number times rounding,
/// and on a model in mixed units that can be more than the whole movement. This tells where it is, and checks the engines there.
/// </summary>
internal static class ForwardAccuracy
{
    /// <summary>Null if a small backward error will do.</summary>
    /// <param name="eigen">The unperturbed eigenvalues.</param>
    /// <param name="movement">About how far each of them moves.</param>
    /// <param name="own">The one whose curve is drawn, if any.</param>
    public static Demands? Needed(Decomposition eigen, Func<int, double> movement, int? own)
    {
        for (int k = 0; k < eigen.Count; k++)
        {
            Eigenvalue item = eigen.Items[k];
            double error = Tolerance.UsualBackwardError * eigen.Polynomial.NormAt(item.Value) / item.Slope.Real;
            if ((item.IsSimple || item.IsSemisimple) && item.Value != Complex.Zero
                && error > (k == own ? Tolerance.UnmovedOwnMode : Tolerance.UnmovedMode) * item.Value.Abs()
                && error > Tolerance.Movement * movement(k))
            {
                Complex focus = own is { } index ? eigen.Items[index].Value : Complex.Zero;
                double radius = own is null ? 0 : (2 * movement(own.Value)) + (Tolerance.NarrowestFocus * focus.Abs());
                return new(Tolerance.SweepEigenvalueGoal, focus, Math.Min(radius, Tolerance.WidestFocus * focus.Abs()));
            }
        }

        return null;
    }

    /// <summary>About what the corrections in extended precision add to an eigensolve of a member.</summary>
    public static double CorrectionCost(Family family)
    {
        int corrected = 0;
        foreach (Eigenvalue item in family.Eigen.Items)
        {
            corrected += Vectors.Epsilon * item.EntrywiseShift > family.ForwardDemands?.Goal * item.Value.Abs() ? 1 : 0;
        }

        return corrected * Costs.Correction(family);
    }

    /// <summary>Whether an engine's spectrum agrees with an accurate one, with a margin for the samples that are not checked.</summary>
    public static bool Holds(Family family, double position, ReadOnlySpan<Complex> spectrum, Workspace workspace)
    {
        if (family.ForwardDemands is null)
        {
            return true;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> exact = frame.Take<Complex>(family.Unperturbed.Size);
        if (!Enclose(family, position, spectrum, exact, workspace))
        {
            exact = exact[..family.Solve(position, exact, workspace)];
        }

        return exact.Length == spectrum.Length && Agree(family, exact, spectrum);
    }

    /// <summary>Whether it holds some eigenvalues from such an eigensolve.</summary>
    public static bool Agree(Family family, ReadOnlySpan<Complex> exact, ReadOnlySpan<Complex> spectrum)
    {
        foreach (Complex value in family.ForwardDemands is null ? default : exact)
        {
            double error = double.PositiveInfinity;
            foreach (Complex root in spectrum)
            {
                error = Math.Min(error, (root - value).Abs1());
            }

            if (!Allows(family, value, error) && value != Complex.Zero)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether an eigenvalue of a member may be off by so much.</summary>
    public static bool Allows(Family family, Complex value, double error)
    {
        bool isInFocus = family.ForwardDemands is { } demands && (value - demands.Focus).Abs() < demands.FocusRadius;
        if (error <= (isInFocus ? 16 * Vectors.Epsilon : Tolerance.UnmovedMode / 2) * value.Abs())
        {
            return true;
        }

        double moved = value.Abs();
        foreach (ref readonly Eigenvalue item in family.Eigen.Items.AsSpan())
        {
            moved = Math.Min(moved, (item.Value - value).Abs1());
        }

        return error <= Tolerance.Movement / 8 * moved;
    }

    /// <summary>
    /// Takes a list of mn roots to the exact ones by the determinant, if that is cheaper than the corrections of an eigensolve. In a
    /// cluster it is also more accurate. False if it is not tried, or a root does not settle.
    /// </summary>
    private static bool Enclose(Family family, double position, ReadOnlySpan<Complex> roots, Span<Complex> exact, Workspace workspace)
    {
        // A determinant in extended precision costs about two checks, and good roots take one each.
        double cost = 2 * roots.Length * Costs.Check(family.Band, family.Unperturbed.Degree);
        if (roots.Length < exact.Length || roots.Contains(Complex.Zero) || cost > CorrectionCost(family))
        {
            return false;
        }

        using Scratch.Frame frame = workspace.Open();
        var balanced = new Balanced(family.At(position, frame, workspace), frame);
        roots.CopyTo(exact);
        return Weierstrass.Settle(ref balanced, update: default, exact, zeroCount: 0, workspace);
    }
}
