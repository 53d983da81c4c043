using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// The bounds of <see cref="ResidualBounds"/> for iterates, in balanced units. Each puts an eigenvalue in a disk. If the disks are
/// disjoint, and clear of the eigenvalues at 0 and ∞, none is lost or doubled. Norms bound the rounding errors, and only where that is
/// too coarse do the entries.
/// </summary>
internal readonly unsafe ref struct ModeBounds<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Polynomial p;
    private readonly Iterates iterates;
    private readonly ModeResiduals<T> residuals;
    private readonly Background background;
    private readonly Workspace workspace;

    /// <summary>The eigenvalues, in the upper half plane if P is real.</summary>
    private readonly SplitArray poles;

    /// <summary>The norm of each residue, doubled where it stands for its conjugate too.</summary>
    private readonly double* residues;

    public ModeBounds(
        Polynomial p, Iterates iterates, ModeResiduals<T> residuals, Background background, Scratch.Frame frame, Workspace workspace)
    {
        this.p = p;
        this.iterates = iterates;
        this.residuals = residuals;
        this.background = background;
        this.workspace = workspace;
        poles = new(iterates.Count, frame);
        residues = frame.Pointer<double>(Lanes.Pad(iterates.Count));
        for (int k = iterates.Count; k < Lanes.Pad(iterates.Count); k++)
        {
            poles[k] = SafeRange.LargestFactor;
            residues[k] = 0;
        }
    }

    private double Rounding => iterates.Rounding;

    /// <summary>Lists the measured iterates that need another correction, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ListUnsettled(Span<int> list)
    {
        for (int k = 0; k < iterates.Count; k++)
        {
            ref Iterate item = ref iterates[k];
            poles[k] = Folded(item.Value);
            residues[k] = (IsPair(item) ? 2 : 1) * item.Residue;
        }

        int count = 0;
        for (int k = 0; k < iterates.Count; k++)
        {
            ref Iterate item = ref iterates[k];
            (Lengths vectorError, double residue) = (VectorError(item, OtherPoles(k)), item.Residue);
            double allowed = Tolerance.ShareOfGoal * Tolerance.EigenvalueGoal * item.Value.Abs();
            item.SecondOrder = 2 * vectorError.Balanced * item.Residual.Balanced * residue;
            bool settled = item.Error <= NormwiseError.Goal(p.Order) && vectorError.Plain <= Tolerance.VectorGoal
                && item.Copies * item.SecondOrder <= allowed && item.Step.Abs() <= Math.Max(allowed, Rounding * item.Terms * residue);
            list[count] = k;
            count += settled ? 0 : 1;
        }

        return count;
    }

    /// <summary>Writes the eigenvalues of settled iterates into their set, with bounds by norms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record()
    {
        for (int k = 0; k < iterates.Count; k++)
        {
            ref Iterate item = ref iterates[k];
            double scale = 1 / Powers.ScaleFactor(item.Value, p.Degree), shift = item.Terms * item.Residue;
            iterates.Set[item.Index].Eigenvalue = new()
            {
                Value = item.Value + Complex.Zero, // −0 would turn arg λ from π to −π.
                Slope = item.Slope * (scale / item.Size.Plain),
                Residual = item.Residual.Plain * scale,
                Error = item.Error,
                EntrywiseShift = shift,
                ErrorBound = item.Step.Abs() + item.Spread + (Rounding * shift),
                IsCertified = true,
                IsSimple = item.IsSimple,
                IsSemisimple = true,
            };
        }
    }

    /// <summary>Whether every finished simple mode has ten digits and a disk of its own, after a Rayleigh step if need be.</summary>
    public bool Certify()
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> doubtful = frame.Take<int>(iterates.Count);
        int count = 0;
        for (int k = 0; k < iterates.Count; k++)
        {
            ref Eigenvalue item = ref iterates.Set[iterates[k].Index].Eigenvalue;
            doubtful[count] = k;
            count += !item.IsSimple || (IsAlone(k, item) && IsAccurate(k, item)) ? 0 : 1;
            if (!(Rounding * iterates[k].Terms * background.NormAt(item.Value) <= Tolerance.ClearOfBackground))
            {
                return false;
            }
        }

        return count == 0 || CertifyEntrywise(doubtful[..count], frame);
    }

    private bool CertifyEntrywise(ReadOnlySpan<int> doubtful, Scratch.Frame frame)
    {
        var triplets = Triplets.Take(frame, p.Order, doubtful.Length);
        for (int i = 0; i < doubtful.Length; i++)
        {
            iterates.Set.Export(iterates[doubtful[i]].Index, triplets, i);
        }

        Entrywise.SetShifts(p, triplets, workspace);
        var rough = new Residuals<Polynomial>(p, frame, workspace, rough: true);
        for (int i = 0; i < doubtful.Length; i++)
        {
            int k = doubtful[i];
            ref Eigenvalue item = ref triplets[i];
            item.ErrorBound = iterates[k].Step.Abs() + (Rounding * item.EntrywiseShift);
            if (!IsAlone(k, item))
            {
                return false;
            }

            if (!IsAccurate(k, item))
            {
                RayleighStep.Take(p, rough, triplets.Slice(i, 1), workspace);
                item.Error = item.Residual * Powers.ScaleFactor(item.Value, p.Degree) / residuals.NormsAt(item.Value).Plain;
                item.Slope = item.Slope.Abs();
            }

            if (!(IsAccurate(k, item) && item.Error <= NormwiseError.Accepted(p.Order)))
            {
                return false;
            }

            iterates.Set[iterates[k].Index].Eigenvalue = item;
        }

        return true;
    }

    /// <summary>
    /// The residual and the other poles bound the error of the vectors, but far too coarsely for the low modes of a stiff model.
    /// The last correction shows the error that was there before it, up to its own rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lengths VectorError(in Iterate item, double otherPoles)
    {
        double bound = item.Residual.Balanced * otherPoles;
        double unseen = Tolerance.SingleCorrection * (bound + (Rounding * item.Terms * otherPoles));
        return new(
            Math.Min(bound * item.Magnification, item.LastChange.Plain + (unseen * item.Magnification)),
            Math.Min(bound, item.LastChange.Balanced + unseen));
    }

    private bool IsAccurate(int k, in Eigenvalue item) => Demands.Usual.AreMetBy(item.Value, item.ErrorBound + iterates[k].SecondOrder);

    private bool IsAlone(int k, in Eigenvalue item) =>
        iterates[k].Gap > (2 * (item.ErrorBound + iterates[k].SecondOrder)) + Multiplicity.Resolution(item.EntrywiseShift);

    private bool IsPair(in Iterate item) => iterates.Set.IsReal && !item.IsOnAxis;

    private Complex Folded(Complex z) => iterates.Set.IsReal ? new(z.Real, Math.Abs(z.Imaginary)) : z;

    /// <summary>A bound on Σ ‖residue‖ / |λ − λ_i| over the other poles, and on the background. Sets the gap as well.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OtherPoles(int own)
    {
        Complex value = poles[own];
        Wide<T> z = PlanarVector<T>.All(value);
        T weighted = default, plain = default, root2 = T.All(Math.Sqrt(2));
        (int first, int end, double together) = (iterates[own].First, iterates[own].First + iterates[own].Copies, 0);
        for (int k = first; k < end; k++)
        {
            (poles[k], together) = (SafeRange.LargestFactor, together + residues[k]);
        }

        for (int k = 0; k < iterates.Count; k += T.Count)
        {
            T nearness = root2 / (z - poles.Load<T>(k)).Abs1();
            plain += nearness;
            weighted = T.MultiplyAdd(*(T*)(residues + k), nearness, weighted);
        }

        for (int k = first; k < end; k++)
        {
            poles[k] = value;
        }

        double mirror = IsPair(iterates[own]) ? 0.5 / value.Imaginary : 0;
        iterates[own].Gap = 1 / (T.Sum(plain) + mirror);
        return T.Sum(weighted) + (together * mirror) + background.NormAt(value);
    }
}
