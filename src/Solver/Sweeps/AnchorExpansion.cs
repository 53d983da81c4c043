using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Every anchor's determinant in partial fractions over the roots of one of them: f_b/f_a = constant_b + Σ residue_{b,k}/(z − node_k).
/// A combination of anchors is then one secular function, so the cost of a root does not grow with their number.
/// </summary>
internal sealed class AnchorExpansion
{
    private readonly Complex[] constants;
    private readonly Complex[][] residues;

    /// <summary>The size of f_b/f_a around node k: by how much the residue changes when the nearest root of f_b moves by one.</summary>
    private readonly double[][] sizes;

    public AnchorExpansion(Anchor[] anchors, int own, Workspace workspace)
    {
        Nodes = anchors[own].Roots;
        (constants, residues, sizes) = (new Complex[anchors.Length], new Complex[anchors.Length][], new double[anchors.Length][]);
        Product[] slopes = new Product[Nodes.Length];
        for (int k = 0; k < Nodes.Length; k++)
        {
            slopes[k] = AllButNearest(Nodes[k], Nodes, out _);
        }

        for (int b = 0; b < anchors.Length; b++)
        {
            workspace.ThrowIfCancelled();
            Product ratio = anchors[b].Lead.Over(anchors[own].Lead);
            (constants[b], residues[b], sizes[b]) = (ratio.Value, new Complex[Nodes.Length], new double[Nodes.Length]);
            for (int k = 0; k < Nodes.Length; k++)
            {
                Complex size = AllButNearest(Nodes[k], anchors[b].Roots, out Complex nearest).Over(slopes[k]).Times(ratio).Value;
                (residues[b][k], sizes[b][k]) = (size * nearest, size.Abs());
            }
        }
    }

    public Complex[] Nodes { get; }

    /// <summary>Writes the residues of Σ weight_b f_b/f_a and returns its constant.</summary>
    public Complex Combine(ReadOnlySpan<Complex> weights, Span<Complex> combined)
    {
        combined.Clear();
        Complex constant = Complex.Zero;
        for (int b = 0; b < weights.Length; b++)
        {
            constant += weights[b] * constants[b];
            Vectors.AddScaled(weights[b], residues[b], combined);
        }

        return constant;
    }

    /// <summary>The squared size, before cancellation, of that combination around each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredSizes(ReadOnlySpan<Complex> weights, Span<double> squares)
    {
        squares.Clear();
        for (int b = 0; b < weights.Length; b++)
        {
            double weight = weights[b].AbsSquared();
            ReadOnlySpan<double> size = sizes[b];
            for (int k = 0; k < squares.Length; k++)
            {
                squares[k] += weight * size[k] * size[k];
            }
        }
    }

    /// <summary>Π (z − root), without the smallest factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Product AllButNearest(Complex z, ReadOnlySpan<Complex> roots, out Complex smallest)
    {
        Product product = Product.One;
        Complex least = z - roots[0], run = Complex.One;
        for (int i = 1; i < roots.Length; i++)
        {
            Complex factor = z - roots[i];
            if (factor.Abs1() < least.Abs1())
            {
                (factor, least) = (least, factor);
            }

            run *= factor;
            if (i % 4 == 0)
            {
                (product, run) = (product.Times(run), Complex.One);
            }
        }

        smallest = least;
        return product.Times(run);
    }
}
