namespace LapackPseudo.Solver;

/// <summary>
/// The triangle R of V = UR, for a growing basis V that is orthonormal in balanced units and a U that is so in the user's. Singular values
/// need the user's norm, ‖Vx‖ = ‖Rx‖. But what is new to a subspace, and what is rounding error, shows in balanced units alone.
/// </summary>
internal sealed class UserCoordinates(Workspace workspace)
{
    private const int Block = 8;

    private Basis? orthonormal;
    private StoredMatrix triangle = new(0, 0);

    /// <summary>For a side that begins with the vectors of the last one.</summary>
    public StoredMatrix Triangle(ProjectionSide side)
    {
        int known = triangle.Columns;
        triangle = triangle.Enlarged(side.Count, side.Count);
        if (side.Sizes is null)
        {
            triangle.View.SetIdentity();
            return triangle;
        }

        orthonormal ??= new(side.Length, null);
        for (int first = known; first < side.Count; first += Block)
        {
            using Scratch.Frame frame = workspace.Open();
            MatrixView vectors = frame.Matrix(side.Length, Math.Min(Block, side.Count - first));
            side.CopyTo(ProjectionSide.Probes + first, vectors);
            StoredMatrix added = orthonormal.Append(vectors, 0, workspace);
            added.View.CopyTo(triangle.View.Block(0, first, added.Rows, added.Columns));
        }

        return triangle;
    }

    /// <summary>
    /// T = XΣ⁻¹ from R = YΣXᴴ, so that VT is orthonormal. Its columns keep the units apart, the longest first, where R⁻¹ would mix them
    /// and drown the least singular value of the projection in the rounding errors of the largest.
    /// </summary>
    public StoredMatrix Orthonormalizer(ProjectionSide side)
    {
        using Scratch.Frame frame = workspace.Open();
        (StoredMatrix r, int d) = (Triangle(side), side.Count);
        if (side.Sizes is null || d == 0)
        {
            return r;
        }

        (double[] lengths, double shortest, StoredMatrix t) = (new double[d], side.Sizes.Min(), new(d, d));
        MatrixView xh = frame.Matrix(d, d);
        if (!workspace.Lapack.Svd(frame.Copy(r), lengths, frame.Matrix(d, d), xh, workspace.Scratch))
        {
            throw Failures.NoConvergence("The singular values of a basis");
        }

        for (int k = 0; k < d; k++)
        {
            xh.Block(k, 0, 1, d).CopyAdjointTo(t.View.ColumnRange(d - 1 - k, 1));
            Vectors.Scale(1 / Math.Max(lengths[k], shortest), t.Column(d - 1 - k), t.Column(d - 1 - k));
        }

        return t;
    }
}
