namespace LapackPseudo.Solver;

/// <content>Error bounds of eigenvalues, and their correction in extended precision.</content>
internal static partial class Tolerance
{
    /// <summary>Half of the relative error that is promised, so that ten digits can be printed.</summary>
    public const double EigenvalueGoal = 5e-11;

    /// <summary>The most by which a vector may be off, in the user's units. The bound is a worst case, far above the truth.</summary>
    public const double VectorGoal = 1e-6;

    /// <summary>An eigenvalue whose first-order error is this share of its modulus is no start for Newton's method.</summary>
    public const double HopelessStart = 1e-3;

    /// <summary>Only eigenvalues that agree this well, relatively, are joined into a multiple one.</summary>
    public const double Joinable = 1e-6;

    /// <summary>The share by which the slope may be off, for vectors that are good.</summary>
    public const double SlopeError = 1e-5;

    /// <summary>Values that agree this well, relatively, are always refined together.</summary>
    public const double Coincident = 1e-11;

    /// <summary>The widest group, relative to its modulus, that one pencil can stand for.</summary>
    public const double WidestGroup = 1e-6;

    /// <summary>A bound of Newton's method above this share of the modulus is left to a method that does better.</summary>
    public const double NewtonBound = 2e-11;

    /// <summary>A relative step this long leaves about its square, which is below rounding.</summary>
    public const double LastNewtonStep = 1e-9;

    /// <summary>The share by which a shift is kept off an eigenvalue, so that the solves cannot overflow.</summary>
    public const double ShiftOffset = 4e-15;

    /// <summary>The same for a group, where a shift that hit one member would drown the vectors of the others.</summary>
    public const double GroupShiftOffset = 1e-13;

    /// <summary>After a correction this small, the vectors are right to rounding and the eigenvalues to twice that.</summary>
    public const double VectorsConverged = 1e-12;

    /// <summary>Beside a long chain at infinity, rounding keeps the corrections this large. The error bound has the last word.</summary>
    public const double VectorsStalled = 1e-8;

    /// <summary>The rounding error of a residual in extended precision, relative to the norm of P.</summary>
    public const double ExtendedResidual = 1e-30;

    /// <summary>A relative correction of Weierstrass's this small cannot be applied.</summary>
    public const double GuessSettled = 16 * Vectors.Epsilon;

    /// <summary>In working precision those corrections only bring guesses this near, for Newton's method to go on.</summary>
    public const double GuessNear = 1e-7;

    /// <summary>
    /// The determinant over the factors of its known roots is steady if it varies by no more than this share around a circle.
    /// A root that is missing from them and lies near the circle makes it vary by about 1.
    /// </summary>
    public const double SteadyQuotient = 0.25;
}
