namespace LapackPseudo.Tests;

/// <summary>Small engineering models, each with something that a norm hides. All are seeded, and stable as K + Cz + Mz².</summary>
internal static class Models
{
    public static readonly string[] Kinds =
    [
        "beam", "clamp", "ties", "multipliers", "massless", "coupled", "companion", "round", "round clamp", "big mass", "one-way", "rotor",
    ];

    public static Complex[][,] Make(string kind, int seed)
    {
        var random = new Random(seed);
        double Power(int from, int to) => (1 + random.NextDouble()) * Math.Pow(10, random.Next(from, to + 1));
        return kind switch
        {
            "beam" => Beam(random, 4, Power(-3, 3)),
            "clamp" => Clamped(Beam(random, 4, 1, free: true), Power(10, 35), 0, 1),
            "ties" => Tied(Chain(random, 8), Power(6, 12)),
            "multipliers" => Constrained(Chain(random, 7), Power(-9, 9)),
            "massless" => Massless(Beam(random, 4, Power(-3, 3))),
            "coupled" => Coupled(Beam(random, 2, 1), Chain(random, 5), Power(-12, 12)),
            "companion" => Companion(10 + (seed % 12)),
            "round" => Twice(Beam(random, 2, Power(-3, 3)), spin: 0),
            "round clamp" => Twice(Clamped(Beam(random, 2, 1, free: true), Power(10, 35), 0, 1), spin: 0),
            "big mass" => BigMass(Chain(random, 8), Power(8, 24)),
            "one-way" => OneWay(Chain(random, 4), Chain(random, 5), Power(-12, 12)),
            "rotor" => Twice(Beam(random, 2, Power(-3, 3)), spin: Power(-6, 1)),
            _ => throw new ArgumentException(kind),
        };
    }

    /// <summary>Rows and columns times powers of two up to 2^±40, which changes no eigenvalue.</summary>
    public static Complex[][,] InOtherUnits(Complex[][,] p, int seed, int most = 40)
    {
        var random = new Random(seed);
        int n = p[0].GetLength(0);
        int[] exponents = [.. Enumerable.Range(0, 2 * n).Select(_ => random.Next(-most, most + 1))];
        return [.. p.Select(a => Problems.Matrix(n, (i, j) => a[i, j] * Math.ScaleB(1, exponents[i] + exponents[n + j])))];
    }

    /// <summary>A steel cantilever of Hermite elements with C = 2M, with lengths in units of so many metres.</summary>
    public static Complex[][,] Beam(Random random, int elements, double unit, bool free = false)
    {
        int held = free ? 0 : 2, n = (2 * elements) + 2 - held;
        Complex[,] k = new Complex[n, n], m = new Complex[n, n];
        for (int e = 0; e < elements; e++)
        {
            double h = (0.5 + random.NextDouble()) / unit, stiffness = 2.1e5 / unit / unit / unit / h / h / h, mass = 7.8 * unit * h / 420;
            double[,] ke = { { 12, 6, -12, 6 }, { 6, 4, -6, 2 }, { -12, -6, 12, -6 }, { 6, 2, -6, 4 } };
            double[,] me = { { 156, 22, 54, -13 }, { 22, 4, 13, -3 }, { 54, 13, 156, -22 }, { -13, -3, -22, 4 } };
            for (int entry = 0; entry < 16; entry++)
            {
                (int a, int b) = (entry / 4, entry % 4);
                if ((2 * e) + Math.Min(a, b) >= held)
                {
                    k[(2 * e) + a - held, (2 * e) + b - held] += stiffness * ke[a, b] * Math.Pow(h, (a % 2) + (b % 2));
                    m[(2 * e) + a - held, (2 * e) + b - held] += mass * me[a, b] * Math.Pow(h, (a % 2) + (b % 2));
                }
            }
        }

        return [k, Problems.Times(2, m), m];
    }

    /// <summary>K, C, M = s(GGᵀ/n + I) with s = 100, the damping, and 1.</summary>
    public static Complex[][,] Mechanical(int seed, int n, double damping) =>
    [
        .. Problems.Coefficients(seed, n, 2, real: true).Zip([100, damping, 1], (g, s) =>
            Problems.Matrix(n, (i, j) => s * ((Enumerable.Range(0, n).Sum(k => g[i, k].Real * g[j, k].Real) / n) + (i == j ? 1 : 0)))),
    ];

