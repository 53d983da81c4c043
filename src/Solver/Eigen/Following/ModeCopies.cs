using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// The copies of each eigenvalue that stays multiple and semisimple. They share one value, and their vectors X and W are the projections
/// of the last ones. With D = WᵀP′(λ)X, the residue is X D⁻¹ Wᵀ, and the exact eigenvalues lie below λ by those of D⁻¹WᵀP(λ)X.
/// </summary>
internal readonly unsafe ref struct ModeCopies<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Iterates iterates;
    private readonly ModeSet last;
    private readonly ModeUnits units;
    private readonly Workspace workspace;

    /// <summary>D for the eigenvalue that is being measured.</summary>
    private readonly Span<Complex> slopes;

    /// <summary>X D⁻¹ and W D⁻ᵀ, with a column for each iterate.</summary>
    private readonly PlanarMatrix rightDuals, leftDuals;

    /// <summary>Room for the vectors of one eigenvalue.</summary>
    private readonly PlanarMatrix spare;

    public ModeCopies(Iterates iterates, ModeSet last, ModeUnits units, Scratch.Frame frame, Workspace workspace)
    {
        this.iterates = iterates;
        this.last = last;
        this.units = units;
        this.workspace = workspace;
        int most = 0;
        foreach (ref readonly Iterate item in iterates.Items)
        {
            most = Math.Max(most, item.IsSimple ? 0 : item.Copies);
        }

        slopes = frame.Take<Complex>(most * most);
        spare = new(last.Order, most, real: false, frame);
        leftDuals = new(last.Order, most > 0 ? iterates.Count : 0, real: false, frame);
        rightDuals = iterates.IsSymmetric ? leftDuals : new(last.Order, leftDuals.Columns, real: false, frame);
    }

    /// <summary>The vector of a side whose product under P′(λ) is 1 with this copy's opposite vector, and 0 with the others'.</summary>
    public PlanarVector<T> Dual(Side side, int k) => new(side == Side.Right ? rightDuals : leftDuals, k);

    /// <summary>Readies the copies that have changed for a measurement.</summary>
    public void Align(ReadOnlySpan<bool> changed)
    {
        for (int first = 0; first < iterates.Count; first += iterates[first].Copies)
        {
            if (iterates[first].IsSimple || !changed[first])
            {
                continue;
            }

            foreach (ref Iterate copy in iterates.CopiesOf(first))
            {
                copy.Value = iterates[first].Value;
            }

            foreach (Side side in iterates.Sides)
            {
                using Scratch.Frame frame = workspace.Open();
                Turn(side, first, Projections(side, first, frame));
            }
        }
    }

    /// <summary>Takes P′(λ)x of a measured copy. After the last one of an eigenvalue, it sets the slopes and the steps of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assess(int k, PlanarVector<T> derivative, PlanarMatrix residuals)
    {
        (int first, int count) = (iterates[k].First, iterates[k].Copies);
        var slope = new MatrixView(slopes, count, count);
        for (int i = 0; i < count; i++)
        {
            slope[i, k - first] = iterates.Vector<T>(Side.Left, first + i).Dot(derivative);
        }

        if (k == first + count - 1)
        {
            SetDuals(first, slope);
            SetSteps(first, residuals, first);
        }
    }

    /// <summary>Sets the common step and the spread of the copies from their residuals, which lie from this column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSteps(int first, PlanarMatrix residuals, int column)
    {
        Span<Iterate> copies = iterates.CopiesOf(first);
        (Complex mean, double squares) = (0, 0);
        for (int j = 0; j < copies.Length; j++)
        {
            mean += Dual(Side.Left, first + j).Dot(new(residuals, column + j)) / copies.Length;
        }

        for (int j = 0; j < copies.Length; j++)
        {
            for (int i = 0; i < copies.Length; i++)
            {
                squares += (Dual(Side.Left, first + i).Dot(new(residuals, column + j)) - (i == j ? mean : 0)).AbsSquared();
            }
        }

        foreach (ref Iterate copy in copies)
        {
            (copy.Step, copy.Spread) = (mean, Math.Sqrt(squares));
        }
    }

    /// <summary>
    /// If P is symmetric, X spans the left space too. This stores the projections of the last left vectors on it, and writes the norms of
    /// their residuals, which are the same multiples of the right ones.
    /// </summary>
    public void ContinueLeft(int first, PlanarMatrix residuals, Span<double> norms)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView shares = Projections(Side.Left, first, frame);
        Turn(Side.Left, first, shares);
        for (int j = 0; j < shares.Columns; j++)
        {
            PlanarVector<T> sum = new(spare, j), w = new(iterates.Set.Left, iterates[first + j].Index);
            spare.ClearColumn(j);
            for (int i = 0; i < shares.Rows; i++)
            {
                sum.Add(shares[i, j], new(residuals, first + i));
            }

            norms[j] = sum.Lengths(units.OfResiduals(Side.Left)).Plain / w.Lengths(units.OfVectors(Side.Left)).Plain;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetDuals(int first, MatrixView slope)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView inverse = Inverse(slope, frame);
        for (int j = 0; j < slope.Columns; j++)
        {
            foreach (Side side in iterates.Sides)
            {
                (side == Side.Right ? rightDuals : leftDuals).ClearColumn(first + j);
                for (int i = 0; i < slope.Rows; i++)
                {
                    Dual(side, first + j).Add(side == Side.Right ? inverse[i, j] : inverse[j, i], iterates.Vector<T>(side, first + i));
                }
            }

            double* weights = units.OfVectors(Side.Left);
            iterates[first + j].Slope =
                iterates.Vector<T>(Side.Left, first + j).Lengths(weights).Balanced / Dual(Side.Left, first + j).Lengths(weights).Balanced;
        }
    }

    /// <summary>The balanced projections of the last vectors of a side, as multiples of the present ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MatrixView Projections(Side side, int first, Scratch.Frame frame)
    {
        int count = iterates[first].Copies;
        MatrixView gram = frame.Matrix(count, count), overlaps = frame.Matrix(count, count);
        for (int j = 0; j < count; j++)
        {
            PlanarVector<T> present = iterates.Vector<T>(side, first + j), before = new(last.Vectors(side), iterates[first + j].Index);
            for (int i = 0; i < count; i++)
            {
                PlanarVector<T> x = iterates.Vector<T>(side, first + i);
                gram[i, j] = x.Dot(present, units.OfVectors(side), conjugated: true);
                overlaps[i, j] = x.Dot(before, units.OfVectors(side), conjugated: true);
            }
        }

        return SmallMatrices.Product(Op.None, Inverse(gram, frame), Op.None, overlaps, frame, workspace);
    }

    /// <summary>Stores these multiples of the present vectors as the vectors of a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(Side side, int first, MatrixView shares)
    {
        for (int j = 0; j < shares.Columns; j++)
        {
            spare.ClearColumn(j);
            for (int i = 0; i < shares.Rows; i++)
            {
                new PlanarVector<T>(spare, j).Add(shares[i, j], iterates.Vector<T>(side, first + i));
            }
        }

        for (int j = 0; j < shares.Columns; j++)
        {
            new PlanarVector<T>(iterates.Set.Vectors(side), iterates[first + j].Index).Set(1, new(spare, j));
        }
    }

    /// <summary>NaN if there is none, which fails the step.</summary>
    private MatrixView Inverse(MatrixView a, Scratch.Frame frame)
    {
        MatrixView inverse = frame.Matrix(a.Rows, a.Rows);
        if (!(a.IsFinite() && SmallMatrices.Invert(a, inverse, workspace)))
        {
            inverse.Data.Fill(Complex.NaN);
        }

        return inverse;
    }
}
