namespace LapackPseudo.Solver;

/// <summary>
/// What infinite eigenvalues add to the partial fractions. For massless nodes P(z)⁻¹ = D + Σ x_k y_kᴴ / (d_k (z − λ_k)). Then
/// F = det(P + εΔ) / det P grows like z^q, where q eigenvalues have been freed. So we divide it by Π (1 − z/μ_i), over q further nodes
/// of about their moduli, and have a secular function again. Its new residues and its constant come from the values of F at some probes.
/// </summary>
internal sealed class InfinitePart
{
    private readonly int finite, freed;

    public InfinitePart(Specimen specimen, Workspace workspace)
    {
        Decomposition eigen = specimen.Family.Eigen;
        (finite, freed) = (eigen.Count, specimen.Freed.Length);
        double[] moduli = Array.ConvertAll(specimen.Freed.ToArray(), z => z.Abs());
        double beyond = 2 * moduli.Append(eigen.LargestModulus).Max();
        Probes = [.. moduli.Append(beyond).Append(Tolerance.FarProbe * beyond).Select(OnSpiral)];
        Constant = ConstantOfInverse(specimen.Family.Unperturbed, eigen, workspace);
    }

    /// <summary>D. If P⁻¹ grows, as under a constraint, there is none, and the defect of the expansion shows that.</summary>
    public StoredMatrix Constant { get; }

    /// <summary>The μ_i, a point beyond them, and one far beyond.</summary>
    public Complex[] Probes { get; }

    public ReadOnlySpan<Complex> Nodes => Probes.AsSpan(0, freed);

    /// <summary>
    /// Turns the residues of F and its values at the probes into the residues and the constant of the secular function, and likewise their
    /// squared errors. False if the last two probes give different constants: this member then has another number of finite eigenvalues.
    /// </summary>
    public bool Divide(ReadOnlySpan<Complex> nodes, Span<Complex> terms, Span<double> squaredErrors)
    {
        for (int k = 0; k < terms.Length; k++)
        {
            Complex z = k < finite ? nodes[k] : Probes[k - finite], factor = Complex.One;
            for (int i = 0; i < freed; i++)
            {
                factor *= k == finite + i ? -z : Probes[i] / (Probes[i] - z);
            }

            (terms[k], squaredErrors[k]) = (terms[k] * factor, squaredErrors[k] * factor.AbsSquared());
            for (int i = 0; k >= nodes.Length && i < nodes.Length; i++)
            {
                terms[k] -= terms[i] / (z - nodes[i]);
                squaredErrors[k] += squaredErrors[i] / (z - nodes[i]).AbsSquared();
            }
        }

        // Whatever makes them differ grows at least like z, and so is this much smaller at the nearer probe.
        double difference = (terms[^1] - terms[^2]).Abs();
        squaredErrors[^2] += Math.Pow(difference / Tolerance.FarProbe / Vectors.Epsilon, 2);
        return difference <= Tolerance.SameConstant * terms[^2].Abs();
    }

    /// <summary>By the golden angle, so that points of one modulus stay apart.</summary>
    private static Complex OnSpiral(double modulus, int k) => Complex.FromPolarCoordinates(modulus, 0.9 + (2.4 * k));

    /// <summary>
    /// P(z)⁻¹ less its partial fractions. Those of the low modes cancel, and their errors fall only like 1/z, so z lies as far beyond the
    /// eigenvalues as they are spread.
    /// </summary>
    private static StoredMatrix ConstantOfInverse(Polynomial p, Decomposition eigen, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Complex z = OnSpiral(2 * eigen.LargestModulus * (eigen.LargestModulus / eigen.LeastModulus), 0);
        var balanced = new Balanced(p, frame);
        var resolvent = new Resolvent(ref balanced, z, Precision.Working, frame, workspace);
        var constant = new StoredMatrix(p.Order, p.Order);
        for (int j = 0; j < p.Order; j++)
        {
            constant[j, j] = 1;
            Vectors.Scale(Math.ScaleB(1, resolvent.Solve(Op.None, constant.Column(j))), constant.Column(j), constant.Column(j));
        }

        MatrixView terms = frame.Matrix(p.Order, eigen.Count);
        for (int k = 0; k < eigen.Count; k++)
        {
            Eigenvalue item = eigen.Items[k];
            double slope = item.Slope.Real * Powers.ScaleFactor(item.Value, p.Degree);
            Vectors.Scale(1 / (slope * (item.Value - z)), eigen.Right(k).Span, terms.Column(k));
        }

        workspace.Lapack.Multiply(Op.None, terms, Op.Adjoint, eigen.Triplets.Left, constant, accumulate: true);
        return constant;
    }
}