    /// <summary>Masses on springs, held at one end, each with a damper to the ground.</summary>
    public static Complex[][,] Chain(Random random, int n)
    {
        double[] springs = [.. Enumerable.Range(0, n).Select(_ => 100 + (100 * random.NextDouble())), 0];
        return
        [
            Problems.Matrix(n, (i, j) => i == j ? springs[i] + springs[i + 1] : Math.Abs(i - j) == 1 ? -springs[Math.Max(i, j)] : 0),
            Problems.Matrix(n, (i, j) => i == j ? 0.1 + random.NextDouble() : 0),
            Problems.Matrix(n, (i, j) => i == j ? 1 + random.NextDouble() : 0),
        ];
    }

    public static Complex[][,] Clamped(Complex[][,] p, double penalty, params int[] held)
    {
        Array.ForEach(held, i => p[0][i, i] += penalty);
        return p;
    }

    /// <summary>Two pairs of nodes are joined by stiff springs.</summary>
    public static Complex[][,] Tied(Complex[][,] p, double penalty)
    {
        foreach ((int a, int b) in new[] { (1, 4), (5, 6) })
        {
            (p[0][a, a], p[0][b, b]) = (p[0][a, a] + penalty, p[0][b, b] + penalty);
            (p[0][a, b], p[0][b, a]) = (p[0][a, b] - penalty, p[0][b, a] - penalty);
        }

        return p;
    }

    /// <summary>Two multipliers enforce x₁ = 0.7x₃ and x₀ = x₂ + x₃.</summary>
    public static Complex[][,] Constrained(Complex[][,] p, double scale)
    {
        int n = p[0].GetLength(0);
        double[,] rows = { { 0, 1, 0, -0.7 }, { 1, 0, -1, -1 } };
        return [.. p.Select((a, power) => Problems.Matrix(n + 2, (i, j) =>
            i < n && j < n ? a[i, j] : power == 0 && Math.Min(i, j) < 4 ? scale * rows[Math.Max(i, j) - n, Math.Min(i, j)] : 0))];
    }

    /// <summary>The masses are lumped, and the rotations get none.</summary>
    public static Complex[][,] Massless(Complex[][,] p) =>
        [p[0], .. p[1..].Select(a => Problems.Matrix(a.GetLength(0), (i, j) => i == j && i % 2 == 0 ? a[i, j] : 0))];

    /// <summary>A structure on a fluid whose pressure has its own unit: the coupling is in K above and in M below. C = 2M.</summary>
    private static Complex[][,] Coupled(Complex[][,] solid, Complex[][,] fluid, double unit)
    {
        int n = solid[0].GetLength(0);
        Complex[,] k = Join(solid[0], Problems.Times(1e3, fluid[0])), m = Join(solid[2], fluid[2]);
        (k[0, n], k[2, n], m[n, 0], m[n, 2]) = (-300 * unit, -500 * unit, 3 / unit, 5 / unit);
        return [k, Problems.Times(2, m), m];
    }

    /// <summary>The first part drives the second, and feels nothing of it.</summary>
    private static Complex[][,] OneWay(Complex[][,] first, Complex[][,] second, double strength)
    {
        Complex[][,] p = [.. first.Zip(second, Join)];
        (p[0][5, 1], p[1][7, 3]) = (strength, strength);
        return p;
    }

    /// <summary>Two planes of bending, which spin couples.</summary>
    private static Complex[][,] Twice(Complex[][,] plane, double spin)
    {
        int n = plane[0].GetLength(0);
        Complex[][,] p = [.. plane.Select(a => Join(a, a))];
        p[1] = Problems.Matrix(2 * n, (i, j) => p[1][i, j] + (spin * ((i / n) - (j / n)) * plane[2][i % n, j % n]));
        return p;
    }

    private static Complex[][,] BigMass(Complex[][,] p, double mass)
    {
        (p[2][2, 2], p[1][2, 2]) = (mass, Math.Sqrt(mass));
        return p;
    }

    /// <summary>Of the Taylor polynomial of exp.</summary>
    private static Complex[][,] Companion(int n) =>
    [
        Problems.Matrix(n, (i, j) => i == 0 ? -Enumerable.Range(n - j, j + 1).Aggregate(1.0, (product, k) => product * k) : i == j + 1 ? 1 : 0),
        Problems.Times(-1, Problems.Identity(n)),
    ];

    private static Complex[,] Join(Complex[,] a, Complex[,] b)
    {
        int n = a.GetLength(0);
        return Problems.Matrix(n + b.GetLength(0), (i, j) => i < n && j < n ? a[i, j] : i >= n && j >= n ? b[i - n, j - n] : 0);
    }
}
