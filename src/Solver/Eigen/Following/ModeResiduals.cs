using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>Measures iterates against P, and keeps their residual vectors for the correction.</summary>
internal readonly unsafe ref struct ModeResiduals<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Iterates iterates;
    private readonly ModeCopies<T> copies;
    private readonly ModeUnits units;

    /// <summary>Each A_j, and each A_jᵀ unless P is symmetric.</summary>
    private readonly Span<PackedMatrix<T, double>> coefficients, transposes;

    /// <summary>For each coefficient its longest column, which bounds the 2-norm from below, and its balanced Frobenius norm.</summary>
    private readonly Span<Lengths> norms;

    /// <summary>The vectors of a batch, and their products with each coefficient.</summary>
    private readonly PackedBatch<T, double> gathered;
    private readonly Span<PackedBatch<T, double>> terms;

    /// <summary>P(λ)x and P(λ)ᵀw for each iterate, and P′(λ)x for those of the last batch.</summary>
    private readonly PlanarMatrix right, left, derivatives;

    public ModeResiduals(Polynomial p, Iterates iterates, ModeCopies<T> copies, ModeUnits units, Scratch.Frame frame)
    {
        this.iterates = iterates;
        this.copies = copies;
        this.units = units;
        int n = p.Order;
        coefficients = frame.Take<PackedMatrix<T, double>>(p.Degree + 1);
        transposes = frame.Take<PackedMatrix<T, double>>(iterates.IsSymmetric ? 0 : p.Degree + 1);
        norms = frame.Take<Lengths>(p.Degree + 1);
        terms = frame.Take<PackedBatch<T, double>>(p.Degree + 1);
        gathered = new(n, frame);
        derivatives = new(n, PackedBatch.Size, real: false, frame);
        right = new(n, iterates.Count, real: false, frame);
        left = iterates.IsSymmetric ? right : new(n, iterates.Count, real: false, frame);
        for (int j = 0; j <= p.Degree; j++)
        {
            terms[j] = new(n, frame);
            Pack(p, j, frame);
        }
    }

    /// <summary>P(λ)x for each iterate.</summary>
    public PlanarMatrix Right => right;

    public PlanarVector<T> Residual(Side side, int k) => new(side == Side.Right ? right : left, k);

    /// <summary>P′(λ)x for a place in the batch that was measured last.</summary>
    public PlanarVector<T> Derivative(int place) => new(derivatives, place);

    /// <summary>A lower bound on Σ |z|^j ‖A_j‖₂, and the balanced Σ |z|^j ‖A_j‖_F.</summary>
    public Lengths NormsAt(Complex z)
    {
        (double plain, double balanced, double modulus) = (0, 0, z.Abs());
        for (int j = norms.Length - 1; j >= 0; j--)
        {
            (plain, balanced) = ((plain * modulus) + norms[j].Plain, (balanced * modulus) + norms[j].Balanced);
        }

        return new(plain, balanced);
    }

    /// <summary>Sets all that follows from the values and vectors of these iterates, which ascend and include all their copies.</summary>
    public void Measure(ReadOnlySpan<int> chosen)
    {
        for (int first = 0; first < chosen.Length; first += PackedBatch.Size)
        {
            ReadOnlySpan<int> batch = chosen.Slice(first, Math.Min(PackedBatch.Size, chosen.Length - first));
            if (!iterates.IsSymmetric)
            {
                Evaluate(Side.Left, transposes, batch);
            }

            Evaluate(Side.Right, coefficients, batch);
            for (int place = 0; place < batch.Length; place++)
            {
                Assess(batch[place], Derivative(place));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(Polynomial p, int power, Scratch.Frame frame)
    {
        (Band band, bool real, bool both) = (p.Band, iterates.Set.IsReal, !iterates.IsSymmetric);
        PackedMatrix<T, double> a = coefficients[power] = new(p.Order, p.Order, real, frame, band.Lower, band.Upper);
        PackedMatrix<T, double> transpose = both ? transposes[power] = new(p.Order, p.Order, real, frame, band.Upper, band.Lower) : default;
        var parts = new PlanarMatrix(p.Order, 1, real: false, frame);
        var column = new PlanarVector<T>(parts, 0);
        double* re = parts.Column(0), im = re + parts.Height;
        (double longest, double squares) = (0, 0);
        for (int j = 0; j < p.Order; j++)
        {
            int i = band.FirstRow(j);
            parts.ClearColumn(0);
            foreach (Complex entry in band.Column(p[power], j))
            {
                (re[i], im[i]) = (entry.Real, entry.Imaginary);
                if (both)
                {
                    transpose.Set(j, i, entry.Real, entry.Imaginary);
                }

                i++;
            }

            for (int row = 0; row < parts.Height; row += T.Count)
            {
                a.Set(row, j, column[row]);
            }

            Lengths lengths = column.Lengths(units.OfResiduals(Side.Right));
            double balanced = lengths.Balanced * units.OfResiduals(Side.Left)[j];
            (longest, squares) = (double.MaxNative(longest, lengths.Plain), squares + (balanced * balanced));
        }

        norms[power] = new(longest, Math.Sqrt(squares));
    }

    /// <summary>Writes the residuals and the derivatives of one side, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Side side, ReadOnlySpan<PackedMatrix<T, double>> matrices, ReadOnlySpan<int> batch)
    {
        PackedBatch<T, double> vectors = gathered;
        for (int place = 0; place < batch.Length; place++)
        {
            PlanarVector<T> x = iterates.Vector<T>(side, batch[place]);
            for (nint i = 0; i < x.Height; i += T.Count)
            {
                vectors[place, i] = x[i];
            }
        }

        for (int j = 0; j < matrices.Length; j++)
        {
            matrices[j].Multiply(vectors, batch.Length, terms[j]);
        }

        for (int place = 0; place < batch.Length; place++)
        {
            Wide<T> z = PlanarVector<T>.All(iterates[batch[place]].Value);
            PlanarVector<T> residual = Residual(side, batch[place]), derivative = Derivative(place);
            for (nint i = 0; i < residual.Height; i += T.Count)
            {
                Wide<T> sum = terms[^1][place, i], slope = default;
                for (int j = terms.Length - 2; j >= 0; j--)
                {
                    slope = sum.Plus(z, slope);
                    sum = terms[j][place, i].Plus(z, sum);
                }

                residual[i] = sum;
                derivative[i] = slope;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assess(int k, PlanarVector<T> derivative)
    {
        ref Iterate item = ref iterates[k];
        PlanarVector<T> dual = iterates.Vector<T>(Side.Left, k);
        if (item.IsSimple)
        {
            item.Slope = dual.Dot(derivative);
            item.Step = dual.Dot(Residual(Side.Right, k)) / item.Slope;
        }
        else
        {
            copies.Assess(k, derivative, right);
        }

        Lengths x = iterates.Vector<T>(Side.Right, k).Lengths(units.OfVectors(Side.Right)), w = dual.Lengths(units.OfVectors(Side.Left));
        Lengths r = Residual(Side.Right, k).Lengths(units.OfResiduals(Side.Right));
        Lengths s = Residual(Side.Left, k).Lengths(units.OfResiduals(Side.Left)), size = NormsAt(item.Value);
        item.Size = new(x.Plain * w.Plain, x.Balanced * w.Balanced);
        item.Residual = new(Math.Max(r.Plain / x.Plain, s.Plain / w.Plain), Math.Max(r.Balanced / x.Balanced, s.Balanced / w.Balanced));
        item.Magnification = Math.Max(x.Balanced / x.Plain, w.Balanced / w.Plain);
        item.Terms = size.Balanced;

        // Outside this range the square of a residual could underflow, and pass for zero.
        item.Error = size.Balanced > SafeRange.Small && size.Plain < SafeRange.Large ? item.Residual.Plain / size.Plain : double.NaN;
    }
}
