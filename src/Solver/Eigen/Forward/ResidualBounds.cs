namespace LapackPseudo.Solver;

/// <summary>
/// Error bounds from the residuals r = P(λ)x and s = P(λ)ᴴy that are known already, so that an accurate triplet costs no more.
/// The exact eigenvalue is λ − (yᴴr − sᴴR(λ)r) / d, where R is P⁻¹ without the pole at λ. The other triplets bound R.
/// </summary>
internal readonly ref struct ResidualBounds
{
    private readonly Polynomial p;
    private readonly Triplets triplets;
    private readonly bool folded;
    private readonly Workspace workspace;

    /// <summary>For each eigenvalue, the lowest index among those that it cannot be told from.</summary>
    private readonly Span<int> groups;

    /// <summary>The norm of each pole's residue, not scaled, and doubled where it stands for its conjugate too.</summary>
    private readonly Span<double> residues;

    private ResidualBounds(Polynomial p, Triplets triplets, bool folded, Scratch.Frame frame, Workspace workspace)
    {
        this.p = p;
        this.triplets = triplets;
        this.folded = folded;
        this.workspace = workspace;
        groups = frame.Take<int>(triplets.Count);
        residues = frame.Take<double>(triplets.Count);
    }

    /// <summary>The relative rounding error of a computed residual, term by term. Errors in different entries are independent.</summary>
    private double Rounding => (p.Degree + 3) * Vectors.Epsilon;

    /// <summary>
    /// Sets the bounds of triplets that were measured on p, and certifies those that meet the demands. False if so many are far off
    /// that other starts would be cheaper. <paramref name="units"/> is what made p of the user's polynomial, or else the default value.
    /// </summary>
    public static bool Certify(
        Polynomial p, Residuals<Polynomial> residuals, in Balanced units, Deflation deflation, Demands demands, bool folded, Triplets triplets,
        Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        var bounds = new ResidualBounds(p, triplets, folded, frame, workspace);
        Entrywise.SetShifts(p, triplets, workspace);
        bounds.SetFirstOrder();
        bounds.JoinMultiple(residuals);
        double background = bounds.Background(deflation);

        // The entrywise condition numbers of a random polynomial stay below this, and leave all but three digits.
        double ordinary = 16.0 * p.Degree * p.RowLength;
        (int hopeless, bool lost) = (0, false);
        for (int k = 0; k < triplets.Count; k++)
        {
            ref Eigenvalue item = ref triplets[k];
            double vectorError = item.Residual * bounds.ScaleFactor(item.Value) * (bounds.OtherPoles(k) + background);
            double secondOrder = 2 * vectorError * item.Residual * bounds.residues[k] * bounds.ScaleFactor(item.Value);
            double magnification = demands.ValuesOnly ? 1 : units.Magnification(triplets.Right.Column(k), triplets.Left.Column(k));
            bool goodVectors = vectorError * magnification <= Tolerance.VectorGoal;
            hopeless += item.ErrorBound <= Tolerance.HopelessStart * item.Value.Abs() ? 0 : 1;
            lost |= !double.IsNormal(item.Value.Abs());
            bool sensitive = item.EntrywiseShift > ordinary * item.Value.Abs() && !demands.ValuesOnly;
            if (goodVectors && (sensitive || item.ErrorBound > Tolerance.EigenvalueGoal * item.Value.Abs()) && bounds.IsAlone(k))
            {
                RayleighStep.Take(p, residuals, triplets.Slice(k, 1), workspace);
            }

            item.IsCertified =
                goodVectors && demands.AreMetBy(item.Value.ScaleB(units.Scale), Math.ScaleB(item.ErrorBound + secondOrder, units.Scale));
            item.IsSemisimple = item.IsCertified;
            item.ErrorBound += item.IsCertified ? secondOrder : 0;
        }

        return !lost && hopeless <= Math.Max(8, triplets.Count / 8);
    }

    private static double Distance(Complex a, Complex b) =>
        double.MaxNative(Math.Abs(a.Real - b.Real), Math.Abs(a.Imaginary - b.Imaginary));

    private double ScaleFactor(Complex z) => Powers.ScaleFactor(z, p.Degree);

    private void SetFirstOrder()
    {
        for (int k = 0; k < triplets.Count; k++)
        {
            ref Eigenvalue item = ref triplets[k];
            double slope = item.Slope.Abs();
            item.ErrorBound = (item.ProjectedResidual / slope) + (Rounding * item.EntrywiseShift);
            residues[k] = Copies(item.Value) / (slope * ScaleFactor(item.Value));
            groups[k] = k;
        }
    }

    private bool IsAlone(int k) => groups[k] == k && !groups[(k + 1)..].Contains(k);

    private int Copies(Complex value) => folded && value.Imaginary != 0 ? 2 : 1;

    /// <summary>Gives the copies of a multiple eigenvalue one bound, from the whole of their eigenspaces.</summary>
    private void JoinMultiple(Residuals<Polynomial> residuals)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> members = frame.Take<int>(triplets.Count);
        Span<Eigenvalue> items = triplets.Items;
        for (int first = 0; first < items.Length; first++)
        {
            (Complex value, int count) = (items[first].Value, 1);
            double radius = double.MinNumber(Multiplicity.Resolution(items[first].EntrywiseShift), Tolerance.Joinable * value.Abs1());
            members[0] = first;
            for (int k = first + 1; k < items.Length && groups[first] == first; k++)
            {
                if (Distance(items[k].Value, value) <= radius && groups[k] == k
                    && (items[k].Value - value).Abs() <= Math.Min(radius, Multiplicity.Resolution(items[k].EntrywiseShift)))
                {
                    (members[count++], groups[k]) = (k, first);
                }
            }

            if (count > 1)
            {
                BoundTogether(members[..count], residuals);
            }
        }
    }

    /// <summary>With D = YᴴP′(λ)X, the exact eigenvalues differ from λ by those of D⁻¹YᴴP(λ)X.</summary>
    private void BoundTogether(ReadOnlySpan<int> members, Residuals<Polynomial> residuals)
    {
        using Scratch.Frame frame = workspace.Open();
        (int count, Complex value) = (members.Length, triplets[members[0]].Value);
        Triplets group = triplets.TakeLike(frame, count);
        (double residual, double diameter, double leastSlope) = (0, 0, double.PositiveInfinity);
        for (int k = 0; k < count; k++)
        {
            triplets.Slice(members[k], 1).CopyTo(group.Slice(k, 1));
            residual = double.Hypot(residual, group[k].Residual + (Rounding * group[k].EntrywiseShift * group[k].Slope.Abs()));
            leastSlope = Math.Min(leastSlope, group[k].Slope.Abs());
            diameter = Math.Max(diameter, 2 * (group[k].Value - value).Abs());
        }

        MatrixView moved = frame.Matrix(p.Order, count), slope = frame.Matrix(count, count), inverse = frame.Matrix(count, count);
        p.MultiplyDerivative(value, group.Right, moved, workspace);
        workspace.Lapack.Multiply(Op.Adjoint, group.Left, Op.None, moved, slope);
        double residue = SmallMatrices.Invert(slope, inverse, workspace) ? inverse.Norm() : double.PositiveInfinity;
        double bound = (residue * Math.Sqrt(count) * residual) + diameter;
        if (leastSlope * residue < 1.0 / count && bound <= Tolerance.Joinable * value.Abs())
        {
            // The left vectors are in another order than the right ones. YD⁻ᴴ is the dual basis.
            SmallMatrices.Product(Op.None, group.Left, Op.Adjoint, inverse, frame, workspace).CopyTo(group.Left);
            for (int k = 0; k < count; k++)
            {
                Vectors.Normalize(group.Left.Column(k));
            }

            residuals.Measure(group, workspace);
            Entrywise.SetShifts(p, group, workspace);
        }

        for (int k = 0; k < count; k++)
        {
            group[k].ErrorBound = bound;
            group.Slice(k, 1).CopyTo(triplets.Slice(members[k], 1));
            residues[members[k]] = Copies(value) * residue / ScaleFactor(value);
        }
    }

    /// <summary>Σ ‖residue‖ / |λ − λ_i| over the poles outside the group of eigenvalue k.</summary>
    private double OtherPoles(int k)
    {
        Span<Eigenvalue> items = triplets.Items;
        (Complex value, int group) = (items[k].Value, groups[k]);
        double sum = Copies(value) == 2 ? residues[k] / (2 * value.Imaginary) : 0;
        for (int i = 0; i < items.Length; i++)
        {
            sum += groups[i] == group ? 0 : residues[i] / Distance(items[i].Value, value);
        }

        return sum;
    }

    /// <summary>
    /// What the eigenvalues at 0 and ∞ add to ‖P⁻¹‖. By the maximum principle that is largest on a circle inside, or outside, all others.
    /// </summary>
    private double Background(Deflation deflation)
    {
        const double margin = 4;
        (double least, double largest) = (double.MaxValue, 0);
        foreach (ref readonly Eigenvalue item in triplets.Items)
        {
            (least, largest) = deflation.Count > 0 ? (Math.Min(least, item.Value.Abs()), Math.Max(largest, item.Value.Abs())) : default;
        }

        return margin * ((deflation.Zero.IsEmpty ? 0 : InverseNorm(least / 2)) + (deflation.Infinite.IsEmpty ? 0 : InverseNorm(2 * largest)));
    }

    private double InverseNorm(double radius)
    {
        Complex z = Complex.FromPolarCoordinates(radius, 0.7);
        return 1 / (p.BackwardError(z, workspace) * p.NormAt(z) * ScaleFactor(z));
    }
}
