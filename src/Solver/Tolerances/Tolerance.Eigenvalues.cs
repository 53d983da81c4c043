namespace LapackPseudo.Solver;

/// <summary>Every threshold by which the solver accepts, rejects or stops, with its reason. There is a file for each topic.</summary>
/// <content>Ranks, and eigenvalues with small residuals in norm.</content>
internal static partial class Tolerance
{
    /// <summary>No rounding of its entries makes a matrix singular whose σ_min is this share of its norm.</summary>
    public const double ClearlyRegular = 1e-12;

    /// <summary>The rounding error of an elimination in extended precision, with room for many operations.</summary>
    public const double EliminationNoise = 1e-28;

    /// <summary>A pivot whose noise is above this share of it gives way to smaller ones that are known better.</summary>
    public const double WellKnownPivot = 1e-8;

    /// <summary>A milder spread of row sizes times that of column sizes costs no accuracy worth a balanced copy.</summary>
    public const double MixedUnits = 256;

    /// <summary>A milder spread of the rows of A_0 or A_m costs at most six digits, which Newton's method wins back.</summary>
    public const double Graded = 1e6;

    /// <summary>If A_0 or A_m is this small beside another coefficient, one scale of z cannot serve all eigenvalues.</summary>
    public const double Lopsided = 1e-5;

    /// <summary>A relative tolerance for values that only start another iteration.</summary>
    public const double RoughStart = 1e-8;

    /// <summary>Rough starts are moved apart by this share, since equal ones would divide by zero.</summary>
    public const double SeparatedStarts = 1e-9;

    /// <summary>Entries across the diagonal whose product is this small, beside the squared size of a row, move no start.</summary>
    public const double RoughCoupling = 1e-16;

    /// <summary>A subdiagonal entry this small beside a row splits a Hessenberg matrix, as a multiple eigenvalue does.</summary>
    public const double Decoupled = 1e-12;

    /// <summary>Eigenvalues this close, beside the size of a row, may be copies of one, and would get the same vector.</summary>
    public const double Inseparable = 1e-10;

    /// <summary>Starts that each move by at most this share of the way to a neighbour end at different eigenvalues.</summary>
    public const double ShareOfGap = 0.1;

    /// <summary>A matrix does not fix the last digit of an eigenvalue below this share of a row, so no iteration waits for it.</summary>
    public const double LeastEigenvalueShare = 1e-2;

    /// <summary>Two solves may order eigenvalues differently whose moduli agree this well.</summary>
    public const double SameModulus = 1e-9;

    /// <summary>A start with this backward error is near enough for Newton's method, unless it is very ill conditioned.</summary>
    public const double GoodStart = 1e-11;

    /// <summary>
    /// The relative gap in modulus at which two lists may be joined, and the error beyond which a list has no say in that.
    /// </summary>
    public const double RankGap = 1e-5;

    /// <summary>Refining from a backward error above this could take an eigenvalue to another's root.</summary>
    public const double Repairable = 1e-10;

    /// <summary>Vectors that only bound the errors of values are refined above this backward error. Below it few bounds fail.</summary>
    public const double ResidualBehindValues = 1e-12;

    /// <summary>A longer relative step means that the eigenvalue has close neighbours, and that the first order does not hold.</summary>
    public const double FirstOrderStep = 1e-6;

    /// <summary>Inside a multiple eigenvalue a member may move by this share, however near the others are.</summary>
    public const double WithinMultiple = 1e-13;

    /// <summary>A pivot is raised to this share of rounding error in the norm, so that a singular matrix gives null vectors.</summary>
    public const double LeastPivot = 1e-4;

    /// <summary>Stands in for a zero pivot in extended precision. It is far below the rounding error of entries of size 1.</summary>
    public const double ExtendedZeroPivot = 1e-40;

    /// <summary>Of entries that agree this well in squared size, the first counts as the largest.</summary>
    public const double LargestEntryTie = 1e-6;

    /// <summary>The widest ring, relative to its modulus, that is taken for one eigenvalue.</summary>
    public const double WidestRing = 1e-2;
}
