namespace LapackPseudo.Solver;

/// <summary>The right and the left Ritz pairs around a target, with the factorization that gave them.</summary>
internal sealed class Neighbourhood
{
    /// <summary>Null for a symmetric polynomial.</summary>
    private readonly RitzPairs? left;

    private Neighbourhood(ShiftedInverse inverse, Complex target, RitzPairs right, RitzPairs? left) =>
        (Inverse, Target, Right, this.left) = (inverse, target, right, left);

    public ShiftedInverse Inverse { get; }

    public Complex Target { get; }

    public RitzPairs Right { get; }

    /// <summary>The number of values that have converged on both sides.</summary>
    public int Count => Math.Min(Right.Values.Length, LeftValues.Length);

    /// <summary>The number of vectors on both sides, with the rough ones.</summary>
    public int VectorCount => Math.Min(Right.Vectors.Columns, (left ?? Right).Vectors.Columns);

    public Complex[] LeftValues => (left ?? Right).Values;

    /// <summary>Within this distance of the target every eigenvalue is among the converged values.</summary>
    public double Radius => Math.Min(Right.Radius, (left ?? Right).Radius);

    /// <summary>Within this one, every eigenvalue has at least rough vectors here.</summary>
    public double Covered => Math.Min(Right.Covered, (left ?? Right).Covered);

    /// <summary>By Krylov spaces. If it is careful, it refines every solve and converges to rounding error.</summary>
    /// <exception cref="NumericalException">The polynomial is singular.</exception>
    public static Neighbourhood Find(Factorizer factorizer, Complex target, int count, bool careful, Workspace workspace)
    {
        (ShiftedInverse inverse, RitzPairs right) = new ShiftSearch(factorizer, target, count, careful, workspace).Run();
        return WithLeft(inverse, target, right, careful, workspace);
    }

    /// <summary>From all eigenvalues, so that nothing depends on convergence. The shift is moved off them.</summary>
    public static Neighbourhood Of(Factorizer factorizer, Decomposition whole, Complex target, int count, Workspace workspace)
    {
        int[] order = [.. Enumerable.Range(0, whole.Count).OrderBy(Distance)];
        int[] kept = order[..Math.Min(count + KrylovRun.MostSpares, order.Length)];
        double covered = kept.Length < order.Length ? Distance(order[kept.Length]) : double.PositiveInfinity;
        double reach = order[(count - 1)..].Select(Distance).FirstOrDefault(distance => distance > 0, 1);
        ShiftedInverse inverse = factorizer.At(target + Complex.FromPolarCoordinates(reach / 7, 0.3), workspace)
            ?? throw Failures.SingularPolynomial();
        inverse.IsCareful = true;
        return new(inverse, target, Side(whole.Right), Side(whole.Left));

        double Distance(int k) => (whole.Items[k].Value - target).Abs();

        RitzPairs Side(Func<int, ReadOnlyMemory<Complex>> vector)
        {
            var vectors = new StoredMatrix(whole.Polynomial.Order, kept.Length);
            for (int k = 0; k < kept.Length; k++)
            {
                vector(kept[k]).Span.CopyTo(vectors.Column(k));
            }

            return new(Array.ConvertAll(kept, k => whole.Items[k].Value), new double[kept.Length], vectors, covered, covered, kept.Length == order.Length);
        }
    }

    /// <summary>A length for the eigenvalues within some distance of the target. Where that is next to nothing, it is that of the next ones.</summary>
    public double Scale(double radius)
    {
        double own = Math.Max(radius, (Inverse.Shift - Target).Abs()), next = double.IsFinite(Covered) ? Covered / 4 : 0;
        double length = Math.Max(own, own + Target.Abs() > 0 ? Math.Min(next, Tolerance.WidestScale * (own + Target.Abs())) : next);
        return length > 0 ? length : 1;
    }

    /// <summary>A larger one, from the same factorization.</summary>
    public Neighbourhood Again(int count, Workspace workspace) =>
        WithLeft(Inverse, Target, new KrylovRun(Inverse, Op.None, Target, count, strict: false, workspace).Finish(), strict: false, workspace);

    /// <summary>Copies one left vector.</summary>
    public void CopyLeft(int index, Span<Complex> destination)
    {
        (left ?? Right).Vectors.Column(index).CopyTo(destination);
        if (left is null)
        {
            Vectors.Conjugate(destination, destination);
        }
    }

    private static Neighbourhood WithLeft(ShiftedInverse inverse, Complex target, RitzPairs right, bool strict, Workspace workspace)
    {
        RitzPairs? left = inverse.Factorizer.IsSymmetric || right.Values.Length == 0
            ? null
            : new KrylovRun(inverse, Op.Adjoint, target, right.Values.Length, strict, workspace).Finish();
        workspace.SparePanels.Clear();
        return new(inverse, target, right, left);
    }
}
