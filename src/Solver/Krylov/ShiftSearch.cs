namespace LapackPseudo.Solver;

/// <summary>
/// Finds a shift at which the right vectors converge. It is the target, unless that is an eigenvalue or nearly so: then the solves would
/// have no digits, or none would be left for the other eigenvalues. The offset from the target is real and positive, which keeps a real
/// problem real, and leads away from stable modes.
/// </summary>
internal sealed class ShiftSearch(Factorizer factorizer, Complex target, int count, bool careful, Workspace workspace)
{
    private const int MostShifts = 12;

    /// <summary>Eigenvalues can be hidden by nearer ones. So often the shift looks farther out, by this factor, before it takes them for infinite.</summary>
    private const int MostLooks = 3;

    private const double Farther = 1e4;

    /// <summary>A smaller shift is zero, but for rounding errors.</summary>
    private double Smallest => factorizer.Polynomial.TypicalModulus(Tolerance.FirstChange);

    /// <exception cref="NumericalException">The polynomial is singular, or is so to rounding error all around the target.</exception>
    public (ShiftedInverse Inverse, RitzPairs Right) Run()
    {
        (ShiftedInverse Inverse, RitzPairs Right)? best = null;
        (double offset, int looks) = (0, 0);
        for (int attempt = 1; attempt <= MostShifts; attempt++)
        {
            ShiftedInverse? inverse = factorizer.At(target + offset, workspace);
            (RitzPairs? right, double better) = inverse is null ? (null, 0) : TryAt(inverse, offset, mayMove: attempt <= MostShifts - 4);
            if (right is not null && !(right.Values.Length <= best?.Right.Values.Length))
            {
                best?.Inverse.Dispose();
                (best, inverse) = ((inverse!, right), null);
            }

            inverse?.Dispose();
            if (right is not null && (!right.IsAll || right.Values.Length >= count || (!IsBesideZero(attempt) && looks++ == MostLooks)))
            {
                break;
            }

            offset = Math.Max(better, Math.Max(30 * offset, right is not null || better == 0 ? FirstOffset(attempt) : 0));
        }

        return best ?? throw (IsRegular()
            ? new NumericalException(
                NumericalFailure.NoConvergence,
                "The polynomial is singular to rounding error all around the target, which is far from its eigenvalues. Choose a nearer one.")
            : Failures.SingularPolynomial());
    }

    /// <summary>Such a target is an eigenvalue where 0 is one, and shows no other, so it does not count as a look.</summary>
    private bool IsBesideZero(int attempt) => attempt == 1 && target != Complex.Zero && target.Abs() < Smallest;

    /// <summary>Whether solves have digits at a point where all powers count.</summary>
    private bool IsRegular()
    {
        using ShiftedInverse? inverse = factorizer.At(Complex.FromPolarCoordinates(factorizer.Polynomial.TypicalModulus(1), 0.7), workspace);
        return inverse is not null
            && new KrylovRun(inverse, Op.None, target, count, strict: false, workspace) is { IsUsable: true, SolveError: <= Tolerance.PlainSolve };
    }

    /// <summary>The pairs, unless this shift will not do; and an offset to try next, or 0 if there is no telling.</summary>
    private (RitzPairs? Right, double Better) TryAt(ShiftedInverse inverse, double offset, bool mayMove)
    {
        var run = new KrylovRun(inverse, Op.None, target, count, careful, workspace);
        double plainError = run.SolveError;
        if (!run.IsUsable)
        {
            return (null, 0);
        }

        if (!careful)
        {
            run.Scout();
        }

        if (!IsCrowded() && plainError <= Tolerance.RefinableSolve && (careful || plainError > Tolerance.PlainSolve))
        {
            inverse.IsCareful = true;
            run = new(inverse, Op.None, target, count, careful, workspace);
        }

        RitzPairs? right = plainError <= Tolerance.RefinableSolve ? run.TryFinish(IsCrowded) : null;
        if (right is { IsAll: false, Values: [] } && mayMove && plainError > Tolerance.PlainSolve)
        {
            // An eigenvalue at the shift can leave no digit of the others, so that nothing shows how crowded it is.
            return (null, 0);
        }

        return (right, right is not null ? Farther * Math.Max(offset, run.Reach) : IsCrowded() ? run.Reach / 16 : 30 * run.Nearest);

        bool IsCrowded() => mayMove && !careful && run.Reach > 512 * Math.Max(offset, run.Nearest)
            && run.Imbalance * Math.Max(plainError / Tolerance.PlainSolve, 1) > Tolerance.Imbalance;
    }

    /// <summary>A step that changes a typical entry of P by some hundred rounding errors. A target may be too small to tell from 0.</summary>
    private double FirstOffset(int attempt) => Math.Max(
        Math.Sqrt(Tolerance.FirstChange) * target.Abs(), attempt > 1 || target.Abs() < Smallest ? Smallest : 0);
}
