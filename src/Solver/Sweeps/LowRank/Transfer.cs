using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LapackPseudo.Solver;

/// <summary>
/// G(z) = VᴴR(z) = G_∞ + Σ h_k g_kᵀ / (z − λ_k), for the <see cref="ResolventExpansion"/> R and h_k = Vᴴx_k. Then
/// det(P + εΔ) / det P = det(I + G(z)K). That has only simple poles, so it is a <see cref="SecularFunction"/>, with the residues
/// g_kᵀK adj(I + G_k K) h_k, where G_k is G(λ_k) without term k. With an <see cref="InfinitePart"/>, G_∞ is a polynomial.
/// This is a view of memory that the caller owns.
/// </summary>
internal readonly unsafe ref struct Transfer
{
    private readonly LowRankForm form;
    private readonly Decomposition eigen;
    private readonly InfinitePart? infinite;

    /// <summary>For each node G_k with g_kᵀ below it, and last G_∞, or else G at each probe, with zeros below it.</summary>
    private readonly MatrixView blocks;

    /// <summary>Column k is h_k.</summary>
    private readonly MatrixView images;

    /// <summary>The size of the terms that were added up in each G_k.</summary>
    private readonly Span<double> summed;

    public Transfer(LowRankForm form, Decomposition eigen, InfinitePart? infinite, Span<Complex> memory)
    {
        (this.form, this.eigen, this.infinite, int count) = (form, eigen, infinite, eigen.Count);
        blocks = new(memory, (form.Rank + 1) * Results(eigen, infinite), form.Terms);
        images = new(memory[blocks.Data.Length..], form.Rank, count);
        Span<double> reals = MemoryMarshal.Cast<Complex, double>(memory[(blocks.Data.Length + images.Data.Length)..]);
        SquaredSizes = reals[..count];
        summed = reals.Slice(count, count);
        Defects = reals.Slice(2 * count, ((infinite is null ? 1 : 2) * eigen.Polynomial.Degree) + 1);
    }

    /// <summary>Bounds on the (‖g_kᵀK‖ ‖V‖)².</summary>
    public Span<double> SquaredSizes { get; }

    /// <summary>Bounds on ‖E_j K‖ ‖V‖ for the coefficients of the defect.</summary>
    public Span<double> Defects { get; }

    private int Rank => form.Rank;

    /// <summary>How many numbers <see cref="Residues"/> writes.</summary>
    public static int Results(Decomposition eigen, InfinitePart? infinite) => eigen.Count + (infinite?.Probes.Length ?? 1);

    /// <summary>The memory that it needs.</summary>
    public static int Length(LowRankForm form, Decomposition eigen, InfinitePart? infinite) =>
        ((((form.Rank + 1) * form.Terms) + form.Rank + 1) * Results(eigen, infinite)) + eigen.Polynomial.Degree;

    /// <summary>Computes it for the factors at a position.</summary>
    public void Fill(Polynomial p, double position, ReadOnlySpan<Complex> nodes, bool normwise, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView left = frame.Matrix(p.Order, form.Terms), weights = frame.Matrix(p.Degree + 1, form.Terms);
        MatrixView right = frame.Matrix(p.Order, Rank);
        form.Factors(position, left, weights, right, workspace);
        var expansion = new ResolventExpansion(p, eigen, infinite, left, weights, normwise, frame, workspace);
        for (int j = 0; j < Defects.Length; j++)
        {
            Defects[j] = form.Gain * expansion.Defect(j);
        }

        blocks.Clear();
        workspace.Lapack.Multiply(Op.Adjoint, right, Op.None, eigen.Triplets.Right, images);
        MatrixView atInfinity = SmallMatrices.Product(Op.Adjoint, right, Op.None, expansion.AtInfinity, frame, workspace);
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

        if (infinite is null)
        {
            atInfinity.CopyTo(Block(nodes.Length));
        }

        for (int probe = 0; probe < infinite?.Probes.Length; probe++)
        {
            WriteValue(infinite.Probes[probe], nodes, g, atInfinity, Block(nodes.Length + probe));
        }

        // The adjugate of a number is 1, whatever G_k is.
        if (Rank > 1)
        {
            AddOtherTerms(nodes, g, atInfinity, workspace);
        }
    }

    /// <summary>
    /// Writes the residues for a core, and then the constant, or else the determinant at each probe. Each may err by rounding times
    /// the root of its entry in <paramref name="squaredErrors"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residues(MatrixView core, Span<Complex> residues, Span<double> squaredErrors, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (int r, int count) = (Rank, images.Columns);
        MatrixView products = frame.Matrix(blocks.Rows, r);
        Products.Multiply(Op.None, blocks, core, products, workspace);

        // A residue of rank one is a plain product.
        int plain = r == 1 ? count : 0;
        for (int k = 0; k < plain; k++)
        {
            residues[k] = products.Data[(2 * k) + 1] * images.Data[k];
            squaredErrors[k] = residues[k].AbsSquared();
        }

        Span<Bordered> eliminated = frame.Take<Bordered>(residues.Length);
        Lanes.Run(new BorderedMatrix(products.Block(First(plain), 0, products.Rows - First(plain), r), images, eliminated[plain..], frame));
        for (int k = plain; k < count; k++)
        {
            (residues[k], _, double largest, double growth) = eliminated[k];
            double error = (1 + largest + summed[k]) * growth * Vectors.Norm(images.Column(k));
            squaredErrors[k] = SquaredSizes[k] * error * error;
        }

        for (int k = count; k < residues.Length; k++)
        {
            (_, residues[k], double largest, double growth) = eliminated[k];
            double error = infinite is null ? (1 + largest) * largest * growth : HadamardBound(products.Block(First(k), 0, r + 1, r));
            squaredErrors[k] = error * error;
        }
    }

    /// <summary>On the terms of det(I + A). At a probe the columns differ by powers of z, so the largest entry says too little.</summary>
    private static double HadamardBound(MatrixView a)
    {
        double product = 1;
        for (int j = 0; j < a.Columns; j++)
        {
            product *= 1 + Vectors.Norm(a.Column(j));
        }

        return product;
    }

    private int First(int node) => node * (Rank + 1);

    private MatrixView Block(int node) => blocks.Block(First(node), 0, Rank, form.Terms);

    /// <summary>One entry of G_∞(z), by Horner's rule.</summary>
    private Complex Entry(MatrixView atInfinity, int row, int column, Complex z)
    {
        Complex sum = atInfinity[row, column];
        for (int c = column + form.Terms; c < atInfinity.Columns; c += form.Terms)
        {
            sum = (sum * z) + atInfinity[row, c];
        }

        return sum;
    }

    private void WriteValue(Complex z, ReadOnlySpan<Complex> nodes, MatrixView g, MatrixView atInfinity, MatrixView value)
    {
        for (int c = 0; c < form.Terms; c++)
        {
            for (int k = 0; k < nodes.Length; k++)
            {
                Vectors.AddScaled(g[k, c] / (z - nodes[k]), images.Column(k), value.Column(c));
            }

            for (int i = 0; i < Rank; i++)
            {
                value[i, c] += Entry(atInfinity, i, c, z);
            }
        }
    }

    private void AddOtherTerms(ReadOnlySpan<Complex> nodes, MatrixView g, MatrixView atInfinity, Workspace workspace)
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
                blocks[First(k) + i, c] = Entry(atInfinity, i, c, nodes[k]) + sums[k, entry];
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
