namespace LapackPseudo.Solver;

/// <summary>
/// Takes the starts that are not certified to the exact eigenvalues of the stored entries, by ever dearer means: Newton's method with
/// an ordinary LU, the same on groups of close starts, and then the determinant and Newton's method in extended precision throughout.
/// </summary>
internal readonly ref struct Correction(Polynomial p, bool real, int zeroCount, Demands demands, Workspace workspace)
{
    private readonly Polynomial p = p;

    /// <summary>Returns certified and measured triplets. Both they and the starts are at the front of the room, folded if P is real.</summary>
    public Triplets Run(Triplets room, int count, bool measuredOnP)
    {
        using Scratch.Frame frame = workspace.Open();
        var residuals = new Residuals<Polynomial>(p, frame, workspace);
        var balanced = new Balanced(p, frame);
        Triplets found = room.Slice(0, count);
        for (int k = 0; k < count && !measuredOnP; k++)
        {
            found[k].Residual = double.NaN;
        }

        // A triplet that is good in other units may still miss the normwise bound in the user's.
        MeasureChanged(residuals, found);
        bool hasLost = false;
        foreach (ref Eigenvalue item in found.Items)
        {
            hasLost |= !item.IsCertified && (item.ErrorBound == 0 || item.ErrorBound > item.Value.Abs());
            item.IsCertified &= demands.ValuesOnly || item.Error <= NormwiseError.Accepted(p.Order);
        }

        found = NewtonPass(ref balanced, room, found, Precision.Working, leastGroup: 1);
        found = NewtonPass(ref balanced, room, found, Precision.Working, leastGroup: 2);
        if (hasLost)
        {
            found = DeterminantPass(ref balanced, room, found, Precision.Working);
        }

        found = DeterminantPass(ref balanced, room, found, Precision.Extended);
        found = StrayPass(ref balanced, room, found);
        for (int k = 0; k < found.Count; k++)
        {
            if (!found[k].IsCertified)
            {
                FindVectors(ref balanced, found.Slice(k, 1), k, workspace);
            }
        }

        MeasureChanged(residuals, found);
        new Refinement<Polynomial>(p, residuals, real, demands.ResidualAccepted(p.Order), certified: true).Improve(found, workspace);
        return found;
    }

    /// <summary>The singular vectors at a value that the determinant has enclosed, as at a defective eigenvalue.</summary>
    public static void FindVectors(scoped ref Balanced balanced, Triplets one, int stream, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = balanced.Polynomial;
        Span<Complex> x = one.Right.Data, y = one.Left.Data;
        Complex z = balanced.LeastSingularVectors(one[0].Value, stream, x, y, workspace).Point;

        MatrixView moved = frame.Matrix(q.Order, 1);
        new ExtendedMatrix(q, z, 1, frame).Multiply(Op.None, one.Right, moved, workspace);
        Complex slope = Vectors.Dot(y, moved.Data) / Powers.ScaleFactor(z, q.Degree);
        one[0] = new()
        {
            Value = z,
            Slope = slope,
            Residual = double.NaN,
            ErrorBound = Math.ScaleB(one[0].ErrorBound, -balanced.Scale),
            EntrywiseShift = Entrywise.Terms(q, z, y, x, workspace) / slope.Abs(),
            IsCertified = true,
        };
        balanced.Unscale(one);
    }

    /// <summary>Measures the triplets whose residual is NaN. They keep their slopes, which are more accurate than a new one.</summary>
    private void MeasureChanged(Residuals<Polynomial> residuals, Triplets triplets)
    {
        for (int first = 0, end = 0; first < triplets.Count; first = ++end)
        {
            while (end < triplets.Count && double.IsNaN(triplets[end].Residual))
            {
                end++;
            }

            residuals.Measure(triplets.Slice(first, end - first), workspace, keepSlopes: true);
        }
    }

    /// <summary>Refines each group of at least so many close values, one of which is not certified.</summary>
    private Triplets NewtonPass(scoped ref Balanced balanced, Triplets room, Triplets found, Precision precision, int leastGroup)
    {
        if (found.AreCertified())
        {
            return found;
        }

        using Scratch.Frame frame = workspace.Open();
        Triplets all = real ? Conjugates.Unfold(room, found.Count) : found;
        all.Sort(workspace);
        Span<bool> grouped = frame.Zeros<bool>(all.Count);
        Span<int> members = frame.Take<int>(all.Count);
        for (int k = 0; k < all.Count; k++)
        {
            if (!all[k].IsCertified && !grouped[k] && !(real && all[k].Value.Imaginary < 0)
                && Groups.Gather(all.Items, k, grouped, members) is var group && group.Length >= leastGroup)
            {
                RefineGroup(ref balanced, all, group, precision);
            }
        }

        // Next time, a start that has failed is joined with any neighbour that one pencil can hold.
        for (int k = 0; k < all.Count && precision == Precision.Working; k++)
        {
            all[k].ErrorBound = all[k].IsCertified ? all[k].ErrorBound : double.PositiveInfinity;
        }

        return real ? Conjugates.KeepUpper(all) : all;
    }

    /// <summary>Encloses the values that are not certified by the determinant, and gives Newton's method another try from there.</summary>
    private Triplets DeterminantPass(scoped ref Balanced balanced, Triplets room, Triplets found, Precision precision)
    {
        if (found.AreCertified())
        {
            return found;
        }

        Triplets all = real ? Conjugates.Unfold(room, found.Count) : found;
        Weierstrass.Converge(ref balanced, all.Items, zeroCount, precision, workspace);
        return NewtonPass(ref balanced, room, real ? FoldUncertified(all) : all, precision, leastGroup: 1);
    }

    /// <summary>The same again, if roots that count as infinite have disturbed it.</summary>
    private Triplets StrayPass(scoped ref Balanced balanced, Triplets room, Triplets found)
    {
        if (found.AreCertified())
        {
            return found;
        }

        Triplets all = real ? Conjugates.Unfold(room, found.Count) : found;
        if (StrayRoots.Count(p, ref balanced, all.Items, zeroCount, workspace) is not { Count: > 0 and <= StrayRoots.Most } strays)
        {
            return found;
        }

        found = StrayRoots.Separate(ref balanced, all, zeroCount, real, strays, workspace);
        return NewtonPass(ref balanced, room, found, Precision.Extended, leastGroup: 1);
    }

    private void RefineGroup(scoped ref Balanced balanced, Triplets all, ReadOnlySpan<int> members, Precision precision)
    {
        using Scratch.Frame frame = workspace.Open();
        Triplets refined = all.TakeLike(frame, members.Length);
        if (Groups.NewtonFor(all.Items, members, real, precision).Refine(ref balanced, refined, workspace))
        {
            for (int k = 0; k < members.Length; k++)
            {
                refined[k].Residual = double.NaN;
                refined.Slice(k, 1).CopyTo(all.Slice(members[k], 1));
            }
        }
    }

    /// <summary>Makes the new values symmetric again. The certified ones are so already.</summary>
    private Triplets FoldUncertified(Triplets all)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Eigenvalue> moved = frame.Take<Eigenvalue>(all.Count);
        (int kept, int count) = (0, 0);
        for (int k = 0; k < all.Count; k++)
        {
            if (!all[k].IsCertified)
            {
                moved[count++] = all[k];
            }
            else if (all[k].Value.Imaginary >= 0)
            {
                all.Move(k, kept++);
            }
        }

        Triplets folded = Conjugates.Fold(new(moved[..count], default, default), workspace);
        folded.Items.CopyTo(all.Items[kept..]);
        return all.Slice(0, kept + folded.Count);
    }
}
