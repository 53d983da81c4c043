namespace LapackPseudo.Solver;

/// <summary>The determinant at one angle, from an eigensolve: f(z) = Lead · Π (z − root).</summary>
internal sealed record Anchor(Complex[] Roots, Product Lead)
{
    /// <summary>The band engine, if there is one, spares that eigensolve.</summary>
    public static Anchor At(Family family, BandEngine? band, double theta, Complex reference, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = family.At(theta, frame, workspace);
        Span<Complex> room = frame.Take<Complex>(q.Size);
        bool tracked = band?.Solve(q, warm: false, room, workspace) ?? false;
        Complex[] roots = room[..(tracked ? q.Size : family.Solve(q, qzOnly: false, room, workspace, out _))].ToArray();

        // Taken at a finite point, the factor exists also where A_m stays singular. All anchors share its scale.
        Product product = Product.One;
        foreach (Complex root in roots)
        {
            product = product.Times(reference - root);
        }

        Product determinant = family.ForwardDemands is null
            ? q.FactorAt(reference, frame, workspace).Determinant()
            : new Balanced(q, frame).Determinant(reference, Precision.Extended, workspace);
        return new(roots, determinant.Over(product));
    }

    /// <summary>A point at which the perturbed polynomials are well conditioned, so that their determinants are accurate.</summary>
    public static Complex Reference(Family family, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Polynomial q = family.At(1, frame, workspace);
        (Complex best, double distance) = (Complex.One, 0);
        ReadOnlySpan<double> radii = [Tropical.MeanRoot(q.Norms), Tropical.Root(q.Norms, 0) / 8, Tropical.Root(q.Norms, q.Degree - 1) * 8];
        for (int k = 0; k < 2 * radii.Length; k++)
        {
            Complex z = Complex.FromPolarCoordinates(radii[k / 2], 0.6 + (2.4 * k));
            if (double.IsNormal(radii[k / 2]) && q.BackwardError(z, workspace) is var error && error > distance)
            {
                (best, distance) = (z, error);
            }
        }

        return best;
    }

    /// <summary>
    /// Takes out the roots that all anchors share, and returns them. Such a root may be multiple at every angle,
    /// and the iteration cannot resolve a multiple root.
    /// </summary>
    public static Complex[] RemoveCommonRoots(Anchor[] anchors)
    {
        List<Complex>[] lists = Array.ConvertAll(anchors, anchor => new List<Complex>(anchor.Roots));
        List<Complex> common = [];
        int[] matches = new int[anchors.Length];
        foreach (Complex root in anchors[0].Roots)
        {
            int found = 0;
            while (found < lists.Length
                && (matches[found] = lists[found].FindIndex(z => (z - root).Abs1() <= Tolerance.UnmovedRoot * root.Abs1())) >= 0)
            {
                found++;
            }

            if (found == lists.Length)
            {
                common.Add(root);
                for (int b = 0; b < lists.Length; b++)
                {
                    lists[b].RemoveAt(matches[b]);
                }
            }
        }

        for (int b = 0; b < anchors.Length; b++)
        {
            anchors[b] = anchors[b] with { Roots = [.. lists[b]] };
        }

        return [.. common];
    }
}
