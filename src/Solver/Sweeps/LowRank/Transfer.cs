using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LapackPseudo.Solver;

/// <summary>
/// G(z) = VᴴR(z) = G_∞ + Σ h_k g_kᵀ / (z − λ_k), for the <see cref="ResolventExpansion"/> R and h_k = Vᴴx_k. Then
/// det(P + εΔ) / det P = det(I + G(z)K). That has only simple poles, so it is a <see cref="SecularFunction"/>, with the residues
/// g_kᵀK adj(I + G_k K) h_k, where G_k is G(λ_k) without term k. This is a view of memory that the caller owns.
/// </summary>
internal readonly unsafe ref struct Transfer
{
    private readonly LowRankForm form;

    /// <summary>For each node G_k with g_kᵀ below it, and last G_∞ with zeros below it.</summary>
    private readonly MatrixView blocks;

    /// <summary>Column k is h_k.</summary>
    private readonly MatrixView images;

    /// <summary>The size of the terms that were added up in each G_k.</summary>
    private readonly Span<double> summed;

    public Transfer(LowRankForm form, Polynomial p, Span<Complex> memory)
    {
        this.form = form;
        blocks = new(memory, (form.Rank + 1) * (p.Size + 1), form.Terms);
        images = new(memory[blocks.Data.Length..], form.Rank, p.Size);
        Span<double> reals = MemoryMarshal.Cast<Complex, double>(memory[(blocks.Data.Length + images.Data.Length)..]);
        SquaredSizes = reals[..p.Size];
        summed = reals.Slice(p.Size, p.Size);
        Defects = reals.Slice(2 * p.Size, p.Degree + 1);
    }

    /// <summary>Bounds on the (‖g_kᵀK‖ ‖V‖)².</summary>
    public Span<double> SquaredSizes { get; }

    /// <summary>Bounds on ‖E_j K‖ ‖V‖ for the coefficients of the defect.</summary>
    public Span<double> Defects { get; }

    private int Rank => form.Rank;

    /// <summary>The memory that it needs.</summary>
    public static int Length(LowRankForm form, Polynomial p) =>
        ((((form.Rank + 1) * form.Terms) + form.Rank + 1) * (p.Size + 1)) + p.Degree;

    /// <summary>Computes it for the factors at a position.</summary>
    public void Fill(Family family, double position, ReadOnlySpan<Complex> nodes, bool normwise, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        int n = family.Unperturbed.Order;
        MatrixView left = frame.Matrix(n, form.Terms), weights = frame.Matrix(Defects.Length, form.Terms), right = frame.Matrix(n, Rank);
        form.Factors(position, left, weights, right, workspace);
        var expansion = new ResolventExpansion(family, left, weights, normwise, frame, workspace);
        for (int j = 0; j < Defects.Length; j++)
        {
            Defects[j] = form.Gain * expansion.Defect(j);
        }

        blocks.Clear();
        workspace.Lapack.Multiply(Op.Adjoint, right, Op.None, family.Eigen.Triplets.Right, images);
        workspace.Lapack.Multiply(Op.Adjoint, right, Op.None, expansion.AtInfinity, blocks.Block(First(nodes.Length), 0, Rank, form.Terms));
        MatrixView g = expansion.Coefficients;
        SquaredSizes.Clear();
        for (int c = 0; c < form.Terms; c++)
        {
            for (int k = 0; k < nodes.Length; k++)
            {
                blocks[First(k) + Rank, c] = g[k, c];
                SquaredSizes[k] += form.Gain * form.Gain * g[k, c].AbsSquared();
            }
        }

        // The adjugate of a number is 1, whatever G_k is.
        if (Rank > 1)
        {
            AddOtherTerms(nodes, g, workspace);
        }
    }

    /// <summary>
    /// Writes the residues for a core, and then the constant. For a rank above 1, each may err by rounding times the root of its entry in
    /// <paramref name="squaredErrors"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residues(MatrixView core, Span<Complex> residues, Span<double> squaredErrors, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int r, int count) = (Rank, images.Columns);
        MatrixView products = frame.Matrix(blocks.Rows, r);
        Products.Multiply(Op.None, blocks, core, products, workspace);
        if (r == 1)
        {
            for (int k = 0; k < count; k++)
            {
                residues[k] = products.Data[(2 * k) + 1] * images.Data[k];
            }

            residues[count] = 1 + products[First(count), 0];
            return;
        }

        Span<Bordered> eliminated = frame.Take<Bordered>(count + 1);
        Lanes.Run(new BorderedMatrix(products, images, eliminated, frame));
        for (int k = 0; k < count; k++)
        {
            (residues[k], _, double largest, double growth) = eliminated[k];
            double error = (1 + largest + summed[k]) * growth * Vectors.Norm(images.Column(k));
            squaredErrors[k] = SquaredSizes[k] * error * error;
        }

        Bordered atInfinity = eliminated[count];
        residues[count] = atInfinity.Determinant;
        squaredErrors[count] = Math.Pow((1 + atInfinity.Largest) * atInfinity.Largest * atInfinity.Growth, 2);
    }

    private int First(int node) => node * (Rank + 1);

    private void AddOtherTerms(ReadOnlySpan<Complex> nodes, MatrixView g, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView numerators = frame.Matrix(nodes.Length, Rank * form.Terms), sums = frame.Matrix(nodes.Length, numerators.Columns);
        for (int entry = 0; entry < numerators.Columns; entry++)
        {
            (int c, int i) = Math.DivRem(entry, Rank);
            for (int k = 0; k < nodes.Length; k++)
            {
                numerators[k, entry] = images[i, k] * g[k, c];
            }
        }

        CauchySums.AtNodes(nodes, numerators, sums, workspace);
        for (int entry = 0; entry < numerators.Columns; entry++)
        {
            (int c, int i) = Math.DivRem(entry, Rank);
            for (int k = 0; k < nodes.Length; k++)
            {
                blocks[First(k) + i, c] = blocks[First(nodes.Length) + i, c] + sums[k, entry];
            }
        }

        Span<Neighbours> around = frame.Take<Neighbours>(nodes.Length);
        Neighbours.Find(nodes, SquaredSizes, SquaredSizes, nodes, around, workspace);
        for (int k = 0; k < nodes.Length; k++)
        {
            summed[k] = around[k].Others;
        }
    }
}
