namespace LapackPseudo.Solver;

/// <summary>An eigenvalue of a reduced polynomial, with the coordinates of its vectors and what is known of its error in the large one.</summary>
/// <param name="Value">z.</param>
/// <param name="Right">x, of unit norm.</param>
/// <param name="Left">y.</param>
/// <param name="Slope">yᴴQ′(z)x.</param>
/// <param name="Residuals">‖s‖ ‖P(σ)⁻¹r‖ for its two residuals in the large problem, from the probes.</param>
/// <param name="SlopeSize">About ‖yᴴQ′(z)‖ ‖x‖: what the slope would be if nothing in it cancelled, here or at the shift.</param>
/// <param name="Remainder">About |yᴴQ(z)x|: the error in the small problem itself.</param>
internal sealed record ReducedPoint(
    Complex Value, Complex[] Right, Complex[] Left, Complex Slope, double Residuals, double SlopeSize, double Remainder);

/// <summary>Triplets of a reduced polynomial that are yet to be checked, nearest to the target first.</summary>
internal sealed record ReducedGuess(Complex[] Values, StoredMatrix Right, StoredMatrix Left);

/// <summary>Q = Wᴴ(P + εΔ)V for one perturbation: a small dense polynomial.</summary>
/// <param name="model">The projections.</param>
/// <param name="shares">Entry (t, j) is the share in εΔ_j of map t of the perturbation.</param>
/// <param name="workspace">For all that is computed from it.</param>
internal sealed class ReducedPolynomial(ReducedModel model, StoredMatrix shares, Workspace workspace)
{
    private const int Probes = ProjectionSide.Probes, MostNewtonSteps = 4;

    private readonly int d = model.Dimension;

    public ReducedModel Model => model;

    public StoredMatrix Shares => shares;

    private int Degree => shares.Columns - 1;

    /// <summary>Checking a guess goes without them.</summary>
    private StoredMatrix[] Coefficients => field ??= SumCoefficients();

    /// <summary>The finite eigenvalues, nearest to the target first. Those within about this distance of it have the most digits.</summary>
    public Complex[] Around(Neighbourhood found, double radius)
    {
        // Away from the axes, where modes gather.
        double length = found.Scale(radius);
        Complex shift = found.Target + Complex.FromPolarCoordinates(length / 3, 0.7);
        return [.. Values(shift, Math.Max(shift.Abs(), length)).OrderBy(z => (z - found.Target).Abs())];
    }

    /// <summary>The finite eigenvalues, from the companion form shifted to a point and inverted, as in <see cref="Arnoldi.Step"/>.</summary>
    public Complex[] Values(Complex shift, double unit)
    {
        using Scratch.Frame frame = workspace.Open();
        (int size, Complex s) = (Degree * d, shift / unit);
        MatrixView inverted = frame.Matrix(size, size), top = frame.Matrix(d, size), value = Inner(At(shift, 0, frame));
        Span<int> pivots = frame.Take<int>(d);
        Span<Complex> values = frame.Take<Complex>(size);
        top.Clear();
        for (int j = Degree - 1; j >= 0; j--)
        {
            for (int c = 0; c < d; c++)
            {
                Vectors.AddScaled(-Math.Pow(unit, j + 1), Inner(Coefficients[j + 1]).Column(c), top.Column((j * d) + c));
                Vectors.AddScaled(j > 0 ? s : 0, top.Column((j * d) + c), top.Column((Math.Max(j - 1, 0) * d) + c));
            }
        }

        bool isRegular = workspace.Lapack.FactorLu(value, pivots, workspace.Scratch);
        workspace.Lapack.SolveLu(Op.None, value, pivots, isRegular ? top : top.ColumnRange(0, 0), workspace.Scratch);
        for (int column = 0; column < size; column++)
        {
            top.Column(column).CopyTo(inverted.Column(column));
            for (int j = 1; j < Degree; j++)
            {
                Vectors.Scale(s, inverted.Column(column).Slice((j - 1) * d, d), inverted.Column(column)[(j * d)..]);
                inverted[(j * d) + (column % d), column] += column / d == j - 1 ? 1 : 0;
            }
        }

        return isRegular && workspace.Lapack.Eigenvalues(inverted, values, workspace.Scratch)
            ? [.. values.ToArray().Select(mu => shift + (unit / mu)).Where(Complex.IsFinite)]
            : throw Failures.NoConvergence("The eigenproblem of the projected polynomial");
    }

