namespace LapackPseudo.Solver;

/// <summary>An approximate eigenvalue from a Krylov space.</summary>
/// <param name="Value">λ.</param>
/// <param name="Distance">From the target.</param>
/// <param name="Residual">That of its vector under S, beside its eigenvalue of S.</param>
/// <param name="Noise">How far rounding can have moved it.</param>
/// <param name="Error">How far that and the residual can have.</param>
/// <param name="Condition">As an eigenvalue of H.</param>
/// <param name="Column">Which eigenvector of H it has.</param>
internal readonly record struct RitzValue(
    Complex Value, double Distance, double Residual, double Noise, double Error, double Condition, int Column);

/// <summary>What a Krylov space says of the eigenvalues around a target, and whether one can have escaped it.</summary>
internal sealed class RitzValues
{
    /// <summary>Points on the circle at which completeness is tested, besides those that face the next eigenvalues.</summary>
    private const int CirclePoints = 12;

    private readonly Arnoldi arnoldi;
    private readonly Complex target;
    private readonly double solveError;
    private readonly StoredMatrix vectors;

    /// <param name="arnoldi">The space.</param>
    /// <param name="target">For the adjoint, its conjugate.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="solveError">The relative error of a solve.</param>
    /// <param name="workspace">For the small eigenproblem.</param>
    public RitzValues(Arnoldi arnoldi, Complex target, int count, double solveError, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        (this.arnoldi, this.target, this.solveError, int d) = (arnoldi, target, solveError, arnoldi.Dimension);
        MatrixView right = frame.Matrix(d, d), left = frame.Matrix(d, d);
        Span<Complex> values = frame.Take<Complex>(d);
        if (!workspace.Lapack.Eigen(frame.Copy(arnoldi.Square), values, left, right, workspace.Scratch))
        {
            throw Failures.NoConvergence("The eigenproblem of the Krylov space");
        }

        (vectors, Norm) = (StoredMatrix.Of(right), arnoldi.Square.Norm());
        MatrixView residuals = SmallMatrices.Product(Op.None, arnoldi.Remainder, Op.None, right, frame, workspace);
        bool[] hasDigits = new bool[d];
        for (int k = 0; k < d; k++)
        {
            (Complex offset, double size) = (arnoldi.Unit / values[k], values[k].Abs());
            double condition = Vectors.Norm(left.Column(k)) * Vectors.Norm(right.Column(k))
                / Vectors.Dot(left.Column(k), right.Column(k)).Abs();
            double residual = arnoldi.Waiting == 0 ? 0 : Vectors.Norm(residuals.Column(k)) / size;
            double noise = Tolerance.RitzMargin * condition * ((Vectors.Epsilon * Norm / size) + solveError) * offset.Abs();
            double error = noise + (Tolerance.RitzMargin * condition * residual * offset.Abs());
            hasDigits[k] = Tolerance.RitzMargin * condition * Vectors.Epsilon * Norm < size;
            if (Complex.IsFinite(offset))
            {
                Items.Add(new(arnoldi.Shift + offset, (arnoldi.Shift + offset - target).Abs(), residual, noise, error, condition, k));
            }
        }

        // Rounding turns an infinite eigenvalue into a ring of large ones that have no digits.
        Items.Sort((a, b) => (a.Distance, a.Column).CompareTo((b.Distance, b.Column)));
        double typical = Items.Count > 0 ? Items.Min(FromShift) : 0;
        while (Items.Count > 0 && !hasDigits[Items[^1].Column] && FromShift(Items[^1]) > 10 * typical)
        {
            Items.RemoveAt(Items.Count - 1);
        }

        // A value without a vector, among others that converge, is spurious. If it is not, the test for hidden ones will fail.
        if (Items.FindAll(IsEmerging) is var emerging && emerging.Count >= count)
        {
            Items.RemoveAll(item => !IsEmerging(item) && item.Distance <= emerging[count - 1].Distance);
        }

        static bool IsEmerging(RitzValue item) => item.Residual <= Tolerance.SpareResidual;
    }

    /// <summary>The finite ones, nearest first.</summary>
    public List<RitzValue> Items { get; } = [];

    /// <summary>That of H.</summary>
    public double Norm { get; }

    public double FromShift(RitzValue item) => (item.Value - arnoldi.Shift).Abs();

    /// <summary>The least count, from the given one up, after which there is a gap that no rounding can close.</summary>
    public int Cut(int count)
    {
        int cut = Math.Min(count, Items.Count);
        while (cut < Items.Count && Items[cut].Distance - Items[cut - 1].Distance <= Margin(cut - 1, cut < (2 * count) + 8))
        {
            cut++;
        }

        return cut;
    }

