namespace LapackPseudo.Solver;

/// <summary>Finds a part of the plane that makes a good picture, in the solver's units.</summary>
internal static class AutomaticWindow
{
    private const double Growth = 1.4;
    private const int MostGrowths = 80;

    /// <summary>Eigenvalues that span less than this share of their modulus are one cluster.</summary>
    private const double Clustered = 1e-3;

    /// <summary>Of the margin beside the long sides. For less gain a box keeps its shape, in which circles are round.</summary>
    private const int LeastHalvings = 3, MostHalvings = 6;

    /// <summary>
    /// The eigenvalues, but for at most a quarter that lie over twenty times farther out than all others. Beside infinite eigenvalues,
    /// around which g sinks to rounding error, any that lie a million times farther out are left too.
    /// </summary>
    public static Window Core(Complex[] eigenvalues, bool someInfinite)
    {
        double[] moduli = [.. eigenvalues.Select(z => z.Abs()).Order()];
        int kept = moduli.Length;
        for (int k = moduli.Length - 1; k > 1; k--)
        {
            // A far larger gap sets off zero eigenvalues, which make no picture on their own.
            double gap = moduli[k] / moduli[k - 1];
            kept = (gap is > 20 and < 1e8 && 4 * k >= 3 * moduli.Length) || (gap is > 1e6 and < 1e12 && someInfinite) ? k : kept;
        }

        Window core = kept == 0 ? default : Window.Around(eigenvalues.Where(z => z.Abs() <= moduli[kept - 1]));

        // The width of the one cluster that remains is no length of the problem, and its modulus is.
        return kept < moduli.Length && core.Size < Clustered * core.LargestCoordinate ? core.Padded(core.LargestCoordinate / 100) : core;
    }

    /// <summary>The first margin to try. Eigenvalues that all but coincide give no length, and the solver's unit stands in.</summary>
    public static double Margin(Window core) =>
        core.Size > Tolerance.CoincidentWindow * core.LargestCoordinate && core.Size > SafeRange.Small
            ? core.Size / 5
            : Math.Max(core.LargestCoordinate, 1) / 5;

    /// <summary>
    /// Widens the margin until g exceeds <paramref name="level"/> all around. Without a level: while g on the edge still rises
    /// much faster than the margin, as it does inside the large pseudospectra of a nonnormal problem.
    /// </summary>
    public static Window Around(Window core, double? level, LevelFunction g, Workspace workspace)
    {
        double margin = Margin(core), least = LeastOnEdge(margin);
        double noise = 1e3 * LevelFunction.Noise(g.Admissible, core.LargestCoordinate + margin);
        for (int k = 0; k < MostGrowths && !(least > level); k++)
        {
            double next = LeastOnEdge(margin * Growth);
            if (level is null && (least > noise ? next < 2.2 * least : k >= 12))
            {
                break;
            }

            (margin, least) = (margin * Growth, next);
        }

        // If g never rose above rounding error, a wide margin would only hide the eigenvalues.
        return least > noise ? Narrowed(Framed(margin), core, least, g, workspace) : Framed(level is null ? Margin(core) : margin);

        Window Framed(double width) => core.Padded(width).Shaped(0.625);

        double LeastOnEdge(double width) => Least(Framed(width).Outline(16), g, workspace);
    }

    /// <summary>
    /// Moves the long sides in where the highest contour that the box holds is a sliver along the eigenvalues, as it is for a lightly
    /// damped model with massless nodes. They stop about twice as far out as that contour.
    /// </summary>
    private static Window Narrowed(Window box, Window core, double level, LevelFunction g, Workspace workspace)
    {
        bool isUpright = core.Right - core.Left < core.Top - core.Bottom;
        int halvings = 0;
        while (halvings < MostHalvings && Least(LongSides(Halved(halvings + 1)), g, workspace) >= level)
        {
            halvings++;
        }

        return halvings >= LeastHalvings && Breadth(Halved(halvings - 1)) < Breadth(box) / 3 ? Halved(halvings - 1) : box;

        double Breadth(Window w) => isUpright ? w.Right - w.Left : w.Top - w.Bottom;

        Window Halved(int times)
        {
            double margin = Math.ScaleB((Breadth(box) - Breadth(core)) / 2, -times);
            return isUpright
                ? box with { Left = core.Left - margin, Right = core.Right + margin }
                : box with { Bottom = core.Bottom - margin, Top = core.Top + margin };
        }

        Complex[] LongSides(Window w) =>
            Array.FindAll(w.Outline(33), z => isUpright ? z.Real == w.Left || z.Real == w.Right : z.Imaginary == w.Bottom || z.Imaginary == w.Top);
    }

    private static double Least(Complex[] points, LevelFunction g, Workspace workspace)
    {
        double[] values = new double[points.Length];
        g.Evaluate(points, values, workspace);
        return values.Min();
    }
}
