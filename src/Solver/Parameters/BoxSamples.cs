namespace LapackPseudo.Solver;

/// <summary>
/// Points of the box of size 1, as shares. They are a function of their number, so shards need not hold them: a merge computes them
/// again, and no release may change them.
/// </summary>
internal abstract class BoxSamples(int count)
{
    public int Count => count;

    /// <summary>How many of the first trials are corners.</summary>
    public abstract int CornerCount { get; }

    public abstract double[] this[int sample] { get; }

    /// <summary>Points that together stand for all samples: the corners, and then samples that are well spread.</summary>
    public double[] Trial(int trial)
    {
        const double goldenRatio = 0.6180339887498949;
        return trial < CornerCount ? Corner(trial) : this[(int)(trial * goldenRatio % 1 * count)];
    }

    protected abstract double[] Corner(int index);
}

/// <summary>Uniform in the box.</summary>
internal sealed class UniformSamples(int parameters, int count, long seed) : BoxSamples(count)
{
    /// <summary>Beyond so many parameters, some random corners stand for all.</summary>
    public const int MostWithAllCorners = 4;

    public override int CornerCount => 1 << Math.Min(parameters, MostWithAllCorners);

    public override double[] this[int sample]
    {
        get
        {
            var random = new SplitMix(seed, sample);
            double[] shares = new double[parameters];
            for (int k = 0; k < parameters; k++)
            {
                shares[k] = random.NextUniform();
            }

            return shares;
        }
    }

    /// <summary>Opposite corners follow each other.</summary>
    protected override double[] Corner(int index)
    {
        double side = index % 2 == 0 ? 1 : -1;
        return parameters > MostWithAllCorners
            ? Array.ConvertAll(this[-1 - (index / 2)], share => side * double.CopySign(1, share))
            : [.. Enumerable.Range(0, parameters).Select(k => k > 0 && ((index >> k) & 1) == 1 ? -side : side)];
    }
}
