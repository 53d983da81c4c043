namespace LapackPseudo.Solver;

/// <summary>What is known of one eigenvalue and its unit vectors x and y.</summary>
internal struct Eigenvalue
{
    public Complex Value;

    /// <summary>What rounding took from the value, if Newton's method has refined it in extended precision.</summary>
    public Complex Tail;

    /// <summary>The scaled yᴴP′(λ)x.</summary>
    public Complex Slope;

    /// <summary>The larger of the scaled ‖P(λ)x‖ and ‖yᴴP(λ)‖.</summary>
    public double Residual;

    /// <summary>The backward error in 2-norms: measured where there are vectors, and otherwise predicted.</summary>
    public double Error;

    /// <summary>The scaled |yᴴP(λ)x|.</summary>
    public double ProjectedResidual;

    /// <summary>How far the exact eigenvalue of the stored entries can be from value plus tail. Until certified, a guess.</summary>
    public double ErrorBound;

    /// <summary>How far the eigenvalue can move, to first order, for each unit of relative change in every entry.</summary>
    public double EntrywiseShift;

    public bool IsCertified;

    public bool IsSimple;

    /// <summary>How far the exact eigenvalue of the stored entries can be from the value.</summary>
    public readonly double ValueBound => ErrorBound + Tail.Abs();

    /// <summary>Whether it is known to have an eigenvector for each of its copies, so that first-order theory holds.</summary>
    public bool IsSemisimple;

    /// <summary>In a selection, how often it is listed; otherwise 0.</summary>
    public int Copies;

    /// <summary>Whether it has a condition number: it is simple, or in a selection it is a multiple one that is not defective.</summary>
    public readonly bool IsMode => IsSimple || (Copies > 1 && IsSemisimple);

    /// <summary>The entrywise shift relative to the value; null if that is zero or not simple.</summary>
    public readonly double? EntrywiseCondition => IsSimple && Value != Complex.Zero ? EntrywiseShift / Value.Abs() : null;

    /// <summary>The backward error in the Frobenius norms of p, on which it was measured.</summary>
    public readonly double BackwardError<T>(T p)
        where T : IPolynomialNorms, allows ref struct => Residual == 0 ? 0 : Residual / p.NormAt(Value);
}

/// <summary>Eigenvalues with their right and left vectors, over memory that the caller owns. The vectors may be absent.</summary>
internal readonly ref struct Triplets(Span<Eigenvalue> items, MatrixView right, MatrixView left)
{
    public Span<Eigenvalue> Items { get; } = items;

    public MatrixView Right { get; } = right;

    public MatrixView Left { get; } = left;

    public int Count => Items.Length;

    public ref Eigenvalue this[int k] => ref Items[k];

    public static Triplets Take(Scratch.Frame frame, int order, int count) =>
        new(frame.Zeros<Eigenvalue>(count), frame.Matrix(order, count), frame.Matrix(order, count));

    /// <summary>Room for triplets with the same kinds of vectors as these.</summary>
    public Triplets TakeLike(Scratch.Frame frame, int count) => new(
        frame.Zeros<Eigenvalue>(count),
        Right.IsEmpty ? default : frame.Matrix(Right.Rows, count),
        Left.IsEmpty ? default : frame.Matrix(Left.Rows, count));

    public Triplets Slice(int first, int count) => new(
        Items.Slice(first, count),
        Right.IsEmpty ? default : Right.ColumnRange(first, count),
        Left.IsEmpty ? default : Left.ColumnRange(first, count));

    public void CopyTo(Triplets destination)
    {
        Items.CopyTo(destination.Items);
        Right.CopyTo(destination.Right);
        Left.CopyTo(destination.Left);
    }

    public void Move(int from, int to) => CopyOne(from, this, to);

    public void CopyOne(int from, in Triplets destination, int to)
    {
        destination[to] = this[from];
        if (!Right.IsEmpty)
        {
            Right.Column(from).CopyTo(destination.Right.Column(to));
        }

        if (!Left.IsEmpty)
        {
            Left.Column(from).CopyTo(destination.Left.Column(to));
        }
    }

    /// <summary>Scales the vectors to unit norm. If they are mirrored, as for a symmetric P, y becomes the conjugate of x.</summary>
    public void Normalize(bool mirrored)
    {
        for (int k = 0; k < Count; k++)
        {
            Vectors.Normalize(Right.Column(k));
            if (mirrored)
            {
                Vectors.Conjugate(Right.Column(k), Left.Column(k));
            }
            else
            {
                Vectors.Normalize(Left.Column(k));
            }
        }
    }

    /// <summary>Whether each y is the conjugate of its x.</summary>
    public bool HasMirroredVectors()
    {
        ReadOnlySpan<Complex> x = Right.Data, y = Left.Data;
        for (int i = 0; i < y.Length; i++)
        {
            if (y[i] != Complex.Conjugate(x[i]))
            {
                return false;
            }
        }

        return !y.IsEmpty;
    }

    public double WorstError()
    {
        double worst = 0;
        foreach (ref readonly Eigenvalue item in Items)
        {
            worst = Math.Max(worst, item.Error);
        }

        return worst;
    }

    public bool AreCertified()
    {
        foreach (ref readonly Eigenvalue item in Items)
        {
            if (!item.IsCertified)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves the finite eigenvalues to the front and returns them.</summary>
    public Triplets KeepFinite()
    {
        int kept = 0;
        for (int k = 0; k < Count; k++)
        {
            if (Complex.IsFinite(this[k].Value))
            {
                Move(k, kept++);
            }
        }

        return Slice(0, kept);
    }

    /// <summary>Sorts by ascending modulus, then by ascending real part, then by descending imaginary part.</summary>
    public void Sort(Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> moduli = frame.Take<double>(Count);
        Span<int> source = frame.Take<int>(Count);
        for (int k = 0; k < Count; k++)
        {
            (moduli[k], source[k]) = (Complex.IsFinite(this[k].Value) ? this[k].Value.Abs() : double.PositiveInfinity, k);
        }

        moduli.Sort(source);
        for (int k = 1; k < Count; k++)
        {
            for (int i = k; i > 0 && moduli[i] == moduli[i - 1] && Precedes(this[source[i]].Value, this[source[i - 1]].Value); i--)
            {
                (source[i], source[i - 1]) = (source[i - 1], source[i]);
            }
        }

        Permute(source, TakeLike(frame, 1));
    }

    private static bool Precedes(Complex a, Complex b) => a.Real < b.Real || (a.Real == b.Real && a.Imaginary > b.Imaginary);

    private void Permute(Span<int> source, Triplets spare)
    {
        for (int start = 0; start < Count; start++)
        {
            if (source[start] == start)
            {
                continue;
            }

            CopyOne(start, spare, 0);
            int hole = start;
            while (source[hole] != start)
            {
                int next = source[hole];
                Move(next, hole);
                (source[hole], hole) = (hole, next);
            }

            spare.CopyOne(0, this, hole);
            source[hole] = hole;
        }
    }
}
