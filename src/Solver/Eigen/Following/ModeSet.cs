using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>What is kept of one mode at one step.</summary>
internal struct FollowedMode
{
    public Eigenvalue Eigenvalue;

    /// <summary>The index of the conjugate if P is real, and otherwise its own.</summary>
    public int Mirror;

    /// <summary>Whether it is the conjugate of a leader, and so has nothing else stored.</summary>
    public bool IsConjugate;

    /// <summary>For a leader, the least index among the copies of its eigenvalue.</summary>
    public int FirstCopy;

    /// <summary>For how many steps, up to this one, its vectors have been stored here and lie on one path.</summary>
    public int Age;

    /// <summary>A fixed linear function of x, which shows how smooth that path is.</summary>
    public Complex Probe;

    /// <summary>The 2-norms of the stored vectors in the user's units.</summary>
    public double RightLength, LeftLength;

    /// <summary>Whether the index has no finite mode. It keeps the value and vectors of its last, so that the mode finds it again.</summary>
    public bool IsVacant;
}

/// <summary>
/// The mn modes of one step, each at its index. The left vectors are held as w = ȳ, so that Pᵀw = 0 and both sides are treated alike.
/// Of a conjugate pair only the <em>leader</em>, which a fresh solve finds above the axis, is stored.
/// </summary>
internal readonly unsafe struct ModeSet(int order, int degree, Scratch.Frame frame)
{
    private readonly FollowedMode* modes = frame.Pointer<FollowedMode>(order * degree);
    private readonly Complex* sketch = frame.Pointer<Complex>(order * (degree + 1));

    public int Order { get; } = order;

    public int Degree { get; } = degree;

    public int Count => Order * Degree;

    /// <summary>The units of the eigenvalues and of the sketch.</summary>
    public Normalization Normalization { get; init; }

    /// <summary>Whether P is real.</summary>
    public bool IsReal { get; init; }

    public PlanarMatrix Right { get; } = new(order, order * degree, real: false, frame);

    public PlanarMatrix Left { get; } = new(order, order * degree, real: false, frame);

    /// <summary>Each coefficient times a fixed vector, which is enough to tell how far P has moved.</summary>
    public MatrixView Sketch => new(new(sketch, Order + Count), Order, Degree + 1);

    public ref FollowedMode this[int index] => ref modes[index];

    public PlanarMatrix Vectors(Side side) => side == Side.Right ? Right : Left;

    public bool IsLeader(int index) => !modes[index].IsConjugate;

    /// <summary>Whether the mode is real by symmetry, with real vectors.</summary>
    public bool IsOnAxis(int index) => IsReal && modes[index].Mirror == index;

    public bool IsZero(int index) => IsLeader(index) && !modes[index].IsVacant && modes[index].Eigenvalue.Value == Complex.Zero;

    /// <summary>Whether the index holds a leader that is neither infinite nor zero, which a continuation corrects.</summary>
    public bool IsMoving(int index) => IsLeader(index) && !modes[index].IsVacant && !IsZero(index);

    /// <summary>Whether some modes are moving, and all of those are semisimple, so that their poles in P⁻¹ are simple.</summary>
    public bool CanContinue()
    {
        (bool any, bool all) = (false, true);
        for (int index = 0; index < Count; index++)
        {
            any |= IsMoving(index);
            all &= !IsMoving(index) || modes[index].Eigenvalue.IsSimple || modes[index].Eigenvalue.IsSemisimple;
        }

        return any && all;
    }

    /// <summary>Takes over a vacant index from the last step.</summary>
    public void KeepVacant(int index, in ModeSet last)
    {
        modes[index] = last[index];
        modes[index].Eigenvalue.Value = last[index].Eigenvalue.Value.ScaleB(last.Normalization.Variable - Normalization.Variable);
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Right, Side.Left])
        {
            int length = 2 * Right.Height;
            new Span<double>(last.Vectors(side).Column(index), length).CopyTo(new(Vectors(side).Column(index), length));
        }
    }

    /// <summary>Stores a triplet as the leader at an index.</summary>
    public void Import(int index, Triplets one, int mirror)
    {
        (PlanarMatrix right, PlanarMatrix left) = (Right, Left);
        modes[mirror] = new() { Mirror = index, IsConjugate = true };
        modes[index] = new() { Eigenvalue = one[0], Mirror = mirror, FirstCopy = index, RightLength = 1, LeftLength = 1 };

        // A continuation that failed may have left NaN in the padding.
        right.ClearColumn(index);
        left.ClearColumn(index);
        for (int i = 0; i < Order; i++)
        {
            (right[i, index], left[i, index]) = (one.Right[i, 0], Complex.Conjugate(one.Left[i, 0]));
        }
    }

    /// <summary>Writes every mode at its index, with unit vectors if they are wanted.</summary>
    public void Export(Triplets all)
    {
        for (int index = 0; index < Count; index++)
        {
            Export(index, all, index);
        }
    }

    /// <summary>Writes one mode as triplet k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Export(int index, in Triplets triplets, int k)
    {
        (int leader, double sign) = IsLeader(index) ? (index, 1) : (modes[index].Mirror, -1);
        ref FollowedMode mode = ref modes[leader];
        triplets[k] = mode.Eigenvalue;
        triplets[k].Value = new(mode.Eigenvalue.Value.Real, sign * mode.Eigenvalue.Value.Imaginary);
        if (!triplets.Right.IsEmpty)
        {
            Interleave(Right, leader, 1 / mode.RightLength, sign, triplets.Right.Column(k));
        }

        if (!triplets.Left.IsEmpty)
        {
            Interleave(Left, leader, 1 / mode.LeftLength, -sign, triplets.Left.Column(k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(PlanarMatrix vectors, int column, double factor, double sign, Span<Complex> destination)
    {
        double* re = vectors.Column(column), im = re + vectors.Height;
        double signed = sign * factor;
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = new(factor * re[i], signed * im[i]);
        }
    }
}
