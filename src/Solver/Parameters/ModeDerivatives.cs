namespace LapackPseudo.Solver;

/// <summary>
/// How one mode depends on the parameters. With YᴴP′(λ)X = I, its copies move by the eigenvalues of Σ t_k D_k, where D_k = −YᴴE_k(λ)X.
/// P. Lancaster, On eigenvalues of matrices dependent on a parameter, Numer. Math. 6 (1964).
/// </summary>
internal sealed class ModeDerivatives
{
    /// <summary>The shares at which each parameter is tried, in the search for the farthest movement of a multiple mode.</summary>
    private static readonly double[] Levels = [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1];

    private readonly ParameterBox box;
    private readonly StoredMatrix[] matrices;
    private readonly Workspace workspace;

    /// <param name="box">The parameters.</param>
    /// <param name="mode">A simple eigenvalue, or the copies of a semisimple one, whose YᴴP′(λ)X is diagonal.</param>
    /// <param name="workspace">For all that is computed from it.</param>
    public ModeDerivatives(ParameterBox box, Triplets mode, Workspace workspace)
    {
        (this.box, this.workspace, matrices) = (box, workspace, new StoredMatrix[box.Count]);
        using Scratch.Frame frame = workspace.Open();
        MatrixView images = frame.Matrix(mode.Right.Rows, mode.Count);
        bool cancels = !(mode[0].EntrywiseShift <= Tolerance.PlainDerivative * mode[0].Value.Abs());
        for (int k = 0; k < box.Count; k++)
        {
            box.Images(k, mode.Items, mode.Right, images, extended: cancels, workspace);
            matrices[k] = new(mode.Count, mode.Count);
            for (int entry = 0; entry < mode.Count * mode.Count; entry++)
            {
                (int j, int i) = Math.DivRem(entry, mode.Count);
                matrices[k][i, j] = Complex.Zero - (Vectors.Dot(mode.Left.Column(i), images.Column(j)) / mode[j].Slope);
            }
        }

        Rows = mode.Count == 1 ? [Array.ConvertAll(matrices, matrix => matrix[0, 0])] : Branches();
    }

    /// <summary>For each copy, ∂λ/∂t_k for each parameter.</summary>
    public Complex[][] Rows { get; }

    private int Copies => matrices[0].Rows;

    /// <summary>κˢ: the farthest movement in the box, to first order. For a simple mode it is at a corner of its outline.</summary>
    public double ConditionNumber()
    {
        IEnumerable<double[]> corners = Rows.SelectMany(row => Outline.Corners(row, box.Tolerances));
        return Copies == 1 ? corners.Max(Movement) : corners.OrderByDescending(Movement).Take(4).Max(Ascend);
    }

    /// <summary>One parameter at a time, since the spectral radius of a matrix may be largest inside a face.</summary>
    private double Ascend(double[] shares)
    {
        double best = Movement(shares);
        for (double before = -1; best > before * (1 + Tolerance.Tie);)
        {
            before = best;
            for (int k = 0; k < shares.Length; k++)
            {
                double[][] trials = Array.ConvertAll(Levels, level => (double[])[.. shares[..k], level, .. shares[(k + 1)..]]);
                (best, shares) = trials.Select(trial => (Movement(trial), trial)).MaxBy(each => each.Item1);
            }
        }

        return best;
    }

    private double Movement(double[] shares) => Eigenvalues(Combination(shares)).Max(z => z.Abs());

    private StoredMatrix Combination(double[] shares)
    {
        var sum = new StoredMatrix(Copies, Copies);
        for (int k = 0; k < shares.Length; k++)
        {
            Vectors.AddScaled(shares[k] * box.Tolerances[k], matrices[k].Data, sum.Data);
        }

        return sum;
    }

    /// <summary>
    /// The eigenvalues of each D_k, dealt to the copies by the eigenvectors of one combination. Where the D_k commute, each copy is thereby
    /// one branch for all parameters.
    /// </summary>
    private Complex[][] Branches()
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView left = frame.Matrix(Copies, Copies), right = frame.Matrix(Copies, Copies);
        StoredMatrix mixed = Combination([.. matrices.Select((_, k) => 1 / (k + Math.E))]);
        if (!workspace.Lapack.Eigen(mixed, frame.Take<Complex>(Copies), left, right, workspace.Scratch))
        {
            throw Failures.NoConvergence("The derivative of a multiple eigenvalue");
        }

        Complex[][] rows = [.. Enumerable.Range(0, Copies).Select(_ => new Complex[box.Count])];
        for (int k = 0; k < box.Count; k++)
        {
            MatrixView images = SmallMatrices.Product(Op.None, matrices[k], Op.None, right, frame, workspace);
            List<Complex> open = [.. Eigenvalues(StoredMatrix.Of(matrices[k]))];
            for (int copy = 0; copy < Copies; copy++)
            {
                Complex guess = Vectors.Dot(right.Column(copy), images.Column(copy));
                rows[copy][k] = open.MinBy(value => (value - guess).Abs());
                open.Remove(rows[copy][k]);
            }
        }

        return rows;
    }

    /// <summary>Overwrites the matrix.</summary>
    private Complex[] Eigenvalues(StoredMatrix matrix)
    {
        var values = new Complex[Copies];
        return Copies == 1 ? matrix.Data
            : workspace.Lapack.Eigenvalues(matrix, values, workspace.Scratch) ? values
            : throw Failures.NoConvergence("The derivative of a multiple eigenvalue");
    }
}
