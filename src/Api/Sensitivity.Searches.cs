namespace LapackPseudo;

/// <content>Answers that come with proof, where the paper has estimates. Under a selection they cover its modes alone.</content>
public sealed partial class Sensitivity
{
    /// <summary>
    /// Finds admissible perturbations with a finite multiple eigenvalue, by local searches from the most sensitive pairs,
    /// and returns the smallest.
    /// </summary>
    /// <exception cref="ArithmeticException">No such perturbation was found.</exception>
    public Defectivity Defectivity(ComputeOptions? options = null)
    {
        if (Model.Polynomial is { Order: 1, Degree: 1 })
        {
            throw new NumericalException(
                NumericalFailure.NoEigenvalue, "A polynomial of order 1 and degree 1 has one eigenvalue, so it cannot have a multiple one.");
        }

        if (Model.Box is not null)
        {
            return new(this, LapackOf(options), new ParameterJobs(this, options ?? new()).Defectivity());
        }

        if (Eigensystem.Selection is not null)
        {
            return new(this, LapackOf(options), new SelectionSearches(this, options ?? new()).Defectivity()
                ?? throw NothingFound("makes two of the selected modes meet", " A larger selection has more pairs."));
        }

        Certificate? found = Search(options, (workers, progress) =>
            new DefectivitySearch(Model.Admissible, Eigensystem.Decomposition, workers).Find(progress));
        return new(this, LapackOf(options), new(found ?? throw NothingFound("gives a multiple eigenvalue", ""), Model.Polynomial.Normalization));
    }

    /// <summary>
    /// Computes the unstructured stability radius by a level-set method, and under a structure searches for an upper bound too.
    /// Under parameters it searches their box for both bounds.
    /// </summary>
    /// <exception cref="ArithmeticException">The system is stable, and no perturbation that destabilises it was found.</exception>
    public Stability Stability(StableRegion region = StableRegion.LeftHalfPlane, ComputeOptions? options = null)
    {
        (Decomposition eigen, Boundary boundary) = (Eigensystem.Decomposition, BoundaryOf(region));
        if (Model.Box is not null)
        {
            return new ParameterJobs(this, options ?? new()).Stability(region, boundary);
        }

        if (Eigensystem.Selection is not null)
        {
            (SelectionVerdict verdict, double? plain, Witness? witness) = new SelectionSearches(this, options ?? new()).Stability(boundary);
            return verdict.IsStable && witness is null
                ? throw NothingFound(
                    "destabilises a selected mode", plain is { } lower ? $" Without structure it takes {Require.Text(lower)}." : "")
                : new(this, LapackOf(options), region, verdict, plain, witness);
        }

        StabilityRadius radius = Search(options, (workers, progress) =>
            StabilityRadius.Find(Model.Admissible, eigen, boundary, workers, progress));
        var stability = new Stability(this, LapackOf(options), region, radius);
        return stability is { IsStable: true, UpperBound: double.PositiveInfinity }
            ? throw NothingFound(
                "destabilises the system", $" The unstructured radius, {Require.Text(radius.Unstructured)}, is a lower bound.")
            : stability;
    }

    /// <summary>
    /// The largest real part in the unstructured ε-pseudospectrum, and so an upper bound under a structure; infinite if that is unbounded.
    /// </summary>
    public double PseudospectralAbscissa(double epsilon, ComputeOptions? options = null) =>
        Abscissa(StableRegion.LeftHalfPlane, epsilon, options);

    /// <summary>
    /// The largest modulus in the unstructured ε-pseudospectrum, and so an upper bound under a structure; infinite if that is unbounded.
    /// </summary>
    public double PseudospectralRadius(double epsilon, ComputeOptions? options = null) =>
        Outermost(new Circle(1), epsilon, options)?.Abs() ?? double.PositiveInfinity;

    /// <summary>
    /// How far the pseudospectrum reaches beyond the edge of a half-plane, which is negative if it stays inside.
    /// The disk has the radius for that, and gets the largest real part.
    /// </summary>
    internal double Abscissa(StableRegion region, double epsilon, ComputeOptions? options)
    {
        Boundary lines = BoundaryOf(region) as Line ?? new VerticalLine(0);
        return Outermost(lines, epsilon, options) is { } point ? lines.PositionOf(point) : double.PositiveInfinity;
    }

    /// <summary>The one that a search with these options runs on.</summary>
    internal LapackLibrary LapackOf(ComputeOptions? options) => options?.Lapack ?? Eigensystem.Lapack;

    private static NumericalException NothingFound(string effect, string remark) =>
        new(NumericalFailure.NoWitness,
            $"The search found no admissible perturbation that {effect}. These weights and structures may allow none.{remark}");

    /// <summary>In the solver's units.</summary>
    private Boundary BoundaryOf(StableRegion region) => region switch
    {
        StableRegion.LeftHalfPlane => new VerticalLine(0),
        StableRegion.UpperHalfPlane => HorizontalLine.UpperHalfPlane,
        StableRegion.LowerHalfPlane => HorizontalLine.LowerHalfPlane,
        StableRegion.UnitDisk => new Circle(Model.Polynomial.Normalization.FromUser(1).Real),
        _ => throw new ArgumentOutOfRangeException(nameof(region), $"{region} is no stable region."),
    };

    private Complex? Outermost(Boundary family, double epsilon, ComputeOptions? options)
    {
        Require.Positive(epsilon, "Epsilon");
        Complex? point = Eigensystem.Selection is not null
            ? new SelectionSearches(this, options ?? new()).Outermost(family, epsilon)
            : Search(options, (workers, _) =>
                workers.Run(workspace => new Extent(Model.Admissible, Eigensystem.Decomposition, family, epsilon, workspace).Outermost()));
        return point is { } finite ? Model.Polynomial.Normalization.ToUser(finite) : null;
    }

    private T Search<T>(ComputeOptions? options, Func<Workers, Action<double>, T> search)
    {
        options ??= new();
        Limits.RequireDense(Model.Polynomial.Order, 8 * (Model.Polynomial.Degree + 1));
        Workers workers = options.Workers(Eigensystem.Lapack).Fitting(Footprint.OfSearch(Model.Polynomial.Order, Model.Polynomial.Degree));
        T result = search(workers, share => options.Progress?.Report(share));
        options.Progress?.Report(1);
        return result;
    }
}