    /// <summary>Inverse iteration at a value, and Newton steps while they are shorter than the given length.</summary>
    /// <param name="z">An eigenvalue, nearly.</param>
    /// <param name="longestStep">Small beside the distance to the next eigenvalue.</param>
    /// <param name="start">Copies of one eigenvalue get different vectors from different starts.</param>
    public ReducedPoint Point(Complex z, double longestStep, int start)
    {
        for (int step = 1; ; step++)
        {
            ReducedPoint point = NewtonStep(z, longestStep, start);
            if (point.Value == z || step == MostNewtonSteps || point.Remainder <= Vectors.Epsilon * point.Slope.Abs() * z.Abs())
            {
                return point;
            }

            z = point.Value;
        }
    }

    /// <summary>What is known of each triplet, after one Newton step if that is shorter than its given length. Normalises the vectors.</summary>
    public ReducedPoint[] Assess(ReadOnlySpan<Complex> values, MatrixView x, MatrixView y, ReadOnlySpan<double> longestSteps)
    {
        using Scratch.Frame frame = workspace.Open();
        int count = values.Length;
        MatrixView images = frame.Matrix(Probes + d, (Degree + 1) * count), probed = frame.Matrix(Probes, images.Columns);
        MatrixView image = frame.Matrix(Probes + d, count), probe = frame.Matrix(Probes, count);
        images.Clear();
        probed.Clear();
        for (int k = 0; k < count; k++)
        {
            Vectors.Normalize(x.Column(k));
            Vectors.Normalize(y.Column(k));
        }

        for (int t = 0; t <= Degree + shares.Rows; t++)
        {
            MatrixView map = model.Projected[t];
            workspace.Lapack.Multiply(Op.None, map.ColumnRange(Probes, d), Op.None, x, image);
            workspace.Lapack.Multiply(Op.Adjoint, map.Block(Probes, 0, d, Probes), Op.None, y, probe);
            for (int column = 0; column < images.Columns; column++)
            {
                (int k, int j) = Math.DivRem(column, Degree + 1);
                Complex share = t > Degree ? shares[t - Degree - 1, j] : t == j ? 1 : 0;
                Vectors.AddScaled(share, image.Column(k), images.Column(column));
                Vectors.AddScaled(Complex.Conjugate(share), probe.Column(k), probed.Column(column));
            }
        }

        var points = new ReducedPoint[count];
        for (int k = 0; k < count; k++)
        {
            points[k] = FromImages(
                values[k], x.Column(k).ToArray(), y.Column(k).ToArray(), longestSteps[k],
                images.ColumnRange(k * (Degree + 1), Degree + 1), probed.ColumnRange(k * (Degree + 1), Degree + 1));
        }

        return points;
    }

