namespace LapackPseudo.Solver;

/// <summary>
/// Perturbed polynomials P + εΔ in band storage. An engine needs nothing else, and is chosen by what the family says of itself.
/// </summary>
internal abstract class Family(Decomposition eigen, StoredPolynomial unperturbed, double epsilon, int samples) : IFamily
{
    public Decomposition Eigen { get; } = eigen;

    public double Epsilon { get; } = epsilon;

    public int Samples { get; } = samples;

    public Polynomial Unperturbed => unperturbed.View;

    public int SpectrumLength => Unperturbed.Size;

    public double SampleCost => Costs.Eigensolve(SpectrumLength);

    /// <summary>The band that holds every member.</summary>
    public abstract Band Band { get; }

    /// <summary>Bounds on the ‖Δ_j‖.</summary>
    public abstract ReadOnlySpan<double> Weights { get; }

    public virtual int? Eigenvalue => null;

    public virtual bool IsCurve => false;

    /// <summary>Whether all members but the vanishing ones make as many infinite eigenvalues finite, so that one speaks for all.</summary>
    public virtual bool AreMembersAlike => true;

    /// <summary>A bound on the degree of the determinant as a polynomial in e^{iθ}; null if it is none.</summary>
    public virtual int? DegreeInAngle => null;

    /// <summary>What each spectrum must meet where a small backward error is not enough; otherwise null.</summary>
    public Demands? ForwardDemands { get; protected init; }

    public IEngine Plan(bool qzOnly, Workers workers, Workspace workspace) =>
        qzOnly ? new QzEngine(this) : Planner.Plan(this, workers, workspace);

    /// <summary>The size of the perturbation beside that of the polynomial, at z.</summary>
    public double RelativeSize(Complex z) => Epsilon * Powers.Sum(Weights, z.Abs()) / Unperturbed.NormAt(z);

    /// <summary>The position of a sample in the family: its angle, or its number.</summary>
    public double PositionOf(int sample) => IsCurve ? 2 * Math.PI * sample / Samples : sample;

    /// <summary>On a curve, by what factor the Fourier terms of Δ(θ) fall from one frequency to the next but one.</summary>
    public virtual double FourierDecay(Workspace workspace) => 1;

    /// <summary>Null if the perturbations can have any rank.</summary>
    public virtual LowRankForm? LowRank() => null;

    /// <summary>Adds εΔ to a polynomial from <see cref="Take"/>.</summary>
    public abstract void AddPerturbation(double position, Polynomial q, Workspace workspace);

    /// <summary>Room for a member, or for its perturbation alone.</summary>
    public Polynomial Take(Scratch.Frame frame, bool tails = false) => Polynomial.Take(frame, Band, unperturbed.Degree, tails);

    /// <summary>
    /// P + εΔ, in the frame. Under forward demands the sum is not rounded, since that alone could move a mode farther than εΔ does.
    /// </summary>
    public Polynomial At(double position, Scratch.Frame frame, Workspace workspace)
    {
        Polynomial q = Take(frame, tails: ForwardDemands is not null);
        Unperturbed.CopyTo(q);
        AddPerturbation(position, q, workspace);
        return q;
    }

    /// <summary>Writes the spectrum at a position by means that owe nothing to an engine, and returns its length.</summary>
    public int Solve(double position, Span<Complex> spectrum, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        return SolveByDeterminant(position, spectrum, workspace)
            ?? Solve(At(position, frame, workspace), qzOnly: false, spectrum, workspace, out _);
    }

    /// <summary>The same without an eigensolve; null if the family has no such way.</summary>
    public virtual int? SolveByDeterminant(double position, Span<Complex> spectrum, Workspace workspace) => null;

    /// <summary>Writes the spectrum of a member, from an eigensolve, and returns its length.</summary>
    public int Solve(Polynomial member, bool qzOnly, Span<Complex> spectrum, Workspace workspace, out Route route) =>
        ForwardDemands is { } demands
            ? SpectrumSolver.Accurate(member, demands with { QzOnly = qzOnly }, spectrum, workspace, out route)
            : SpectrumSolver.Solve(member, qzOnly, spectrum, workspace, out route);
}
