namespace LapackPseudo.Solver;

/// <summary>
/// The balanced units in which vectors are compared and errors bounded, as weights in a norm. They are powers of two, and
/// rounding does not depend on those, so the modes themselves stay in the user's units.
/// </summary>
internal readonly unsafe struct ModeUnits
{
    /// <summary>log₂ of the largest weight. It keeps squares in range, and any weights give valid bounds.</summary>
    private const int Widest = 120;

    private readonly int order;

    /// <summary>The diagonals of D₁ and D₂ in D₁PD₂, each with 1 as its largest entry, and their reciprocals.</summary>
    private readonly PlanarMatrix factors, reciprocals;

    /// <summary>A vector of no special direction.</summary>
    private readonly Complex* generic;

    public ModeUnits(int order, Scratch.Frame frame)
    {
        this.order = order;
        factors = new(order, 2, real: true, frame);
        reciprocals = new(order, 2, real: true, frame);
        Probe = new(order, 1, real: false, frame);
        generic = frame.Pointer<Complex>(order);
    }

    /// <summary>One column of no special direction, whose product with x is about as large as its balanced norm.</summary>
    public PlanarMatrix Probe { get; }

    /// <summary>The weights of x or of w.</summary>
    public double* OfVectors(Side side) => reciprocals.Column((int)side);

    /// <summary>Their reciprocals, which turn a balanced x or w into the user's.</summary>
    public double* Factors(Side side) => factors.Column((int)side);

    /// <summary>The weights of Px or of Pᵀw.</summary>
    public double* OfResiduals(Side side) => Factors(Iterates.Opposite(side));

    /// <summary>Takes the units that suit the middle eigenvalues of a regular polynomial.</summary>
    public void Choose(Polynomial p, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        ReadOnlySpan<int> rows = frame.Zeros<int>(order), columns = rows;
        if (!Scaling.Of(p, workspace).IsEven)
        {
            var balanced = new Balanced(p, frame);
            balanced.MoveTo(new TropicalSpectrum(p, frame, workspace).Median(workspace), workspace);
            rows = balanced.Rows;
            columns = balanced.Columns;
        }

        Set(Side.Left, rows);
        Set(Side.Right, columns);
        SplitMix.FillStart(new(generic, order), 0);
        for (int i = 0; i < order; i++)
        {
            Probe.Column(0)[i] = generic[i].Real * OfVectors(Side.Right)[i];
            generic[i] /= OfVectors(Side.Right)[i];
        }
    }

    /// <summary>Writes each coefficient times a vector to which every column adds alike.</summary>
    public void Sketch(Polynomial p, MatrixView sketch)
    {
        for (int j = 0; j <= p.Degree; j++)
        {
            p.Band.Multiply(Op.None, p[j], new(generic, order), sketch.Column(j));
        }
    }

    /// <summary>Turns a vector of the user's into a balanced unit vector.</summary>
    public void Balance(Side side, Span<Complex> x) => Rescale(OfVectors(side), x);

    /// <summary>D₁PD₂.</summary>
    public Polynomial Balance(Polynomial p, Scratch.Frame frame)
    {
        Polynomial q = p.TakeLike(frame);
        p.CopyTo(q);
        for (int column = 0; column < order * (p.Degree + 1); column++)
        {
            (int power, int j) = Math.DivRem(column, order);
            double* rows = Factors(Side.Left) + p.Band.FirstRow(j);
            double factor = Factors(Side.Right)[j];
            foreach (ref Complex entry in p.Band.Column(q[power], j))
            {
                entry *= *rows++ * factor;
            }
        }

        q.UpdateNorms();
        return q;
    }

    /// <summary>A balanced orthonormal basis of what some vectors of the user's span, less the directions that are below a floor.</summary>
    public MatrixView Basis(Side side, MatrixView vectors, Scratch.Frame frame, double floor = Tolerance.VectorGoal)
    {
        MatrixView basis = frame.Copy(vectors);
        Span<double> floors = frame.Take<double>(vectors.Columns);
        floors.Fill(floor);
        for (int k = 0; k < basis.Columns; k++)
        {
            Balance(side, basis.Column(k));
        }

        return basis.ColumnRange(0, SmallMatrices.GramSchmidt(basis, floors, basis.Rows, frame.Matrix(basis.Columns, basis.Columns)));
    }

    /// <summary>Turns vectors of the user's into their unit projections on such a basis.</summary>
    public void Project(Side side, MatrixView basis, MatrixView vectors, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        for (int k = 0; k < vectors.Columns; k++)
        {
            Balance(side, vectors.Column(k));
        }

        MatrixView shares = SmallMatrices.Product(Op.Adjoint, basis, Op.None, vectors, frame, workspace);
        workspace.Lapack.Multiply(Op.None, basis, Op.None, shares, vectors);
        for (int k = 0; k < vectors.Columns; k++)
        {
            Rescale(Factors(side), vectors.Column(k));
        }
    }

    private static void Rescale(double* weights, Span<Complex> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] *= weights[i];
        }

        Vectors.Normalize(x);
    }

    private void Set(Side side, ReadOnlySpan<int> exponents)
    {
        int largest = int.MinValue;
        foreach (int exponent in exponents)
        {
            largest = Math.Max(largest, exponent);
        }

        for (int i = 0; i < order; i++)
        {
            double weight = Math.ScaleB(1, Math.Min(largest - exponents[i], Widest));
            reciprocals.Column((int)side)[i] = weight;
            factors.Column((int)side)[i] = 1 / weight;
        }
    }
}