    /// <summary>destination = op(P(z_k) + εΔ(z_k)) x_k in the large problem, for each column.</summary>
    public void MultiplyLarge(Op op, IReadOnlyList<Complex> points, MatrixView x, MatrixView destination)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView product = frame.Matrix(x.Rows, x.Columns);
        destination.Clear();
        foreach ((int t, LinearMap map) in Model.Maps.Index())
        {
            product.Clear();
            map.AddProduct(op, x, product, workspace);
            for (int k = 0; k < x.Columns; k++)
            {
                Complex share = t <= Degree ? Powers.Raise(points[k], t) : OuterPerturbation.ShareAt(Shares, t - Degree - 1, points[k]);
                Vectors.AddScaled(op == Op.None ? share : Complex.Conjugate(share), product.Column(k), destination.Column(k));
            }
        }
    }

    /// <summary>The rounding error in the projected perturbation at z. No larger subspace makes it less.</summary>
    public double RoundingAt(Complex z) => Vectors.Epsilon * Enumerable.Range(0, Shares.Rows)
        .Sum(t => OuterPerturbation.ShareAt(Shares, t, z).Abs() * Model.Norms[Degree + 1 + t]);

    /// <summary>How a point moves, to first order, if the shares change by so much.</summary>
    public Complex Movement(ReducedPoint point, StoredMatrix change)
    {
        using Scratch.Frame frame = workspace.Open();
        Complex sum = 0;
        for (int t = 0; t < change.Rows; t++)
        {
            MatrixView image = SmallMatrices.Product(
                Op.None, Inner(Model.Projected[Degree + 1 + t]), Op.None, new(point.Right, d, 1), frame, workspace);
            sum += OuterPerturbation.ShareAt(change, t, point.Value) * Vectors.Dot(point.Left, image.Data);
        }

        return -sum / point.Slope;
    }

    /// <summary>Q(z) or Q′(z), not scaled, with the probes.</summary>
    public MatrixView At(Complex z, int derivative, Scratch.Frame frame)
    {
        MatrixView value = frame.Matrix(Probes + d, Probes + d);
        Vectors.Scale(1, Coefficients[derivative].Data, value.Data);
        for (int j = derivative + 1; j <= Degree; j++)
        {
            Vectors.AddScaled(Powers.FallingFactorial(j, derivative) * Powers.Raise(z, j - derivative), Coefficients[j].Data, value.Data);
        }

        return value;
    }

    /// <summary>Such a matrix without the probes.</summary>
    public MatrixView Inner(MatrixView matrix) => Model.Inner(matrix);

    /// <summary>From a start in y, the right and the left singular vector of the least singular value, if that stands out.</summary>
    public void NullVectors(MatrixView a, Span<Complex> x, Span<Complex> y, int steps = 3)
    {
        using Scratch.Frame frame = workspace.Open();
        MatrixView factors = frame.Copy(a);
        Span<int> pivots = frame.Take<int>(d);
        if (!workspace.Lapack.FactorLu(factors, pivots, workspace.Scratch))
        {
            for (int i = 0; i < d && a.IsFinite(); i++)
            {
                factors[i, i] = factors[i, i] == Complex.Zero
                    ? Math.Max(Vectors.Epsilon * Vectors.Epsilon * a.Norm(), SafeRange.Small)
                    : factors[i, i];
            }
        }

        // Each side starts from the other, which has the largest share of it even at a defective eigenvalue.
        for (int step = 0; step < steps; step++)
        {
            Span<Complex> next = step % 2 == 1 ? y : x;
            (step % 2 == 1 ? x : y).CopyTo(next);
            workspace.Lapack.SolveLu(step % 2 == 1 ? Op.Adjoint : Op.None, factors, pivots, new(next, d, 1), workspace.Scratch);
            Vectors.Normalize(next);
        }
    }

    /// <summary>A derivative at z of the polynomial whose coefficients are the columns.</summary>
    private static Span<Complex> Sum(MatrixView columns, Complex z, int derivative, Scratch.Frame frame)
    {
        Span<Complex> sum = frame.Zeros<Complex>(columns.Rows);
        for (int j = derivative; j < columns.Columns; j++)
        {
            Vectors.AddScaled(Powers.FallingFactorial(j, derivative) * Powers.Raise(z, j - derivative), columns.Column(j), sum);
        }

        return sum;
    }

    private StoredMatrix[] SumCoefficients()
    {
        StoredMatrix[] sums = [.. model.Projected.Take(shares.Columns).Select(matrix => StoredMatrix.Of(matrix))];
        for (int entry = 0; entry < shares.Data.Length; entry++)
        {
            (int j, int t) = Math.DivRem(entry, shares.Rows);
            if (shares[t, j] != Complex.Zero)
            {
                Vectors.AddScaled(shares[t, j], model.Projected[shares.Columns + t].Data, sums[j].Data);
            }
        }

        return sums;
    }

    /// <summary>From the products of each coefficient with x, and of its right probes with y.</summary>
    private ReducedPoint FromImages(Complex z, Complex[] x, Complex[] y, double longestStep, MatrixView images, MatrixView probed)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> residual = Sum(images, z, 0, frame);
        (Complex remainder, Complex slope) = (Vectors.Dot(y, residual[Probes..]), Vectors.Dot(y, Sum(images, z, 1, frame)[Probes..]));
        bool steps = remainder.Abs() < longestStep * slope.Abs();
        double slopeSize = Math.Max(
            Vectors.Norm(Sum(probed, Complex.Conjugate(z), 1, frame)), Vectors.Norm(Sum(probed, Complex.Conjugate(Model.Inverse.Shift), 1, frame)));
        double residuals = Vectors.Norm(Sum(probed, Complex.Conjugate(z), 0, frame)) * Vectors.Norm(residual[..Probes]);
        double left = remainder.Abs() * (steps ? remainder.Abs() / (longestStep * slope.Abs()) : 1);
        return new(steps ? z - (remainder / slope) : z, x, y, slope, residuals, slopeSize, left);
    }

    private ReducedPoint NewtonStep(Complex z, double longestStep, int start)
    {
        using Scratch.Frame frame = workspace.Open();
        Complex[] x = new Complex[d], y = new Complex[d];
        SplitMix.FillStart(y, start);
        NullVectors(Inner(At(z, 0, frame)), x, y);
        return Assess([z], new(x, d, 1), new(y, d, 1), [longestStep])[0];
    }
}
