using static LapackPseudo.Solver.SmallMatrices;

namespace LapackPseudo.Solver;

/// <summary>
/// The pencil P(σ) + δP′(σ), and the invariant subspaces X and Y of its k least eigenvalues δ. One LU factorization gives them roughly,
/// and corrections from residuals in extended precision take them to the last digit.
/// J. J. Dongarra, C. B. Moler and J. H. Wilkinson, Improving the accuracy of computed eigenvalues and eigenvectors, SIAM J. Numer.
/// Anal. 20 (1983).
/// </summary>
internal ref struct LocalPencil
{
    private const int MostCorrections = 14;

    private readonly ExtendedMatrix value, derivative;
    private readonly Factorization factors;
    private readonly MatrixView x, y;
    private readonly double norm;
    private readonly Workspace workspace;

    /// <summary>Takes starts for X and Y, which it overwrites.</summary>
    public LocalPencil(Polynomial p, Complex shift, Precision precision, Triplets vectors, Scratch.Frame frame, Workspace workspace)
    {
        x = vectors.Right;
        y = vectors.Left;
        this.workspace = workspace;
        norm = p.NormAt(shift) * Powers.ScaleFactor(shift, p.Degree);
        value = new(p, shift, 0, frame);
        derivative = new(p, shift, 1, frame);
        factors = new(value, precision, frame, workspace);
        Shifts = frame.Matrix(x.Columns, x.Columns);
        InverseSlope = frame.Matrix(x.Columns, x.Columns);
    }

    /// <summary>Δ with P(σ)X + P′(σ)XΔ = 0.</summary>
    public MatrixView Shifts { get; }

    /// <summary>(YᴴP′(σ)X)⁻¹.</summary>
    public MatrixView InverseSlope { get; }

    /// <summary>A bound on the norm of the error of Δ.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the corrections converged. If not, <see cref="Shifts"/> is a guess, or is not finite.</summary>
    public bool Solve()
    {
        using Scratch.Frame frame = workspace.Open();
        InverseIteration(Op.None, x);
        InverseIteration(Op.Adjoint, y);

        // The factors magnify their own null vectors, so those are what each correction must be cleared of.
        var nullSpaces = new Spaces(frame.Copy(x), frame.Copy(y), derivative, frame, workspace);
        Shifts.Data.Fill(double.NaN);
        double before = double.PositiveInfinity;
        for (int step = 0; step < MostCorrections && nullSpaces.AreRegular; step++)
        {
            using Scratch.Frame inner = workspace.Open();
            double length = Correct(step == 0 ? nullSpaces : new(x, y, derivative, inner, workspace), nullSpaces);
            if (length <= Tolerance.VectorsConverged || !(length < before / 2))
            {
                return length <= Tolerance.VectorsStalled;
            }

            before = length;
        }

        return false;
    }

    private readonly void InverseIteration(Op op, MatrixView vectors)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> moved = frame.Take<Complex>(vectors.Rows);
        for (int step = 0; step < 2; step++)
        {
            for (int k = 0; k < vectors.Columns; k++)
            {
                derivative.MultiplyRounded(op, vectors.Column(k), moved);
                factors.Solve(op, moved);
                moved.CopyTo(vectors.Column(k));
            }

            Orthonormalize(vectors);
        }
    }

    /// <summary>One Newton step with the factors at hand. Returns its length.</summary>
    private double Correct(scoped Spaces current, scoped Spaces nullSpaces)
    {
        workspace.ThrowIfCancelled();
        if (!current.AreRegular)
        {
            return double.NaN;
        }

        using Scratch.Frame frame = workspace.Open();
        MatrixView right = frame.Matrix(x.Rows, x.Columns), left = frame.Matrix(x.Rows, x.Columns);
        value.Multiply(Op.None, x, right, workspace);
        value.Multiply(Op.Adjoint, y, left, workspace);
        current.InverseSlope.CopyTo(InverseSlope);
        workspace.Lapack.Multiply(Op.None, InverseSlope, Op.None, Product(Op.Adjoint, y, Op.None, right, frame, workspace), Shifts);
        Vectors.Scale(-1, Shifts.Data, Shifts.Data);
        double rounding = (4 * Vectors.Epsilon * right.Norm()) + (Tolerance.ExtendedResidual * norm);

        ProjectOut(current.MovedRight, Op.None, InverseSlope, y, right, workspace);
        ProjectOut(current.MovedLeft, Op.Adjoint, InverseSlope, x, left, workspace);
        MatrixView rightStep = Solved(Op.None, right, frame), leftStep = Solved(Op.Adjoint, left, frame);
        ProjectOut(nullSpaces.Right, Op.None, nullSpaces.InverseSlope, nullSpaces.MovedLeft, rightStep, workspace);
        ProjectOut(nullSpaces.Left, Op.Adjoint, nullSpaces.InverseSlope, nullSpaces.MovedRight, leftStep, workspace);

        // Δ is off by the product of the errors on the two sides.
        Error = InverseSlope.Norm() * ((4 * Product(Op.Adjoint, left, Op.None, rightStep, frame, workspace).Norm()) + rounding);
        Vectors.AddScaled(-1, rightStep.Data, x.Data);
        Vectors.AddScaled(-1, leftStep.Data, y.Data);
        return Math.Max(rightStep.Norm(), leftStep.Norm());
    }

    private readonly MatrixView Solved(Op op, MatrixView sides, Scratch.Frame frame)
    {
        MatrixView solutions = frame.Copy(sides);
        for (int k = 0; k < solutions.Columns; k++)
        {
            factors.Solve(op, solutions.Column(k));
        }

        return solutions;
    }

    /// <summary>X and Y with P′X, P′ᴴY and (YᴴP′X)⁻¹.</summary>
    private readonly ref struct Spaces
    {
        public readonly MatrixView Right, Left, MovedRight, MovedLeft, InverseSlope;
        public readonly bool AreRegular;

        public Spaces(MatrixView right, MatrixView left, ExtendedMatrix derivative, Scratch.Frame frame, Workspace workspace)
        {
            Right = right;
            Left = left;
            MovedRight = frame.Matrix(right.Rows, right.Columns);
            MovedLeft = frame.Matrix(right.Rows, right.Columns);
            InverseSlope = frame.Matrix(right.Columns, right.Columns);
            derivative.Multiply(Op.None, right, MovedRight, workspace);
            derivative.Multiply(Op.Adjoint, left, MovedLeft, workspace);
            AreRegular = Invert(Product(Op.Adjoint, left, Op.None, MovedRight, frame, workspace), InverseSlope, workspace);
        }
    }
}
