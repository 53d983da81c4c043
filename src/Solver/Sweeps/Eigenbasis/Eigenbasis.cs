namespace LapackPseudo.Solver;

/// <summary>
/// The companion matrix of a member Q in the basis V of the eigenvectors of P, whose column k is [x_k; λ_k x_k; …]. It is Λ − WR, where
/// W is the last n columns of V⁻¹ and column k of R is Q_m⁻¹Q(λ_k)x_k. That holds exactly, whatever errors the λ_k and x_k have.
/// All that cancels is in W and in the P(λ_k)x_k, which are computed once, in extended precision.
/// </summary>
internal sealed class Eigenbasis
{
    /// <summary>Each gains sixteen digits less those of the condition number of V.</summary>
    private const int MostRefinements = 4;

    private readonly Family family;
    private readonly StoredMatrix inverse, residuals;

    private Eigenbasis(Family family, StoredMatrix inverse, Workspace workspace)
    {
        (this.family, this.inverse, residuals) = (family, inverse, new(inverse.View.Columns, inverse.View.Rows));
        RowNorms = new double[family.Eigen.Count];
        for (int k = 0; k < RowNorms.Length; k++)
        {
            workspace.ThrowIfCancelled();
            family.Unperturbed.MultiplyExtended(
                family.Eigen.Items[k].Value, family.Eigen.Triplets.Right.ColumnRange(k, 1), residuals.View.ColumnRange(k, 1), workspace);
            RowNorms[k] = inverse.View.Block(k, 0, 1, inverse.View.Columns).Norm();
        }
    }

    /// <summary>Those of W.</summary>
    public double[] RowNorms { get; }

    /// <summary>For a family whose P has mn finite eigenvalues. Null if their vectors are no basis, as at a defective one.</summary>
    public static Eigenbasis? Of(Family family, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int n, int size) = (family.Unperturbed.Order, family.Unperturbed.Size);
        ExtendedMatrix basis = Columns(family.Eigen, family.Unperturbed.Degree, frame);
        MatrixView factors = frame.Copy(new(basis.Entries.Heads, size, size)), step = frame.Matrix(size, n);
        var solver = new RowScaledLu(factors, frame, workspace);
        var inverse = new StoredMatrix(size, n);
        for (int refinement = 0; refinement <= MostRefinements && solver.IsRegular; refinement++)
        {
            for (int j = 0; j < n; j++)
            {
                workspace.ThrowIfCancelled();
                step.Column(j).Clear();
                step[size - n + j, j] = -1;
                basis.AddProduct(inverse.Column(j), step.Column(j), workspace);
            }

            solver.Solve(step, workspace);
            Vectors.AddScaled(-1, step.Data, inverse.View.Data);
            if (step.Norm() <= Tolerance.EigenbasisInverse * inverse.View.Norm() && inverse.View.IsFinite())
            {
                return new(family, inverse, workspace);
            }
        }

        return null;
    }

    /// <summary>Writes −WR for a perturbation εΔ, and the norms of the columns of R. False if Q_m is singular.</summary>
    public bool Couple(Polynomial delta, Polynomial member, MatrixView coupling, Span<double> columnNorms, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView sum = frame.Matrix(delta.Order, delta.Size), term = frame.Matrix(delta.Order, delta.Size);
        residuals.View.CopyTo(sum);
        for (int j = 0; j <= delta.Degree; j++)
        {
            delta.Multiply(Op.None, j, family.Eigen.Triplets.Right, term, workspace);
            for (int k = 0; k < sum.Columns; k++)
            {
                Vectors.AddScaled(Powers.Raise(family.Eigen.Items[k].Value, j), term.Column(k), sum.Column(k));
            }
        }

        MatrixView leading = frame.Matrix(delta.Order, delta.Order);
        member.Expand(delta.Degree, -1, leading);
        if (new RowScaledLu(leading, frame, workspace) is not { IsRegular: true } solver)
        {
            return false;
        }

        solver.Solve(sum, workspace);
        for (int k = 0; k < sum.Columns; k++)
        {
            columnNorms[k] = Vectors.Norm(sum.Column(k));
        }

        Products.Multiply(Op.None, inverse, sum, coupling, workspace);
        return coupling.IsFinite();
    }

    /// <summary>V, with no rounding in the powers.</summary>
    private static ExtendedMatrix Columns(Decomposition eigen, int degree, Scratch.Frame frame)
    {
        var basis = new ExtendedMatrix(Band.Full(eigen.Count), frame);
        for (int k = 0, start = 0; k < eigen.Count; k++)
        {
            Extended power = Complex.One;
            for (int j = 0; j < degree; j++, power *= eigen.Items[k].Value, start += eigen.Polynomial.Order)
            {
                basis.Entries.AddScaled(start, power, new(eigen.Triplets.Right.Column(k), default));
            }
        }

        return basis;
    }
}
