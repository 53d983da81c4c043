namespace LapackPseudo.Solver;

/// <summary>A root with its place in a spectrum, and with that of the eigenvalue of P whose vector it starts from.</summary>
internal readonly record struct ModalRoot(int Index, Complex Value, int Own);

/// <summary>
/// Measures many roots at once, by matrix products in place of an LU factorization each. Any vector v shows that the backward error of z
/// is at most ‖Q(z)v‖/‖v‖. For a root that has hardly moved, v starts as the eigenvector of the nearest eigenvalue of P, and is corrected
/// by the other terms of P(z)⁻¹ = D + Σ x_k y_kᴴ / (d_k (z − λ_k)).
/// </summary>
internal static class ModalResiduals
{
    /// <summary>Each gains about the ratio of the movement to the gap.</summary>
    private const int MostCorrections = 3;

    /// <summary>Takes the mark from each doubtful root of the member q whose residual is small.</summary>
    public static void Clear(
        Polynomial q, Decomposition eigen, InfinitePart? infinite, ReadOnlySpan<Complex> roots, Span<bool> doubtful, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<ModalRoot> open = frame.Take<ModalRoot>(doubtful.Count(true));
        MatrixView vectors = frame.Matrix(q.Order, open.Length), residuals = frame.Matrix(q.Order, open.Length);
        Span<Complex> values = frame.Take<Complex>(open.Length);
        for (int k = 0, count = 0; k < roots.Length; k++)
        {
            if (doubtful[k])
            {
                (open[count], values[count]) = (new(k, roots[k], Nearest(eigen, roots[k])), roots[k]);
                eigen.Right(open[count].Own).Span.CopyTo(vectors.Column(count++));
            }
        }

        for (int step = 0; !open.IsEmpty; step++)
        {
            workspace.ThrowIfCancelled();
            q.MultiplyEach(Op.None, values[..open.Length], vectors.ColumnRange(0, open.Length), residuals.ColumnRange(0, open.Length), workspace);
            int kept = 0;
            for (int i = 0; i < open.Length; i++)
            {
                double error = Vectors.Norm(residuals.Column(i)) / q.NormAt(open[i].Value), length = Vectors.Norm(vectors.Column(i));
                doubtful[open[i].Index] = !(error <= Tolerance.TrackedRoot * length && double.IsFinite(length));
                if (doubtful[open[i].Index] && step < MostCorrections)
                {
                    vectors.Column(i).CopyTo(vectors.Column(kept));
                    residuals.Column(i).CopyTo(residuals.Column(kept));
                    values[kept] = values[i];
                    open[kept++] = open[i];
                }
            }

            open = open[..kept];
            if (kept > 0)
            {
                Correct(eigen, infinite, open, residuals.ColumnRange(0, kept), vectors.ColumnRange(0, kept), workspace);
            }
        }
    }

    /// <summary>v −= P(z)⁻¹r without the term of the nearest eigenvalue. Overwrites the residuals.</summary>
    public static void Correct(
        Decomposition eigen, InfinitePart? infinite, ReadOnlySpan<ModalRoot> roots, MatrixView residuals, MatrixView vectors,
        Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int degree = eigen.Polynomial.Degree;
        MatrixView shares = frame.Matrix(eigen.Count, roots.Length);
        Span<double> slopes = frame.Take<double>(eigen.Count);
        for (int k = 0; k < eigen.Count; k++)
        {
            slopes[k] = eigen.Items[k].Slope.Real * Powers.ScaleFactor(eigen.Items[k].Value, degree);
        }

        for (int i = 0; i < roots.Length; i++)
        {
            Vectors.Scale(-Powers.ScaleFactor(roots[i].Value, degree), residuals.Column(i), residuals.Column(i));
        }

        Products.Multiply(Op.Adjoint, eigen.Triplets.Left, residuals, shares, workspace);
        for (int i = 0; i < roots.Length; i++)
        {
            Span<Complex> column = shares.Column(i);
            for (int k = 0; k < column.Length; k++)
            {
                Complex distance = roots[i].Value - eigen.Items[k].Value;
                column[k] *= k == roots[i].Own ? Complex.Zero : Complex.Conjugate(distance) * (1 / (slopes[k] * distance.AbsSquared()));
            }
        }

        Products.Multiply(Op.None, eigen.Triplets.Right, shares, vectors, workspace, accumulate: true);
        if (infinite is not null)
        {
            Products.Multiply(Op.None, infinite.Constant, residuals, vectors, workspace, accumulate: true);
        }
    }

    private static int Nearest(Decomposition eigen, Complex z)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int k = 0; k < eigen.Count; k++)
        {
            (nearest, least) = (eigen.Items[k].Value - z).Abs1() is var distance && distance < least ? (k, distance) : (nearest, least);
        }

        return nearest;
    }
}
