using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LapackPseudo.Solver;

/// <summary>
/// Predicts the modes by polynomials through the last steps. The caller's parameter is not known, so the distance along the present
/// change of P stands in for it, and the steps need not be equal. Each mode takes the degree at which its terms are least.
/// </summary>
internal readonly ref struct Extrapolation<T>
    where T : unmanaged, ILanes<T>
{
    private const int Longest = ModeHistory.Longest;

    private readonly ModeSet next;

    /// <summary>The past steps that are of use, from the last one back.</summary>
    private readonly Span<ModeSet> past;

    /// <summary>Lagrange's weights for each number of steps.</summary>
    private readonly Span<double> weights;

    /// <summary>What turns the eigenvalues of each past step into the present units.</summary>
    private readonly Span<double> scales;

    public Extrapolation(in ModeHistory history, ModeSet next, Scratch.Frame frame)
    {
        this.next = next;
        past = frame.Take<ModeSet>(history.Count);
        scales = frame.Take<double>(history.Count);
        weights = frame.Take<double>(Longest * Longest);
        for (int back = 0; back < past.Length; back++)
        {
            past[back] = history[back];
            scales[back] = Math.ScaleB(1, past[back].Normalization.Variable - next.Normalization.Variable);
        }

        past = past[..SetWeights(Changes(frame), frame)];
    }

    /// <summary>Writes the vectors of a leader of the last step, and returns its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Predict(int index, ReadOnlySpan<Side> sides)
    {
        ReadOnlySpan<double> chosen = Weights(ChooseSteps(index, out Complex value));
        Span<PlanarVector<T>> earlier = stackalloc PlanarVector<T>[Longest];
        foreach (Side side in sides)
        {
            for (int back = 0; back < chosen.Length; back++)
            {
                earlier[back] = new(past[back].Vectors(side), index);
            }

            var x = new PlanarVector<T>(next.Vectors(side), index);
            for (nint i = 0; i < x.Height; i += T.Count)
            {
                Wide<T> sum = default;
                for (int back = 0; back < chosen.Length; back++)
                {
                    sum += earlier[back][i] * T.All(chosen[back]);
                }

                x[i] = sum;
            }
        }

        return value;
    }

    private Span<double> Weights(int steps) => weights.Slice((steps - 1) * Longest, steps);

    /// <summary>The sketch of each past step less the present one, as columns.</summary>
    private MatrixView Changes(Scratch.Frame frame)
    {
        MatrixView present = next.Sketch, changes = frame.Matrix(present.Data.Length, past.Length);
        for (int back = 0; back < past.Length; back++)
        {
            Vectors.Scale(-1, present.Data, changes.Column(back));
            for (int j = 0; j < present.Columns; j++)
            {
                double scale = Math.ScaleB(1, next.Normalization.Exponent(j) - past[back].Normalization.Exponent(j));
                Vectors.AddScaled(scale, past[back].Sketch.Column(j), changes.Column(back)[(j * present.Rows)..]);
            }
        }

        return changes;
    }

    /// <summary>Sets the weights for ever more steps, as long as they predict P itself. Returns how many steps that is.</summary>
    private int SetWeights(MatrixView changes, Scratch.Frame frame)
    {
        Span<double> nodes = frame.Take<double>(past.Length);
        Span<Complex> miss = frame.Take<Complex>(changes.Rows);
        double step = Vectors.Norm(changes.Column(0));
        (nodes[0], Weights(1)[0]) = (1, 1);
        for (int back = 1; back < past.Length; back++)
        {
            Span<double> shorter = Weights(back), longer = Weights(back + 1);
            (nodes[back], longer[back]) = (Vectors.Dot(changes.Column(0), changes.Column(back)).Real / step / step, 1);
            for (int i = 0; i < back; i++)
            {
                longer[i] = shorter[i] * nodes[back] / (nodes[back] - nodes[i]);
                longer[back] *= nodes[i] / (nodes[i] - nodes[back]);
            }

            miss.Clear();
            for (int i = 0; i <= back; i++)
            {
                Vectors.AddScaled(longer[i], changes.Column(i), miss);
            }

            if (!(Vectors.Norm(miss) <= Tolerance.ForeseenStep * step))
            {
                return back;
            }
        }

        return past.Length;
    }

    /// <summary>Extrapolates the value and the probe side by side, and returns the number of steps whose last term is least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseSteps(int index, out Complex value)
    {
        int most = Math.Min(past.Length, past[0][index].Age), chosen = 1;
        Span<Vector256<double>> samples = stackalloc Vector256<double>[Longest];
        for (int back = 0; back < most; back++)
        {
            (Complex z, Complex probe) = (past[back][index].Eigenvalue.Value, past[back][index].Probe);
            samples[back] = Vector256.Create(z.Real * scales[back], z.Imaginary * scales[back], probe.Real, probe.Imaginary);
        }

        Vector256<double> shorter = samples[0], best = shorter;
        (double least, double unit) = (Tolerance.LargestExtrapolation, 1 / (Math.Abs(best[0]) + Math.Abs(best[1])));
        for (int steps = 2; steps <= most; steps++)
        {
            ReadOnlySpan<double> row = Weights(steps);
            Vector256<double> longer = default;
            for (int back = 0; back < row.Length; back++)
            {
                longer += row[back] * samples[back];
            }

            double term = Vector256.Dot(Vector256.Abs(longer - shorter), Vector256.Create(unit, unit, 1, 1));
            if (term < least)
            {
                (least, chosen, best) = (term, steps, longer);
            }

            shorter = longer;
        }

        value = new(best[0], best[1]);
        return chosen;
    }
}
