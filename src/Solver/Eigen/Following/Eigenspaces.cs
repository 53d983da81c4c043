namespace LapackPseudo.Solver;

/// <summary>
/// The triplets of a fresh solve, with the copies of each multiple eigenvalue taken together. Their vectors are any basis of an
/// eigenspace, so a mode is compared with the whole space, and continues as its projection there.
/// </summary>
internal readonly ref struct Eigenspaces
{
    private readonly Triplets found;
    private readonly ModeUnits units;
    private readonly Workspace workspace;
    private readonly bool real;

    /// <summary>For each triplet, the first copy of its eigenvalue.</summary>
    private readonly Span<int> firsts;
    private readonly Span<int> members;

    public Eigenspaces(Triplets found, bool real, ModeUnits units, Scratch.Frame frame, Workspace workspace)
    {
        this.found = found;
        this.real = real;
        this.units = units;
        this.workspace = workspace;
        firsts = frame.Take<int>(found.Count);
        members = frame.Take<int>(found.Count);
        Bases = frame.Copy(found.Right);
        for (int k = 0; k < found.Count; k++)
        {
            firsts[k] = FirstCopy(k);
            HasCopies |= firsts[k] != k;
            units.Balance(Side.Right, Bases.Column(k));
        }

        for (int first = 0; first < found.Count; first++)
        {
            ReadOnlySpan<int> copies = Copies(first);
            if (copies.IsEmpty)
            {
                continue;
            }

            using Scratch.Frame inner = workspace.Open();
            MatrixView basis = units.Basis(Side.Right, Gather(found, copies, inner).Right, inner);
            for (int i = 0; i < copies.Length; i++)
            {
                Bases.Column(copies[i]).Clear();
                (i < basis.Columns ? basis.Column(i) : default).CopyTo(Bases.Column(copies[i]));
            }
        }
    }

    /// <summary>Whether any eigenvalue has several copies.</summary>
    public bool HasCopies { get; }

    /// <summary>A balanced orthonormal basis of each space, in the columns of its copies. A defective one leaves some zero.</summary>
    public MatrixView Bases { get; }

    /// <summary>From the products of a unit vector with the bases, its squared cosine with the space of each triplet.</summary>
    public void SumSquares(ReadOnlySpan<Complex> overlaps, Span<double> sums)
    {
        sums.Clear();
        for (int k = 0; k < sums.Length; k++)
        {
            sums[firsts[k]] += overlaps[k].AbsSquared();
        }

        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] = sums[firsts[k]];
        }
    }

    /// <summary>Replaces the vectors of each space by the projections of the last ones, if those span it and are as accurate.</summary>
    public void TurnTowards(Polynomial p, Triplets before, ReadOnlySpan<int> indexOf)
    {
        using Scratch.Frame frame = workspace.Open();
        var residuals = new Residuals<Polynomial>(p, frame, workspace);
        for (int first = 0; first < found.Count; first++)
        {
            ReadOnlySpan<int> copies = Copies(first);
            if (copies.IsEmpty || (real && found[first].Value.Imaginary < 0))
            {
                continue;
            }

            using Scratch.Frame inner = workspace.Open();
            Triplets fresh = Gather(found, copies, inner), turned = Gather(found, copies, inner);
            for (int i = 0; i < copies.Length; i++)
            {
                before.CopyOne(indexOf[copies[i]], turned, i);
                turned[i] = fresh[i];
            }

            units.Project(Side.Right, units.Basis(Side.Right, fresh.Right, inner), turned.Right, workspace);
            units.Project(Side.Left, units.Basis(Side.Left, fresh.Left, inner), turned.Left, workspace);
            if (MakeAccurate(p, residuals, turned) && Rank(turned, Tolerance.IndependentModes) == Rank(fresh, Tolerance.VectorGoal))
            {
                for (int i = 0; i < copies.Length; i++)
                {
                    turned.CopyOne(i, found, copies[i]);
                }
            }
        }
    }

    private static Triplets Gather(Triplets all, ReadOnlySpan<int> chosen, Scratch.Frame frame)
    {
        Triplets some = all.TakeLike(frame, chosen.Length);
        for (int i = 0; i < chosen.Length; i++)
        {
            all.CopyOne(chosen[i], some, i);
        }

        return some;
    }

    private int FirstCopy(int k)
    {
        int first = found[k].IsSimple ? k : 0;
        while (first < k && !(firsts[first] == first && AreCopies(found[first], found[k])))
        {
            first++;
        }

        return first;
    }

    /// <summary>If P is real, a space lies on the axis or on one side of it.</summary>
    private bool AreCopies(in Eigenvalue a, in Eigenvalue b) =>
        !a.IsSimple && !b.IsSimple && (a.Value - b.Value).Abs() <= Tolerance.Joinable * b.Value.Abs()
        && (!real || Math.Sign(a.Value.Imaginary) == Math.Sign(b.Value.Imaginary));

    /// <summary>The copies of an eigenvalue if it has several and this is the first, and otherwise none.</summary>
    private ReadOnlySpan<int> Copies(int first)
    {
        int count = 0;
        for (int k = first; k < found.Count && !found[first].IsSimple; k++)
        {
            members[count] = k;
            count += firsts[k] == first ? 1 : 0;
        }

        return count > 1 ? members[..count] : default;
    }

    private (int Right, int Left) Rank(Triplets copies, double floor)
    {
        using Scratch.Frame frame = workspace.Open();
        return (units.Basis(Side.Right, copies.Right, frame, floor).Columns, units.Basis(Side.Left, copies.Left, frame, floor).Columns);
    }

    /// <summary>Whether the projections meet the bound. An oblique basis magnifies residuals, and inverse iteration undoes that.</summary>
    private bool MakeAccurate(Polynomial p, Residuals<Polynomial> residuals, Triplets turned)
    {
        if (Meets(residuals, turned))
        {
            return true;
        }

        using Scratch.Frame frame = workspace.Open();
        Complex z = turned[0].Value;
        Factorization factors = p.FactorAt(z * (1 + Tolerance.EigenspaceShift), frame, workspace);
        foreach (Op op in (ReadOnlySpan<Op>)[Op.None, Op.Adjoint])
        {
            MatrixView vectors = op == Op.None ? turned.Right : turned.Left;
            p.MultiplyDerivative(z, frame.Copy(vectors), vectors, workspace, op: op);
            for (int k = 0; k < vectors.Columns; k++)
            {
                factors.Solve(op, vectors.Column(k));
            }
        }

        turned.Normalize(mirrored: false);
        return Meets(residuals, turned) || (Centre(p, turned) && Meets(residuals, turned));
    }

    /// <summary>
    /// Gives the copies their exact mean, by a <see cref="RayleighStep"/> for all, since the fresh vectors may have made up for the last
    /// digits of the values. False if that lies outside a bound.
    /// </summary>
    private bool Centre(Polynomial p, Triplets copies)
    {
        using Scratch.Frame frame = workspace.Open();
        Complex z = copies[0].Value;
        MatrixView images = frame.Matrix(p.Order, copies.Count), inverse = frame.Matrix(copies.Count, copies.Count);
        p.MultiplyDerivative(z, copies.Right, images, workspace);
        MatrixView slope = SmallMatrices.Product(Op.Adjoint, copies.Left, Op.None, images, frame, workspace);
        bool fits = SmallMatrices.Invert(slope, inverse, workspace);
        MatrixView duals = SmallMatrices.Product(Op.None, copies.Left, Op.Adjoint, inverse, frame, workspace);
        p.MultiplyExtended(z, copies.Right, images, workspace);
        Complex step = Vectors.Dot(duals.Data, images.Data) / (copies.Count * Powers.ScaleFactor(z, p.Degree));
        Complex mean = z - (real && z.Imaginary == 0 ? step.Real : step);
        foreach (ref Eigenvalue copy in copies.Items)
        {
            fits &= copy.IsSemisimple && (mean - copy.Value).Abs() <= Math.Min(copy.ValueBound, Tolerance.EigenvalueGoal * z.Abs());
            (copy.Value, copy.ErrorBound) = (mean, 2 * copy.ValueBound);
        }

        return fits;
    }

    /// <summary>Makes the vectors real if they must be, and measures them.</summary>
    private bool Meets(Residuals<Polynomial> residuals, Triplets turned)
    {
        for (int k = 0; k < turned.Count && real && turned[k].Value.Imaginary == 0; k++)
        {
            Conjugates.MakeReal(turned.Slice(k, 1), Complex.One);
        }

        residuals.Measure(turned, workspace);
        return turned.WorstError() <= NormwiseError.Accepted(turned.Right.Rows);
    }
}
