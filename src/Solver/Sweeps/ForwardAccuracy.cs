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

    /// <summary>Whether an engine's spectrum agrees with an accurate eigensolve, with a margin for the samples that are not checked.</summary>
    public static bool Holds(Family family, double position, ReadOnlySpan<Complex> spectrum, Workspace workspace)
    {
        if (family.ForwardDemands is null)
        {
            return true;
        }

        using Scratch.Frame frame = workspace.Open();
        Span<Complex> exact = frame.Take<Complex>(family.Unperturbed.Size);
        exact = exact[..family.Solve(position, exact, workspace)];
        return exact.Length == spectrum.Length && Agree(family, exact, spectrum);
    }

    /// <summary>Whether it holds some eigenvalues from such an eigensolve.</summary>
    public static bool Agree(Family family, ReadOnlySpan<Complex> exact, ReadOnlySpan<Complex> spectrum)
    {
        if (family.ForwardDemands is not { } demands)
        {
            return true;
        }

        foreach (Complex value in exact)
        {
            (double error, double moved) = (double.PositiveInfinity, double.PositiveInfinity);
            foreach (Complex root in spectrum)
            {
                error = Math.Min(error, (root - value).Abs1());
            }

            foreach (ref readonly Eigenvalue item in family.Eigen.Items.AsSpan())
            {
                moved = Math.Min(moved, (item.Value - value).Abs1());
            }

            double floor = (value - demands.Focus).Abs() < demands.FocusRadius ? 16 * Vectors.Epsilon : Tolerance.UnmovedMode / 2;
            if (!(error <= Math.Max(floor * value.Abs(), Tolerance.Movement / 8 * Math.Min(moved, value.Abs())) || value == Complex.Zero))
            {
                return false;
            }
        }

        return true;
    }
}
