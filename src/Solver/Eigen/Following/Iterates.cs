namespace LapackPseudo.Solver;

/// <summary>A leader while it is being corrected. Nothing here is scaled, and its vectors have balanced norms of about 1.</summary>
internal struct Iterate
{
    public int Index;

    /// <summary>The copies of its eigenvalue are so many adjacent iterates, from this one on.</summary>
    public int First, Copies;

    public bool IsOnAxis;

    public Complex Value;

    /// <summary>d = wᵀP′(λ)x. For a copy it is the length of w over that of its dual.</summary>
    public Complex Slope;

    /// <summary>wᵀP(λ)x / d, by which Newton's method lowers λ.</summary>
    public Complex Step;

    /// <summary>How far the copies of its eigenvalue can lie from their mean, to first order.</summary>
    public double Spread;

    /// <summary>The second-order term of its error bound, and a lower bound on the distance to any other eigenvalue.</summary>
    public double SecondOrder, Gap;

    /// <summary>‖x‖‖w‖ in both units.</summary>
    public Lengths Size;

    /// <summary>The larger of ‖P(λ)x‖/‖x‖ and ‖P(λ)ᵀw‖/‖w‖ in both units.</summary>
    public Lengths Residual;

    /// <summary>By how much a relative error of a vector can be larger in the user's units than in balanced ones.</summary>
    public double Magnification;

    /// <summary>The backward error in 2-norms and the user's units, never understated.</summary>
    public double Error;

    /// <summary>Σ |λ|^j ‖A_j‖_F in balanced units.</summary>
    public double Terms;

    /// <summary>The relative size in both units of the correction that led to these vectors, on the side where it was larger.</summary>
    public Lengths LastChange;

    /// <summary>The last change of vectors that come from no correction.</summary>
    public static Lengths Unknown => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The norm of the residue of P⁻¹ in balanced units.</summary>
    public readonly double Residue => Size.Balanced / Slope.Abs();

    public readonly bool IsSimple => Copies == 1;

    /// <summary>Takes Newton's step.</summary>
    public void Advance() => Value -= IsOnAxis ? Step.Real : Step;
}

/// <summary>The leaders of the step that is being solved. Their vectors are corrected where they are stored.</summary>
internal readonly ref struct Iterates(ModeSet set, Span<Iterate> items, bool symmetric)
{
    public ModeSet Set { get; } = set;

    public Span<Iterate> Items { get; } = items;

    public int Count => Items.Length;

    /// <summary>Whether P equals its transpose, so that x serves as w.</summary>
    public bool IsSymmetric { get; } = symmetric;

    /// <summary>The sides that have vectors of their own.</summary>
    public ReadOnlySpan<Side> Sides => IsSymmetric ? [Side.Right] : [Side.Right, Side.Left];

    /// <summary>The relative rounding error of a residual, term by term. Three real products for a complex one double it.</summary>
    public double Rounding => (Set.Degree + 3) * Vectors.Epsilon * (Set.IsReal ? 1 : 2);

    public ref Iterate this[int k] => ref Items[k];

    public static Side Opposite(Side side) => side == Side.Right ? Side.Left : Side.Right;

    public Span<Iterate> CopiesOf(int k) => Items.Slice(Items[k].First, Items[k].Copies);

    /// <summary>Marks all copies of each marked iterate.</summary>
    public void MarkCopies(Span<bool> marks)
    {
        for (int first = 0; first < Count; first += Items[first].Copies)
        {
            if (!Items[first].IsSimple && marks.Slice(first, Items[first].Copies) is var copies)
            {
                copies.Fill(copies.Contains(true));
            }
        }
    }

    public PlanarVector<T> Vector<T>(Side side, int k)
        where T : unmanaged, ILanes<T> => new(Set.Vectors(IsSymmetric ? Side.Right : side), Items[k].Index);
}
