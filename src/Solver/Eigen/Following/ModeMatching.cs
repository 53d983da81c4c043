namespace LapackPseudo.Solver;

/// <summary>
/// Gives the triplets of a fresh solve the indices of the last step. The distance of two modes joins the angle of their balanced vectors
/// with the relative distance of their values, and an <see cref="Assignment"/> makes the product of all distances least.
/// </summary>
internal readonly ref struct ModeMatching(ModeSet last, Triplets before, Triplets found, ModeUnits units, Workspace workspace)
{
    /// <summary>The factor on the nearness to a vacant index, which leaves it below that to any mode.</summary>
    private const double Vacancy = 1e-30;

    private readonly Triplets before = before, found = found;

    /// <summary>Writes the index of each triplet. Those of a multiple eigenvalue are turned towards their last vectors.</summary>
    public void Match(Polynomial p, Span<int> indexOf)
    {
        using Scratch.Frame frame = workspace.Open();
        var spaces = new Eigenspaces(found, p.IsReal, units, frame, workspace);
        MatrixView balanced = frame.Copy(before.Right), overlaps = frame.Matrix(found.Count, before.Count);
        for (int index = 0; index < before.Count; index++)
        {
            units.Balance(Side.Right, balanced.Column(index));
        }

        Products.Multiply(Op.Adjoint, spaces.Bases, balanced, overlaps, workspace);

        // There is a row for each index. The columns beyond the triplets stand for infinite eigenvalues, which suit any.
        var nearness = Polynomial.Take(frame, Band.Full(before.Count), 0);
        var matrix = new MatrixView(nearness[0], before.Count, before.Count);
        Span<double> squaredCosines = frame.Take<double>(found.Count);
        nearness[0].Fill(1);
        for (int index = 0; index < before.Count; index++)
        {
            spaces.SumSquares(overlaps.Column(index), squaredCosines);
            for (int k = 0; k < found.Count; k++)
            {
                matrix[index, k] = Nearness(index, found[k].Value, squaredCosines[k]);
            }
        }

        var assignment = new Assignment(nearness, frame);
        assignment.Solve(0, workspace);
        assignment.RowOf[..found.Count].CopyTo(indexOf);
        if (spaces.HasCopies)
        {
            spaces.TurnTowards(p, before, indexOf);
        }
    }

    private double Nearness(int index, Complex value, double squaredCosine)
    {
        Complex former = before[index].Value;
        double distance = double.MinNumber(1, (value - former).Abs1() / (value.Abs1() + former.Abs1() + SafeRange.LeastDivisor));
        double nearness = 1 / (Math.Max(1 - squaredCosine, 0) + (distance * distance) + (found.Right.Rows * Vectors.Epsilon));
        return last[index].IsVacant ? Vacancy * nearness : nearness;
    }
}
