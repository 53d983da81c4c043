namespace LapackPseudo.Solver;

/// <summary>
/// The conditions of a goal as linear equations for a change: Re⟨q_k, δD⟩ = target_k with orthonormal q_k. A structure can make
/// conditions dependent or void, as a real one does with imaginary parts on the real axis, and those are dropped.
/// </summary>
internal readonly ref struct LinearizedConditions
{
    private readonly Admissible admissible;
    private readonly MatrixView basis;
    private readonly double[] targets;

    /// <summary>Gram–Schmidt with pivoting on the gradients, which are held in the frame.</summary>
    public LinearizedConditions(
        Admissible admissible, Reduction reduced, Complex z, Condition[] conditions, Scratch.Frame frame, Workspace workspace)
    {
        this.admissible = admissible;
        basis = frame.Matrix(Change.Length(admissible), conditions.Length);
        double[] rest = Array.ConvertAll(conditions, condition => -condition.Residual), norms = new double[rest.Length];
        for (int k = 0; k < conditions.Length; k++)
        {
            Complex[][] left = Reduction.Combine(reduced.Left, conditions[k].Gradient.Conjugate);
            Change.Gradient(admissible, z, left, reduced.Right, basis.Column(k), workspace);
        }

        int rank = 0;
        double weight = z == Powers.Infinity ? admissible.Weights[^1] : admissible.WeightAt(z);
        for (double floor = Tolerance.VoidCondition * weight * (reduced.Units?.LeastGain ?? 1); rank < rest.Length; rank++)
        {
            int pivot = rank;
            for (int k = rank; k < rest.Length; k++)
            {
                norms[k] = Vectors.Norm(basis.Column(k));
                pivot = norms[k] > norms[pivot] ? k : pivot;
            }

            if (!(norms[pivot] > floor))
            {
                break;
            }

            floor = Math.Max(floor, Tolerance.DependentCondition * norms[pivot]);
            Span<Complex> next = basis.Column(rank), chosen = basis.Column(pivot);
            for (int i = 0; i < next.Length && pivot != rank; i++)
            {
                (chosen[i], next[i]) = (next[i], chosen[i]);
            }

            Vectors.Scale(1 / norms[pivot], next, next);
            (rest[pivot], rest[rank]) = (rest[rank], rest[pivot] / norms[pivot]);
            for (int k = rank + 1; k < rest.Length; k++)
            {
                double overlap = Vectors.Dot(next, basis.Column(k)).Real;
                Vectors.AddScaled(-overlap, next, basis.Column(k));
                rest[k] -= overlap * rest[rank];
            }
        }

        targets = rest[..rank];
    }

    /// <summary>
    /// Adds Newton's correction, held to a limit in each direction so that a weak one cannot starve the others. Returns its size.
    /// </summary>
    public double Correct(Span<Complex> change, double limit) =>
        AddSmallest(Array.ConvertAll(targets, target => Math.Clamp(target, -limit, limit)), change);

    /// <summary>Adds the smallest change that solves the equations, taken at <paramref name="change"/>. Returns its size.</summary>
    public double Smallest(ReadOnlySpan<Complex> change, Span<Complex> destination)
    {
        double[] coordinates = [.. targets];
        for (int k = 0; k < coordinates.Length; k++)
        {
            coordinates[k] += Vectors.Dot(basis.Column(k), change).Real;
        }

        return AddSmallest(coordinates, destination);
    }

    private double AddSmallest(double[] coordinates, Span<Complex> destination)
    {
        double[][,] grams = new double[admissible.Weights.Length][,];
        for (int j = 0; j < grams.Length; j++)
        {
            grams[j] = new double[targets.Length, targets.Length];
            for (int k = 0; k < targets.Length; k++)
            {
                for (int l = 0; l <= k; l++)
                {
                    grams[j][k, l] = grams[j][l, k] = Vectors.Dot(Part(k, j), Part(l, j)).Real;
                }
            }
        }

        (double[] multipliers, double[] shares, double size) = Minimax.Solve(grams, coordinates);
        for (int j = 0; j < grams.Length; j++)
        {
            for (int k = 0; k < targets.Length; k++)
            {
                Vectors.AddScaled(shares[j] * multipliers[k], Part(k, j), Change.Part(admissible, destination, j));
            }
        }

        return size;
    }

    private Span<Complex> Part(int k, int power) => Change.Part(admissible, basis.Column(k), power);
}
