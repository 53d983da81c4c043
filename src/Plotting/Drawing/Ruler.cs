using ScottPlot;

namespace LapackPseudo.Plotting.Drawing;

/// <summary>One axis: where a value lies along it, its ticks, and the label that says how to read them.</summary>
internal sealed class Ruler
{
    private const double LeastTickSpacing = 56;
    private const double LeastDecadeSpacing = 46;
    private readonly double min;
    private readonly double unitsPerValue;
    private readonly Func<double, double> spacing;
    private readonly List<Tick> ticks = [];

    private Ruler(string label, double min, double max, int length, Func<double, double> spacing) =>
        (Label, this.min, unitsPerValue, Length, this.spacing) = (label, min, length / (max - min), length, spacing);

    public int Length { get; }

    public string Label { get; private set; }

    public IReadOnlyList<Tick> Ticks => ticks;

    /// <summary>
    /// Ticks of at most three digits. The digits that they share and their power of ten move into the label,
    /// as in "(Re z + 0.505103) / 10⁻⁷". The range must be wider than about 1e-14 of its ends.
    /// </summary>
    public static Ruler Linear(string name, double min, double max, int length)
    {
        var ruler = new Ruler(name, min, max, length, value => value);
        double leastStep = LeastTickSpacing / ruler.unitsPerValue;
        int exponent = (int)Math.Floor(Math.Log10(2 * leastStep));
        double unit = Math.Pow(10, exponent);
        int step = leastStep <= unit ? 1 : leastStep <= 2 * unit ? 2 : 5;

        // A tick is the integer k, and stands for k · 10^exponent.
        long first = step * (long)Math.Ceiling(min / unit / step), last = step * (long)Math.Floor(max / unit / step);
        long offset = Math.Max(-first, last) < 1000 ? 0 : RoundestNear(first, last);
        bool isPlain = exponent >= -3 && Math.Max(offset - first, last - offset) * unit < 1e4 && exponent <= 3;
        for (long k = first; k <= last; k += step)
        {
            ruler.ticks.Add(Tick.Major(ruler.Locate(k * unit), Numerals.Plain(k - offset, isPlain ? exponent : 0)));
        }

        string shifted = offset == 0 ? name : $"{name} {(offset < 0 ? '+' : '−')} {Numerals.Exact(Math.Abs(offset), exponent)}";
        ruler.Label = isPlain ? shifted : $"{(offset == 0 ? name : $"({shifted})")} / {Numerals.PowerOfTen(exponent)}";
        return ruler;
    }

    /// <summary>Named places at 0, 1, 2 and so on. Names that would run into each other are thinned out.</summary>
    public static Ruler Categories(string name, string[] labels, int length)
    {
        var ruler = new Ruler(name, -0.6, labels.Length - 0.4, length, value => value);
        int stride = (int)Math.Ceiling((labels.Max(label => Theme.Measure(label, Theme.TickSize)) + 6) / ruler.unitsPerValue);
        ruler.ticks.AddRange(labels.Select((label, k) => Tick.Major(ruler.Locate(k), k % stride == 0 ? label : "")));
        return ruler;
    }

    /// <summary>A logarithmic axis from 10^min to 10^max.</summary>
    public static Ruler Logarithmic(string name, double min, double max, int length)
    {
        var ruler = new Ruler(name, min, max, length, Math.Log10);
        int stride = (int)Math.Ceiling(LeastTickSpacing / ruler.unitsPerValue);
        for (int decade = (int)Math.Floor(min); decade <= max; decade++)
        {
            double at = (decade - min) * ruler.unitsPerValue;
            if (decade % stride == 0)
            {
                ruler.ticks.Add(Tick.Major(at, Numerals.PowerOfTen(decade)));
            }

            for (int multiple = 2; multiple < 10 && stride == 1; multiple++)
            {
                ruler.ticks.Add(Tick.Minor(at + (Math.Log10(multiple) * ruler.unitsPerValue)));
            }
        }

        ruler.ticks.RemoveAll(tick => tick.Position < 0 || tick.Position > length);
        return ruler;
    }

    /// <summary>An axis of either scale. A logarithmic one has ticks at zero and at powers of ten of both signs.</summary>
    public static Ruler Of(string name, double min, double max, int length, Scale scale)
    {
        if (scale.IsLinear)
        {
            return Linear(name, min, max, length);
        }

        var ruler = new Ruler(name + " (logarithmic)", scale.Forward(min), scale.Forward(max), length, scale.Forward);
        int stride = (int)Math.Ceiling(LeastDecadeSpacing / (ruler.unitsPerValue * Math.Log(10)));
        ruler.ticks.Add(Tick.Major(ruler.Locate(0), "0"));
        for (int decade = (int)Math.Ceiling(Math.Log10(scale.Knee)); decade <= Math.Log10(Math.Max(-min, max)); decade++)
        {
            double power = Math.Pow(10, decade);
            bool isNamed = decade % stride == 0 && ruler.Locate(power) - ruler.Locate(0) >= 0.7 * LeastDecadeSpacing;
            foreach (var (value, sign) in new[] { (power, ""), (-power, "−") })
            {
                ruler.ticks.Add(
                    isNamed ? Tick.Major(ruler.Locate(value), sign + Numerals.PowerOfTen(decade)) : Tick.Minor(ruler.Locate(value)));
            }
        }

        ruler.ticks.RemoveAll(tick => tick.Position < 0 || tick.Position > length);
        return ruler;
    }

    public double Locate(double value) => (spacing(value) - min) * unitsPerValue;

    private static long RoundestNear(long first, long last)
    {
        long hundreds = 100 * (long)Math.Round((first + last) / 200m);
        return hundreds >= first && hundreds <= last ? hundreds : 10 * (long)Math.Round((first + last) / 20m);
    }
}
