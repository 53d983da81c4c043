using static LapackPseudo.Solver.SmallMatrices;

namespace LapackPseudo.Solver;

/// <summary>
/// Continues the zero eigenvalues, such as rigid-body modes. A null vector of A_0 counts once, and twice if the polynomial is quadratic
/// and A_1 annihilates it too. Those that count j times add X (YᴴA_jX)⁻¹ Yᴴ / z^j to P⁻¹, if A_2 does not couple the two kinds.
/// </summary>
internal readonly ref struct ZeroModes(ModeSet last, ModeSet next, ModeUnits units, Workspace workspace)
{
    /// <summary>Writes so many of them into the next set. False unless p, which is q in balanced units, still has them.</summary>
    public bool Continue(Polynomial p, Polynomial q, int count, ref Background background)
    {
        using Scratch.Frame frame = workspace.Open();
        var zeros = Triplets.Take(frame, p.Order, count);
        for (int index = 0, k = 0; index < last.Count; index++)
        {
            if (last.IsZero(index))
            {
                last.Export(index, zeros, k++);
            }
        }

        var spaces = new NullSpaces(units.Basis(Side.Right, zeros.Right, frame), units.Basis(Side.Left, zeros.Left, frame));
        int twice = count - spaces.Count;
        if (spaces.Left.Columns != spaces.Count || twice > (p.Degree == 2 ? spaces.Count : 0))
        {
            return false;
        }

        spaces.MoveTo(q, workspace);
        units.Project(Side.Right, spaces.Right, zeros.Right, workspace);
        units.Project(Side.Left, spaces.Left, zeros.Left, workspace);
        return Store(p, zeros) && spaces.RankUnder(q, 0, workspace) == 0
            && (twice == 0 || spaces.RankUnder(q, 1, workspace) == spaces.Count - twice) && AddPoles(q, spaces, twice, ref background);
    }

    private bool Store(Polynomial p, Triplets zeros)
    {
        using Scratch.Frame frame = workspace.Open();
        zeros.Items.Fill(new() { IsSimple = zeros.Count == 1, IsCertified = true });
        new Residuals<Polynomial>(p, frame, workspace, rough: true).Measure(zeros, workspace);
        for (int index = 0, k = 0; index < last.Count; index++)
        {
            if (last.IsZero(index))
            {
                next.Import(index, zeros.Slice(k++, 1), index);
            }
        }

        return zeros.WorstError() <= NormwiseError.Accepted(p.Order);
    }

    private bool AddPoles(Polynomial q, scoped NullSpaces spaces, int twice, ref Background background)
    {
        int once = spaces.Count - twice;
        spaces.Separate(q, 1, once, workspace);
        return (twice == 0 || AddDoublePole(q, spaces, once, ref background))
            && (once == 0 || AddSimplePole(q, spaces.Slice(0, once), ref background));
    }

    /// <summary>For the vectors after the first so many. Those first ones are then made orthogonal to them under A_2.</summary>
    private bool AddDoublePole(Polynomial q, scoped NullSpaces spaces, int once, ref Background background)
    {
        using Scratch.Frame frame = workspace.Open();
        NullSpaces undamped = spaces.Slice(once, spaces.Count - once);
        MatrixView inverse = frame.Matrix(undamped.Count, undamped.Count);
        double damping = undamped.Images(Op.None, q, 1, frame, workspace).Norm()
            + undamped.Images(Op.Adjoint, q, 1, frame, workspace).Norm();
        if (!(damping <= Tolerance.UndampedVector * q.Norms[1] && Invert(undamped.Between(q, 2, frame, workspace), inverse, workspace)))
        {
            return false;
        }

        if (once > 0)
        {
            NullSpaces damped = spaces.Slice(0, once);
            ProjectOut(undamped.Right, Op.None, inverse, undamped.Images(Op.Adjoint, q, 2, frame, workspace), damped.Right, workspace);
            ProjectOut(undamped.Left, Op.Adjoint, inverse, undamped.Images(Op.None, q, 2, frame, workspace), damped.Left, workspace);
        }

        background.Add(2, Product(Op.None, undamped.Right, Op.None, inverse, frame, workspace), undamped.Left);
        return true;
    }

    private bool AddSimplePole(Polynomial q, scoped NullSpaces spaces, ref Background background)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView inverse = frame.Matrix(spaces.Count, spaces.Count);
        if (!Invert(spaces.Between(q, 1, frame, workspace), inverse, workspace))
        {
            return false;
        }

        background.Add(1, Product(Op.None, spaces.Right, Op.None, inverse, frame, workspace), spaces.Left);
        return true;
    }
}
