namespace LapackPseudo.Solver;

/// <summary>
/// An eigenvalue that is infinite by rank is a finite root of the stored entries, unless zero entries put it at ∞. Such a stray root
/// usually lies far outside the others. If it lies among them, the determinant has more roots there than <see cref="Weierstrass"/>
/// has guesses, so the guesses wander and their bounds do not hold. This finds all the roots there, and keeps the innermost.
/// </summary>
internal static class StrayRoots
{
    /// <summary>
    /// No more are sought, since each costs a determinant in every round. The rounding of a full perturbation of a singular A_m makes
    /// m of them for each massless node.
    /// </summary>
    public const int Most = 32;

    /// <summary>The strays are counted on circles up to 2^this times the outermost guess.</summary>
    private const int Range = 64;

    /// <summary>
    /// How many roots that are not listed lie around the values that are not certified, or inside them. The determinant over the
    /// factors of the listed ones grows as that power of z, beyond the radius that is returned. The list is not folded.
    /// </summary>
    public static (int Count, double Radius) Count(
        Polynomial p, ref Balanced balanced, ReadOnlySpan<Eigenvalue> items, int zeroCount, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int most = p.Size - zeroCount - items.Length;
        if (most == 0 || (most = new TropicalSpectrum(p, frame, workspace).FiniteCount - zeroCount - items.Length) <= 0)
        {
            return default;
        }

        double outermost = 0;
        foreach (ref readonly Eigenvalue item in items)
        {
            outermost = item.IsCertified ? outermost : Math.Max(outermost, item.Value.Abs());
        }

        Complex step = Complex.FromPolarCoordinates(2, 2.4), z = outermost * step;
        Product inner = Weierstrass.Quotient(ref balanced, z, items, zeroCount, Precision.Extended, workspace);
        for (int k = 0, previous = -1; k < Range && double.IsNormal((z *= step).Abs()); k++)
        {
            Product outer = Weierstrass.Quotient(ref balanced, z, items, zeroCount, Precision.Extended, workspace);
            int power = PowerOf(step, outer.Over(inner), most);
            if (power >= 0 && power == previous)
            {
                return (power, z.Abs() / 4);
            }

            (inner, previous) = (outer, power);
        }

        return default;
    }

    /// <summary>
    /// Replaces the values that are not certified by as many roots, folded if P is real, and with no vectors. The list is not folded,
    /// and the result is at its front.
    /// </summary>
    public static Triplets Separate(
        scoped ref Balanced balanced, Triplets all, int zeroCount, bool real, (int Count, double Radius) strays, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Eigenvalue> roots = frame.Zeros<Eigenvalue>(all.Count + strays.Count);
        (int known, int kept) = (0, 0);
        for (int k = 0; k < all.Count; k++)
        {
            if (all[k].IsCertified)
            {
                roots[known++] = all[k];
            }
        }

        for (int k = 0, next = known; k < all.Count; k++)
        {
            if (!all[k].IsCertified)
            {
                roots[next++] = all[k];
            }
            else if (!real || all[k].Value.Imaginary >= 0)
            {
                all.Move(k, kept++);
            }
        }

        for (int k = 0; k < strays.Count; k++)
        {
            roots[all.Count + k].Value = Complex.FromPolarCoordinates(strays.Radius / 4, 0.4 + (2 * Math.PI * k / strays.Count));
        }

        Weierstrass.Converge(ref balanced, roots, zeroCount, Precision.Extended, workspace);
        var found = new Triplets(roots[known..], default, default);
        found = real ? Conjugates.Fold(found, workspace) : found;
        found.Sort(workspace);
        Span<Eigenvalue> chosen = Innermost(found.Items, all.Count - known, real);
        chosen.CopyTo(all.Items[kept..]);
        return all.Slice(0, kept + chosen.Length);
    }

    /// <summary>The power of the step, up to the most, that is near the ratio; −1 if there is none.</summary>
    private static int PowerOf(Complex step, Product ratio, int most)
    {
        double power = Math.Round(ratio.Log2 / Math.Log2(step.Abs()));
        for (int k = 0; k < power && power <= most; k++)
        {
            ratio = ratio.Times(1 / step);
        }

        return power >= 0 && power <= most && (ratio.Value - 1).Abs() <= Tolerance.SteadyQuotient ? (int)power : -1;
    }

    /// <summary>Moves so many of the sorted roots to the front. If they are folded, a pair counts twice and is never parted.</summary>
    private static Span<Eigenvalue> Innermost(Span<Eigenvalue> roots, int wanted, bool folded)
    {
        int kept = 0;
        Eigenvalue pair = default;
        foreach (Eigenvalue root in roots)
        {
            int copies = folded && root.Value.Imaginary != 0 ? 2 : 1;
            if (copies <= wanted)
            {
                (roots[kept++], wanted) = (root, wanted - copies);
            }
            else
            {
                pair = root;
            }
        }

        // One real eigenvalue is wanted, and rounding has joined it with an infinite one to a pair. Beyond that pair, P(z)/z^m is
        // about as near to singular as the leading coefficient is, so a real point there has a small backward error.
        if (wanted == 1)
        {
            double value = Math.CopySign(2 * pair.Value.Abs(), pair.Value.Real);
            roots[kept++] = new() { Value = value, ErrorBound = pair.ErrorBound + (value - pair.Value).Abs() };
        }

        return roots[..kept];
    }
}
