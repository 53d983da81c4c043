namespace LapackPseudo.Solver;

/// <summary>
/// A simple eigenvalue, or all copies of a multiple one, which get their mean for a value. If that is semisimple, with bases X and Y,
/// its residue is X (YᴴP′(λ)X)⁻¹ Yᴴ, and the copies get its singular vectors, the leading pair first. With that pair the formulas
/// for a simple eigenvalue give the condition number and the maximal perturbation.
/// </summary>
internal sealed class Mode
{
    private readonly Eigenvalue[] items;
    private readonly Memory<Complex> right, left;
    private readonly SparsePolynomial p;
    private readonly Workspace workspace;

    public Mode(Decomposition candidates, int[] members, SparsePolynomial p, Func<Complex, Equilibration?> unitsAt, Workspace workspace)
    {
        (this.p, this.workspace) = (p, workspace);
        items = Array.ConvertAll(members, k => candidates.Items[k]);
        (right, left) = (Gather(candidates.Rights, members), Gather(candidates.Lefts, members));
        for (int k = 0; k < members.Length; k++)
        {
            (items[k].Copies, items[k].IsSemisimple) = (members.Length, items[k].IsSimple);
            Centre += (items[k].Value - items[0].Value) / members.Length;
        }

        Centre += items[0].Value;
        double blur = items.Max(item => Math.Min(item.ValueBound, Tolerance.WidestRing * item.Value.Abs()) + (item.Value - Centre).Abs());
        bool onAxis = p.IsReal && Math.Abs(Centre.Imaginary) <= blur;
        bool isZero = Array.Exists(items, item => item.Value == Complex.Zero)
            || Centre.Abs() < Tolerance.ZeroInRing * (items[0].Value - Centre).Abs();
        Centre = isZero ? 0 : onAxis ? Centre.Real : Centre;
        if (items.Length > 1)
        {
            Merge(new(p, Centre, onAxis, unitsAt(Centre), workspace), Array.TrueForAll(members, k => candidates.Items[k].IsSemisimple));
        }
        else if (onAxis && !(items[0].Value.Imaginary == 0 && Triplets.Right.IsReal() && Triplets.Left.IsReal()))
        {
            (right, left) = (right.ToArray(), left.ToArray());
            Conjugates.MakeReal(Triplets, Complex.One);
            Assess(Triplets);
        }
    }

    private Mode(Mode other)
    {
        (p, workspace, Centre) = (other.p, other.workspace, Complex.Conjugate(other.Centre));
        (items, right, left) = ([.. other.items], other.right.ToArray(), other.left.ToArray());
        for (int k = 0; k < items.Length; k++)
        {
            Conjugates.Conjugate(Triplets.Slice(k, 1));
        }
    }

    /// <summary>The mean of the copies.</summary>
    public Complex Centre { get; private set; }

    public Triplets Triplets => new(items, new(right.Span, p.Order, items.Length), new(left.Span, p.Order, items.Length));

    /// <summary>Whether an eigenvalue with so many copies is the mirror image of this mode.</summary>
    public bool Mirrors(Eigenvalue other, int copies) => copies == items.Length && Centre.Imaginary * other.Value.Imaginary < 0
        && (Complex.Conjugate(other.Value) - Centre).Abs() <= (2 * (items[0].ValueBound + other.ValueBound)) + (Tolerance.Tie * Centre.Abs());

    /// <summary>The conjugate mode of a real polynomial.</summary>
    public Mode Mirrored() => new(this);

    /// <summary>The vectors of several members are copied, and that of one is shared.</summary>
    private Memory<Complex> Gather(Complex[] vectors, int[] members)
    {
        Memory<Complex> gathered = members is [int only]
            ? vectors.AsMemory(only * p.Order, p.Order)
            : new Complex[members.Length * p.Order];
        for (int k = 0; k < members.Length && members.Length > 1; k++)
        {
            vectors.AsMemory(members[k] * p.Order, p.Order).CopyTo(gathered[(k * p.Order)..]);
        }

        return gathered;
    }

    /// <summary>Sets the slopes, residuals and phases that belong to the values and vectors.</summary>
    private void Assess(Triplets triplets)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView slope = frame.Matrix(p.Order, 1);
        for (int k = 0; k < triplets.Count; k++)
        {
            p.MultiplyDerivative(triplets[k].Value, triplets.Right.ColumnRange(k, 1), slope, workspace);
            triplets[k].Slope = Vectors.Dot(triplets.Left.Column(k), slope.Data);
        }

        SparseAccuracy.Measure(p, triplets, workspace);
        Phases.Fix(triplets);
    }

    /// <summary>Copies that are too far apart for their mean to be an eigenvalue stay as they are.</summary>
    private void Merge(Eigenspace space, bool areSharp)
    {
        using Scratch.Frame frame = workspace.Open();
        int q = items.Length;
        (StoredMatrix x, StoredMatrix y) = (space.Of(Op.None, Triplets.Right, areSharp), space.Of(Op.Adjoint, Triplets.Left, areSharp));
        var merged = Triplets.Take(frame, p.Order, q);
        bool semisimple = x.Columns == q && y.Columns == q && TakeSingularVectors(x, y, merged);
        double bound = items.Max(item => item.ValueBound + (item.Value - Centre).Abs());
        for (int k = 0; k < q; k++)
        {
            merged[k] = items[k] with { Value = Centre, Tail = 0, ErrorBound = bound, Slope = merged[k].Slope, IsSemisimple = semisimple };
            if (!semisimple)
            {
                x.Column(k % x.Columns).CopyTo(merged.Right.Column(k));
                y.Column(k % y.Columns).CopyTo(merged.Left.Column(k));
            }
        }

        if (semisimple)
        {
            SparseAccuracy.Measure(p, merged, workspace);
            Phases.Fix(merged);
        }
        else
        {
            Assess(merged);
        }

        if (semisimple || merged.WorstError() <= Math.Max(NormwiseError.Goal(p.Order), Triplets.WorstError()))
        {
            merged.CopyTo(Triplets);
        }
    }

    /// <summary>From the inverse of YᴴP′X, whose own least singular value has no digits in mixed units. False if there is none.</summary>
    private bool TakeSingularVectors(MatrixView x, MatrixView y, Triplets merged)
    {
        using Scratch.Frame frame = workspace.Open();
        int q = items.Length;
        MatrixView slopes = frame.Matrix(p.Order, q), residue = frame.Matrix(q, q), u = frame.Matrix(q, q), vh = frame.Matrix(q, q);
        Span<double> singular = frame.Take<double>(q);
        p.MultiplyDerivative(Centre, x, slopes, workspace);
        if (!SmallMatrices.Invert(SmallMatrices.Product(Op.Adjoint, y, Op.None, slopes, frame, workspace), residue, workspace)
            || !workspace.Lapack.Svd(residue, singular, u, vh, workspace.Scratch))
        {
            return false;
        }

        for (int k = 0; k < q; k++)
        {
            workspace.Lapack.Multiply(Op.None, x, Op.None, u.ColumnRange(k, 1), merged.Right.ColumnRange(k, 1));
            workspace.Lapack.Multiply(Op.None, y, Op.Adjoint, vh.Block(k, 0, 1, q), merged.Left.ColumnRange(k, 1));
            merged[k].Slope = 1 / Math.Max(singular[k], Vectors.Epsilon * singular[0]);
        }

        return true;
    }
}
