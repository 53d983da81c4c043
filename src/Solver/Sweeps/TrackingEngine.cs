namespace LapackPseudo.Solver;

/// <summary>
/// Follows all roots of det(P + εΔ) from one sample to the next by the Ehrlich–Aberth iteration, from an extrapolated start.
/// A sample whose roots the engine cannot certify goes to QZ.
/// </summary>
/// <param name="family">The members.</param>
/// <param name="specimen">Says how many roots there are; null for all mn.</param>
internal abstract class TrackingEngine(Family family, Specimen? specimen = null) : Engine(family)
{
    protected const int MaxPasses = 80;

    /// <summary>Below this modulus an absolute error in z is as harmless as a relative one is above it.</summary>
    protected double Scale { get; } = SmallestScale(family);

    /// <summary>How many roots are tracked.</summary>
    protected virtual int Moving => specimen?.Spectrum.Length ?? Family.Unperturbed.Size;

    /// <summary>The eigenvalues that every sample shares.</summary>
    protected virtual ReadOnlySpan<Complex> Fixed => default;

    /// <summary>How many doubtful roots of one sample may be measured by LU before an eigensolve would be cheaper.</summary>
    protected int CheckBudget { get; } = Costs.ChecksPerEigensolve(family);

    public override int Sweep(ArcSpectra spectra, Workspace workspace)
    {
        int fallbacks = 0, tracked = 0;
        for (int k = 0; k < spectra.Arc.Count; k++)
        {
            Span<Complex> roots = spectra.Room(k)[..Moving];
            bool warm = Family.IsCurve && tracked > 0;
            if (warm)
            {
                Predictor.Extrapolate(spectra, k, tracked, 2 * Math.PI / Family.Samples, roots);
            }

            int sample = spectra.Arc.First + k;
            if (warm && Solve(sample, warm: true, roots, CheckBudget, workspace))
            {
                tracked++;
            }
            else
            {
                tracked = Solve(sample, warm: false, roots, CheckBudget, workspace) ? 1 : 0;
            }

            if (tracked > 0)
            {
                Fixed.CopyTo(spectra.Room(k)[Moving..]);
                spectra.SetLength(k, Moving + Fixed.Length);
            }
            else
            {
                SolveAlone(spectra, k, workspace);
                fallbacks++;
            }
        }

        return fallbacks;
    }

    /// <summary>Whether the engine solves two of three spread samples with next to no help from LU, and meets any forward demands.</summary>
    public bool PassesTrial(Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> roots = frame.Take<Complex>(Moving);
        int passed = 0, failed = 0;
        for (int trial = 0; failed < 2; trial++)
        {
            int sample = (int)((0.13 + (0.29 * trial)) * Family.Samples);
            bool solved = Solve(sample, warm: false, roots, Math.Min(CheckBudget, 2), workspace);
            if (solved && passed == 1)
            {
                return specimen is null
                    ? IsAccurateForward(Family.PositionOf(sample), roots, workspace)
                    : Solve(specimen.Sample, warm: false, roots, CheckBudget, workspace) && specimen.AgreesWith(roots.ToArray());
            }

            (passed, failed) = solved ? (passed + 1, failed) : (passed, failed + 1);
        }

        return false;
    }

    /// <summary>Finds the roots of a sample, from those given if <paramref name="warm"/>, and certifies them.</summary>
    protected abstract bool Solve(int sample, bool warm, Span<Complex> roots, int checks, Workspace workspace);

    protected bool IsAccurateForward(double position, ReadOnlySpan<Complex> roots, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> spectrum = frame.Take<Complex>(roots.Length + Fixed.Length);
        roots.CopyTo(spectrum);
        Fixed.CopyTo(spectrum[roots.Length..]);
        return ForwardAccuracy.Holds(Family, position, spectrum, workspace);
    }

    /// <summary>Whether the roots that an estimate could not clear are no more than the checks, and pass when they are measured.</summary>
    protected bool Measure(double position, ReadOnlySpan<Complex> roots, ReadOnlySpan<bool> doubtful, int checks, Workspace workspace)
    {
        using Scratch.Frame frame = workspace.Open();
        Span<Complex> chosen = frame.Take<Complex>(roots.Length);
        int count = 0;
        for (int k = 0; k < roots.Length; k++)
        {
            chosen[count] = roots[k];
            count += doubtful[k] ? 1 : 0;
        }

        return count <= checks && Measure(position, chosen[..count], Tolerance.TrackedRoot, workspace);
    }

    /// <summary>Whether the backward errors of some roots are within a limit.</summary>
    protected bool Measure(double theta, ReadOnlySpan<Complex> doubtful, double limit, Workspace workspace)
    {
        if (doubtful.IsEmpty)
        {
            return true;
        }

        using Scratch.Frame frame = workspace.Open();
        Polynomial q = Family.At(theta, frame, workspace);
        foreach (Complex root in doubtful)
        {
            workspace.ThrowIfCancelled();
            if (!(q.BackwardError(root, workspace) <= limit))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A lower bound on the smallest tropical root of the perturbed polynomials, and under forward demands on their modes.</summary>
    private static double SmallestScale(Family family)
    {
        double[] norms = family.Unperturbed.Norms.ToArray();
        for (int j = 1; j < norms.Length; j++)
        {
            norms[j] += family.Epsilon * family.Weights[j];
        }

        return Math.Min(Tropical.Root(norms, 0), family.ForwardDemands is null ? double.PositiveInfinity : family.Eigen.LeastModulus);
    }
}
