namespace LapackPseudo.Solver;

/// <summary>A leader while it is being corrected. Nothing here is scaled, and its vectors have balanced norms of about 1.</summary>
internal struct Iterate
{
    public int Index;

    public bool IsOnAxis;

    public Complex Value;

    /// <summary>d = wᵀP′(λ)x.</summary>
    public Complex Slope;

    /// <summary>wᵀP(λ)x / d, by which Newton's method lowers λ.</summary>
    public Complex Step;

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

    public ref Iterate this[int k] => ref Items[k];

    public static Side Opposite(Side side) => side == Side.Right ? Side.Left : Side.Right;

    /// <summary>The vectors of a side, each at the index of its mode.</summary>
    public PlanarMatrix Vectors(Side side) => Set.Vectors(IsSymmetric ? Side.Right : side);

    public PlanarVector<T> Vector<T>(Side side, int k)
        where T : unmanaged, ILanes<T> => new(Vectors(side), Items[k].Index);
}
