namespace LapackPseudo.Solver;

/// <summary>
/// Three points that bracket a minimum of g, with the lowest between the others. Near a simple eigenvalue g² is a parabola, so the
/// steps go to the vertex of one, and are golden sections where that is slow.
/// R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter 5.
/// </summary>
/// <param name="Near">The end that is nearer to the floor.</param>
/// <param name="Floor">The lowest point.</param>
/// <param name="Far">The other end.</param>
/// <param name="Steps">The lengths of the last two steps.</param>
internal readonly record struct Valley(CurvePoint Near, CurvePoint Floor, CurvePoint Far, (double Last, double Before) Steps)
{
    private const double Golden = 0.3819660112501051;

    public double Depth => Math.Max(Near.Height, Far.Height) - Floor.Height;

    /// <summary>From three points in a row, by doubling steps downhill.</summary>
    public static Valley Around(CurvePoint a, CurvePoint b, CurvePoint c, Func<double, CurvePoint> probe)
    {
        (a, c) = a.Height < c.Height ? (c, a) : (a, c);
        while (c.Height < b.Height)
        {
            (a, b, c) = (b, c, probe(c.T + (2 * (c.T - b.T))));
        }

        return Of(a, b, c, (double.PositiveInfinity, double.PositiveInfinity));
    }

    /// <summary>Where to look next, for a bracket that is to be no deeper than this. Null if doubles have no room.</summary>
    public double? Next(double depth)
    {
        // g² / Floor² − 1 = curvature · s (s − 2 vertex), at the distance s from the floor.
        (double near, double far) = (Near.T - Floor.T, Far.T - Floor.T);
        double slope = Rise(Near) / near, curvature = ((Rise(Far) / far) - slope) / (far - near), vertex = (near - (slope / curvature)) / 2;

        // Once the floor is at the vertex, a short step to each side closes the bracket.
        double closing = Math.Sqrt(depth / Floor.Height / curvature) / 2;
        double step = Math.Abs(vertex) < closing ? Math.CopySign(closing, far) : vertex;
        bool isInside = step / near < 0.9 && step / far < 0.9 && Floor.T + step != Floor.T;
        double next = Floor.T + (isInside && Math.Abs(step) < Math.Max(Steps.Before / 2, 2 * closing) ? step : Golden * far);
        return next == Floor.T ? null : next;
    }

    public Valley With(CurvePoint next)
    {
        (CurvePoint same, CurvePoint opposite) = (next.T > Floor.T) == (Far.T > Floor.T) ? (Far, Near) : (Near, Far);
        (double, double) steps = (Math.Abs(next.T - Floor.T), Steps.Last);
        return next.Height < Floor.Height ? Of(Floor, next, same, steps) : Of(opposite, Floor, next, steps);
    }

    private static Valley Of(CurvePoint a, CurvePoint floor, CurvePoint c, (double, double) steps) =>
        Math.Abs(a.T - floor.T) > Math.Abs(c.T - floor.T) ? new(c, floor, a, steps) : new(a, floor, c, steps);

    private double Rise(CurvePoint point) => (point.Height - Floor.Height) / Floor.Height * ((point.Height / Floor.Height) + 1);
}