    /// <summary>A circle around the target that holds so many, and passes clear of the next.</summary>
    public double Radius(int count)
    {
        double gap = count < Items.Count ? Items[count].Distance - Items[count - 1].Distance : double.PositiveInfinity;
        return Items[count - 1].Distance + Math.Min(
            gap / 2, Math.Max(Tolerance.Clearance * FromShift(Items[count - 1]), Margin(count - 1, true)));
    }

    /// <summary>The most values that may be copies of one. A space can hold no more copies than it had random starts.</summary>
    public int MostCopies(int count) =>
        Items[..count].FindAll(item => item.Residual <= Tolerance.Copies) is var settled && settled.Count > 0
        ? settled.Max(one => settled.Count(other =>
            (one.Value - other.Value).Abs() <= Math.Clamp(Math.Min(one.Error, other.Error) / FromShift(one), Tolerance.Copies, 0.1) * FromShift(one)))
        : 0;

    /// <summary>Whether rounding has left enough of a value to tell where its eigenvalue lies.</summary>
    public bool HasDigits(RitzValue item) => item.Noise < FromShift(item) || (Ring(item) is > 0 and var ring && ring < FromShift(item) / 4);

    /// <summary>A bound on the error of a value that rounding cannot tell from ill-conditioned neighbours; 0 for any other.</summary>
    public double Ring(RitzValue one)
    {
        double level = Tolerance.RitzMargin * ((Vectors.Epsilon * Norm * FromShift(one) / arnoldi.Unit) + solveError + one.Residual);
        double widest = Math.Pow(level, 1.0 / 8) * FromShift(one);
        double[] distances = [.. Items.Where(other => other != one && Math.Min(one.Condition, other.Condition) > Tolerance.RingCondition)
            .Where(other => (one.Value - other.Value).Abs() <= double.MinNumber(Math.Min(one.Error, other.Error), widest))
            .Select(other => (one.Value - other.Value).Abs())];
        return distances.Length == 0 ? 0 : (2 * distances.Max()) + (Math.Sqrt(level) * FromShift(one));
    }

    /// <summary>
    /// The largest share that an eigenvector can have in the random starts, if its eigenvalue lies in the circle and has not been found.
    /// From S V = V H + W F, a left eigenvector w for μ has wᴴV = wᴴW F (μ − H)⁻¹, and that is largest on the circle.
    /// </summary>
    public double HiddenShare(int count, Workspace workspace)
    {
        (int d, double radius, double worst) = (arnoldi.Dimension, Radius(count), 0);
        IEnumerable<Complex> directions = Items.Skip(count).Take(CirclePoints).Select(item => (item.Value - target).Phase())
            .Concat(Enumerable.Range(0, CirclePoints).Select(k => Complex.FromPolarCoordinates(1, (2 * Math.PI * k / CirclePoints) + 0.1)));
        foreach (Complex direction in arnoldi.Waiting > 0 ? directions : [])
        {
            // With ν = 1/μ, (μ − H)⁻¹ = ν (I − νH)⁻¹, which stays finite where the circle meets the shift.
            using Scratch.Frame frame = workspace.Open();
            Complex nu = (target + (radius * direction) - arnoldi.Shift) / arnoldi.Unit;
            MatrixView shifted = frame.Copy(arnoldi.Square), starts = frame.Matrix(d, arnoldi.Starts.Count);
            Span<int> pivots = frame.Take<int>(d);
            Vectors.Scale(-nu, shifted.Data, shifted.Data);
            starts.Clear();
            for (int k = 0; k < d; k++)
            {
                shifted[k, k] += 1;
            }

            for (int k = 0; k < starts.Columns; k++)
            {
                starts[arnoldi.Starts[k], k] = nu;
            }

            if (!workspace.Lapack.FactorLu(shifted, pivots, workspace.Scratch))
            {
                return double.PositiveInfinity;
            }

            workspace.Lapack.SolveLu(Op.None, shifted, pivots, starts, workspace.Scratch);
            worst = Math.Max(worst, SmallMatrices.Product(Op.None, arnoldi.Remainder, Op.None, starts, frame, workspace).Norm());
        }

        return worst;
    }

    /// <summary>The vectors of the nearest so many.</summary>
    public StoredMatrix VectorsOf(int count, Workspace workspace)
    {
        var chosen = new StoredMatrix(arnoldi.Dimension, count);
        for (int k = 0; k < count; k++)
        {
            vectors.Column(Items[k].Column).CopyTo(chosen.Column(k));
        }

        return arnoldi.RitzVectors(chosen, [.. Items[..count].Select(item => item.Value)], workspace);
    }

    /// <summary>A wide margin costs a few more eigenvalues and saves many steps, but a dense spectrum has no such gaps.</summary>
    private double Margin(int k, bool wide) =>
        Math.Clamp(Items[k].Noise / FromShift(Items[k]), wide ? Tolerance.WideCut : 4 * Tolerance.Tie, 0.1) * FromShift(Items[k]);
}
