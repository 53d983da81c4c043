using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>
/// Certifies the settled copies of multiple eigenvalues. Those of each must lie in one disk that leaves ten digits, meets no other,
/// and is so small that <see cref="Multiplicity"/> would not tell them apart.
/// </summary>
internal readonly ref struct CopyBounds<T>(
    Polynomial p, Iterates iterates, ModeResiduals<T> residuals, ModeCopies<T> copies, Workspace workspace)
    where T : unmanaged, ILanes<T>
{
    private readonly Polynomial p = p;
    private readonly Iterates iterates = iterates;
    private readonly ModeResiduals<T> residuals = residuals;
    private readonly ModeCopies<T> copies = copies;

    /// <summary>The diagonals bound an entrywise shift from below, and norms from above. If that fails, all entries are read.</summary>
    public bool Certify()
    {
        using Scratch.Frame frame = workspace.Open();
        Span<int> doubtful = frame.Take<int>(iterates.Count);
        int count = 0;
        for (int first = 0; first < iterates.Count; first += iterates[first].Copies)
        {
            if (iterates[first].IsSimple)
            {
                continue;
            }

            (double least, double most) = (0, 0);
            for (int k = first; k < first + iterates[first].Copies; k++)
            {
                (least, most) = (double.Hypot(least, DiagonalShift(k)), most + (iterates[k].Terms * iterates[k].Residue));
            }

            bool holds = Holds(first, iterates[first].Step.Abs() + (iterates.Rounding * most), least, most);
            for (int k = first; k < first + iterates[first].Copies && !holds; k++)
            {
                doubtful[count++] = k;
            }
        }

        return count == 0 || CertifyEntrywise(doubtful[..count], frame);
    }

    /// <summary>Gives the copies of a symmetric P left vectors of their own. False if a residual is then too large.</summary>
    public bool ContinueLeft()
    {
        using Scratch.Frame frame = workspace.Open();
        Span<double> norms = frame.Take<double>(iterates.Count);
        bool accurate = true;
        for (int k = 0; k < iterates.Count; k++)
        {
            ref Iterate item = ref iterates[k];
            if (!item.IsSimple)
            {
                if (k == item.First)
                {
                    copies.ContinueLeft(k, residuals.Right, norms[k..]);
                }

                item.Residual = item.Residual with { Plain = Math.Max(item.Residual.Plain, norms[k]) };
                item.Error = item.Residual.Plain / residuals.NormsAt(item.Value).Plain;
                accurate &= item.Error <= NormwiseError.Accepted(p.Order);
            }
        }

        return accurate;
    }

    /// <summary>For the error of the mean, and two bounds on the entrywise shift of the copies together.</summary>
    private bool Holds(int first, double error, double leastShift, double mostShift)
    {
        ref Iterate item = ref iterates[first];
        double secondOrder = 0;
        foreach (ref readonly Iterate copy in iterates.CopiesOf(first))
        {
            secondOrder = Math.Max(secondOrder, item.Copies * copy.SecondOrder);
        }

        double radius = error + item.Spread + secondOrder;
        return Demands.Usual.AreMetBy(item.Value, radius) && item.Gap > (2 * radius) + Multiplicity.Resolution(mostShift)
            && item.Spread <= Tolerance.UnresolvedCopies * Multiplicity.Resolution(leastShift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DiagonalShift(int k)
    {
        PlanarVector<T> x = iterates.Vector<T>(Side.Right, k), w = copies.Dual(Side.Left, k);
        (double sum, double modulus, Band band) = (0, iterates[k].Value.Abs(), p.Band);
        for (int power = p.Degree; power >= 0; power--)
        {
            sum *= modulus;
            ReadOnlySpan<Complex> a = p[power];
            for (int i = 0; i < band.Order; i++)
            {
                sum += Math.Abs(a[band.Index(i, i)].Real) * (x.Entry(i) * w.Entry(i)).Abs1();
            }
        }

        return sum / Math.Sqrt(2);
    }

    private bool CertifyEntrywise(ReadOnlySpan<int> doubtful, Scratch.Frame frame)
    {
        var triplets = Triplets.Take(frame, p.Order, doubtful.Length);
        for (int place = 0; place < doubtful.Length; place++)
        {
            int k = doubtful[place];
            triplets[place] = new() { Value = iterates[k].Value, Slope = 1 / Powers.ScaleFactor(iterates[k].Value, p.Degree) };
            for (int i = 0; i < p.Order; i++)
            {
                triplets.Right[i, place] = iterates.Vector<T>(Side.Right, k).Entry(i);
                triplets.Left[i, place] = Complex.Conjugate(copies.Dual(Side.Left, k).Entry(i));
            }
        }

        Entrywise.SetShifts(p, triplets, workspace);
        bool holds = true;
        for (int place = 0, count; place < doubtful.Length && holds; place += count)
        {
            count = iterates[doubtful[place]].Copies;
            holds = CertifyOne(doubtful.Slice(place, count), triplets.Slice(place, count));
        }

        return holds;
    }

    /// <summary>If rounding hides too many digits, the copies take a <see cref="RayleighStep"/> together.</summary>
    private bool CertifyOne(ReadOnlySpan<int> members, Triplets triplets)
    {
        (int first, double shift, double sum) = (members[0], 0, 0);
        foreach (ref readonly Eigenvalue copy in triplets.Items)
        {
            (shift, sum) = (double.Hypot(shift, copy.EntrywiseShift), sum + copy.EntrywiseShift);
        }

        double error = iterates[first].Step.Abs() + (iterates.Rounding * sum);
        if (Holds(first, error, shift, shift))
        {
            return true;
        }

        MeasureExtended(first, triplets);
        bool holds = Holds(first, (Tolerance.SlopeError * error) + (Vectors.Epsilon * iterates[first].Value.Abs()), shift, shift);
        foreach (ref Iterate copy in iterates.CopiesOf(first))
        {
            copy.Advance();
        }

        residuals.Measure(members);
        foreach (ref readonly Iterate copy in iterates.CopiesOf(first))
        {
            holds &= copy.Error <= NormwiseError.Accepted(p.Order);
        }

        return holds;
    }

    private void MeasureExtended(int first, Triplets triplets)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView exact = frame.Matrix(p.Order, triplets.Count);
        var planar = new PlanarMatrix(p.Order, triplets.Count, real: false, frame);
        p.MultiplyExtended(iterates[first].Value, triplets.Right, exact, workspace);
        for (int entry = 0; entry < exact.Data.Length; entry++)
        {
            planar[entry % p.Order, entry / p.Order] = exact.Data[entry];
        }

        copies.SetSteps(first, planar, 0);
    }
}
