namespace LapackPseudo.Solver;

/// <summary>Picks the eigenvalues nearest to a target, and makes one mode of the copies of each multiple one.</summary>
internal static class Selector
{
    /// <summary>The nearest so many, and as many more as it takes not to split a multiple eigenvalue or a tie.</summary>
    public static Decomposition Nearest(Decomposition candidates, SparsePolynomial p, Complex target, int count, Workspace workspace) =>
        Nearest(candidates, p, target, count, z => Factorizer.UnitsAt(p, z), workspace);

    /// <summary>The same, where the units of the polynomial at each point are known already.</summary>
    public static Decomposition Nearest(
        Decomposition candidates, SparsePolynomial p, Complex target, int count, Func<Complex, Equilibration?> unitsAt, Workspace workspace)
    {
        List<int[]> chosen = [];
        (int taken, double edge) = (0, 0);
        foreach (int[] group in Groups(candidates.Items).OrderBy(group => group.Min(k => Distance(k))))
        {
            if (taken >= count && group.Min(k => Distance(k) - Slack(k)) > edge)
            {
                break;
            }

            edge = taken < count ? group.Min(k => Distance(k) + Slack(k)) : edge;
            taken += group.Length;
            chosen.Add(group);
        }

        // The lower member of a conjugate pair is made from the upper one, so that they are exactly conjugate.
        List<Mode> modes = [], unpaired = [];
        foreach (int[] group in chosen.OrderBy(group => candidates.Items[group[0]].Value.Imaginary < 0))
        {
            Eigenvalue first = candidates.Items[group[0]];
            Mode? upper = unpaired.MinBy(mode => (Complex.Conjugate(mode.Centre) - first.Value).Abs());
            bool isMirrored = p.IsReal && upper?.Mirrors(first, group.Length) == true && unpaired.Remove(upper);
            modes.Add(isMirrored ? upper!.Mirrored() : new(candidates, group, p, unitsAt, workspace));
            unpaired.AddRange(modes[^1].Centre.Imaginary > 0 ? [modes[^1]] : []);
        }

        return Join([.. modes.OrderBy(mode => (mode.Centre.Abs(), mode.Centre.Real, -mode.Centre.Imaginary))], candidates, taken);

        double Distance(int k) => (candidates.Items[k].Value - target).Abs();

        double Slack(int k) =>
            Math.Clamp(candidates.Items[k].ValueBound, Tolerance.Tie / 2 * Distance(k), Tolerance.WidestRing * Distance(k));
    }

    private static Decomposition Join(List<Mode> modes, Decomposition candidates, int count)
    {
        int n = candidates.Polynomial.Order;
        (var items, var right, var left) = (new Eigenvalue[count], new StoredMatrix(n, count), new StoredMatrix(n, count));
        int first = 0;
        foreach (Mode mode in modes)
        {
            mode.Triplets.CopyTo(new Triplets(items, right, left).Slice(first, mode.Triplets.Count));
            first += mode.Triplets.Count;
        }

        return new(candidates.Polynomial, items, right.Data, left.Data, null, candidates.Route);
    }

    /// <summary>Each simple eigenvalue alone, and the others with those that rounding cannot tell from them.</summary>
    public static List<int[]> Groups(Eigenvalue[] items)
    {
        List<int[]> groups = [];
        bool[] grouped = new bool[items.Length];
        for (int first = 0; first < items.Length; first++)
        {
            List<int> members = grouped[first] ? [] : [first];
            grouped[first] = true;
            for (int i = 0; i < members.Count && !items[first].IsSimple; i++)
            {
                for (int k = first + 1; k < items.Length; k++)
                {
                    Eigenvalue one = items[members[i]], other = items[k];
                    if (!grouped[k] && !other.IsSimple && (one.Value - other.Value).Abs() <= Math.Max(Spread(one), Spread(other)))
                    {
                        members.Add(k);
                        grouped[k] = true;
                    }
                }
            }

            groups.AddRange(members.Count > 0 ? [[.. members]] : []);
        }

        return groups;
    }

    /// <summary>How far the copies of an eigenvalue can lie apart. First-order theory says far too much for a defective one.</summary>
    public static double Spread(Eigenvalue item) => Math.Max(
        2 * item.ValueBound,
        double.MinNumber(Multiplicity.Resolution(item.EntrywiseShift), Math.Max(Tolerance.WidestRing * item.Value.Abs(), Tolerance.RingAtZero)));
}
