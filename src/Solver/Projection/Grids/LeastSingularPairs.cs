namespace LapackPseudo.Solver;

/// <summary>σ_min(P(z)) of a large polynomial with its vectors, by block Lanczos on the inverse, from a factorization at z itself.</summary>
/// <param name="Values">σ_min, and upper bounds on the next few; none if P(z) is exactly singular.</param>
/// <param name="Right">Their right vectors.</param>
/// <param name="Left">The left ones.</param>
internal sealed record LeastSingularPairs(double[] Values, StoredMatrix Right, StoredMatrix Left)
{
    private const int Block = 4, MostSteps = 40;

    public static LeastSingularPairs At(Factorizer factorizer, Complex z, Workspace workspace)
    {
        using ShiftedInverse? inverse = factorizer.At(z, workspace);
        return Of(inverse, factorizer.Polynomial.Order, workspace);
    }

    /// <summary>From the factorization of order n, which is null if P(z) is exactly singular.</summary>
    public static LeastSingularPairs Of(ShiftedInverse? inverse, int n, Workspace workspace)
    {
        if (inverse is null)
        {
            return new([], new(n, 0), new(n, 0));
        }

        // P⁻¹ maps the left basis onto the right one, with these coordinates, whose singular values approach its own from below.
        using Scratch.Frame frame = workspace.Open();
        (Basis left, Basis right, StoredMatrix coordinates, double[] values) = (new(n, null), new(n, null), new(0, 0), [0]);
        MatrixView room = frame.Matrix(n, Math.Min(Block, n)), w = room;
        StoredMatrix u = coordinates, vh = coordinates;
        inverse.FillRandom(Op.Adjoint, w, 0);
        for (int step = 0; step < MostSteps; step++)
        {
            int known = left.Count;
            inverse.Solve(Op.Adjoint, w, workspace);
            left.Append(w, Tolerance.Breakdown, workspace);
            w = room.ColumnRange(0, left.Count - known);
            if (w.IsEmpty)
            {
                break;
            }

            left.CopyTo(known, w);
            inverse.Solve(Op.None, w, workspace);
            StoredMatrix added = right.Append(frame.Copy(w), 0, workspace);
            coordinates = coordinates.Enlarged(left.Count, left.Count);
            added.View.CopyTo(coordinates.View.Block(0, known, added.Rows, added.Columns));
            (u, vh, double before, values) = (new(left.Count, left.Count), new(left.Count, left.Count), values[0], new double[left.Count]);
            if (!workspace.Lapack.Svd(frame.Copy(coordinates), values, u, vh, workspace.Scratch))
            {
                throw Failures.NoConvergence("A singular value of the large polynomial");
            }

            if (values[0] - before <= Tolerance.ProjectedLevel / 64 * values[0])
            {
                break;
            }
        }

        int count = Math.Min(Block, right.Count);
        var result = new LeastSingularPairs([.. values.Take(count).Select(value => 1 / value)], new(n, count), new(n, count));
        MatrixView v = frame.Matrix(vh.Rows, count);
        vh.View.Block(0, 0, count, vh.Columns).CopyAdjointTo(v);
        right.Combine(u.View.Block(0, 0, right.Count, count), result.Right, workspace);
        left.Combine(v, result.Left, workspace);
        return result;
    }
}
