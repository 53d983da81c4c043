namespace LapackPseudo.Solver;

/// <summary>
/// Modes that cross, veer or coalesce are too close for a first-order correction to tell them apart. A two-sided Rayleigh–Ritz step on
/// their vectors does: the pencil has the entries w_kᵀ(P(λ_i) + (z − λ_i)P′(λ_i))x_i.
/// </summary>
internal readonly unsafe ref struct ModeClusters<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>More modes than these are coupled only after a step that is too long to follow.</summary>
    private const int Largest = 12;

    private readonly Iterates iterates;
    private readonly ModeResiduals<T> residuals;
    private readonly ModeUnits units;
    private readonly Workspace workspace;

    /// <summary>For each iterate, another of its cluster that is nearer to the first one, or itself if it is the first.</summary>
    private readonly Span<int> parents;

    public ModeClusters(Iterates iterates, ModeResiduals<T> residuals, ModeUnits units, Scratch.Frame frame, Workspace workspace)
    {
        this.iterates = iterates;
        this.residuals = residuals;
        this.units = units;
        this.workspace = workspace;
        parents = frame.Take<int>(iterates.Count);
        for (int k = 0; k < parents.Length; k++)
        {
            parents[k] = k;
        }
    }

    /// <summary>Joins one iterate with those, from the first on, whose lanes are set in the mask.</summary>
    public void Join(int one, int first, T mask)
    {
        for (int lane = 0; lane < T.Count && first + lane < parents.Length; lane++)
        {
            if (((long*)&mask)[lane] != 0)
            {
                JoinCopies(one, one);
                JoinCopies(one, first + lane);
            }
        }
    }

    /// <summary>Solves and dissolves every cluster, and marks its members. False if one is too large, or would leave the axis.</summary>
    public bool Resolve(Span<bool> changed)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> members = frame.Take<int>(parents.Length);
        for (int last = parents.Length - 1; last > 0; last--)
        {
            if (parents[last] == last)
            {
                continue;
            }

            int count = 0;
            for (int first = First(last), k = first; k <= last; k++)
            {
                members[count] = k;
                count += First(k) == first ? 1 : 0;
            }

            if (count > Largest || !Solve(members[..count]))
            {
                return false;
            }

            foreach (int k in members[..count])
            {
                (parents[k], changed[k]) = (k, true);
            }
        }

        return true;
    }

    /// <summary>Gives each member the eigenvector of the pencil that has most of it, the clearest case first.</summary>
    private static void Assign(MatrixView vectors, Span<int> columnOf)
    {
        columnOf.Fill(-1);
        for (int round = 0; round < columnOf.Length; round++)
        {
            (double largest, int row, int column) = (-1, 0, 0);
            for (int j = 0; j < columnOf.Length; j++)
            {
                double unit = columnOf.Contains(j) ? double.NaN : 1 / Vectors.Norm(vectors.Column(j));
                for (int i = 0; i < columnOf.Length; i++)
                {
                    if (columnOf[i] < 0 && vectors[i, j].Abs() * unit is var size && size > largest)
                    {
                        (largest, row, column) = (size, i, j);
                    }
                }
            }

            columnOf[row] = column;
        }
    }

    /// <summary>Joins one iterate with all copies of another.</summary>
    private void JoinCopies(int one, int other)
    {
        for (int k = iterates[other].First; k < iterates[other].First + iterates[other].Copies; k++)
        {
            (int a, int b) = (First(one), First(k));
            parents[Math.Max(a, b)] = Math.Min(a, b);
        }
    }

    private int First(int k)
    {
        while (parents[k] != k)
        {
            k = parents[k];
        }

        return k;
    }

    private bool Solve(ReadOnlySpan<int> members)
    {
        using Scratch.Frame frame = workspace.Open();
        (int count, Complex centre, bool onAxis) = (members.Length, iterates[members[0]].Value, iterates[members[0]].IsOnAxis);
        MatrixView a = frame.Matrix(count, count), b = frame.Matrix(count, count);
        residuals.Measure(members);
        for (int i = 0; i < count; i++)
        {
            for (int k = 0; k < count; k++)
            {
                PlanarVector<T> w = iterates.Vector<T>(Side.Left, members[k]);
                b[k, i] = w.Dot(residuals.Derivative(i));
                a[k, i] = (b[k, i] * (iterates[members[i]].Value - centre)) - w.Dot(residuals.Residual(Side.Right, members[i]));
            }
        }

        MatrixView left = frame.Matrix(count, count), right = frame.Matrix(count, count);
        Span<Complex> alpha = frame.Take<Complex>(count), beta = frame.Take<Complex>(count);
        if (!workspace.Lapack.PencilEigen(a, b, alpha, beta, left, right, workspace.Scratch) || !(right.IsFinite() && left.IsFinite()))
        {
            return false;
        }

        Span<int> columnOf = frame.Take<int>(count);
        Assign(right, columnOf);
        Vectors.Conjugate(left.Data, left.Data);
        foreach (Side side in iterates.Sides)
        {
            Combine(side, members, side == Side.Right ? right : left, columnOf);
        }

        bool keepsKind = !onAxis || (Vectors.IsReal(alpha) && right.IsReal() && left.IsReal());
        for (int i = 0; i < count; i++)
        {
            iterates[members[i]].Value = centre + (alpha[columnOf[i]] / beta[columnOf[i]]);
            iterates[members[i]].LastChange = Iterate.Unknown;
            keepsKind &= iterates[members[i]].IsOnAxis == onAxis;
        }

        return keepsKind;
    }

    private void Combine(Side side, ReadOnlySpan<int> members, MatrixView factors, ReadOnlySpan<int> columnOf)
    {
        using Scratch.Frame frame = workspace.Open();
        PlanarMatrix sums = new(iterates.Set.Order, members.Length, real: false, frame);
        for (int i = 0; i < members.Length; i++)
        {
            for (int k = 0; k < members.Length; k++)
            {
                new PlanarVector<T>(sums, i).Add(factors[k, columnOf[i]], iterates.Vector<T>(side, members[k]));
            }
        }

        for (int i = 0; i < members.Length; i++)
        {
            var sum = new PlanarVector<T>(sums, i);
            iterates.Vector<T>(side, members[i]).Set(1 / sum.Lengths(units.OfVectors(side)).Balanced, sum);
        }
    }
}
