using System.Runtime.Intrinsics;

namespace LapackPseudo.Solver;

/// <summary>
/// Proves that no eigenvalue reaches a boundary within a cell. Let d_i(z) be the least distance of z from where eigenvalue i can go to
/// first order, and B the moduli of the couplings. If the spectral radius of diag(d(z))⁻¹B is below 1, z is an eigenvalue nowhere in the
/// cell: R. S. Varga, Minimal Gerschgorin sets, Pacific J. Math. 15 (1965). We call that radius the load, and bound it on whole stretches
/// of the boundary. Under a selection, the eigenvalues that stay outside it count to second order only, so there it is an estimate.
/// </summary>
internal sealed class Clearance
{
    private const int MostIterations = 40, MostHalvings = 40;

    private readonly Boundary boundary;
    private readonly Snapshot snapshot;
    private readonly CellCouplings couplings;
    private readonly Node[] nodes;

    /// <summary>The last estimate of the Perron vector, which is a good start on the next stretch. It is zero for what is not watched.</summary>
    private readonly double[] vector;

    public Clearance(Snapshot snapshot, Boundary boundary, double[] halves)
    {
        (this.snapshot, this.boundary, couplings) = (snapshot, boundary, new(snapshot, halves));
        int count = snapshot.Items.Length;
        int[] watched = MayBeWatched(), others = [.. Enumerable.Range(0, count).Except(watched)];
        nodes = [.. watched.Select(i => NodeOf(i, others)), .. Enumerable.Range(count, couplings.Order - count).Select(i => new Node(i))];
        vector = new double[couplings.Order];
        Array.ForEach(nodes, node => vector[node.Index] = 1);
    }

    /// <summary>The parameter of a point of the boundary that may be reached; null if there is none.</summary>
    public double? Obstacle(Workspace workspace)
    {
        Node[] modes = Array.FindAll(nodes, node => node.Index < snapshot.Items.Length);
        if (modes.Length > 0 && modes.MaxBy(node => node.Margin > 0 ? node.Across / node.Margin : double.MaxValue) is var worst
            && !(worst.Across < worst.Margin))
        {
            return worst.Parameter;
        }

        // All of a real polynomial's spectrum is its own mirror image.
        bool isMirrored = snapshot.Problem.IsReal && boundary.IsOwnConjugate && modes.Length == snapshot.Items.Length;
        List<double> points = [.. boundary.WithEnds(modes.Select(node => node.Parameter)).Where(t => t >= 0 || !isMirrored).Distinct()];
        return Obstacle(points, points[0], points[^1], MostHalvings, workspace);
    }

    /// <summary>An upper bound on the load along a stretch. It is sharpened until it is below the goal, or gains no more.</summary>
    public double Load(double from, double to, double goal)
    {
        (Complex first, Complex last) = (boundary.At(from), boundary.At(to));
        double[] distances = Array.ConvertAll(nodes, node => node.Parameter >= from && node.Parameter <= to
            ? node.Margin
            : Math.Max(node.Margin, Math.Min((node.Value - first).Abs(), (node.Value - last).Abs()) - node.Along));
        double[] images = new double[nodes.Length];
        double least = double.PositiveInfinity;
        for (int iteration = 0, idle = 0; iteration < MostIterations && idle < 3 && !(least < goal); iteration++)
        {
            // The bound of Collatz and Wielandt holds for any positive vector.
            double bound = 0, largest = 0;
            for (int i = 0; i < nodes.Length; i++)
            {
                double own = vector[nodes[i].Index];
                images[i] = (Dot(couplings.Column(nodes[i].Index), vector) + (nodes[i].Across * own)) / Math.Max(distances[i], SafeRange.Small);
                bound = Math.Max(bound, images[i] / own);

                // A geometric mean, since two modes that act on each other alone would make the power method swing for ever.
                images[i] = Math.Sqrt(own) * Math.Sqrt(Math.Max(images[i], own / 64));
                largest = Math.Max(largest, images[i]);
            }

            if (!double.IsFinite(bound))
            {
                return double.PositiveInfinity;
            }

            (idle, least) = (bound < 0.98 * least ? 0 : idle + 1, Math.Min(least, bound));
            for (int i = 0; i < nodes.Length; i++)
            {
                vector[nodes[i].Index] = Math.Max(images[i] / largest, SafeRange.Small);
            }
        }

        return least;
    }

    /// <summary>In four sums, whose order is the same on every processor.</summary>
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector256<double> sums = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            sums += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Cuts a stretch that fails at one of its points, or else in the middle, until it passes or a single point fails.</summary>
    private double? Obstacle(List<double> points, double from, double to, int halvings, Workspace workspace)
    {
        workspace.ThrowIfCancelled();
        if (Load(from, to, 1) < 1)
        {
            return null;
        }

        List<double> inside = points.FindAll(t => t > from && t < to);
        double cut = inside.Count > 0 ? inside[inside.Count / 2] : (from + to) / 2;
        double[] probes = halvings == MostHalvings ? [from, to, cut] : [cut];
        foreach (double probe in probes)
        {
            if (halvings == 0 || !(Load(probe, probe, Tolerance.ClearPoint) < Tolerance.ClearPoint))
            {
                return probe;
            }
        }

        return Obstacle(inside, from, cut, halvings - 1, workspace) ?? Obstacle(inside, cut, to, halvings - 1, workspace);
    }

    /// <summary>The eigenvalues that can be in the selection somewhere in the cell.</summary>
    private int[] MayBeWatched()
    {
        if (snapshot.Problem.Selection is not var (target, _))
        {
            return snapshot.Watched;
        }

        IEnumerable<int> all = Enumerable.Range(0, snapshot.Items.Length);
        double[] distances = [.. all.Select(i => (snapshot.Items[i].Value - target).Abs())];
        double[] moves = [.. all.Select(i => couplings.Movement(i, 1) + couplings.Movement(i, Complex.ImaginaryOne) + couplings.Pushes(i))];
        double edge = snapshot.Watched.Max(i => distances[i] + moves[i]);
        return [.. all.Where(i => !(distances[i] - moves[i] > edge))];
    }

    private Node NodeOf(int i, int[] others)
    {
        Eigenvalue item = snapshot.Items[i];
        Complex normal = boundary.Normal(item.Value), tangent = Complex.ImaginaryOne * normal;
        double along = couplings.Movement(i, tangent), across = couplings.Movement(i, normal) + others.Sum(j => couplings.Push(i, j));

        // Along the tangent of a circle it comes nearer.
        double margin = -boundary.Offset(item.Value + (along * tangent)) - item.ValueBound;
        return new(i, item.Value, boundary.ParameterOf(item.Value), margin, along, across);
    }

    /// <summary>A row of the couplings. One that is no eigenvalue has the distance 1 from every point.</summary>
    /// <param name="Index">Which row.</param>
    /// <param name="Value">The eigenvalue.</param>
    /// <param name="Parameter">Of the nearest point of the boundary.</param>
    /// <param name="Margin">Its distance from the boundary.</param>
    /// <param name="Along">Its movement along the boundary, which shortens its distances.</param>
    /// <param name="Across">Its movement towards the boundary, which counts as a coupling with itself.</param>
    private readonly record struct Node(
        int Index, Complex Value = default, double Parameter = 0, double Margin = 1, double Along = double.PositiveInfinity, double Across = 0);
}
